"""The Elias–Fano encoding of vectors of one weight: about a tenth above their entropy.

The low bits of each position are written out. The high bits, which only grow, are written in
unary: position number i sets bit (high + i) of a bitmap.
"""

import numpy as np

from schemes.algebra.bits import Matrix
from schemes.arrays import Table, byte_length
from schemes.reader import FormatError, strict_matrix


def _layout(length: int, weight: int) -> tuple[int, int]:
    """The number of low bits in a position, and the number of bits in the whole encoding."""
    low = (length // weight).bit_length() - 1
    return low, weight * (low + 1) + ((length - 1) >> low)


def size(length: int, weight: int) -> int:
    return byte_length(_layout(length, weight)[1])


def encode(vectors: Matrix, weight: int) -> Table:
    if (vectors.weight != weight).any():
        raise ValueError(f"only vectors of weight {weight} can be encoded")
    rows, (low, total) = len(vectors), _layout(vectors.length, weight)
    positions = np.flatnonzero(np.asarray(vectors).view(bool)).reshape(rows, weight)
    positions %= vectors.length
    bits = np.zeros((rows, total), bool)
    digits = positions[:, :, None] >> np.arange(low) & 1
    bits[:, : weight * low] = digits.reshape(rows, weight * low)
    bits[np.arange(rows)[:, None], weight * low + (positions >> low) + np.arange(weight)] = True
    return np.packbits(bits, axis=1, bitorder="little")


def decode(packed: Table, length: int, weight: int) -> Matrix:
    rows, (low, total) = len(packed), _layout(length, weight)
    bits = np.asarray(strict_matrix(packed, total)).view(bool)
    digits, bitmap = bits[:, : weight * low], bits[:, weight * low :]
    if (bitmap.sum(axis=1) != weight).any():
        raise FormatError("a sparse vector has the wrong weight")
    high = np.nonzero(bitmap)[1].reshape(rows, weight) - np.arange(weight)
    positions = high << low | digits.reshape(rows, weight, low) @ (1 << np.arange(low))
    if (positions[:, 1:] <= positions[:, :-1]).any() or (positions[:, -1] >= length).any():
        raise FormatError("the positions of a sparse vector are out of order or range")
    entries = np.zeros((rows, length), bool)
    entries[np.arange(rows)[:, None], positions] = True
    return Matrix(entries)
