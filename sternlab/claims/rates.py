"""Checks that an event happens as often as it should."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import attrs

from games.engine.coins import trial_tape
from games.engine.intervals import clopper_pearson
from games.engine.running.tally import Tally
from sternlab.claims.calls import Call
from sternlab.claims.model import ALPHA, Finding, Lab, Refutable


@attrs.frozen
class Sample:
    """`event(tape, *arguments)` on fresh tapes. `theory` is how often it should be true."""

    event: Callable[..., bool]
    arguments: tuple[Any, ...]
    trials: int
    theory: float

    def perform(self, lab: Lab) -> Tally:
        return lab.runner.tally(partial(_sample, self, lab.seed), lab.trials(self.trials))

    def __str__(self) -> str:
        what = " ".join((self.event.__doc__ or "").split()).rstrip(".")
        shown = (getattr(a, "__name__", getattr(a, "name", a)) for a in self.arguments)
        return f"{self.trials} trials of: {what.format(*shown)}"


def _sample(sample: Sample, seed: int, number: int) -> dict[str, int]:
    return {"event": sample.event(trial_tape(seed, number), *sample.arguments)}


@attrs.frozen
class Rate(Refutable):
    """The measured rate is compatible with `expected`: a value, a range, or by default theory.

    The rate is a `Sample`'s, the win rate of a `run`, or the success rate of `reduce sd`.
    """

    source: Sample | Call
    expected: float | tuple[float, float] | None = None

    def __call__(self, lab: Lab) -> Finding:
        outcome = lab(self.source)
        if isinstance(outcome, Tally):
            count, commands = outcome["event"], []
        else:
            count = outcome.wins if hasattr(outcome, "wins") else outcome.successes
            commands = [outcome.command] * bool(outcome.command)
        holds = self._accepts(count, outcome.trials)
        summary = f"{count}/{outcome.trials} {'fits' if holds else 'refutes'} {self._wanted}"
        return Finding(holds, summary, tuple(commands))

    @property
    def theory(self) -> float:
        if isinstance(self.source, Sample):
            return self.source.theory
        if self.source.command == "run":
            return self.source.predicted
        if self.source.adversary == "grinder":  # It has no witness for F to extract.
            return 0.0
        useful_fork = 1 - (7 / 9) ** self.source.params.rounds
        return self.source.predicted / (self.source.members or 4) * useful_fork

    @property
    def steps(self) -> list[tuple[str, str]]:
        return [(str(self.source), f"the rate is {self._wanted}")]

    @property
    def error(self) -> float:
        return self._chance(accepted=False)

    @property
    def miss(self) -> float:
        return self._chance(accepted=True)

    @property
    def _range(self) -> tuple[float, float]:
        expected = self.theory if self.expected is None else self.expected
        return expected if isinstance(expected, tuple) else (expected, expected)

    @property
    def _wanted(self) -> str:
        low, high = self._range
        return f"{low:.3g}" if low == high else f"≥{low:.3g}" if high == 1 else f"≤{high:.3g}"

    def _accepts(self, count: int, trials: int) -> bool:
        interval, (low, high) = clopper_pearson(count, trials, ALPHA), self._range
        return interval.low <= high and low <= interval.high

    def _chance(self, *, accepted: bool) -> float:
        fixed, trials = attrs.evolve(self, expected=self._range), self.source.trials
        return chance_of(lambda k: fixed._accepts(k, trials) == accepted, trials, self.theory)


def chance_of(event: Callable[[int], bool], trials: int, rate: float) -> float:
    """The probability that a binomial count satisfies `event`."""
    from scipy.stats import binom

    return float(binom.pmf([k for k in range(trials + 1) if event(k)], trials, rate).sum())
