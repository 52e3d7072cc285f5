"""Whether two lists of samples come from one distribution. `events.py` says why it is exact."""

import math
import operator
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import attrs
import numpy as np

from schemes.errors import BadInput
from simulators.statistics import arithmetic, learning, relations
from simulators.statistics.columns import Column, columns
from simulators.statistics.events import RARE, Events, log_p_value, surprise
from simulators.statistics.fields import field_events

MISS = 0.01
"""The chance of overlooking a gap as large as `threshold`."""
MAX_IN_DEPTH, MAX_LAYOUTS = 24, 4
PAIRED_SAMPLES = 1 << 18
"""Pairs of fields times samples. With a modulus, an eighth of it."""


@attrs.frozen
class Comparison:
    """The most telling of `tests` yes-or-no questions, which `feature` puts in words.

    Equal distributions are `distinguished` with probability at most `alpha`. If the chance of a
    yes differs by `threshold` between the sides, for any one question that is put to all samples,
    they are distinguished 99 times in 100. A smaller gap may be missed, though one in a rare event
    often is not, and so may a gap of any size in a question that was not asked.
    """

    gap: float
    feature: str
    threshold: float
    tests: int
    samples: int
    alpha: float
    distinguished: bool
    p_value: float
    """About the least alpha at which they would have been distinguished."""
    significant: float
    """A measured gap of this size, in a question that is put to all samples, always counts."""
    counts: tuple[tuple[int, int], tuple[int, int]]
    """For each side, how many samples said yes, and how many were asked."""
    example: tuple[int, int] | None
    """A side, 0 or 1, and the place in it of a sample that said yes. That side said it more."""


class _Answer(NamedTuple):
    """The most telling question of one family."""

    log_p: float
    family_size: int
    feature: str
    counts: tuple[tuple[int, int], tuple[int, int]]
    example: tuple[int, int] | None
    is_about_the_pool: bool = False


def compare_samples(
    first: Sequence[Any],
    second: Sequence[Any],
    alpha: float,
    *,
    moduli: Iterable[int] = (),
    distance: float = 0,
) -> Comparison:
    """Each sample is drawn independently, and is any nesting of numbers, bytes, text and arrays.

    Distributions within the statistical `distance` of each other count as one.

    >>> from schemes import Tape
    >>> def keys(name, mask):
    ...     return [{"key": Tape(i).child(name).below(2**64) & mask} for i in range(100)]
    >>> compare_samples(keys("a", -1), keys("b", -1), 1e-6).distinguished
    False
    >>> compare_samples(keys("a", -1), keys("b", ~32), 1e-6).feature
    'bit 5 of key is 1'
    """
    pool = columns([*first, *second])
    return compare_columns(pool, len(first), len(second), alpha, moduli=moduli, distance=distance)


def compare_columns(
    pool: Sequence[Column],
    n: int,
    m: int,
    alpha: float,
    *,
    moduli: Iterable[int] = (),
    distance: float = 0,
) -> Comparison:
    """The same, for samples already taken apart: n of the first side, then m of the second."""
    if not 0 < alpha < 1:
        raise BadInput(f"alpha lies between 0 and 1, not {alpha}")
    if not n or not m:
        raise BadInput("a comparison needs at least one sample on each side")
    questions = _questions(pool, n, m, sorted({q for q in map(operator.index, moduli) if q > 1}))
    strays = _strays(n, distance, alpha / 2)
    answers = [answer for events in questions if (answer := _ask(events, n, strays))]
    level = alpha / 2 if distance else alpha
    if strays:  # The cuts may lie elsewhere without the strays, so every cut is paid for.
        level /= n + m
    tests = sum(answer.family_size for answer in answers)

    def log_level(family_size: int) -> float:
        """Half of alpha is shared among the questions, and half among their families."""
        return math.log(level / 2) + math.log(1 / tests + 1 / (len(answers) * family_size))

    telling = [answer for answer in answers if answer.log_p <= log_level(answer.family_size)]
    margin = min((each.log_p - log_level(each.family_size) for each in answers), default=math.inf)
    everyone = [answer for answer in answers if answer.counts[0][1] + answer.counts[1][1] == n + m]
    blank = _Answer(0, 0, "nothing that varies", ((0, n), (0, m)), None)
    best = min(telling or everyone or [blank], key=_obscurity if telling else _weakness)
    (a, asked_a), (b, asked_b) = best.counts
    # Serfling's bound gives a measured gap that is significant, and Hoeffding's how far it strays.
    spread, least_level = (1 / n + 1 / m) / 2, level / 2 / max(tests, 1)
    significant = strays / n + math.sqrt(spread * (1 + 1 / max(n, m)) * math.log(2 / least_level))
    return Comparison(
        gap=abs(a / asked_a - b / asked_b),
        feature=best.feature,
        threshold=min(1.0, significant + math.sqrt(spread * math.log(1 / MISS))),
        p_value=math.exp(min(0, math.log(alpha) + margin)),
        significant=significant,
        tests=tests,
        samples=min(n, m),
        alpha=alpha,
        distinguished=bool(telling),
        counts=best.counts,
        example=best.example,
    )


