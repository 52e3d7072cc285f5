"""Lemma 1, which lets F plant a uniform syndrome among real ones unnoticed."""

import itertools
from collections import Counter
from fractions import Fraction
from functools import cache
from math import comb, factorial, prod


def syndrome_distance(m: int, r: int, omega: int) -> Fraction:
    """The exact distance of (H, H·sᵀ) from uniform, over all H and all s of weight ω. For r ≤ 3.

    Only the number of columns of each value matters in H. Given those, the distribution of H·sᵀ
    is the Walsh transform of the Krawtchouk polynomial at the weights of H's row space.

    >>> syndrome_distance(m=2, r=1, omega=1)
    Fraction(1, 4)
    """
    values, secrets = range(1 << r), comb(m, omega)
    odd = [[(a & b).bit_count() % 2 for b in values] for a in values]

    @cache
    def krawtchouk(weight: int) -> int:
        return sum(
            (-1) ** i * comb(weight, i) * comb(m - weight, omega - i) for i in range(omega + 1)
        )

    total = 0
    for columns in map(Counter, itertools.combinations_with_replacement(values, m)):
        matrices = factorial(m) // prod(map(factorial, columns.values()))
        bias = [krawtchouk(sum(n for h, n in columns.items() if odd[a][h])) for a in values]
        for y in values:
            total += matrices * abs(sum((-1) ** odd[a][y] * bias[a] for a in values) - secrets)
    return Fraction(total, 2 * secrets << r * (m + 1))
