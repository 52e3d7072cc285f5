"""Questions about one field at a time."""

from collections.abc import Iterator

import numpy as np

from schemes.arrays import Array
from simulators.statistics.columns import Column, words
from simulators.statistics.events import (
    MAX_VALUES,
    Events,
    bit_events,
    number_events,
    of_the_pool,
    repeat_events,
    table_events,
)

MAX_CELLS = 1 << 19
"""A costly test reads this many entries of a table, from the start of each row."""
MAX_BYTES = 1 << 24
NEIGHBOURS, NEIGHBOUR_BITS = 512, 2048


def field_events(column: Column, in_depth: bool = True) -> Iterator[Events]:
    name, rows, values = column.name, column.rows, column.values
    yield from repeat_events(name, rows, column.codes)
    if column.kind == "number":
        yield from number_events(name, rows, values)
    if column.kind == "list":
        yield from list_events(name, rows, values)
    if column.is_whole:
        packed = column.packed[:, : MAX_BYTES // len(rows)]
        yield bit_events(name, rows, packed)
        yield from number_events(f"the weight of {name}", rows, weights(packed))
        if column.kind == "bits":
            yield from _byte_events(name, rows, packed, in_depth)
        if in_depth and packed.shape[1] >= 4:
            yield from of_the_pool(_near_repeats(name, rows, packed))
    if in_depth and column.kind == "list" and values.dtype != object:
        yield from _entry_events(name, rows, values)


def weights(packed: Array) -> Array:
    return np.bitwise_count(words(packed)).sum(axis=1, dtype=np.int64)


def list_events(name: str, rows: Array, table: Array) -> Iterator[Events]:
    """What all the entries say together."""
    table = table[:, : max(MAX_VALUES, 4 * MAX_CELLS // len(rows))]
    if table.dtype == object:
        table = table[:, :MAX_VALUES]
    ordered = np.sort(table, axis=1)
    yield from number_events(f"the least entry of {name}", rows, ordered[:, 0])
    yield from number_events(f"the greatest entry of {name}", rows, ordered[:, -1])
    if ordered[:, 0].min() < 0:
        norms = np.maximum(-ordered[:, 0], ordered[:, -1])
        yield from number_events(f"the greatest size of an entry of {name}", rows, norms)
    yield from number_events(f"the number of repeated entries in {name}", rows, repeated(ordered))
    yield from number_events(f"the number of zeros in {name}", rows, (table == 0).sum(axis=1))
    if table.dtype != object:
        table = table.astype(float)
    yield from number_events(f"the sum of {name}", rows, table.sum(axis=1))
    yield from number_events(f"the sum of the squares of {name}", rows, (table**2).sum(axis=1))


def repeated(ordered: Array) -> Array:
    return (ordered[:, 1:] == ordered[:, :-1]).sum(axis=1)


def _entry_events(name: str, rows: Array, table: Array) -> Iterator[Events]:
    size = table.shape[1]
    places = _both_ends(size, len(rows))
    yield from table_events(lambda j: f"entry {places[j]} of {name}", rows, table[:, places])
    table = table[:, : max(MAX_VALUES, MAX_CELLS // len(rows))]
    if table.max() - table.min() < 4 * MAX_VALUES:
        yield from _histogram(f"entries of {name}", rows, table)
    fixed = (table == np.arange(table.shape[1])).sum(axis=1)
    yield from number_events(f"the number of fixed points of {name}", rows, fixed)
    steps = np.diff(table, axis=1)
    yield from number_events(f"the number of rises in {name}", rows, (steps > 0).sum(axis=1))
    yield from list_events(f"the steps between the entries of {name}", rows, steps)
    yield from number_events(f"the sum of {name}, mod 2", rows, table.sum(axis=1) % 2)
    if size <= MAX_VALUES:
        each = [(table[:, :i] > table[:, i, None]).sum(axis=1) for i in range(size)]
        inversions = np.sum(each, axis=0)
        yield from number_events(f"the parity of the order of {name}", rows, inversions % 2)


def _byte_events(name: str, rows: Array, packed: Array, in_depth: bool) -> Iterator[Events]:
    for order in "big", "little":
        ends = (packed if order == "big" else packed[:, ::-1])[:, :7].astype(np.int64)
        number = ends @ 256 ** np.arange(ends.shape[1])[::-1]
        yield from number_events(f"the top of {name}, read {order}-endian,", rows, number)
    if not in_depth or packed.shape[1] == 1:
        return
    places = _both_ends(packed.shape[1], len(rows))
    yield from table_events(lambda j: f"byte {places[j]} of {name}", rows, packed[:, places])
    yield from _histogram(f"bytes of {name}", rows, packed[:, : 4 * MAX_CELLS // len(rows)])
    changes = weights((packed ^ packed >> 1) & 0x7F)
    yield from number_events(f"the number of unequal neighbouring bits in {name}", rows, changes)
    if packed.shape[1] >= 8:
        # Four bytes from every offset: a part that is copied within a sample, wherever it lies.
        head = packed[:, : max(8, 4 * MAX_CELLS // len(rows))]
        windows = np.lib.stride_tricks.sliding_window_view(np.ascontiguousarray(head), 4, axis=1)
        copies = repeated(np.sort(windows.view("<u4")[:, :, 0], axis=1))
        yield from number_events(f"the number of 4-byte pieces repeated in {name}", rows, copies)


def _both_ends(size: int, count: int) -> Array:
    half = max(8, MAX_CELLS // 8 // count)
    places = np.arange(size)
    return places[(places < half) | (places >= size - half)]


def _histogram(name: str, rows: Array, table: Array) -> Iterator[Events]:
    low, size = int(table.min()), int(table.max()) - int(table.min()) + 1
    cells = table + (size * np.arange(len(rows)) - low)[:, None]
    counts = np.bincount(cells.ravel(), minlength=size * len(rows)).reshape(-1, size)
    if table.shape[1] < size:
        yield Events(rows, counts.T > 0, lambda j: f"one of the {name} is {low + j}")
    else:
        yield from table_events(lambda j: f"the number of {name} equal to {low + j}", rows, counts)
    yield from number_events(f"the number of distinct {name}", rows, (counts > 0).sum(axis=1))


def _near_repeats(name: str, rows: Array, packed: Array) -> Iterator[Events]:
    """Samples that share a piece, or that differ in few bits."""
    whole = words(packed[:, : 8 * max(1, MAX_CELLS // len(rows))])
    if packed.shape[1] > 8:
        shared = _shared(whole.ravel()).reshape(whole.shape)
        yield Events(rows, shared.T, lambda j: f"bytes {8 * j}–{8 * j + 7} of {name} occur again")
        total = shared.sum(axis=1)
        yield from number_events(f"the number of 8-byte pieces of {name} seen again", rows, total)
    chosen = slice(None, None, -(-len(rows) // NEIGHBOURS))
    whole = whole[chosen, : NEIGHBOUR_BITS // 64]
    distances = np.zeros((len(whole), len(whole)), np.uint16)
    for word in whole.T:
        distances += np.bitwise_count(word[:, None] ^ word)
    np.fill_diagonal(distances, NEIGHBOUR_BITS)
    nearest = distances.min(axis=1)
    yield from number_events(f"the distance from {name} to its nearest", rows[chosen], nearest)


def _shared(codes: Array) -> Array:
    ordered = np.sort(codes)
    twice = np.unique(ordered[1:][ordered[1:] == ordered[:-1]])
    if not len(twice):
        return np.zeros(len(codes), bool)
    return twice[np.searchsorted(twice, codes) % len(twice)] == codes
