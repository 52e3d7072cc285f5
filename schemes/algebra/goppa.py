"""Irreducible binary Goppa codes, with Patterson's decoder."""

from __future__ import annotations

import operator
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from schemes.algebra.bits import Matrix, Vector
from schemes.algebra.elimination import null_space
from schemes.algebra.field import Field, field, smallest_modulus
from schemes.arrays import Array
from schemes.kernels import polynomials
from schemes.tape import Tape


class GoppaCode:
    """The words c with Σ cᵢ/(x − aᵢ) ≡ 0 mod g(x), for g irreducible of degree t over GF(2^m).

    `modulus` defines the field, `polynomial` is g with its low degree first, and `support` lists
    the aᵢ. The code corrects t errors.

    >>> code = GoppaCode(modulus=0b1011, polynomial=[1, 1, 1], support=range(8))
    >>> code.decode(code.generator[0] ^ [1, 0, 0, 0, 0, 1, 0, 0]).support
    [0, 5]
    """

    def __init__(self, modulus: int, polynomial: ArrayLike, support: ArrayLike) -> None:
        self.modulus = operator.index(modulus)
        g = np.trim_zeros(_elements(self.field, polynomial, "polynomial"), "b")
        self.support = _elements(self.field, support, "support")
        self.n, self.t = len(self.support), len(g) - 1
        if self.t < 2:
            raise ValueError("the Goppa polynomial must have degree at least 2")
        if len(set(self.support.tolist())) != self.n:
            raise ValueError("the support repeats an element")
        self.polynomial = self.field.multiply(g, self.field.inverse(g[-1]))
        if not polynomials.is_irreducible(self.polynomial, self.field.m, *self.field.tables):
            raise ValueError("the Goppa polynomial is not irreducible")

    @classmethod
    def random(cls, m: int, n: int, t: int, tape: Tape) -> GoppaCode:
        """A uniform monic irreducible g, on a uniform support of n elements of GF(2^m)."""
        F = field(smallest_modulus(m))
        if t < 2 or not 1 <= n <= F.size:
            raise ValueError(f"need t ≥ 2 and 1 ≤ n ≤ {F.size}, not t={t} and n={n}")
        while True:
            candidates = tape.table(t, 2 * (t + 1)).view("<u2").astype(np.int64) % F.size
            candidates[:, t] = 1
            for g in candidates:
                if polynomials.is_irreducible(g, m, *F.tables):
                    code = object.__new__(cls)  # It is valid as drawn, and checks are slow.
                    code.modulus, code.polynomial = F.modulus, g.copy()
                    code.support = tape.permutation(F.size)[:n].astype(np.int64)
                    code.n, code.t = n, t
                    return code

    @property
    def field(self) -> Field:
        return field(self.modulus)

    @cached_property
    def parity_check(self) -> Matrix:
        """The mt×n binary matrix whose column i spells 1/(x − aᵢ) mod g."""
        columns = Matrix.zeros(self.n, self.field.m * self.t)
        polynomials.spell(columns.words, self._reciprocals, self.field.m)
        return columns.T

    @property
    def generator(self) -> Matrix:
        """A basis of the code that is the identity on `information_set`."""
        return self._null_space[0]

    @property
    def information_set(self) -> Array:
        return self._null_space[1]

    def decode(self, word: ArrayLike) -> Vector | None:
        """The error of weight at most t that takes a codeword to `word`, or None."""
        received = word if isinstance(word, Vector) else Vector(word)
        if received.length != self.n:
            raise ValueError(f"the word has {received.length} bits, but the code has {self.n}")
        syndrome = self._syndrome(np.asarray(received) == 1)
        if not syndrome.any():
            return Vector.zeros(self.n)
        locator = self._error_locator(syndrome)
        error = polynomials.evaluate(locator, self.support, *self.field.tables) == 0
        # Beyond t errors the locator need not split over the support.
        return Vector(error) if (self._syndrome(error) == syndrome).all() else None

    def _error_locator(self, syndrome: Array) -> Array:
        """Patterson: the locator is a² + x·b², where a ≡ b·√(1/S + x) and both are short."""
        radicand = self._invert(syndrome)
        radicand[1] ^= 1
        even, odd = self._halves(radicand)
        root = self._multiply(odd, self._sqrt_x)
        root[: len(even)] ^= even
        a, b = polynomials.euclid(root, self.polynomial, self.t // 2, *self.field.tables)
        interleaved = np.column_stack([a, b]).ravel()[: self.t + 1]
        return self.field.multiply(interleaved, interleaved)

    def _syndrome(self, ones: Array) -> Array:
        syndrome: Array = np.bitwise_xor.reduce(self._reciprocals[ones], axis=0)
        return syndrome

    def _halves(self, p: Array) -> tuple[Array, Array]:
        """p₀ and p₁ with p = p₀² + x·p₁²."""
        return self.field.sqrt(p[0::2]), self.field.sqrt(p[1::2])

    def _multiply(self, a: Array, b: Array) -> Array:
        return polynomials.multiply(a, b, self.polynomial, *self.field.tables)

    def _invert(self, a: Array) -> Array:
        constant, v = polynomials.euclid(a, self.polynomial, 0, *self.field.tables)
        return self.field.multiply(v[: self.t], self.field.inverse(constant[0]))

    @cached_property
    def _sqrt_x(self) -> Array:
        g0, g1 = self._halves(self.polynomial)
        return self._multiply(g0, self._invert(g1))

    @cached_property
    def _reciprocals(self) -> Array:
        return polynomials.reciprocals(self.support, self.polynomial, *self.field.tables)

    @cached_property
    def _null_space(self) -> tuple[Matrix, Array]:
        return null_space(self.parity_check)

    def __repr__(self) -> str:
        return f"<GoppaCode of length {self.n}, correcting {self.t} errors>"


def _elements(F: Field, values: ArrayLike, name: str) -> Array:
    array = np.asarray(values)
    if array.ndim != 1 or not array.size or array.dtype.kind not in "iu":
        raise ValueError(f"the {name} must be a list of integers")
    if array.min() < 0 or array.max() >= F.size:
        raise ValueError(f"the {name} has an entry outside GF(2^{F.m})")
    return array.astype(np.int64)
