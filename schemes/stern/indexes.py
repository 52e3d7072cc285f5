"""The paper's ways of writing an index j (Section III), and the permutations T_b and T′_b.

Example 1 of the paper:

>>> list(I2B(6, 4)), list(Encode([6], 4)[0])
([0, 1, 1, 0], [1, 0, 0, 1, 0, 1, 1, 0])
>>> b = [B2I(Vector([1, 0, 1, 0]))]
>>> T(b, Matrix.units([6], 16))[0].support, T_prime(b, Encode([6], 4)) == Encode([12], 4)
([12], True)
"""

import operator

import numpy as np
from numpy.typing import ArrayLike

from schemes.algebra.bits import Matrix, Vector
from schemes.kernels import permuting, positions


def I2B(j: int, ell: int) -> Vector:
    """The ℓ binary digits of j, the highest first."""
    digits = f"{operator.index(j) % (1 << ell):0{ell}b}"
    return Vector.from_int(int(digits[::-1], 2), ell)


def B2I(digits: Vector) -> int:
    return sum(digit << i for i, digit in enumerate(reversed(list(digits))))


def Encode(indexes: ArrayLike, ell: int) -> Matrix:
    """(1 − j₀, j₀, 1 − j₁, j₁, …) for each index j."""
    j = np.array(indexes, np.int64)
    f = Matrix.zeros(len(j), 2 * ell)
    positions.set_pairs(f.words, j, ell)
    return f


def T(pads: ArrayLike, x: Matrix) -> Matrix:
    """Entry i of each row moves to i ⊕ b, where b is the row's pad."""
    b, moved = np.array(pads, np.int64), np.empty(x.words.shape, np.uint64)
    if x.length & (x.length - 1) or b.shape != moved.shape[:1]:
        raise ValueError("T_b needs rows of length 2^ℓ, and a pad of ℓ bits for each")
    permuting.xor_positions(moved, x.words, b, x.length)
    return Matrix.from_words(moved, x.length)


def T_prime(pads: ArrayLike, f: Matrix) -> Matrix:
    """Pair i of each row is swapped where digit i of the row's pad is 1."""
    b, moved = np.array(pads, np.int64), np.empty(f.words.shape, np.uint64)
    if b.shape != moved.shape[:1]:
        b = np.broadcast_to(b, len(f)).copy()
    permuting.swap_pairs(moved, f.words, b, f.length // 2)
    return Matrix.from_words(moved, f.length)


def insert_zero_rows(G2: Matrix) -> Matrix:
    """The last 2ℓ rows of Ĝ, so that Encode(j)·Ĝ₂ = I2B(j)·G₂."""
    extended = Matrix.zeros(2 * len(G2), G2.length)
    extended.words[1::2] = G2.words
    return extended
