"""Coins for one call of KeyGen or Sign, which two games can share."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Self

import attrs

from schemes.tape import Name, Tape


@attrs.define
class _Stream:
    """What all tapes of one name have in common. `key` is settled once it is `used`."""

    key: Tape
    handovers: int = 0
    """How many tapes had this key and gave it to a fork. Each got another in return."""
    used: bool = False
    below: dict[Hashable, _Stream] = attrs.Factory(dict)


class SharedCoins(Tape):
    """A tape that is used for one call, and on which a fork does not depend on its context.

    Those calls mix their inputs into their coins by `fork`, against tapes that repeat. Here each
    new fork gets the next unused stream, whatever the inputs. All streams are independent, just as
    on any tape, so the scheme cannot tell. But two games now share every coin that they do not
    change, although their keys or their signers differ.

    >>> first, second = shared_coins(Tape(1)), shared_coins(Tape(1))
    >>> first.fork("Alice").read(4) == second.fork("Bob").read(4)
    True
    >>> first.fork().read(4) == first.fork().read(4)
    False
    """

    __slots__ = ("_stream",)
    _stream: _Stream

    @classmethod
    def _on(cls, stream: _Stream) -> Self:
        tape = object.__new__(cls)
        tape._stream, tape._draws = stream, 0
        return tape

    def child(self, *names: Name) -> Self:
        stream = self._stream
        stream.used, key = True, stream.key.child(*names)
        return self._on(stream.below.setdefault(key._key, _Stream(key)))

    def fork(self, *context: Name) -> Tape:
        stream, draw = self._stream, self._draws
        self._draws += 1
        if (label := (draw, Tape(0).child(*context)._key)) not in stream.below:
            other = stream.key.child("fork", len(stream.below), stream.handovers, b"")
            if stream.used:
                stream.below[label] = _Stream(other)
            else:  # The fork takes over these coins, and this tape gets others.
                stream.below[label] = _Stream(stream.key, stream.handovers + 1)
                stream.key, stream.used = other, True
        return self._on(stream.below[label])

    def read(self, size: int) -> bytes:
        self._stream.used, self._key = True, self._stream.key._key
        return super().read(size)

    @property
    def identity(self) -> Hashable:
        """Equal for two unused tapes exactly if they will give the same coins."""
        return self._stream.key._key, self._stream.handovers


def shared_coins(tape: Tape) -> SharedCoins:
    return SharedCoins._on(_Stream(Tape(tape.read(32))))
