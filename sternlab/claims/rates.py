"""Checks that an event happens as often as it should."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import attrs

from games.engine.coins import trial_tape
from games.engine.intervals import clopper_pearson
from games.engine.running.tally import Tally
from games.group.setting import Setting
from sternlab.claims.calls import Call, setting_in_words
from sternlab.claims.model import ALPHA, Count, Lab, Reading, Refutable

Event = TypeVar("Event", bound=Callable[..., bool])

FEWEST_TRIALS = 4
LIKELY = 0.9
"""A first look is taken where theory says that it decides the test this often."""


def counting(what: str) -> Callable[[Event], Event]:
    """Words that follow "3 of 4" for this event. They are filled in like its docstring."""

    def mark(event: Event) -> Event:
        vars(event)["counted"] = what
        return event

    return mark


@attrs.frozen
class Sample:
    """`event(tape, *arguments)` on fresh tapes. `theory` is how often it should be true."""

    event: Callable[..., bool]
    arguments: tuple[Any, ...]
    trials: int
    theory: float

    def perform(self, lab: Lab) -> Tally:
        return lab.runner.tally(partial(_sample, self, lab.seed), lab.trials(self.trials))

    @property
    def counted(self) -> str:
        return self._filled(getattr(self.event, "counted", "trials succeed"))

    def __str__(self) -> str:
        what = " ".join((self.event.__doc__ or "").split()).rstrip(".")
        return f"{self.trials} trials of: {self._filled(what)}"

    def _filled(self, text: str) -> str:
        return text.format(*map(_in_words, self.arguments))


def _in_words(argument: Any) -> Any:
    if isinstance(argument, Setting):
        return setting_in_words(argument.name, argument.params, argument.members, argument.flaw)
    return getattr(argument, "__name__", getattr(argument, "name", argument))


def _sample(sample: Sample, seed: int, number: int) -> dict[str, int]:
    return {"event": sample.event(trial_tape(seed, number), *sample.arguments)}


@attrs.frozen
class Rate(Refutable):
    """The measured rate is compatible with `expected`: a value, a range, or by default theory.

    The rate is a `Sample`'s, the win rate of a `run`, or the success rate of `reduce sd`.

    Where theory says that a few trials will refute it, as in a control, it looks after those, and
    stops if they do. That cannot add to `miss`, and a true rate is refuted at most 2·ALPHA of the
    time. `stops_early` is off where another check needs all the trials anyway.
    """

    source: Sample | Call
    expected: float | tuple[float, float] | None = None
    stops_early: bool = True

    def __call__(self, lab: Lab) -> Reading:
        if self.stops_early and (first_look := self._first_look()):
            reading = self._read(lab(attrs.evolve(self.source, trials=first_look)))
            if not reading.holds:
                return reading
        return self._read(lab(self.source))

    def _read(self, outcome: Any) -> Reading:
        if isinstance(outcome, Tally):
            events, commands = outcome["event"], []
        else:
            events = outcome.wins if hasattr(outcome, "wins") else outcome.successes
            commands = [outcome.command] * bool(outcome.command)
        holds, trials = _accepts(self._range, events, outcome.trials), outcome.trials
        verdict = f"which {'fits' if holds else 'rules out'} a rate of {self._wanted}"
        summary = f"{events} of {trials} {self.source.counted}, {verdict}"
        return Reading(holds, summary, Count(events, trials, trials * self.theory), tuple(commands))

    def _first_look(self) -> int | None:
        low, high = self._range
        if low <= self.theory <= high:
            return None
        sizes = sorted({self.source.trials * sixteenths // 16 for sixteenths in range(1, 13)})
        looks = (size for size in sizes if size >= FEWEST_TRIALS)
        return next((size for size in looks if self._chance(size, accepted=False) >= LIKELY), None)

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
        low, high = self._range
        share = _share(low) if low == high else self._wanted
        return [(str(self.source), f"{share} of the {self.source.counted}")]

    @property
    def otherwise(self) -> str:
        side = "few" if self.theory < self._range[0] else "many"
        counted = f"{_share(self.theory)} of the {self.source.counted}"
        return f"{counted}: too {side} for a rate of {self._wanted}"

    @property
    def error(self) -> float:
        return self._chance(self.source.trials, accepted=False)

    @property
    def miss(self) -> float:
        return self._chance(self.source.trials, accepted=True)

    @property
    def _range(self) -> tuple[float, float]:
        expected = self.theory if self.expected is None else self.expected
        return expected if isinstance(expected, tuple) else (expected, expected)

    @property
    def _wanted(self) -> str:
        low, high = self._range
        if low == high:
            return _percent(low)
        return f"at least {_percent(low)}" if high == 1 else f"at most {_percent(high)}"

    def _chance(self, trials: int, *, accepted: bool) -> float:
        wanted = self._range
        return chance_of(lambda k: _accepts(wanted, k, trials) == accepted, trials, self.theory)


def _accepts(wanted: tuple[float, float], events: int, trials: int) -> bool:
    interval, (low, high) = clopper_pearson(events, trials, ALPHA), wanted
    return interval.low <= high and low <= interval.high


def _percent(rate: float) -> str:
    if 0 < rate < 0.0005 or 0.9995 < rate < 1:
        return f"nearly {round(rate):.0%}"
    return f"{100 * rate:.3g}%"


def _share(rate: float) -> str:
    """
    >>> [_share(rate) for rate in (0, 1e-9, 2 / 3, 1)]
    ['none', 'almost none', 'about 66.7%', 'all']
    """
    if 0.0005 <= rate <= 0.9995:
        return f"about {_percent(rate)}"
    end = "all" if rate > 0.5 else "none"
    return end if rate in (0, 1) else f"almost {end}"


def chance_of(event: Callable[[int], bool], trials: int, rate: float) -> float:
    """The probability that a binomial count satisfies `event`."""
    counts = filter(event, range(trials + 1))
    return sum(math.comb(trials, k) * rate**k * (1 - rate) ** (trials - k) for k in counts)
