"""The paper's ways of writing an index j (Section III), and the permutations T_b and T′_b.

Example 1 of the paper:

>>> list(I2B(6, 4)), list(Encode([6], 4)[0])
([0, 1, 1, 0], [1, 0, 0, 1, 0, 1, 1, 0])
>>> b = [B2I(Vector([1, 0, 1, 0]))]
>>> T(b, Matrix.units([6], 16))[0].support, T_prime(b, Encode([6], 4)) == Encode([12], 4)
([12], True)
"""

import numpy as np
from numpy.typing import ArrayLike

from schemes.algebra.bits import Matrix, Vector
from schemes.arrays import Array
from schemes.kernels import permuting


def I2B(j: int, ell: int) -> Vector:
    """The ℓ binary digits of j, the highest first."""
    return Vector(_digits([j], ell)[0] == 1)


def B2I(digits: Vector) -> int:
    return sum(digit << i for i, digit in enumerate(reversed(list(digits))))


def Encode(indexes: ArrayLike, ell: int) -> Matrix:
    """(1 − j₀, j₀, 1 − j₁, j₁, …) for each index j."""
    digits = _digits(indexes, ell)
    return Matrix((digits[:, :, None] == (0, 1)).reshape(len(digits), 2 * ell))


def T(pads: ArrayLike, x: Matrix) -> Matrix:
    """Entry i of each row moves to i ⊕ b, where b is the row's pad."""
    b = np.array(pads, np.int64)
    if x.length & (x.length - 1) or b.shape != (len(x),) or (b & -x.length).any():
        raise ValueError("T_b needs rows of length 2^ℓ, and a pad of ℓ bits for each")
    return Matrix.from_words(permuting.xor_positions(x.words, b), x.length)


def T_prime(pads: ArrayLike, f: Matrix) -> Matrix:
    """Pair i of each row is swapped where digit i of the row's pad is 1."""
    ell = f.length // 2
    swapped = (_digits(pads, ell) << 2 * np.arange(ell)).sum(axis=1).astype(np.uint64)
    differing = (f.words ^ f.words >> 1) & swapped[:, None]
    return Matrix.from_words(f.words ^ differing * 3, f.length)


def insert_zero_rows(G2: Matrix) -> Matrix:
    """The last 2ℓ rows of Ĝ, so that Encode(j)·Ĝ₂ = I2B(j)·G₂."""
    extended = Matrix.zeros(2 * len(G2), G2.length)
    extended.words[1::2] = G2.words
    return extended


def _digits(indexes: ArrayLike, ell: int) -> Array:
    return np.asarray(indexes, np.int64)[:, None] >> np.arange(ell - 1, -1, -1) & 1
