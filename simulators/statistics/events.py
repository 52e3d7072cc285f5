"""Every test is one test: a yes-or-no question, and how its answers fall on the two sides.

The samples of both sides are pooled, and the questions are made without knowing the side of any
sample that they are put to. If the sides have one distribution, then given how many samples say
yes, the number of those on the first side is hypergeometric. That is Fisher's exact test. It
stays exact when a question depends on the whole pool, as "does this value repeat?" does.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from schemes.arrays import Array
from simulators.statistics.values import brief

RARE = 8
"""An answer given less often than this cannot be significant, so the question is not counted."""
MAX_VALUES = 64


class Events(NamedTuple):
    """`happened[j, i]` answers question j about the sample whose number is `rows[i]`."""

    rows: Array
    happened: Array
    words: Callable[[int], str]
    reach: float = 1
    """How many answers can change when one sample does."""


def event(words: str, rows: Array, happened: Array) -> Events:
    return Events(rows, np.asarray(happened, bool)[None], lambda _: words)


def bit_events(name: str, rows: Array, packed: Array) -> Events:
    bits = np.unpackbits(packed, axis=1, bitorder="little").view(bool)
    return Events(rows, bits.T, lambda j: f"bit {j} of {name} is 1")


def number_events(name: str, rows: Array, numbers: Array) -> Iterator[Events]:
    """Is it at most, at least or equal to this? The cuts lie closer together in the tails."""
    given = numbers
    numbers = _in_the_same_order(given) if given.dtype == object else np.ascontiguousarray(given)
    ordered = np.sort(numbers)
    if ordered[0] == ordered[-1]:
        return
    starts = np.flatnonzero(np.concatenate([[True], ordered[1:] != ordered[:-1], [True]]))
    counts = np.diff(starts)
    common = np.flatnonzero(counts >= RARE)
    common = common[np.argsort(-counts[common], kind="stable")[: 4 * MAX_VALUES]]
    equal = ordered[starts[common]]
    low, high = np.unique(ordered[_cuts(len(rows))]), np.unique(ordered[~_cuts(len(rows))])
    if len(counts) == 2:
        equal, low, high = ordered[-1:], low[:0], high[:0]

    def words(j: int) -> str:
        sign = "=" if j < len(equal) else "≤" if j < len(equal) + len(low) else "≥"
        bound = np.concatenate([equal, low, high])[j]
        return f"{name} {sign} {brief(given.item((numbers == bound).argmax()))}"

    answers = [numbers == equal[:, None], numbers <= low[:, None], numbers >= high[:, None]]
    yield Events(rows, np.concatenate(answers), words)


def _in_the_same_order(integers: Array) -> Array:
    """Machine numbers for Python's: floats, which is quick, unless two would become one."""
    distinct = set(listed := integers.tolist())
    with suppress(OverflowError):
        if len(np.unique(floats := integers.astype(float))) == len(distinct):
            return floats
    ranks = {number: rank for rank, number in enumerate(sorted(distinct))}
    return np.array([ranks[number] for number in listed])


def table_events(name: Callable[[int], str], rows: Array, table: Array) -> Iterator[Events]:
    """The same for each column of a wide table, with fewer cuts."""
    table = np.ascontiguousarray(table.T)
    cuts = _cuts(len(rows))[1::3]
    ordered = np.sort(table, axis=1, kind="stable" if table.itemsize <= 2 else None)
    bounds = ordered[:, np.concatenate([cuts, ~cuts])]
    below = table[:, None] <= bounds[:, : len(cuts), None]
    above = table[:, None] >= bounds[:, len(cuts) :, None]

    def words(j: int) -> str:
        column, cut = divmod(j, 2 * len(cuts))
        return f"{name(column)} {'≤' if cut < len(cuts) else '≥'} {bounds[column, cut]}"

    yield Events(rows, np.concatenate([below, above], axis=1).reshape(-1, len(rows)), words)


def repeat_events(name: str, rows: Array, codes: Array) -> Iterator[Events]:
    ordered = np.sort(codes)
    if (ordered[1:] == ordered[:-1]).any():
        _, places, counts = np.unique(codes, return_inverse=True, return_counts=True)
        yield event(f"{name} occurs more than once", rows, counts[places] > 1)._replace(reach=3)
        sharing = number_events(f"the number of samples that share {name}", rows, counts[places])
        yield from of_the_pool(sharing)


def of_the_pool(questions: Iterable[Events]) -> Iterator[Events]:
    """Marks questions whose answers may all turn on one other sample."""
    return (events._replace(reach=math.inf) for events in questions)


@cache
def _cuts(count: int) -> Array:
    """Places in the lower half of a sorted list."""
    tail = [round(16 * 1.4**i) for i in range(40) if 16 * 1.4**i < count / 8]
    return np.array([*tail, *(count * i // 16 for i in range(2, 9))])


def surprise(yes: Array, first: Array, n: int, m: int) -> Array:
    """About −log p, to choose which of many questions to work out exactly."""
    cells = np.array([first, yes - first, n - first, m - yes + first])
    logs = _x_log_x(n + m)
    return logs[cells].sum(axis=0) - logs[yes] - logs[n + m - yes] + logs[-1] - logs[n] - logs[m]


def log_p_value(yes: int, first: int, n: int, m: int) -> float:
    """Twice the smaller tail, when `first` of the `yes` fall among n samples and not among m.

    >>> round(math.exp(log_p_value(3, 3, 3, 3)), 9)
    0.1
    """
    if first * m < (yes - first) * n:
        first, n, m = yes - first, m, n
    log_factorial = _log_factorials(n + m)

    def log_choose(a: Any, b: Any) -> Any:
        return log_factorial[a] - log_factorial[b] - log_factorial[a - b]

    tail = np.arange(first, min(yes, n) + 1)
    terms = log_choose(n, tail) + log_choose(m, yes - tail) - log_choose(n + m, yes)
    return min(0.0, math.log(2) + float(np.logaddexp.reduce(terms)))


def _x_log_x(limit: int) -> Array:
    return _tables(limit.bit_length())[0][: limit + 1]


def _log_factorials(limit: int) -> Array:
    return _tables(limit.bit_length())[1]


@cache
def _tables(bits: int) -> tuple[Array, Array]:
    numbers = np.arange(1 << bits)
    logs = np.log(np.maximum(numbers, 1))
    return numbers * logs, np.cumsum(logs)
