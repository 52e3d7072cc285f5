"""Names for the NumPy arrays that the package passes around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Words = NDArray[np.uint64]
"""Bit i of a row is bit i % 64 of its word i // 64. Bits past the row's length are zero."""
Table = NDArray[np.uint8]
"""One byte string in each row, usually one row for each round."""

# glibc keeps freed memory up to twice the largest block that it has seen freed (see mallopt(3)).
# Without this one, each signature would fault in its few megabytes again: a fifth of its time.
np.empty(8 << 20, np.uint8)


def table(data: bytes | bytearray | memoryview, rows: int, width: int) -> Table:
    return np.frombuffer(data, np.uint8).reshape(rows, width)


def byte_strings(rows: Table) -> list[bytes]:
    """The rows of a table that has at least one column."""
    return np.ascontiguousarray(rows).view((np.void, rows.shape[1])).ravel().tolist()


def select(array: Array, rows: Any) -> Array:
    """array[rows], contiguous. For an array of row numbers, `take` is several times as fast."""
    if isinstance(rows, np.ndarray) and rows.dtype.kind == "i":
        return array.take(rows, 0)
    return np.ascontiguousarray(array[rows])


def places_of(mask: Array) -> Array:
    """The places of True in a short row. `np.flatnonzero` spends most of its time on wrappers."""
    return mask.nonzero()[0]


def split(rows: Table, widths: list[int]) -> list[Table]:
    """Cut a table into adjacent columns of the given widths."""
    pieces, start = [], 0
    for width in widths:
        pieces.append(rows[:, start : start + width])
        start += width
    return pieces


def byte_length(bits: int) -> int:
    return (bits + 7) // 8
