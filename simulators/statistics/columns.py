"""Samples of any shape, taken apart into one column for each field."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import Any, Literal

import attrs
import numpy as np

from schemes.algebra.bits import Bits
from schemes.arrays import Array, byte_length
from simulators.statistics.values import MAX_DEPTH, SHORT_LIST, parts

MAX_PARTS = 1024
"""Of a longer tuple of mixed things, the two ends are read."""


@attrs.frozen(slots=False, eq=False)
class Column:
    """One field, in the samples whose numbers are `rows`, in increasing order.

    `values` has an entry for each of them if the kind is "number", and otherwise a row: the
    integers of a "list", or the bytes of "bits". Short rows end in zeros.
    """

    name: str
    kind: Literal["number", "list", "bits"]
    rows: Array
    values: Array

    @cached_property
    def codes(self) -> Array:
        """Equal for equal values, in every column of this kind, and otherwise almost never."""
        if self.kind == "number" and self.values.dtype != object:
            return self.values.astype(np.int64 if self.is_whole else float).view(np.uint64)
        if self.values.dtype == object:
            listed = self.values.tolist()
            hashes = map(hash, listed if self.kind == "number" else map(tuple, listed))
            return np.array(list(hashes), np.int64).view(np.uint64)
        return mixed(words(self.values) if self.kind == "bits" else self.values.astype(np.uint64))

    @cached_property
    def packed(self) -> Array:
        """The bits, eight to a byte, lowest first. Numbers are in two's complement."""
        if self.kind == "bits":
            return self.values
        low, high = int(self.values.min()), int(self.values.max())
        size = max(1, byte_length(max(high, ~low).bit_length() + (low < 0)))
        if self.values.dtype == object:
            listed = self.values.ravel().tolist()
            data = b"".join([x.to_bytes(size, "little", signed=low < 0) for x in listed])
            return np.frombuffer(data, np.uint8).reshape(len(self.rows), -1)
        whole = np.ascontiguousarray(self.values, "<i8").view(np.uint8)
        return whole.reshape(len(self.rows), -1, 8)[:, :, :size].reshape(len(self.rows), -1)

    @cached_property
    def varies(self) -> bool:
        return bool((self.values != self.values[0]).any())

    @property
    def is_whole(self) -> bool:
        return self.values.dtype.kind != "f"

    def within(self, rows: Array) -> Column:
        if len(rows) == len(self.rows):
            return self
        return Column(self.name, self.kind, rows, self.values[np.searchsorted(self.rows, rows)])


def columns(samples: Sequence[Any]) -> list[Column]:
    """The commonest fields first, and in an order that does not depend on that of the samples.

    >>> [(c.name, c.values.tolist()) for c in columns([{"x": 1, "y": 5}, {"x": 2, "y": 6}])]
    [('x', [1, 2]), ('y', [5, 6])]
    """
    found = _split(list(samples), np.arange(len(samples)), "", MAX_DEPTH)
    return sorted(found, key=lambda column: -len(column.rows))


def table_column(name: str, table: Array) -> Column:
    """A column from an array with one row for each sample."""
    rows, table = np.arange(len(table)), table.reshape(len(table), -1)
    if table.dtype == bool:
        return Column(name, "bits", rows, np.packbits(table, axis=1, bitorder="little"))
    if table.shape[1] == 1:
        return Column(name, "number", rows, integers(table[:, 0].tolist()))
    return Column(name, "list", rows, table.astype(np.int64))


def integers(values: Any) -> Array:
    """Machine words if sums and differences fit in them, else Python's integers."""
    try:
        array = np.array(values, np.int64)
    except OverflowError:
        return np.array(values, object)
    large = array.size and max(int(array.max()), -int(array.min())) >> 61
    return array.astype(object) if large else array


