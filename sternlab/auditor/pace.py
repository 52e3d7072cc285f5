"""How much of the usual work a slow target gets. Nothing else in an audit depends on a clock."""

from __future__ import annotations

import math
import time
from collections.abc import Callable

import attrs

from adversaries.generic.oracles import LONGEST


@attrs.frozen
class Pace:
    """The parts of the usual calls and keys that there is time for, and the longest message."""

    calls: float = 1.0
    keys: float = 1.0
    longest: int = LONGEST
    replays: bool = True
    """Whether the target takes all its coins from the tape."""


def seconds(call: Callable[[], object], enough: float = 0.3) -> float:
    """The best of a few tries, in time computed, which a busy machine hardly moves.

    A target that only waits for another process is judged by a part of the time that passed.
    """
    times: list[float] = []
    while len(times) < 9 and sum(times) < enough:
        computed, passed = time.thread_time(), time.perf_counter()
        call()
        times.append(max(time.thread_time() - computed, (time.perf_counter() - passed) / 8))
    return min(times)


def share(taken: float, usual: float) -> float:
    """A half for each doubling.

    >>> share(1, 2), share(3, 2), share(9, 2)
    (1.0, 0.5, 0.125)
    """
    return 1.0 if taken <= usual else 0.5 ** math.ceil(math.log2(taken / usual))
