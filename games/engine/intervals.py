"""Exact confidence intervals. Each misses the true value with probability at most alpha."""

from __future__ import annotations

import attrs

from schemes.errors import BadInput


@attrs.frozen
class Interval:
    estimate: float
    low: float
    high: float

    def __contains__(self, value: float) -> bool:
        return self.low <= value <= self.high

    def __sub__(self, other: Interval | float) -> Interval:
        """It holds whenever both operands do."""
        o = other if isinstance(other, Interval) else Interval(other, other, other)
        return Interval(self.estimate - o.estimate, self.low - o.high, self.high - o.low)

    def __abs__(self) -> Interval:
        ends = abs(self.low), abs(self.high)
        return Interval(abs(self.estimate), 0.0 if 0 in self else min(ends), max(ends))

    def __mul__(self, factor: float) -> Interval:
        return Interval(self.estimate * factor, *sorted([self.low * factor, self.high * factor]))

    def to_json(self) -> dict[str, float]:
        return attrs.asdict(self)

    def __str__(self) -> str:
        return f"{self.estimate:.3f} [{self.low:.3f}, {self.high:.3f}]"


def largest(*intervals: Interval) -> Interval:
    return Interval(*map(max, zip(*map(attrs.astuple, intervals), strict=True)))


def clopper_pearson(successes: int, trials: int, alpha: float) -> Interval:
    """For the probability of an event.

    >>> print(clopper_pearson(0, 100, 0.05))
    0.000 [0.000, 0.036]
    """
    from scipy.special import betaincinv  # Here, since workers never need it.

    if not 0 <= successes <= trials or not 0 < alpha < 1:
        raise BadInput(f"no interval for {successes} of {trials} at alpha = {alpha}")
    failures = trials - successes
    low = float(betaincinv(successes, failures + 1, alpha / 2)) if successes else 0.0
    high = 1 - float(betaincinv(failures, successes + 1, alpha / 2)) if failures else 1.0
    return Interval(successes / trials if trials else 0.0, low, high)


def paired_difference(only_first: int, only_second: int, trials: int, alpha: float) -> Interval:
    """For Pr[A] − Pr[B], from trials that saw both. Those where A and B agree add no noise."""
    first, second = (clopper_pearson(k, trials, alpha / 2) for k in (only_first, only_second))
    return first - second
