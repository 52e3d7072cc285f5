"""A standard game as the generic attacks hold it. It remembers enough to keep the rules."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from adversaries.generic.numbers import Numbers
from schemes.tape import Tape

LONGEST = 1024
"""Every scheme without `message_bytes` must take messages of this length."""


class Oracles:
    """`scale` multiplies the usual counts, and `longest` bounds the length of messages."""

    def __init__(self, game: Any, scale: float = 1, longest: int = LONGEST) -> None:
        self.game, self.scale, self.longest = game, scale, longest
        self.tape: Tape = game.tape
        self.scheme, self.public = game.scheme, getattr(game, "public", None)
        self.fixed: int | None = getattr(self.scheme, "message_bytes", None)
        self.signed: dict[bytes, set[bytes]] = {}
        self.challenges: set[bytes] = set()
        self.calls = 0
        self.rehearsing: int | None = None
        """While this is a bit, `challenge` acts as if that were the hidden one."""

    @cached_property
    def numbers(self) -> Numbers:
        return Numbers.of(self.scheme, self.public)

    def times(self, usual: int, least: int = 1) -> int:
        return max(least, round(usual * self.scale))

    def sizes(self, *wanted: int) -> list[int]:
        """Those of the wanted lengths of message that the scheme takes."""
        if self.fixed is not None:
            return [self.fixed]
        return list(dict.fromkeys(min(size, self.longest) for size in wanted))

    def size(self, wanted: int) -> int:
        return self.sizes(wanted)[0]

    def takes(self, message: bytes) -> bool:
        return self.fixed in (None, len(message))

    def sign(self, message: bytes) -> bytes:
        self.calls += 1
        signature: bytes = self.game.sign(message)
        self.signed.setdefault(message, set()).add(signature)
        return signature

    def verify(self, message: bytes, signature: bytes) -> bool:
        self.calls += 1
        return bool(self.game.verify(message, signature))

    def challenge(self, left: bytes, right: bytes) -> bytes:
        if self.rehearsing is not None:
            left = right = (left, right)[self.rehearsing]
        self.calls += 1
        ciphertext: bytes = self.game.challenge(left, right)
        self.challenges.add(ciphertext)
        return ciphertext

    def encrypt(self, message: bytes) -> bytes:
        """A challenge whose answer is known, for training."""
        return self.challenge(message, message)

    def decrypt(self, ciphertext: bytes) -> bytes | None:
        """None if it is rejected, or if the rules forbid asking."""
        if ciphertext in self.challenges:
            return None
        self.calls += 1
        message = self.game.decrypt(ciphertext)
        return bytes(message) if isinstance(message, bytes | bytearray) else None
