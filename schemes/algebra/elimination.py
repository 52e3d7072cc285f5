"""What Gaussian elimination gives: rank, inverse, null space, solutions."""

import numpy as np
from numpy.typing import ArrayLike

from schemes.algebra.bits import Matrix, Vector
from schemes.arrays import Array
from schemes.kernels import linear


def row_reduce(A: Matrix, order: ArrayLike | None = None) -> tuple[Matrix, Array]:
    """Reduced echelon form and its pivot columns, sought in `order` (default: left to right)."""
    columns = np.arange(A.length) if order is None else np.array(order, np.int64)
    if order is not None and columns.size and not 0 <= columns.min() <= columns.max() < A.length:
        raise ValueError(f"a column to pivot on is outside 0..{A.length - 1}")
    words = A.words.copy()
    pivots = linear.eliminate(words, columns)
    return Matrix.from_words(words, A.length), pivots


def rank(A: Matrix) -> int:
    return len(linear.eliminate(A.words.copy(), np.arange(A.length)))


def inverse(A: Matrix) -> Matrix:
    size = len(A)
    reduced, pivots = row_reduce(A.join(Matrix.identity(size)), np.arange(A.length))
    if not len(pivots) == size == A.length:
        raise ValueError("the matrix has no inverse")
    return reduced.take(slice(size, None))


def null_space(A: Matrix) -> tuple[Matrix, Array]:
    """A basis of {x : A·xᵀ = 0}, and the columns on which that basis is the identity."""
    reduced, pivots = row_reduce(A)
    basis, free = linear.null_basis(reduced.words, pivots, A.length)
    return Matrix.from_words(basis, A.length), free


def solve(A: Matrix, y: Vector) -> Vector | None:
    """Some x with A·xᵀ = yᵀ, or None if there is none."""
    reduced, pivots = row_reduce(Matrix.stack(A.T, y).T)
    if A.length in pivots:
        return None
    return Vector.from_support(pivots[reduced.T[A.length].support], A.length)
