"""Information-set decoding: Prange's algorithm (p = 0) and Lee and Brickell's (p > 0)."""

import itertools
import math
from functools import lru_cache

import numpy as np

from schemes.algebra.bits import Matrix, Vector
from schemes.algebra.elimination import row_reduce
from schemes.arrays import Array
from schemes.tape import Tape


def information_set_decoding(
    H: Matrix, y: Vector, weight: int, *, p: int, budget: int, tape: Tape
) -> Vector | None:
    """A vector e of that weight with H·eᵀ = yᵀ, or None after `budget` iterations.

    Each iteration makes H the identity on random columns, and hopes that e has at most p ones
    outside them.

    >>> H, e = Tape(1).matrix(20, 30), Vector.from_support([3, 17], 30)
    >>> information_set_decoding(H, H @ e, 2, p=2, budget=1, tape=Tape()).support
    [3, 17]
    """
    n, augmented = H.length, Matrix.stack(H.T, y).T
    for _ in range(budget):
        reduced, pivots = row_reduce(augmented, tape.permutation(n))
        columns = reduced.T
        syndrome = columns[n]
        if len(pivots) < len(H) and syndrome[len(pivots) :].weight:
            return None  # y is not a sum of any columns at all.
        outside = np.flatnonzero(np.bincount(pivots, minlength=n) == 0)
        for size in range(min(p, weight, len(outside)) + 1):
            subsets = outside[_subsets(len(outside), size)]
            rest = syndrome.repeat(len(subsets))
            for choice in subsets.T:
                rest ^= columns[choice]
            for hit in np.flatnonzero(rest.weight == weight - size)[:1]:
                return Vector.from_support([*subsets[hit], *pivots[rest[hit].support]], n)
    return None


def success_rate(n: int, r: int, weight: int, *, p: int, budget: int) -> float:
    """For a random r×n matrix and a planted e, taking the iterations to be independent.

    An iteration finds e if few enough of its ones are outside, or else some other solution.
    """
    sizes = range(min(p, weight) + 1)
    tried = sum(math.comb(n - r, size) * math.comb(r, weight - size) for size in sizes)
    misses_planted = 1 - tried / math.comb(n, weight)
    misses_others = math.prod(
        (1 - math.comb(r, weight - size) / 2**r) ** math.comb(n - r, size) for size in sizes
    )
    # Where e is likely to be the only solution, there are no others to come across.
    has_others = math.comb(n, weight) > 2**r
    return 1 - (misses_planted * (misses_others if has_others else 1)) ** budget


@lru_cache(maxsize=8)
def _subsets(count: int, size: int) -> Array:
    subsets = list(itertools.combinations(range(count), size))
    return np.array(subsets, np.intp).reshape(len(subsets), size)
