"""Coins that can be replayed with some draws changed, even to values that no tape would give."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple, Self, SupportsIndex

import numpy as np

from schemes.algebra.bits import Matrix, Vector
from schemes.arrays import Array
from schemes.tape import Name, Tape


class Draw(NamedTuple):
    """Draws of each sort are numbered apart, so that one more of one sort moves no other."""

    child: tuple[Any, ...]
    method: str
    arguments: tuple[int, ...]
    number: int

    @property
    def sort(self) -> tuple[str, tuple[int, ...]]:
        return self.method, self.arguments

    def __str__(self) -> str:
        arguments = ", ".join(str(a) if a < 10**9 else "…" for a in self.arguments)
        return f"tape.{self.method}({arguments})"


Changes = Mapping[Draw, Any]


class Coins:
    """`fair` has every draw that has been asked for, in order, with its unchanged value."""

    def __init__(self, source: Tape) -> None:
        self.fair: dict[Draw, Any] = {}
        self._source = source

    def tape(self, changes: Changes | None = None) -> Tape:
        return _SteeredTape(self, changes or {}, ())

    def value(self, draw: Draw) -> Any:
        if draw not in self.fair:
            self.fair[draw] = fresh(draw, self._source)
        return self.fair[draw]

    def sorts(self) -> list[list[Draw]]:
        found: dict[Any, list[Draw]] = {}
        for draw in self.fair:
            found.setdefault(draw.sort, []).append(draw)
        return list(found.values())


class _SteeredTape(Tape):
    __slots__ = ("_changes", "_child", "_coins", "_counts")

    def __init__(self, coins: Coins, changes: Changes, child: tuple[Any, ...]) -> None:
        self._coins, self._changes, self._child = coins, changes, child
        self._counts: Counter[Any] = Counter()

    def _draw(self, method: str, *given: SupportsIndex) -> Any:
        arguments = tuple(map(operator.index, given))
        self._counts[method, arguments] += 1
        draw = Draw(self._child, method, arguments, self._counts[method, arguments])
        value = self._changes[draw] if draw in self._changes else self._coins.value(draw)
        return value.copy() if isinstance(value, np.ndarray) else value

    def child(self, *names: Name) -> Self:
        return type(self)(self._coins, self._changes, (*self._child, names))

    def read(self, size: int) -> bytes:
        return self._draw("read", size)

    def below(self, bound: SupportsIndex) -> int:
        return self._draw("below", bound)

    def vector(self, length: int) -> Vector:
        return self._draw("vector", length)

    def matrix(self, rows: int, columns: int) -> Matrix:
        return self._draw("matrix", rows, columns)

    def fixed_weight(self, length: int, weight: int) -> Vector:
        return self._draw("fixed_weight", length, weight)

    def permutation(self, length: int) -> Array:
        return self._draw("permutation", length)


def fresh(draw: Draw, tape: Tape) -> Any:
    return getattr(tape, draw.method)(*draw.arguments)


def odd_values(draw: Draw) -> dict[str, Any]:
    """The ends of the draw's range, and what lies just outside it."""
    n = draw.arguments[0]
    if draw.method == "below":
        return {"least": 0, "greatest": n - 1, "middle": n // 2, "too low": -1, "too high": n}
    if draw.method == "read":
        return {"least": bytes(n), "greatest": b"\xff" * n}
    if draw.method == "matrix":
        return {
            "least": Matrix.zeros(*draw.arguments),
            "greatest": Matrix(np.ones(draw.arguments, int)),
        }
    if draw.method == "permutation":
        identity = np.arange(n, dtype=np.uint16)
        return {
            "least": identity,
            "greatest": identity[::-1],
            "too low": identity * 0,
            "too high": identity + 1,
            "repeat a value": np.maximum(identity, min(1, n - 1)),
        }
    zeros, ones = Vector.zeros(n), Vector.from_int((1 << n) - 1, n)
    if draw.method == "vector":
        return {"least": zeros, "greatest": ones}
    return {"too low": zeros, "too high": ones}
