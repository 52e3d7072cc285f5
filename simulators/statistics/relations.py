"""Questions about several fields of one sample."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from schemes.arrays import Array
from simulators.statistics.columns import Column, mixed
from simulators.statistics.events import (
    RARE,
    Events,
    bit_events,
    event,
    number_events,
    repeat_events,
)
from simulators.statistics.fields import MAX_CELLS, list_events, repeated, weights

MAX_EQUATED = 64
PAIRED_BITS = 192
EVERY_FIELD = "all fields"


def pairs(columns: Sequence[Column], limit: int) -> Iterator[tuple[Column, Column]]:
    """Up to `limit` pairs of one kind, neighbours first, on the samples that have both."""
    ordered = (
        (a, b)
        for distance in range(1, min(len(columns), MAX_EQUATED))
        for a, b in zip(columns, columns[distance:], strict=False)
        if a.kind == b.kind and a.is_whole and b.is_whole
    )
    for a, b in itertools.islice(ordered, limit):
        rows = a.rows if a.rows is b.rows else np.intersect1d(a.rows, b.rows, assume_unique=True)
        if len(rows) >= 2 * RARE:
            yield a.within(rows), b.within(rows)


def equality_events(columns: Sequence[Column]) -> Iterator[Events]:
    for a, b in pairs(columns, MAX_EQUATED**2 // 4):
        if (equal := a.codes == b.codes).any():
            yield event(f"{a.name} equals {b.name}", a.rows, equal)


def pair_events(a: Column, b: Column) -> Iterator[Events]:
    rows = a.rows
    both = mixed(np.stack([a.codes, b.codes], axis=1))
    yield from repeat_events(f"the pair of {a.name} and {b.name}", rows, both)
    if a.kind == "list":
        yield from _list_pair(a, b)
        return
    size = min(a.packed.shape[1], b.packed.shape[1], 8 * MAX_CELLS // len(rows))
    xor = Column(f"{a.name} ⊕ {b.name}", "bits", rows, a.packed[:, :size] ^ b.packed[:, :size])
    yield bit_events(xor.name, rows, xor.values[:, :64])
    yield from number_events(f"the weight of {xor.name}", rows, weights(xor.values))
    yield from repeat_events(xor.name, rows, xor.codes)
    if a.kind == "number":
        yield from number_events(f"{a.name} − {b.name}", rows, a.values - b.values)
        yield from number_events(f"{a.name} + {b.name}", rows, a.values + b.values)


def _list_pair(a: Column, b: Column) -> Iterator[Events]:
    size = min(a.values.shape[1], b.values.shape[1], max(8, MAX_CELLS // len(a.rows)))
    x, y = a.values[:, :size], b.values[:, :size]
    yield from list_events(f"{a.name} − {b.name}", a.rows, x - y)
    if x.dtype != object and y.dtype != object:
        product = (x.astype(float) * y).sum(axis=1)
        yield from number_events(f"the inner product of {a.name} and {b.name}", a.rows, product)


def family_events(columns: Sequence[Column], count: int) -> Iterator[Events]:
    """Fields whose names differ only in an index, such as the answers to a run of queries."""
    families = defaultdict(list)
    for column in columns:
        places = [match.span() for match in re.finditer(r"\[\d+\]", column.name)]
        names = {f"{column.name[:start]}[…]{column.name[end:]}" for start, end in places}
        if len(places) > 1:
            names.add(re.sub(r"\[\d+\]", "[…]", column.name))
        for name in [*sorted(names), EVERY_FIELD]:
            families[name, column.kind].append(column)
    rows = np.arange(count)
    for (name, kind), family in families.items():
        if len(family) < 3 or (len(family) < 8 and len(families) > MAX_EQUATED):
            continue
        copies = repeated(np.sort(_codes(family, count), axis=1))
        yield from number_events(f"the number of repeats among {name} ({kind})", rows, copies)
        whole = [c for c in family if len(c.rows) == count and c.values.dtype == np.int64]
        if kind == "number" and len(whole) > 2:
            yield from list_events(name, rows, np.stack([c.values for c in whole], axis=1))
        if kind == "bits":
            total = np.zeros(count, int)
            for column in family:
                total[column.rows] += weights(column.values)
            yield from number_events(f"the weight of {name}", rows, total)
    if len(columns) > 2:
        yield from repeat_events("the whole sample", rows, mixed(_codes(columns, count)))


def _codes(columns: Sequence[Column], count: int) -> Array:
    """A field that is missing equals no other."""
    table = np.tile(np.arange(len(columns), dtype=np.uint64) + np.uint64(0xA5 << 56), (count, 1))
    for j, column in enumerate(columns):
        table[column.rows, j] = column.codes
    return table


def bit_pair_events(columns: Sequence[Column]) -> Iterator[Events]:
    """Whether two bits agree, for the first bits of fields that the same samples have."""
    rows = columns[0].rows
    wanted = min(PAIRED_BITS, int((32 * MAX_CELLS / len(rows)) ** 0.5))
    names, tables = [], []
    for column in columns[:wanted]:
        bits = np.unpackbits(column.packed[:, : wanted // 8], axis=1, bitorder="little").T
        varying = np.flatnonzero(bits.min(axis=1) < bits.max(axis=1))
        varying = varying[: max(1, wanted // len(columns))]
        names += [f"bit {j} of {column.name}" for j in varying]
        tables.append(bits[varying])
    table, (i, j) = np.concatenate(tables), np.triu_indices(len(names), 1)
    yield Events(rows, table[i] == table[j], lambda k: f"{names[i[k]]} equals {names[j[k]]}")
