"""What the paper's games are played against."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import attrs

from games.engine.game import Game
from games.engine.parameters import Parameters
from games.engine.referee import copied
from schemes.catalogue import load_kernels, scheme_named
from schemes.errors import BadInput, integer
from schemes.group import GroupSignature
from schemes.hashing import Oracle, sha256
from schemes.params import Params

Variant = type[GroupSignature]
"""The scheme with some part replaced."""

ALGORITHMS = ("keygen", "sign", "verify", "open")
_NAMED = ("scheme", "params", "members", "flaw")


def _members(value: Any) -> int:
    return integer(value, "members")


def _params(value: str | Params) -> Params:
    return Params.named(value)


def _by_name_or_identity(scheme: Any) -> object:
    return scheme if isinstance(scheme, str) else id(scheme)


@attrs.frozen
class Setting(Parameters):
    """`scheme` is the name of one of ours, or any object or class with the four algorithms."""

    scheme: Any = attrs.field(default="cca", eq=_by_name_or_identity)
    params: Params = attrs.field(default=Params.named("toy"), converter=_params)
    members: int = attrs.field(default=4, converter=_members)
    flaw: Any = None

    def __attrs_post_init__(self) -> None:
        Parameters.__attrs_post_init__(self)
        if isinstance(self.scheme, str):
            scheme_named(self.scheme)
        elif missing := [a for a in ALGORITHMS if not callable(getattr(self.scheme, a, None))]:
            raise BadInput(f"{self.name} is no group signature: it has no method {missing[0]}")
        self.params.index_bits(self.members)
        if self.flaw is not None and not _is_variant(_as_variant(self.flaw)):
            raise BadInput("a flaw is a subclass of games.GroupSignature")
        if getattr(self.flaw, "logarithmic", False) and self.scheme in ("cpa", "cca"):
            raise BadInput(f"{self.flaw_name} is a flaw of the schemes cpa-log and cca-log")
        if self.flaw is not None and not self.has_parts:
            raise BadInput(f"a flaw replaces a part of our schemes, and {self.name} is not one")

    @property
    def has_parts(self) -> bool:
        """Whether the scheme is ours, perhaps changed, so that its parts can be replaced."""
        return isinstance(self.scheme, str | GroupSignature) or _is_variant(self.scheme)

    def build(self, *variants: Variant, oracle: Oracle = sha256) -> GroupSignature:
        """The scheme under test, with the parts that `variants` replace, the first on top."""
        scheme = scheme_named(self.scheme) if isinstance(self.scheme, str) else self.scheme
        if not self.has_parts:
            return scheme() if isinstance(scheme, type) else copied(scheme)
        base, count = (scheme, 2) if _is_variant(scheme) else (type(scheme), scheme.ciphertexts)
        flaws = [_as_variant(self.flaw)] if self.flaw else []
        classes: list[Any] = [*variants, *flaws, base]
        return _combined(*classes)(ciphertexts=count, oracle=oracle)

    @property
    def name(self) -> str:
        if isinstance(self.scheme, str):
            return self.scheme
        return self.scheme_name or getattr(self.scheme, "__name__", type(self.scheme).__name__)

    @property
    def flaw_name(self) -> str | None:
        return vars(self.flaw).get("flaw_name", self.flaw.__name__) if self.flaw else None

    @property
    def values(self) -> Mapping[str, Any]:
        named = {name: getattr(self, name) for name in _NAMED}
        return {**self.changes, **named, "setting": self}

    def values_in(self, game: type[Game]) -> Mapping[str, Any]:
        values = Parameters.values_in(self, game)
        own = {name: getattr(game, name) for name in _NAMED if name not in values}
        return {**values, "setting": attrs.evolve(self, **own)} if own else values

    @property
    def code(self) -> Mapping[str, Any]:
        return {"flaw's code": self.flaw, **self.users_code}

    def prepare(self) -> None:
        if self.has_parts:
            load_kernels()

    def to_json(self) -> dict[str, Any]:
        return {
            "scheme": self.name,
            "params": self.params.name,
            "parameters": attrs.asdict(self.params) | dict(self.shown),
            "members": self.members,
            "flaw": self.flaw_name,
            "max_queries": self.max_queries,
        }

    def __str__(self) -> str:
        params = self.params.name
        if params == "custom":
            params = " ".join(f"{k}={v}" for k, v in attrs.asdict(self.params).items())
        flaw = f" with the flaw {self.flaw_name}" if self.flaw else ""
        own = "".join(f", {name}={value}" for name, value in self.shown.items())
        return f"{self.name}{flaw}, {params}, {self.members} members{own}"


def _is_variant(thing: object) -> bool:
    return isinstance(thing, type) and issubclass(thing, GroupSignature)


def _as_variant(flaw: Any) -> Any:
    """A hybrid game serves as a flaw too: its steps then replace the scheme's for everybody."""
    return flaw.as_variant() if hasattr(flaw, "as_variant") else flaw


@lru_cache(maxsize=256)
def _combined(*classes: Variant) -> Variant:
    needed = [c for c in classes if not any(o is not c and issubclass(o, c) for o in classes)]
    bases = tuple(dict.fromkeys(needed))
    return bases[0] if len(bases) == 1 else type("Variant", bases, {})
