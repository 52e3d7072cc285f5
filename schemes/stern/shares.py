"""A relation whose unit vector x travels as two keys of a point function, and is never masked.

The figure sends r_x or z_x = r_x ⊕ δ_j. Here they are T_b of the two shares of δ_{j⊕b}. As f is a
linear function of x, it needs no mask of its own: r_f and z_f follow from r_x and z_x.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import attrs
import numpy as np

from schemes.algebra.bits import Matrix
from schemes.arrays import Array, Table, select
from schemes.kernels import positions
from schemes.point_function import PointFunction
from schemes.stern.blocks import Index
from schemes.stern.indexes import Encode
from schemes.stern.relation import Equation, Permutations, Relation, Values


@attrs.frozen(eq=False, repr=False)
class Share:
    """r_x (side 0) or z_x (side 1) of each round, in short form."""

    function: PointFunction
    sides: Array
    roots: Table
    words: Table
    pads: Array

    def tiles(self) -> Iterator[Matrix]:
        return self.function.tiles(self.sides, self.roots, self.words, self.pads)

    def whole(self) -> Matrix:
        return self.function.share(self.sides, self.roots, self.words, self.pads)

    def rows(self, rounds: Array) -> Share:
        function = attrs.evolve(self.function, rounds=self.function.rounds[rounds])
        arrays = (self.sides, self.roots, self.words, self.pads)
        return Share(function, *(select(array, rounds) for array in arrays))


@attrs.frozen(eq=False, slots=False)
class SplitRelation:
    """A relation as its block of x, which is shared, and the rest, which is masked as ever."""

    whole: Relation

    @cached_property
    def index(self) -> Index:
        return next(b for b in self.whole.blocks if isinstance(b, Index) and b.x)

    @cached_property
    def masked(self) -> Relation:
        def without_index(equation: Equation) -> Equation:
            terms = {name: M for name, M in equation.terms.items() if name not in shared}
            return Equation(terms, equation.target)

        shared = self.index.variables
        blocks = [block for block in self.whole.blocks if block is not self.index]
        return Relation(blocks, map(without_index, self.whole.equations))

    def split(self, phi: Permutations) -> tuple[Array, Permutations]:
        """The pad b, and the permutations of the masked blocks."""
        place = self.whole.blocks.index(self.index)
        return phi[place][:, 0].astype(np.int64), phi[:place] + phi[place + 1 :]

    def image(self, masked: Values, share: Share) -> list[Matrix]:
        """The left side of each equation. No more than a tile of x exists at any time."""
        sides, ones, start = self.masked.image(masked), np.zeros(len(share.pads), np.int64), 0
        for tile in share.tiles():
            for i, A in self._matrices(self.index.x):
                sides[i] ^= tile @ A[start : start + tile.length]
            positions.add_positions(ones, tile.words, self._parity_bit + start)
            start += tile.length
        for i, G in self._matrices(self.index.f):
            sides[i] ^= self._f(ones) @ G
        return sides

    def residual(self, masked: Values, share: Share) -> list[Matrix]:
        """M(r) in the rounds of side 0, and M(z) plus the target in those of side 1."""
        sides = self.image(masked, share)
        for side, equation in zip(sides, self.whole.equations, strict=True):
            side.words[share.sides == 1] ^= equation.target.words
        return sides

    def join(self, masked: Values, share: Share) -> Values:
        """All the variables, with x written out."""
        x, ones = share.whole(), np.zeros(len(share.pads), np.int64)
        positions.add_positions(ones, x.words, self._parity_bit)
        values = {**masked, str(self.index.x): x, str(self.index.f): self._f(ones)}
        return Values({name: values[name] for name in self.whole.variables})

    def _matrices(self, name: str | None) -> Iterator[tuple[int, Matrix]]:
        for i, equation in enumerate(self.whole.equations):
            if name and (matrix := equation.terms.get(name)) is not None:
                yield i, matrix

    @property
    def _parity_bit(self) -> int:
        """Added to every position, so that their XOR also tells whether their number is odd."""
        return 1 << self.index.ell

    def _f(self, ones: Array) -> Matrix:
        """The sum of Encode(i) over the ones i of x, from the XOR of their positions."""
        f, even = Encode(ones, self.index.ell), ones < self._parity_bit
        f.words[even] ^= Encode([0], self.index.ell).words
        return f
