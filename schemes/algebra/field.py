"""The fields GF(2^m). Bit i of an element is its coefficient of z^i."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from schemes.arrays import Array

MAX_DEGREE = 16


class Field:
    """F₂[z] modulo an irreducible polynomial, by tables of logarithms.

    >>> int(Field(0b1011).multiply(0b010, 0b100))  # z·z² = z + 1
    3
    """

    def __init__(self, modulus: int) -> None:
        self.modulus = modulus
        self.m = modulus.bit_length() - 1
        if modulus < 0 or not 2 <= self.m <= MAX_DEGREE:
            raise ValueError(f"the field's modulus must have degree 2 to {MAX_DEGREE}")
        if not _is_irreducible(modulus):
            raise ValueError(f"the field's modulus {modulus} is not irreducible over F₂")
        self.size = 1 << self.m
        order = self.size - 1
        # z itself need not generate the group: it does not in the field of mceliece348864.
        powers = next(p for a in range(2, self.size) if len(p := _powers(a, modulus)) == order)
        # log 0 points into a run of zeros, so that products need no test for zero.
        self.exp: Array = np.array(2 * powers + [0] * (2 * order + 1), np.int64)
        self.log: Array = np.full(self.size, 2 * order, np.int64)
        self.log[powers] = np.arange(order)

    @property
    def tables(self) -> tuple[Array, Array]:
        return self.exp, self.log

    def multiply(self, a: ArrayLike, b: ArrayLike) -> Array:
        product: Array = self.exp[self.log[np.asarray(a)] + self.log[np.asarray(b)]]
        return product

    def inverse(self, a: ArrayLike) -> Array:
        if not np.all(a):
            raise ZeroDivisionError("zero has no inverse")
        inverse: Array = self.exp[self.size - 1 - self.log[np.asarray(a)]]
        return inverse

    def sqrt(self, a: ArrayLike) -> Array:
        half_log = self.log[np.asarray(a)] * (self.size // 2) % (self.size - 1)
        return np.where(np.asarray(a) == 0, 0, self.exp[half_log])


@cache
def field(modulus: int) -> Field:
    return Field(modulus)


@cache
def smallest_modulus(m: int) -> int:
    return next(p for p in range(1 << m, 2 << m) if _is_irreducible(p))


def _remainder(a: int, b: int) -> int:
    while a.bit_length() >= b.bit_length():
        a ^= b << (a.bit_length() - b.bit_length())
    return a


def _is_irreducible(p: int) -> bool:
    half_degree = (p.bit_length() - 1) // 2
    return all(_remainder(p, divisor) for divisor in range(2, 2 << half_degree))


def _powers(a: int, modulus: int) -> list[int]:
    powers = [1]
    while True:
        product = 0
        for i in range(a.bit_length()):
            product ^= (powers[-1] << i) * (a >> i & 1)
        if (product := _remainder(product, modulus)) == 1:
            return powers
        powers.append(product)
