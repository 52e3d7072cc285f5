"""What an adversary saw, as plain values that can be compared."""

import operator
from collections.abc import Callable, Mapping, Set
from itertools import zip_longest
from typing import Any

from simulators.statistics.values import flatten

View = list[tuple[str, object]]
"""Everything that the adversary was told, in order, each under the name that it came by."""

PLAIN = {type(None), bool, int, float, str, bytes}
_DEPTH = 24


def snapshot(value: Any, depth: int = _DEPTH) -> object:
    """Plain values and tuples of them, which no later change to `value` can reach.

    >>> snapshot({"c": [bytearray(b"x"), 5]})
    (('c', (b'x', 5)),)
    """
    if type(value) in PLAIN:
        return value if value == value else "NaN"
    if isinstance(value, bytes | bytearray | memoryview):
        return bytes(value)
    if not depth or callable(value):
        return getattr(value, "__name__", type(value).__name__)
    if isinstance(value, Mapping | Set):
        members = value.items() if isinstance(value, Mapping) else value
        return tuple(sorted((snapshot(member, depth - 1) for member in members), key=repr))
    if isinstance(value, list | tuple):
        return tuple([snapshot(part, depth - 1) for part in value])
    return snapshot(_contents(value), depth - 1)


def _contents(value: Any) -> object:
    """The first of these readings that the object allows."""
    readings: list[Callable[[], object]] = [
        lambda: value.tolist(),
        lambda: operator.index(value),
        lambda: value.to_bytes(),
        lambda: [leaf for _, leaf in flatten(value)],
        lambda: value.__reduce_ex__(4)[1:3],
        lambda: vars(value),
    ]
    for reading in readings:
        try:
            return reading()
        except Exception:
            continue
    return repr(value)


def first_difference(first: View, second: View) -> str | None:
    """The first message that differs, and how it does. None if the views are identical.

    >>> first_difference([("key", 7), ("f", b"abc")], [("key", 7), ("f", b"abd")])
    'message 2 (f): from byte 2'
    """
    if first == second:
        return None
    pairs = enumerate(zip_longest(first, second, fillvalue=("nothing", None)), 1)
    place, ((name, x), (other_name, y)) = next((i, (a, b)) for i, (a, b) in pairs if a != b)
    if name != other_name:
        return f"message {place}: {name} against {other_name}"
    return f"message {place} ({name}): {_how(x, y)}"


def _how(x: object, y: object) -> str:
    if isinstance(x, bytes) and isinstance(y, bytes):
        return f"from byte {next(i for i, (p, q) in enumerate(zip_longest(x, y)) if p != q)}"
    if isinstance(x, tuple) and isinstance(y, tuple) and len(x) == len(y):
        part = next(i for i in range(len(x)) if x[i] != y[i])
        return f"part {part + 1}, {_how(x[part], y[part])}"
    return f"{brief(x)} against {brief(y)}"


def brief(value: object) -> str:
    text = hex(value) if isinstance(value, int) and value.bit_length() > 90 else repr(value)
    return text if len(text) <= 30 else f"{text[:29]}…"
