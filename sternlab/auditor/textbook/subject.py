"""A signature, MAC or encryption scheme under audit, and honest use of it with keys of our own."""

from __future__ import annotations

from functools import partial
from typing import Any

import attrs

from adversaries.generic.oracles import LONGEST
from games.engine.referee import copied
from schemes.errors import BadInput, GameError, unknown
from schemes.tape import Tape
from sternlab.auditor.pace import Pace, seconds, share
from sternlab.auditor.probe import honestly

KINDS = {
    ("keygen", "sign", "verify"): ("euf-cma", "suf-cma"),
    ("keygen", "encrypt", "decrypt"): ("ind-cpa", "ind-cca"),
}
"""The methods of each kind of scheme, and its games, the weaker notion first."""

WEAK_BITS = 48
"""A secret, a nonce or a tag with no more bits than this can be guessed."""

LONG = 70_000
_SLIPS = ("IndexError", "KeyError", "TypeError", "RecursionError", "ZeroDivisionError")
"""Any other error on a long message is the scheme's way of saying that it is too long."""
USUAL_CALL, USUAL_KEYGEN = 0.00125, 0.003
"""Seconds. The counts are halved for each doubling of these."""


@attrs.frozen
class Subject:
    given: Any
    """The scheme, or a class that makes one."""
    games: tuple[str, ...]
    symmetric: bool = False
    longest: int = LONGEST
    key_share: float = 1.0
    """The part of the usual number of keys that there is time for."""

    @classmethod
    def of(cls, given: Any) -> Subject:
        scheme = _instance(given)
        found = {
            methods: [name for name in methods if not callable(getattr(scheme, name, None))]
            for methods in KINDS
        }
        methods = min(found, key=lambda methods: len(found[methods]))
        if found[methods]:
            needs = f"a scheme needs the methods {', '.join(methods)}"
            raise BadInput(f"{needs}, and this one has no {found[methods][0]}")
        size = getattr(scheme, "message_bytes", None)
        if size is not None and (type(size) is not int or size < 1):
            raise BadInput(f"message_bytes is a whole number, at least 1, not {size!r}")
        games = _claimed(getattr(scheme, "claims", None), KINDS[methods])
        return cls(given, games, bool(getattr(scheme, "symmetric", False)))

    @property
    def signs(self) -> bool:
        return self.games[0].endswith("cma")


def _instance(given: Any) -> Any:
    try:
        return given() if isinstance(given, type) else copied(given)
    except Exception as error:
        raise GameError.because_of(error, "the scheme cannot be made with no arguments") from None


def _claimed(claims: Any, games: tuple[str, ...]) -> tuple[str, ...]:
    if claims is None:
        return games
    claims = [claims] if isinstance(claims, str) else claims
    if not isinstance(claims, list | tuple | set | frozenset) or not claims:
        raise BadInput(f"claims is a list of one or more of {', '.join(games)}, not {claims!r}")
    for claim in claims:
        if claim not in games:
            raise unknown("claim", claim, games)
    return tuple(game for game in games if game in claims)


class User:
    """A fresh copy of the scheme, with one pair of keys."""

    def __init__(self, subject: Subject, tape: Tape) -> None:
        self.signs, self.scheme = subject.signs, _instance(subject.given)
        self.symmetric = getattr(self.scheme, "symmetric", False)
        self.fixed_keys = getattr(self.scheme, "fixed_keys", False)
        self.fixed: int | None = getattr(self.scheme, "message_bytes", None)
        self.output = "signature" if self.signs else "ciphertext"
        with honestly("keygen"):
            keys = self.scheme.keygen(tape)
        if not (isinstance(keys, tuple | list) and len(keys) == 2):
            raise GameError(f"keygen returned {type(keys).__name__}, not (public, secret)")
        self.public, self.secret = keys

    def size(self, wanted: int) -> int:
        return wanted if self.fixed is None else self.fixed

    def make(self, message: bytes, tape: Tape) -> bytes:
        """A signature or a ciphertext."""
        method, key = ("sign", self.secret) if self.signs else ("encrypt", self.public)
        with honestly(f"{method} of a {len(message)}-byte message", message=message):
            output = getattr(self.scheme, method)(key, message, tape)
        if not isinstance(output, bytes | bytearray | memoryview):
            raise GameError(f"{method} returned {type(output).__name__}, not bytes")
        return bytes(output)

    def answer(self, message: bytes, output: bytes) -> Any:
        """What `verify` or `decrypt` returns, or the error that it raises."""
        try:
            if self.signs:
                return bool(self.scheme.verify(self.public, message, output))
            return self.scheme.decrypt(self.secret, output)
        except Exception as error:
            return error

    def accepts(self, message: bytes, output: bytes) -> bool:
        answer = self.answer(message, output)
        if self.signs:
            return answer is True
        return isinstance(answer, bytes | bytearray | memoryview) and answer == message


def pace_of(subject: Subject) -> Pace:
    user, tape = User(subject, Tape(0)), Tape(1)
    message = tape.read(user.size(32))
    output = user.make(message, Tape(2))
    replays = user.fixed_keys or User(subject, Tape(0)).make(message, Tape(2)) == output
    call = seconds(lambda: user.accepts(message, user.make(message, tape))) / 2
    keygen = 0.0 if user.fixed_keys else seconds(lambda: User(subject, tape))
    calls = share(call, USUAL_CALL)
    return Pace(calls, share(keygen, USUAL_KEYGEN / calls), _longest(user), replays)


def _longest(user: User) -> int:
    """A scheme may refuse long messages, and one that is slow on them is given shorter ones."""
    longest = LONGEST
    for size in (9_000, LONG) if user.fixed is None else ():
        try:
            if seconds(partial(user.make, bytes(size), Tape(3)), enough=0.01) > 0.1:
                break
        except GameError as error:
            return size if any(f"({kind}:" in str(error) for kind in _SLIPS) else longest
        longest = size
    return longest
