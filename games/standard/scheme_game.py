"""What the standard games ask of a scheme."""

from collections.abc import Callable
from typing import Any, ClassVar

from games.engine.game import Game
from games.engine.referee import copied
from games.standard.our_schemes import SCHEMES
from schemes.errors import BadInput, GameError
from schemes.tape import Name, Tape

_fixed_keys: dict[int, tuple[Any, Any, Any]] = {}


class SchemeGame(Game):
    """`scheme` is an object with `methods`, or a class that makes one with no arguments."""

    scheme: Any = None
    methods: ClassVar[tuple[str, ...]] = ()

    def __init__(self) -> None:
        """Each trial has its own scheme, so that one with a state starts afresh."""
        if isinstance(self.scheme, str) and self.scheme in SCHEMES:
            self.scheme = SCHEMES[self.scheme]
        self.check(self.scheme)
        self._given = self.scheme
        if getattr(self.scheme, "fixed_keys", False):
            self.scheme, self._keys = _with_fixed_keys(self._given)
        else:
            self.scheme, self._keys = _another(self._given), None

    def interface(self, **given: Any) -> Any:
        """The algorithms are public, so the adversary has a copy of the scheme."""
        size = getattr(self.scheme, "message_bytes", None)
        return super().interface(scheme=_another(self._given), message_bytes=size, **given)

    def coins(self, *name: Name) -> Tape:
        if name in (("sign",), ("encrypt",)):
            return self._coins.for_one_call(name)
        return super().coins(*name)

    @classmethod
    def check(cls, scheme: Any) -> None:
        needs = f"{cls.__name__} needs a scheme with the methods {', '.join(cls.methods)}"
        if scheme is None:
            raise BadInput(f"{needs}: give --scheme FILE.py:NAME")
        if missing := [name for name in cls.methods if not callable(getattr(scheme, name, None))]:
            raise BadInput(f"{needs}, and this one has no {missing[0]}")

    def keygen(self) -> tuple[Any, Any]:
        tape = self.coins("keygen")
        return self._keys or _pair(self.scheme.keygen(tape))

    def shown(self, public: Any) -> Any:
        """A symmetric scheme has nothing public."""
        return None if getattr(self.scheme, "symmetric", False) else public

    def allows(self, message: bytes) -> bool:
        return getattr(self.scheme, "message_bytes", None) in (None, len(message))

    def require_message(self, message: bytes) -> None:
        size = getattr(self.scheme, "message_bytes", None)
        self.require(self.allows(message), f"a message has {size} bytes")

    def as_bytes(self, value: Any, method: str) -> bytes:
        if not isinstance(value, bytes | bytearray | memoryview):
            raise GameError(f"the scheme's {method} returned {type(value).__name__}, not bytes")
        return bytes(value)


def unless_it_raises(algorithm: Callable[..., Any], *arguments: Any) -> Any:
    """A `verify` or `decrypt` that raises has rejected."""
    try:
        return algorithm(*arguments)
    except Exception:
        return None


def _another(scheme: Any) -> Any:
    return scheme() if isinstance(scheme, type) else copied(scheme)


def _with_fixed_keys(given: Any) -> tuple[Any, tuple[Any, Any] | None]:
    """Its keygen is slow, and so is called once in each process."""
    if (kept := _fixed_keys.get(id(given))) is None:
        _fixed_keys.clear()
        scheme = _another(given)
        kept = _fixed_keys[id(given)] = given, scheme, scheme.keygen(Tape(0))
    return kept[1], _pair(kept[2])


def _pair(keys: Any) -> tuple[Any, Any]:
    if not (isinstance(keys, tuple | list) and len(keys) == 2):
        raise GameError(f"the scheme's keygen returned {type(keys).__name__}, not (public, secret)")
    return keys[0], keys[1]
