"""A user's values as trees that can be taken apart, and put together again with changes."""

import copy
import dataclasses
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import attrs
import numpy as np

from schemes.algebra.bits import Matrix, Vector
from schemes.tape import Tape
from simulators.statistics.values import encode, flatten

Path = tuple[int, ...]
MAX_DEPTH, MAX_NODES, MAX_ENTRIES = 8, 200, 6

MISFIT = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError)
"""What is raised when a change does not fit the value that it is made to."""


class Node(NamedTuple):
    path: Path
    name: str
    value: Any


def parts(value: Any) -> list[Any] | None:
    """None for a leaf: a number, bytes, or an object that we cannot open."""
    if isinstance(value, int | bytes | str | np.generic) or value is None:
        return None
    if isinstance(value, np.ndarray):
        return (list(value) if value.ndim > 1 else value.tolist()) if value.ndim else None
    if isinstance(value, tuple | list | Vector | Matrix):
        return list(value)
    if isinstance(value, set | frozenset):
        return sorted(value, key=lambda member: encode(flatten(member, strict=False)))
    if isinstance(value, dict):
        return list(value.values())
    names = _field_names(value)
    return None if names is None else [getattr(value, name) for name in names]


def rebuilt(value: Any, new: Sequence[Any]) -> Any:
    """A value of the same type with these parts."""
    if isinstance(value, np.ndarray):
        array = np.array(new, value.dtype)
        if array.dtype.kind in "iu" and array.size and abs(array.astype(float)).max() > 2**62:
            raise OverflowError
        return array if type(value) is np.ndarray else type(value)(array)
    if isinstance(value, Vector | Matrix):
        return type(value)(np.array([np.asarray(part) for part in new]) % 2)
    if isinstance(value, tuple | list | set | frozenset):
        return getattr(value, "_make", type(value))(new)
    if isinstance(value, dict):
        changed = copy.copy(value)
        changed.update(zip(value, new, strict=True))
        return changed
    fields = dict(zip(_field_names(value) or (), new, strict=True))
    if dataclasses.is_dataclass(value):
        return dataclasses.replace(value, **fields)  # type: ignore[type-var]
    return attrs.evolve(value, **{name.lstrip("_"): part for name, part in fields.items()})


def _field_names(value: Any) -> list[str] | None:
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return [field.name for field in dataclasses.fields(value) if field.init]
    if attrs.has(type(value)):
        return [field.name for field in attrs.fields(type(value)) if field.init]
    return None


def nodes(value: Any, tape: Tape) -> list[Node]:
    """The value and its parts, outermost first. Of a long list, the ends and a few at random.

    >>> [node.name for node in nodes({"z": (1, 2)}, Tape(1))]
    ['', "['z']", "['z'][0]", "['z'][1]"]
    """
    found = [Node((), "", value)]
    for path, name, node in found:
        if len(found) < MAX_NODES and len(path) < MAX_DEPTH and (inner := parts(node)):
            keys = list(node) if isinstance(node, dict) else _field_names(node)
            places: Any = range(len(inner))
            if keys is None and len(inner) > MAX_ENTRIES:
                places = dict.fromkeys([0, len(inner) - 1, *(tape.below(len(inner)) for _ in "ab")])
            found += [
                Node((*path, i), f"{name}[{keys[i] if keys else i!r}]", inner[i]) for i in places
            ]
    return found


def at(value: Any, path: Path) -> Any:
    for i in path:
        value = (parts(value) or [])[i]
    return value


def replaced(value: Any, path: Path, new: Any) -> Any:
    if not path:
        return new
    inner = parts(value) or []
    inner[path[0]] = replaced(inner[path[0]], path[1:], new)
    return rebuilt(value, inner)


def mapped(change: Callable[..., Any], value: Any, *others: Any) -> Any:
    """`change` of each leaf, and of the leaves in the same place in the others.

    >>> mapped(max, (1, [5, 2]), (3, [4, 4]))
    (3, [5, 4])
    """
    if (inner := parts(value)) is None:
        return change(*(x.item() if isinstance(x, np.generic) else x for x in (value, *others)))
    rows = zip(inner, *(parts(other) or () for other in others), strict=True)
    return rebuilt(value, [mapped(change, *row) for row in rows])


def scalars(value: Any) -> Iterator[Any]:
    if isinstance(value, np.ndarray | Vector | Matrix):
        yield from np.asarray(value).ravel().tolist()
    elif (inner := parts(value)) is None:
        yield value.item() if isinstance(value, np.generic) else value
    else:
        for part in inner:
            yield from scalars(part)


def same(first: Any, second: Any) -> bool:
    return first is second or flatten(first, strict=False) == flatten(second, strict=False)
