"""Every outcome of ordinary code that draws from a tape, with its exact probability."""

from __future__ import annotations

import math
import operator
from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from typing import Self, SupportsIndex, TypeVar

import numpy as np

from schemes import sampling
from schemes.algebra.bits import Matrix, Vector
from schemes.arrays import Array
from schemes.errors import BadInput
from schemes.tape import Name, Tape

Output = TypeVar("Output")


class NotEnumerable(BaseException):
    """Unwinds the code that is being enumerated, past any `except Exception` of its own."""


class _Path:
    """One way through the tree of choices: `choices` as far as they go, and then zeros."""

    def __init__(self, choices: list[int], limit: int) -> None:
        self.choices, self.limit, self.odds = choices, limit, 1
        self.bounds: list[int] = []
        self._places: dict[Hashable, tuple[int, Hashable]] = {}

    def choose(self, draw: Hashable, kind: Hashable, bound: int) -> int:
        if draw not in self._places:
            self.odds *= bound
            if self.odds > self.limit:
                raise NotEnumerable(f"the coins have more than {self.limit} outcomes")
            self._places[draw] = len(self.bounds), kind
            self.bounds.append(bound)
            self.choices += [0] * (len(self.bounds) - len(self.choices))
        place, first_kind = self._places[draw]
        if kind != first_kind:
            raise NotEnumerable("the same coins of a child tape are read in two ways")
        return self.choices[place] % bound

    def successor(self) -> list[int] | None:
        for place in reversed(range(len(self.bounds))):
            if self.choices[place] + 1 < self.bounds[place]:
                return [*self.choices[:place], self.choices[place] + 1]
        return None


class _ChoosingTape(Tape):
    """Each draw is one choice on the path. A child of the same name repeats its choices."""

    __slots__ = ("_names", "_path")

    def __init__(self, path: _Path, names: tuple[Hashable, ...] = ()) -> None:
        self._path, self._names, self._draws = path, names, 0

    def _choose(self, bound: int, *kind: Hashable) -> int:
        self._draws += 1
        return self._path.choose((self._names, self._draws), (bound, *kind), bound)

    def child(self, *names: Name) -> Self:
        return type(self)(self._path, (*self._names, names))

    def fork(self, *context: Name) -> Tape:
        self._draws += 1
        return type(self)(self._path, (*self._names, self._draws, context))

    def read(self, size: int) -> bytes:
        return self._choose(1 << 8 * size).to_bytes(size, "little")

    def below(self, bound: SupportsIndex) -> int:
        if (limit := operator.index(bound)) < 1:
            raise BadInput(f"no integer lies in [0, {limit})")
        return self._choose(limit)

    def vector(self, length: int) -> Vector:
        return Vector.from_int(self._choose(1 << length), length)

    def matrix(self, rows: int, columns: int) -> Matrix:
        entries = self._choose(1 << rows * columns, "matrix", rows)
        return Matrix(np.asarray(Vector.from_int(entries, rows * columns)).reshape(rows, columns))

    def fixed_weight(self, length: int, weight: int) -> Vector:
        sampling.check_length(length, weight)
        rank, ones = self._choose(math.comb(length, weight), "weight", length, weight), 0
        for position in reversed(range(length)):
            if rank >= (without := math.comb(position, weight)):
                rank, weight, ones = rank - without, weight - 1, ones | 1 << position
        return Vector.from_int(ones, length)

    def permutation(self, length: int) -> Array:
        sampling.check_length(length)
        rank, unused = self._choose(math.factorial(length), "permutation"), list(range(length))
        entries = []
        while unused:
            rank, place = divmod(rank, len(unused))
            entries.append(unused.pop(place))
        return np.array(entries, np.uint16)


def outcomes(algorithm: Callable[[Tape], Output], limit: int) -> Iterator[tuple[Output, int]]:
    """The output of each run, with n if the run has probability 1/n.

    A run with n above `limit` raises NotEnumerable, so there are at most `limit` runs.

    >>> list(outcomes(lambda tape: tape.bit() and 1 + tape.below(3), limit=6))
    [(0, 2), (1, 6), (2, 6), (3, 6)]
    """
    choices: list[int] | None = []
    while choices is not None:
        path = _Path(choices, limit)
        yield algorithm(_ChoosingTape(path)), path.odds
        choices = path.successor()


def distribution(runs: list[tuple[Output, int]]) -> Counter[Output]:
    """Whole numbers in proportion to the probabilities."""
    scale = math.lcm(*{odds for _, odds in runs})
    weights: Counter[Output] = Counter()
    for output, odds in runs:
        weights[output] += scale // odds
    return weights
