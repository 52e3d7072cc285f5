"""The Elias–Fano encoding of vectors of one weight: about a tenth above their entropy.

The low bits of each position are written out. The high bits, which only grow, are written in
unary: position number i sets bit (high + i) of a bitmap.
"""

from schemes.algebra.bits import Matrix
from schemes.arrays import Table, byte_length
from schemes.errors import FormatError
from schemes.kernels import positions
from schemes.reader import strict_matrix


def _layout(length: int, weight: int) -> tuple[int, int]:
    """The number of low bits in a position, and the number of bits in the whole encoding."""
    low = (length // weight).bit_length() - 1
    return low, weight * (low + 1) + ((length - 1) >> low)


def size(length: int, weight: int) -> int:
    return byte_length(_layout(length, weight)[1])


def encode(vectors: Matrix, weight: int) -> Table:
    low, total = _layout(vectors.length, weight)
    codes = Matrix.zeros(len(vectors), total)
    if not positions.write_sparse(codes.words, vectors.words, weight, low):
        raise ValueError(f"only vectors of weight {weight} can be encoded")
    return codes.packed


def decode(packed: Table, length: int, weight: int) -> Matrix:
    low, total = _layout(length, weight)
    codes, vectors = strict_matrix(packed, total), Matrix.zeros(len(packed), length)
    weighed, ordered = positions.read_sparse(vectors.words, codes.words, length, weight, low)
    if not weighed:
        raise FormatError("a sparse vector has the wrong weight")
    if not ordered:
        raise FormatError("the positions of a sparse vector are out of order or range")
    return vectors
