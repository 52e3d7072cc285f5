"""Coins as values."""

from __future__ import annotations

import hashlib
import operator
import os
from typing import Self, SupportsIndex

from schemes import sampling
from schemes.algebra.bits import Matrix, Vector
from schemes.arrays import Array, Table, byte_length, table
from schemes.errors import BadInput

Name = str | bytes | SupportsIndex


class Tape:
    """A cryptographic source of coins, with named children that are independent of it.

    Without a seed the coins come from the operating system. A seed makes them repeatable, which
    is for experiments only: whoever guesses the seed has every key made from it.

    >>> tape = Tape(7)
    >>> tape.child("keys").read(4) == Tape(7).child("keys").read(4)
    True
    >>> tape.fixed_weight(10, 3).weight
    3
    """

    __slots__ = ("_draws", "_key")

    def __init__(self, seed: Name | None = None) -> None:
        self._key = _derive(b"sternlab/1/tape", os.urandom(32) if seed is None else seed)
        self._draws = 0

    def child(self, *names: Name) -> Self:
        """The tape of that name: the same one each time, whatever has been read from this one."""
        child = object.__new__(type(self))
        child._key, child._draws = _derive(self._key + b"child", *names), 0
        return child

    def fork(self, *context: Name) -> Tape:
        """A new tape at every call, which depends on `context` as well as on the next coins."""
        return self.child(self.read(32), *context)

    def read(self, size: int) -> bytes:
        """The next draw, of `size` bytes."""
        draw, self._draws = self._draws, self._draws + 1
        return hashlib.shake_128(self._key + b"draw" + draw.to_bytes(8, "little")).digest(size)

    def table(self, rows: int, width: int) -> Table:
        return table(self.read(rows * width), rows, width)

    def below(self, bound: SupportsIndex) -> int:
        """A uniform integer in [0, bound)."""
        limit = operator.index(bound)
        if limit < 1:
            raise BadInput(f"no integer lies in [0, {limit})")
        bits = (limit - 1).bit_length()
        while True:
            value = int.from_bytes(self.read(byte_length(bits)), "little") % (1 << bits)
            if value < limit:
                return value

    def bit(self) -> int:
        return self.below(2)

    def vector(self, length: int) -> Vector:
        return Vector.from_int(int.from_bytes(self.read(byte_length(length)), "little"), length)

    def matrix(self, rows: int, columns: int) -> Matrix:
        return Matrix.from_packed(self.table(rows, byte_length(columns)), columns)

    def fixed_weight(self, length: int, weight: int) -> Vector:
        """A uniform element of B(length, weight)."""
        coins = self.table(1, sampling.fixed_weight_bytes(weight))
        return sampling.fixed_weight(coins, length, weight)[0]

    def permutation(self, length: int) -> Array:
        coins = self.table(1, sampling.permutation_bytes(length))
        permutation: Array = sampling.permutations(coins, length)[0]
        return permutation

    def __repr__(self) -> str:
        return "<Tape>"


def given_or_fresh(tape: Tape | None) -> Tape:
    if tape is not None and not isinstance(tape, Tape):
        raise TypeError(f"tape must be a Tape, such as Tape(7), not {type(tape).__name__}")
    return Tape() if tape is None else tape


def _derive(key: bytes, *names: Name) -> bytes:
    for name in names:
        if isinstance(name, str):
            typed = b"s" + name.encode()
        elif isinstance(name, bytes):
            typed = b"b" + name
        else:
            typed = b"i%d" % operator.index(name)
        key += len(typed).to_bytes(8, "little") + typed
    return hashlib.shake_128(key).digest(32)
