"""The blocks of a witness: each a set of valid values, with permutations that preserve the set.

A uniform permutation takes any valid value to a uniform one, which is why showing the permuted
value reveals nothing. Every method works on a batch, with one row for each round.
"""

from __future__ import annotations

import itertools
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping

import attrs
import numpy as np

from schemes import sampling
from schemes.algebra.bits import Matrix, Vector
from schemes.arrays import Array, Table, byte_length, split
from schemes.errors import FormatError
from schemes.kernels import permuting, positions
from schemes.params import MAX_MEMBERS
from schemes.reader import strict_matrix
from schemes.stern import sparse
from schemes.stern.indexes import Encode, T, T_prime
from schemes.tape import Tape

Batches = Mapping[str, Matrix]


class Block(ABC):
    @property
    @abstractmethod
    def variables(self) -> dict[str, int]:
        """The name and length of each vector in the block."""

    @property
    def shown(self) -> dict[str, int]:
        """The variables that are shown, permuted, on challenge 1."""
        return self.variables

    @property
    @abstractmethod
    def description(self) -> str:
        """Names the valid set. Fiat–Shamir hashes it."""

    # The valid set.

    @abstractmethod
    def contains(self, values: Batches) -> bool: ...

    @abstractmethod
    def sample(self, count: int, tape: Tape) -> Batches: ...

    @abstractmethod
    def elements(self) -> Batches:
        """Every valid value, for tiny blocks."""

    # The permutations, each a row of an array.

    @property
    @abstractmethod
    def coin_bytes(self) -> int: ...

    @abstractmethod
    def permutations(self, coins: Table) -> Array:
        """A uniform permutation from each row of `coin_bytes` uniform bytes."""

    @abstractmethod
    def all_permutations(self) -> Array:
        """Every permutation, for tiny blocks."""

    @abstractmethod
    def are_permutations(self, phi: Array) -> bool: ...

    @abstractmethod
    def permute(self, phi: Array, values: Batches) -> Batches:
        """The shown variables, permuted."""

    @abstractmethod
    def unpermute(self, phi: Array, values: Batches) -> Batches:
        """All the variables, with the permutation undone."""

    # How a signature writes valid values. Blocks with a shorter way override all three.

    @property
    def encoded_bytes(self) -> int:
        return sum(map(byte_length, self.shown.values()))

    def encode(self, values: Batches) -> list[Table]:
        return [values[name].packed for name in self.shown]

    def decode(self, packed: Table) -> Batches:
        values = unpack(packed, self.shown)
        if not self.contains(values):
            raise FormatError(f"a value lies outside {self.description}")
        return values


def unpack(packed: Table, lengths: dict[str, int]) -> dict[str, Matrix]:
    pieces = split(packed, [byte_length(length) for length in lengths.values()])
    return {
        name: strict_matrix(piece, length)
        for (name, length), piece in zip(lengths.items(), pieces, strict=True)
    }


def all_vectors(length: int) -> Matrix:
    return Matrix(np.arange(1 << length)[:, None] >> np.arange(length) & 1)


@attrs.frozen
class Free(Block):
    """Any vector. There is nothing to prove about it, so it is masked but never shown."""

    name: str
    length: int

    @property
    def variables(self) -> dict[str, int]:
        return {self.name: self.length}

    @property
    def shown(self) -> dict[str, int]:
        return {}

    @property
    def description(self) -> str:
        return f"free({self.length})"

    def contains(self, values: Batches) -> bool:
        return True

    def sample(self, count: int, tape: Tape) -> Batches:
        return {self.name: tape.matrix(count, self.length)}

    def elements(self) -> Batches:
        return {self.name: all_vectors(self.length)}

    @property
    def coin_bytes(self) -> int:
        return 0

    def permutations(self, coins: Table) -> Array:
        return np.zeros((len(coins), 0), np.uint8)

    def all_permutations(self) -> Array:
        return np.zeros((1, 0), np.uint8)

    def are_permutations(self, phi: Array) -> bool:
        return phi.dtype == np.uint8 and phi.shape[1] == 0

    def permute(self, phi: Array, values: Batches) -> Batches:
        return {}

    def unpermute(self, phi: Array, values: Batches) -> Batches:
        return {self.name: values[self.name]}


