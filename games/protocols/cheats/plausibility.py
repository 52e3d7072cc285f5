"""Whether a statement that a cheat has made up could have come from `instance`.

A verifier may take it for granted that a statement is well formed: that an element is not zero, a
list is sorted, a matrix is symmetric. So what all honest statements have in common is kept.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from games.protocols.shapes import MAX_DEPTH, parts
from schemes.algebra.bits import Matrix, Vector


class Plausible:
    """For each trait of each field, the least and the greatest value in the honest statements.

    >>> is_plausible = Plausible([{"set": [1, 5]}, {"set": [2, 9]}])
    >>> [is_plausible({"set": new}) for new in ([2, 5], [5, 2], [5, 5], [0, 5])]
    [True, False, False, False]
    """

    def __init__(self, honest: Iterable[Any]) -> None:
        self._ranges: dict[str, tuple[int, int]] = {}
        for statement in honest:
            for trait, value in _traits(statement):
                low, high = self._ranges.get(trait, (value, value))
                self._ranges[trait] = min(low, value), max(high, value)

    def __call__(self, statement: Any) -> bool:
        return all(
            trait in self._ranges and self._ranges[trait][0] <= value <= self._ranges[trait][1]
            for trait, value in _traits(statement)
        )


def _traits(value: Any, field: str = "", depth: int = 0) -> Iterator[tuple[str, int]]:
    """Below the top, the parts of a list count as one field."""
    if isinstance(value, np.ndarray | np.generic | Matrix | Vector):
        value = np.asarray(value).tolist()
    if isinstance(value, int):
        yield field, value
    elif (inner := parts(value)) is None or depth == MAX_DEPTH:
        is_blank = not any(value) if isinstance(value, bytes) else not value
        yield f"{field} blank {type(value).__name__}", is_blank
    elif depth and _are_integers(inner):
        yield from [(f"{field}[]", min(inner)), (f"{field}[]", max(inner)), *_order(field, inner)]
    else:
        rows = [tuple(part) if isinstance(part, tuple | list) else (part,) for part in inner]
        if all(map(_are_integers, rows)):
            yield from _order(field, rows)
            yield f"{field} symmetric", rows == list(zip(*rows, strict=False))
            yield f"{field} hollow", not any(any(row[i : i + 1]) for i, row in enumerate(rows))
        for i, part in enumerate(inner):
            yield from _traits(part, f"{field}[{'' if depth else i}]", depth + 1)


def _order(field: str, entries: list[Any]) -> Iterator[tuple[str, int]]:
    yield f"{field} sorted", entries == sorted(entries)
    yield f"{field} distinct", len(set(entries)) == len(entries)


def _are_integers(values: Iterable[Any]) -> bool:
    kinds = set(map(type, values))
    return bool(kinds) and all(issubclass(kind, int | np.integer) for kind in kinds)
