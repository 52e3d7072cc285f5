"""Strict reading of untrusted bytes: a value has one encoding, and any other is refused."""

import hashlib
from collections.abc import Callable

import numpy as np

from schemes.algebra.bits import Matrix
from schemes.arrays import Table, byte_length, table
from schemes.errors import FormatError

PIECE_BYTES = 1 << 20


class Reader:
    def __init__(self, data: bytes | bytearray | memoryview) -> None:
        self._rest = memoryview(data).cast("B")

    def take(self, size: int) -> memoryview:
        if size > len(self._rest):
            raise FormatError("the data is truncated")
        taken, self._rest = self._rest[:size], self._rest[size:]
        return taken

    def table(self, rows: int, width: int) -> Table:
        return table(self.take(rows * width), rows, width)

    def matrix(self, rows: int, columns: int) -> Matrix:
        return strict_matrix(self.table(rows, byte_length(columns)), columns)

    def finish(self) -> None:
        if self._rest:
            raise FormatError(f"the data has {len(self._rest)} extra byte(s) at its end")


class HashingReader(Reader):
    """Reads from any source, a little at a time, and hashes what it has read."""

    def __init__(self, read: Callable[[int], bytes | memoryview]) -> None:
        self._read, self._state, self._position = read, hashlib.sha256(), 0

    def take(self, size: int) -> memoryview:
        if len(taken := memoryview(self._read(size))) != size:
            raise FormatError("the data is truncated")
        self._state.update(taken)
        self._position += size
        return taken

    def matrix(self, rows: int, columns: int) -> Matrix:
        result, step = Matrix.zeros(rows, columns), PIECE_BYTES // byte_length(columns)
        for start in range(0, rows, step):
            piece = super().matrix(min(step, rows - start), columns)
            result.words[start : start + step] = piece.words
        return result

    def digest_up_to(self, position: int) -> bytes:
        """The SHA-256 of the first `position` bytes, reading whatever is left of them."""
        while self._position < position:
            self.take(min(PIECE_BYTES, position - self._position))
        return self._state.digest()


def strict_matrix(packed: Table, columns: int) -> Matrix:
    if columns % 8 and np.count_nonzero(packed[:, -1] >> columns % 8):
        raise FormatError("a padding bit is set")
    return Matrix.from_packed(packed, columns)
