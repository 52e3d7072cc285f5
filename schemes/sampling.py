"""Permutations and fixed-weight vectors as functions of uniform bytes, one for each row.

Unbiased draws reject some bytes. Each function takes a fixed number of bytes all the same, with
enough to spare that uniform ones run out with probability below 2⁻¹⁹⁰ at lengths up to MAX_LENGTH.
"""

import numpy as np

from schemes.algebra.bits import Matrix
from schemes.arrays import Array, Table
from schemes.kernels import drawing

MAX_LENGTH = 1 << 14


def permutation_bytes(length: int) -> int:
    return 2 * (length + 64 + (length * length >> 16))


def permutations(coins: Table, length: int) -> Array:
    check_length(length)
    # These coins are most of what a signature expands, so they are read where they lie.
    in_place = coins.strides[1] == 1 and coins.flags.writeable
    result = np.empty((len(coins), length), np.uint16)
    drawing.shuffle(result, coins.view("<u2") if in_place else _words(coins))
    return result


def fixed_weight_bytes(weight: int) -> int:
    return 2 * (2 * weight + 128)


def fixed_weight(coins: Table, length: int, weight: int) -> Matrix:
    check_length(length, weight)
    return Matrix.from_words(drawing.choose(_words(coins), length, weight), length)


def check_length(length: int, weight: int = 0) -> None:
    if not 0 <= weight <= length <= MAX_LENGTH:
        raise ValueError(f"need 0 ≤ weight ≤ length ≤ {MAX_LENGTH}, not {weight} and {length}")


def _words(coins: Table) -> Array:
    return np.array(coins, order="C").view("<u2")