def _weakness(answer: _Answer) -> float:
    return answer.log_p


def _obscurity(answer: _Answer) -> tuple[bool, bool, float]:
    """The reader gets a question about named fields of one sample, short for its evidence."""
    is_vague = relations.EVERY_FIELD in answer.feature
    return answer.is_about_the_pool, is_vague, answer.log_p / len(answer.feature)


def _strays(n: int, distance: float, alpha: float) -> int:
    """Couple the first side with a copy of the second. At most this many of its samples differ."""
    if n * distance <= alpha:
        return 0
    from scipy.special import bdtrc

    return int((bdtrc(np.arange(n + 1), n, distance) <= alpha).argmax())


def _ask(events: Events, boundary: int, strays: int) -> _Answer | None:
    rows, happened = events.rows, events.happened.view(np.uint8)
    n = int(np.searchsorted(rows, boundary))
    m = len(rows) - n
    small = np.uint16 if len(rows) < 1 << 16 else np.int64  # Narrow sums are several times faster.
    first = happened[:, :n].sum(axis=1, dtype=small).astype(int)
    yes = first + happened[:, n:].sum(axis=1, dtype=small)
    counted = np.flatnonzero((yes >= RARE) & (yes <= n + m - RARE))
    if not len(counted) or not n or not m or (strays and events.reach == math.inf):
        return None
    j = int(counted[surprise(yes[counted], first[counted], n, m).argmax()])
    a, b = int(first[j]), int(yes[j] - first[j])
    if a * m >= b * n:
        example = 0, int(rows[happened[j, :n].argmax()])
    else:
        example = 1, int(rows[n + happened[j, n:].argmax()]) - boundary
    doubt, fair = int(strays and strays * events.reach), round(b * n / m)
    granted = min(max(fair, a - doubt), a + doubt)  # As near to the other side as strays allow.
    log_p = log_p_value(granted + b, granted, n, m)
    counts = (a, n), (b, m)
    return _Answer(log_p, len(counted), events.words(j), counts, example, events.reach > 1)


def _questions(pool: Sequence[Column], n: int, m: int, moduli: list[int]) -> Iterator[Events]:
    pool = [column for column in pool if len(column.rows) >= 2 * RARE]
    varying = [column for column in pool if column.varies]
    for place, column in enumerate(varying):
        yield from field_events(column, in_depth=place < MAX_IN_DEPTH)
    yield from relations.equality_events(varying)
    yield from relations.family_events(varying, n + m)
    for a, b in relations.pairs(varying, min(200, max(8, PAIRED_SAMPLES // (n + m)))):
        yield from relations.pair_events(a, b)
    numeric = [column for column in varying if column.kind != "bits" and column.is_whole]
    for q in moduli:
        for column in numeric[:MAX_IN_DEPTH]:
            yield from arithmetic.residue_events(column, q, moduli)
        for a, b in relations.pairs(numeric, min(50, max(6, PAIRED_SAMPLES // 8 // (n + m)))):
            yield from arithmetic.residue_pair_events(a, b, q)
    for layout in _layouts([column for column in varying if column.is_whole]):
        yield from _joint_questions(layout, n, moduli)


def _layouts(pool: list[Column]) -> list[list[Column]]:
    """For each common set of samples, the fields that all of them have."""
    own = defaultdict(list)
    for column in pool:
        own[column.rows.tobytes()].append(column)
    everywhere = next(iter(own.values()), [])
    return [
        group + [c.within(group[0].rows) for c in everywhere if _covers(c, group)]
        for group in list(own.values())[:MAX_LAYOUTS]
    ]


def _covers(column: Column, group: list[Column]) -> bool:
    rows = group[0].rows
    return len(column.rows) > len(rows) and bool(np.isin(rows, column.rows).all())


def _joint_questions(layout: list[Column], boundary: int, moduli: list[int]) -> Iterator[Events]:
    rows, name = layout[0].rows, layout[0].name
    if len(layout) > 1:
        name = f"the fields from {name} to {layout[-1].name}, joined,"
        for column in [column for column in layout if column.packed.shape[1] >= 8][:4]:
            yield from learning.rank_events(column.name, rows, column.packed[:, :256], boundary)
    joined = np.concatenate([column.packed for column in layout], axis=1)
    yield from relations.bit_pair_events(layout)
    yield from learning.rank_events(name, rows, joined, boundary)
    yield from learning.score_events(name, rows, joined, boundary)
    if numeric := [column for column in layout if column.kind != "bits"]:
        for q in moduli:
            yield from learning.polynomial_events(numeric, q, boundary)
