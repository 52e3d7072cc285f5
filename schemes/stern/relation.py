"""What Stern's protocol proves: linear equations over F₂ in variables that lie in blocks."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Mapping
from functools import cached_property

import attrs
import numpy as np

from schemes.algebra.bits import Matrix, Vector
from schemes.arrays import Array, Table, byte_length, split
from schemes.hashing import frame
from schemes.stern.blocks import Block, unpack
from schemes.tape import Tape

Witness = Mapping[str, Vector]
Permutations = list[Array]
"""φ = (π, b, σ, …): an array for each block, with a row for each round."""


class Values(dict[str, Matrix]):
    """A value for each variable in each round."""

    @classmethod
    def repeated(cls, witness: Witness, rounds: int) -> Values:
        return cls({name: vector.repeat(rounds) for name, vector in witness.items()})

    def __xor__(self, other: Mapping[str, Matrix | Vector]) -> Values:
        return Values({name: batch ^ other[name] for name, batch in self.items()})

    def rows(self, rounds: Array) -> Values:
        return Values({name: batch[rounds] for name, batch in self.items()})

    def row(self, index: int) -> dict[str, Vector]:
        return {name: batch[index] for name, batch in self.items()}

    @property
    def packed(self) -> list[Table]:
        return [batch.packed for batch in self.values()]


@attrs.frozen(eq=False)
class Equation:
    """Σ variable·matrix = target, where a matrix of None is the identity."""

    terms: Mapping[str, Matrix | None]
    target: Vector

    def left_side(self, values: Values) -> Matrix:
        first, *rest = (
            values[name] if matrix is None else values[name] @ matrix
            for name, matrix in self.terms.items()
        )
        for term in rest:
            first ^= term
        return first


def _tuple_of_blocks(blocks: Iterable[Block]) -> tuple[Block, ...]:
    return tuple(blocks)


def _tuple_of_equations(equations: Iterable[Equation]) -> tuple[Equation, ...]:
    return tuple(equations)


@attrs.frozen(eq=False, slots=False)
class Relation:
    """The public input: a witness gives each block a valid value and satisfies each equation."""

    blocks: tuple[Block, ...] = attrs.field(converter=_tuple_of_blocks)
    equations: tuple[Equation, ...] = attrs.field(converter=_tuple_of_equations)

    def __attrs_post_init__(self) -> None:
        if len(self.variables) != sum(len(block.variables) for block in self.blocks):
            raise ValueError("two blocks name the same variable")
        if not any(block.shown for block in self.blocks) or not self.equations:
            raise ValueError("a relation needs an equation, and a block that is not free")
        for equation in self.equations:
            if not equation.terms:
                raise ValueError("an equation has no terms")
            for name, matrix in equation.terms.items():
                if name not in self.variables:
                    raise ValueError(f"an equation uses {name!r}, which no block names")
                needed = (self.variables[name], equation.target.length)
                given = (needed[0],) * 2 if matrix is None else matrix.shape
                if given != needed:
                    raise ValueError(f"the matrix of {name!r} has shape {given}, not {needed}")

    @cached_property
    def variables(self) -> dict[str, int]:
        return {name: size for block in self.blocks for name, size in block.variables.items()}

    @cached_property
    def shown(self) -> dict[str, int]:
        return {name: size for block in self.blocks for name, size in block.shown.items()}

    def image(self, values: Values) -> list[Matrix]:
        """The left side of each equation."""
        return [equation.left_side(values) for equation in self.equations]

    def residual(self, values: Values) -> list[Matrix]:
        """The left side of each equation plus its target: zero for a solution."""
        return [equation.left_side(values) ^ equation.target for equation in self.equations]

    def contains(self, values: Values) -> bool:
        return all(block.contains(values) for block in self.blocks)

    def holds(self, witness: Witness) -> bool:
        if {name: len(vector) for name, vector in witness.items()} != self.variables:
            return False
        values = Values.repeated(witness, 1)
        return self.contains(values) and not any(r.words.any() for r in self.residual(values))

    def require(self, witness: Witness) -> None:
        if not self.holds(witness):
            raise ValueError("the witness does not satisfy the relation")

    def sample(self, rounds: int, tape: Tape) -> Values:
        """Uniform valid values, with no regard for the equations."""
        return _merge(block.sample(rounds, tape) for block in self.blocks)

    @cached_property
    def permutation_bytes(self) -> int:
        return sum(block.coin_bytes for block in self.blocks)

    def permutations(self, coins: Table) -> Permutations:
        pieces = split(coins, [block.coin_bytes for block in self.blocks])
        return [block.permutations(piece) for block, piece in zip(self.blocks, pieces, strict=True)]

    def permute(self, phi: Permutations, values: Values) -> Values:
        return _merge(block.permute(p, values) for block, p in zip(self.blocks, phi, strict=True))

    def unpermute(self, phi: Permutations, values: Values) -> Values:
        return _merge(block.unpermute(p, values) for block, p in zip(self.blocks, phi, strict=True))

    @cached_property
    def mask_bytes(self) -> int:
        return sum(map(byte_length, self.variables.values()))

    def masks(self, coins: Table) -> Values:
        pieces = split(coins, [byte_length(length) for length in self.variables.values()])
        return Values(
            (name, Matrix.from_packed(piece, length))
            for (name, length), piece in zip(self.variables.items(), pieces, strict=True)
        )

    def pack(self, values: Values) -> Table:
        """Any values, in `mask_bytes` bytes a round."""
        return np.concatenate([values[name].packed for name in self.variables], axis=1)

    def unpack(self, packed: Table) -> Values:
        return Values(unpack(packed, self.variables))

    @cached_property
    def encoded_bytes(self) -> int:
        return sum(block.encoded_bytes for block in self.blocks)

    def encode(self, shown: Values) -> Table:
        """Valid values of the shown variables, in `encoded_bytes` bytes a round."""
        return np.concatenate([t for block in self.blocks for t in block.encode(shown)], axis=1)

    def decode(self, packed: Table) -> Values:
        pieces = split(packed, [block.encoded_bytes for block in self.blocks])
        return _merge(block.decode(piece) for block, piece in zip(self.blocks, pieces, strict=True))

    @cached_property
    def digest(self) -> bytes:
        """A hash of the whole statement, in which variables count by place and not by name."""
        descriptions = frame(*(block.description.encode() for block in self.blocks))
        state = hashlib.sha256(frame(b"sternlab/1/relation", descriptions))
        for equation in self.equations:
            state.update(frame(b"%d" % len(equation.target), equation.target.to_bytes()))
            for name in self.variables:
                if (matrix := equation.terms.get(name)) is not None:
                    state.update(frame(b"M" + matrix.to_bytes()))
                else:
                    state.update(frame(b"I" if name in equation.terms else b"0"))
        return state.digest()


def _merge(parts: Iterable[Mapping[str, Matrix]]) -> Values:
    values = Values()
    for part in parts:
        values.update(part)
    return values