def words(packed: Array) -> Array:
    padded = np.zeros((len(packed), -(-packed.shape[1] // 8) * 8), np.uint8)
    padded[:, : packed.shape[1]] = packed
    return padded.view("<u8")


def mixed(table: Array) -> Array:
    """A 64-bit hash of each row, to which zeros at the end add nothing."""
    odd = np.arange(1, 2 * table.shape[1], 2, dtype=np.uint64)
    table = table * (odd * np.uint64(0x9E3779B97F4A7C15))
    table = (table ^ table >> np.uint64(31)) * np.uint64(0xBF58476D1CE4E5B9)
    return (table ^ table >> np.uint64(29)).sum(axis=1, dtype=np.uint64)


def _split(values: list[Any], rows: Array, path: str, depth: int) -> Iterator[Column]:
    types = set(map(type, values))
    if len(types) == 1:
        yield from _of_one_type(values, rows, path, depth)
        return
    places = defaultdict(list)
    for i, value in enumerate(values):
        places[type(value)].append(i)
    for kind in sorted(types, key=lambda kind: (kind.__name__, kind.__module__)):
        # The lists of one side and the tuples of the other are different answers.
        name = f"{path or 'the sample'} (as {kind.__name__})"
        own = places[kind]
        yield Column(f"the presence of {name}", "number", rows, np.isin(rows, rows[own]) * 1)
        yield from _of_one_type([values[i] for i in own], rows[own], name, depth)


def _of_one_type(values: list[Any], rows: Array, path: str, depth: int) -> Iterator[Column]:
    first, name = values[0], path or "the sample"
    if isinstance(first, float | np.floating):
        yield Column(name, "number", rows, np.nan_to_num(np.array(values, float), nan=-1e308))
    elif isinstance(first, np.ndarray):
        if all(v.ndim and v.dtype.kind in "biu" and v.dtype != np.uint64 for v in values):
            yield from _arrays([np.asarray(v).ravel() for v in values], rows, path, depth)
        else:
            listed = [(v.ravel() if v.ndim else v).tolist() for v in values]
            yield from _split(listed, rows, path, depth - 1)
    elif isinstance(first, Bits):
        yield from _lengths([len(value) for value in values], rows, name)
        yield from _strings([value.to_bytes() for value in values], rows, name)
    elif isinstance(first, np.bool_) or hasattr(first, "__index__"):
        yield Column(name, "number", rows, integers(list(map(int, values))))
    elif isinstance(first, str):
        yield from _strings([v.encode(errors="backslashreplace") for v in values], rows, name)
    elif isinstance(first, bytes | bytearray | memoryview) or hasattr(first, "__bytes__"):
        yield from _strings(list(map(bytes, values)), rows, name)
    elif depth > 0 and type(first) in (list, tuple):
        yield from _sequences(values, rows, path, depth)
    elif depth > 0 and parts(first) is not None:
        yield from _records(values, rows, path, depth)


def _lengths(lengths: list[int], rows: Array, name: str) -> Iterator[Column]:
    if min(lengths) != max(lengths):
        yield Column(f"the length of {name}", "number", rows, np.array(lengths))


def _strings(values: list[bytes], rows: Array, name: str) -> Iterator[Column]:
    lengths = list(map(len, values))
    yield from _lengths(lengths, rows, name)
    if size := _width(lengths):
        data = b"".join([value[:size].ljust(size, b"\0") for value in values])
        yield Column(name, "bits", rows, np.frombuffer(data, np.uint8).reshape(-1, size))
    if min(lengths) != max(lengths) and size > 8:
        size = min(size, 64)
        data = b"".join([value[-size:].rjust(size, b"\0") for value in values])
        ends = np.frombuffer(data, np.uint8).reshape(-1, size)
        yield Column(f"the last {size} bytes of {name}", "bits", rows, ends)


def _width(lengths: list[int]) -> int:
    """A few very long values are cut, so that padding the rest does not fill the memory."""
    return min(max(lengths), 64 + 4 * sum(lengths) // len(lengths))


def _arrays(values: list[Array], rows: Array, path: str, depth: int) -> Iterator[Column]:
    if len(set(map(len, values))) == 1 and len(values[0]) > SHORT_LIST:
        yield _list(path or "the sample", rows, integers(values))
    else:
        yield from _sequences([value.tolist() for value in values], rows, path, depth)


def _list(name: str, rows: Array, table: Array) -> Column:
    if table.min() >= 0 and table.max() <= 1:
        return Column(name, "bits", rows, np.packbits(table == 1, axis=1, bitorder="little"))
    return Column(name, "list", rows, table)


def _sequences(values: list[Any], rows: Array, path: str, depth: int) -> Iterator[Column]:
    lengths, name = list(map(len, values)), path or "the sample"
    yield from _lengths(lengths, rows, name)
    size = _width(lengths)
    types = set(map(type, chain.from_iterable(values)))
    if size > 2 and all(issubclass(kind, int | np.integer) for kind in types):
        padded = [[*value[:size], *[0] * (size - len(value))] for value in values]
        if types != {int}:
            padded = [list(map(int, value)) for value in padded]
        yield _list(name, rows, integers(padded))
        if size > SHORT_LIST:
            return
    for i in range(size):
        if i < MAX_PARTS // 2 or size - i <= MAX_PARTS // 2:
            having = rows if i < min(lengths) else rows[np.array(lengths) > i]
            entries = [value[i] for value in values if len(value) > i]
            yield from _split(entries, having, f"{path}[{i}]", depth - 1)


def _records(values: list[Any], rows: Array, path: str, depth: int) -> Iterator[Column]:
    fields: defaultdict[str, dict[int, Any]] = defaultdict(dict)
    for i, value in enumerate(values):
        for step, part in parts(value) or ():
            fields[step][i] = part
    if any(len(field) < len(values) for field in fields.values()):
        # The keys may be data, and then no one of them is common.
        keys = ["".join(step for step, _ in parts(value) or ()).encode() for value in values]
        yield from _strings(keys, rows, f"the keys of {path or 'the sample'}")
    for step in sorted(fields, key=lambda step: (-len(fields[step]), step))[:MAX_PARTS]:
        name, having = (path + step).removeprefix("."), rows[list(fields[step])]
        if len(having) < len(rows):
            yield Column(f"the presence of {name}", "number", rows, np.isin(rows, having) * 1)
        yield from _split(list(fields[step].values()), having, name, depth - 1)
