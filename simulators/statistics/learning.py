"""Questions learnt from some samples whose side is known, and put only to the others."""

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from schemes.arrays import Array
from simulators.statistics.arithmetic import reduced
from simulators.statistics.columns import Column, words
from simulators.statistics.events import RARE, Events, event, number_events
from simulators.statistics.fields import MAX_CELLS
from simulators.statistics.values import brief

HELD_OUT = 96
"""Enough to show a relation that the other side obeys half of the time."""
SPARE = 16
"""This many more vectors than dimensions almost surely span a space."""
MAX_RANK, MAX_UNKNOWNS = 320, 48
MAX_STEPS = 1 << 24


def rank_events(name: str, rows: Array, packed: Array, boundary: int) -> Iterator[Events]:
    """Is a sample in the affine span, over F₂, of samples of one side? Asked of windows of bits.

    The samples whose numbers are below `boundary` are the first side.
    """
    whole = words(packed)
    for width in sorted({1, min(4, whole.shape[1]), min(32, whole.shape[1])}):
        for side, taught, asked in _splits(rows, boundary, min(64 * width + SPARE, MAX_RANK)):
            order = np.concatenate([taught, asked])
            windows = max(1, MAX_STEPS // (len(taught) * len(order) * width))
            table = whole[order, : windows * width]
            table = np.pad(table, ((0, 0), (0, -table.shape[1] % width)))
            table = (table ^ table[0]).reshape(len(order), -1, width)
            inside = _in_span(np.ascontiguousarray(table.transpose(1, 2, 0)), len(taught))

            def said(j: int, size: int = 8 * width, side: str = side) -> str:
                last = min(size * j + size, packed.shape[1]) - 1
                return f"bytes {size * j}–{last} of {name} lie in the F₂-span of the {side} side"

            yield Events(rows[asked], inside, said)


def _splits(rows: Array, boundary: int, wanted: int) -> Iterator[tuple[str, Array, Array]]:
    """For each side: the places of its samples to learn from, and of both sides' to ask."""
    first, second = np.flatnonzero(rows < boundary), np.flatnonzero(rows >= boundary)
    for side, own, other in ("first", first, second), ("second", second, first):
        taught = min(wanted, max(len(own) // 2, len(own) - HELD_OUT))
        if taught >= 2 and len(other) >= RARE:
            asked = np.concatenate([own[taught:][:HELD_OUT], other[:HELD_OUT]])
            yield side, own[:taught], np.sort(asked)


def _in_span(table: Array, taught: int) -> Array:
    """Gaussian elimination in every window at once. The axes are window, word and sample."""
    windows = np.arange(len(table))
    for i in range(taught):
        row, later = table[:, :, i], table[:, :, i + 1 :]
        if row.any():
            word = (row != 0).argmax(axis=1)
            pivot = row[windows, word] & -row[windows, word]
            later ^= row[:, :, None] * (later[windows, word] & pivot[:, None] != 0)[:, None]
    return np.asarray(~table[:, :, taught:].any(axis=1))


def polynomial_events(columns: Sequence[Column], q: int, boundary: int) -> Iterator[Events]:
    """The same over the integers mod q, for fields that the same samples have, and for products."""
    rows, unknowns = columns[0].rows, MAX_UNKNOWNS // 3 if q >> 31 else MAX_UNKNOWNS
    table = np.column_stack([column.values.reshape(len(rows), -1)[:, :16] for column in columns])
    yield from _relation_events("linear", columns, table[:, :unknowns], q, boundary)
    numbers = [column for column in columns if column.kind == "number"]
    if len(numbers := numbers[-(math.isqrt(2 * unknowns) - 1) :]) > 1:
        factors = [column.values.astype(object) for column in numbers]
        products = [a * b for a, b in itertools.combinations_with_replacement(factors, 2)]
        table = np.column_stack(factors + products)
        yield from _relation_events("quadratic", numbers, table, q, boundary)


def _relation_events(
    degree: str, columns: Sequence[Column], table: Array, q: int, boundary: int
) -> Iterator[Events]:
    rows = columns[0].rows
    for side, taught, asked in _splits(rows, boundary, table.shape[1] + SPARE):
        left = reduced(table[np.concatenate([taught, asked])], q)
        left = left.astype(object) if q >> 31 else left
        left = (left - left[0]) % q
        for i in range(len(taught)):
            units = [j for j, x in enumerate(left[i].tolist()) if math.gcd(x, q) == 1]
            if units:
                row = left[i] * pow(int(left[i, units[0]]), -1, q) % q
                left[i:] = (left[i:] - left[i:, units[0], None] * row) % q
        obeyed = (left[len(taught) :] == 0).all(axis=1)
        names = ", ".join(column.name for column in columns[:4]) + ", …" * (len(columns) > 4)
        said = f"({names}) obeys the {degree} relations mod {brief(q)} of the {side} side"
        yield event(said, rows[asked], obeyed)


def score_events(name: str, rows: Array, packed: Array, boundary: int) -> Iterator[Events]:
    """Many small biases add up: each bit votes by how it leant in half of the samples."""
    first, second = np.flatnonzero(rows < boundary), np.flatnonzero(rows >= boundary)
    if min(len(first), len(second)) >= 2 * RARE:
        bits = np.unpackbits(packed[:, : max(8, MAX_CELLS // len(rows))], axis=1)
        votes = bits[first[::2]].mean(axis=0) - bits[second[::2]].mean(axis=0)
        asked = np.concatenate([first[1::2], second[1::2]])
        scores = np.einsum("ij,j", bits[asked], np.round(1000 * votes).astype(np.int32))
        yield from number_events(f"a learnt sum of the bits of {name}", rows[asked], scores)
