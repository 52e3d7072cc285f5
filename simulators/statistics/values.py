"""A user's values as flat lists of named fields, which can be compared, hashed and shown."""

import dataclasses
import operator
from collections.abc import Iterator, Mapping, Set
from typing import Any

import attrs
import numpy as np
from Crypto.PublicKey.ECC import EccPoint  # type: ignore[attr-defined]

from schemes.algebra.bits import Bits
from schemes.hashing import frame

Leaf = int | float | str | bytes | Bits | tuple[int, ...] | None
Fields = tuple[tuple[str, Leaf], ...]

MAX_DEPTH = 16
SHORT_LIST = 8
"""A longer list of integers is one field, and a shorter one is a field for each entry."""
SHOWN_FIELDS, SHOWN_CHARACTERS = 12, 70


class Unreadable(TypeError):
    """A value of a type whose contents are hidden from us."""


def flatten(value: object, name: str = "", *, strict: bool = True) -> Fields:
    """Unless `strict`, a part that cannot be read is replaced by the name of its type.

    >>> flatten({"z": 5, "path": [b"a", None]}, "response")
    (('response.path[0]', b'a'), ('response.path[1]', None), ('response.z', 5))
    """
    return tuple(_walk(value, name, strict, SHORT_LIST, MAX_DEPTH))


def _walk(
    value: Any, path: str, strict: bool, short: int, depth: int
) -> Iterator[tuple[str, Leaf]]:
    if isinstance(value, np.ndarray | np.generic):
        value = (value.ravel() if value.ndim else value).tolist()
    if value is None or isinstance(value, int | float | str | bytes | Bits):
        yield path, value
    elif type(value) in (list, tuple) and len(value) > short and _are_integers(value):
        yield path, tuple(map(int, value))
    elif hasattr(value, "__index__"):
        yield path, operator.index(value)
    elif isinstance(value, bytearray | memoryview) or hasattr(value, "__bytes__"):
        yield path, bytes(value)
    elif depth and (inner := parts(value)) is not None:
        if not inner:
            yield path, ()
        for step, part in inner:
            yield from _walk(part, (path + step).removeprefix("."), strict, short, depth - 1)
    elif strict:
        problem = f"has the type {type(value).__name__}" if depth else "is nested too deeply"
        raise Unreadable(f"{path} {problem}")
    else:
        yield path, f"<{type(value).__name__}>"


def _are_integers(values: Any) -> bool:
    return all(issubclass(kind, int | np.integer) for kind in set(map(type, values)))


def parts(value: Any) -> list[tuple[str, Any]] | None:
    """The steps into a container, such as ".z" or "[0]", and what they lead to."""
    if isinstance(value, Mapping):
        steps = (f".{k}" if isinstance(k, str) else f"[{k!r}]" for k in value)
        return sorted(zip(steps, value.values(), strict=True), key=operator.itemgetter(0))
    if isinstance(value, Set):
        value = sorted(value, key=lambda member: encode(flatten(member, strict=False)))
    if hasattr(value, "_fields"):
        names = value._fields
    elif isinstance(value, list | tuple):
        return [(f"[{i}]", part) for i, part in enumerate(value)]
    elif isinstance(value, EccPoint):
        return list(zip((".x", ".y"), value.xy, strict=True))
    elif attrs.has(type(value)):
        names = [field.name for field in attrs.fields(type(value))]
    elif dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value)]
    else:
        return None
    return [(f".{name}", getattr(value, name)) for name in names]


def encode(fields: Fields) -> bytes:
    """Different fields give different bytes."""
    return frame(*(ascii(part).encode() for path, leaf in fields for part in (path, _spell(leaf))))


def show(value: object, name: str) -> list[str]:
    """A list of integers gets one line, however short it is."""
    return show_fields(tuple(_walk(value, name, False, 0, MAX_DEPTH)))


def show_fields(fields: Fields) -> list[str]:
    lines = [f"{path} = {brief(leaf)}" for path, leaf in fields[:SHOWN_FIELDS]]
    hidden = len(fields) - len(lines)
    return [*lines, f"… and {hidden} more fields"] if hidden else lines


def brief(leaf: Leaf) -> str:
    text, half = _spell(leaf), SHOWN_CHARACTERS // 2
    return text if len(text) <= SHOWN_CHARACTERS else f"{text[:half]}…{text[-half:]}"


def _spell(leaf: Leaf) -> str:
    if isinstance(leaf, Bits):
        rows = np.atleast_2d(np.asarray(leaf)) + ord("0")
        return "bits " + " ".join(row.tobytes().decode() for row in rows)
    if isinstance(leaf, bytes):
        return "bytes " + leaf.hex()
    if isinstance(leaf, tuple):
        return f"[{', '.join(map(_spell, leaf))}]"
    if isinstance(leaf, int):
        return f"{leaf:d}" if leaf.bit_length() <= 64 else hex(leaf)
    return repr(leaf)