@attrs.frozen
class FixedWeight(Block):
    """B(length, weight), under all permutations of the positions: π(v)[i] = v[π[i]]."""

    name: str
    length: int
    weight: int

    def __attrs_post_init__(self) -> None:
        sampling.check_length(self.length, self.weight)
        if self.weight == 0:
            raise ValueError(f"{self.name} has weight 0, so it is no secret: leave it out")

    @property
    def variables(self) -> dict[str, int]:
        return {self.name: self.length}

    @property
    def description(self) -> str:
        return f"weight({self.length},{self.weight})"

    def contains(self, values: Batches) -> bool:
        return set(values[self.name].weight.tolist()) <= {self.weight}

    def sample(self, count: int, tape: Tape) -> Batches:
        coins = tape.table(count, sampling.fixed_weight_bytes(self.weight))
        return {self.name: sampling.fixed_weight(coins, self.length, self.weight)}

    def elements(self) -> Batches:
        supports = itertools.combinations(range(self.length), self.weight)
        vectors: Iterator[Vector] = (Vector.from_support(ones, self.length) for ones in supports)
        return {self.name: Matrix.stack(*vectors)}

    @property
    def coin_bytes(self) -> int:
        return sampling.permutation_bytes(self.length)

    def permutations(self, coins: Table) -> Array:
        return sampling.permutations(coins, self.length)

    def all_permutations(self) -> Array:
        return np.array(list(itertools.permutations(range(self.length))), np.uint16)

    def are_permutations(self, phi: Array) -> bool:
        if phi.dtype != np.uint16 or phi.shape[1] != self.length:
            return False
        return bool((np.sort(phi, axis=1, kind="stable") == np.arange(self.length)).all())

    def permute(self, phi: Array, values: Batches) -> Batches:
        return self._move(permuting.permute, phi, values[self.name])

    def unpermute(self, phi: Array, values: Batches) -> Batches:
        return self._move(permuting.unpermute, phi, values[self.name])

    def _move(self, move: Callable[..., None], phi: Array, batch: Matrix) -> Batches:
        words, length = batch.words, self.length
        if phi.shape != (len(words), length) or batch.length != length:
            raise ValueError(f"cannot permute {self.name} of shape {batch.shape} by {phi.shape}")
        moved = np.empty(words.shape, np.uint64)
        move(moved, words, phi)
        return {self.name: Matrix.from_words(moved, length)}

    @property
    def encoded_bytes(self) -> int:
        return sparse.size(self.length, self.weight)

    def encode(self, values: Batches) -> list[Table]:
        return [sparse.encode(values[self.name], self.weight)]

    def decode(self, packed: Table) -> Batches:
        return {self.name: sparse.decode(packed, self.length, self.weight)}


@attrs.frozen
class Index(Block):
    """x = δ_j and f = Encode(j) for one j of ℓ bits, under T_b and T′_b with one pad b.

    `x` and `f` name the two variables; None leaves one out.
    """

    ell: int
    x: str | None = "x"
    f: str | None = "f"

    def __attrs_post_init__(self) -> None:
        if not 2 <= 1 << self.ell <= MAX_MEMBERS or not (self.x or self.f):
            raise ValueError("an index has 1 to 24 bits, and at least one of x and f")

    @property
    def variables(self) -> dict[str, int]:
        lengths = [(self.x, 1 << self.ell), (self.f, 2 * self.ell)]
        return {name: length for name, length in lengths if name}

    @property
    def description(self) -> str:
        return f"index({self.ell},{'x' * bool(self.x)}{'f' * bool(self.f)})"

    def values_of(self, indexes: Array | list[int]) -> Batches:
        x = {self.x: Matrix.units(indexes, 1 << self.ell)} if self.x else {}
        f = {self.f: Encode(indexes, self.ell)} if self.f else {}
        return x | f

    def indexes_of(self, values: Batches) -> Array:
        """The inverse of `values_of`."""
        indexes: Array
        if self.f:
            indexes = positions.read_pairs(values[self.f].words, self.ell)
        else:
            words = values[str(self.x)].words
            word = words.argmax(axis=1)
            indexes = 64 * word + np.bitwise_count(words[np.arange(len(words)), word] - 1)
        return indexes % (1 << self.ell)

    def contains(self, values: Batches) -> bool:
        expected = self.values_of(self.indexes_of(values))
        return all(values[name] == batch for name, batch in expected.items())

    def sample(self, count: int, tape: Tape) -> Batches:
        return self.values_of(self.permutations(tape.table(count, self.coin_bytes))[:, 0])

    def elements(self) -> Batches:
        return self.values_of(np.arange(1 << self.ell))

    @property
    def coin_bytes(self) -> int:
        return 4

    def permutations(self, coins: Table) -> Array:
        return np.array(coins, order="C").view("<u4") % (1 << self.ell)

    def all_permutations(self) -> Array:
        return np.arange(1 << self.ell, dtype=np.uint32)[:, None]

    def are_permutations(self, phi: Array) -> bool:
        return phi.dtype == np.uint32 and phi.shape[1] == 1 and not (phi >> self.ell).any()

    def permute(self, phi: Array, values: Batches) -> Batches:
        x = {self.x: T(phi[:, 0], values[self.x])} if self.x else {}
        f = {self.f: T_prime(phi[:, 0], values[self.f])} if self.f else {}
        return x | f

    def unpermute(self, phi: Array, values: Batches) -> Batches:
        return self.permute(phi, values)

    @property
    def encoded_bytes(self) -> int:
        return byte_length(self.ell)

    def encode(self, values: Batches) -> list[Table]:
        """b₁ alone, from which the verifier of Figure 1 rebuilds w_x and w_f."""
        b1 = self.indexes_of(values).astype(np.uint64)[:, None]
        return [Matrix.from_words(b1, self.ell).packed]

    def decode(self, packed: Table) -> Batches:
        return self.values_of(strict_matrix(packed, self.ell).words[:, 0])
