"""Strict reading of untrusted bytes: a value has one encoding, and any other is refused."""

from schemes.algebra.bits import Matrix
from schemes.arrays import Table, byte_length, table


class FormatError(ValueError):
    """The bytes are not the encoding of what was expected."""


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


def strict_matrix(packed: Table, columns: int) -> Matrix:
    if columns % 8 and (packed[:, -1] >> columns % 8).any():
        raise FormatError("a padding bit is set")
    return Matrix.from_packed(packed, columns)
