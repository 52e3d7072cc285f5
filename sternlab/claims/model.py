"""What a claim is made of."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import partial
from typing import Any, Protocol, TypeVar

import attrs

from games.engine.results import Result
from games.engine.running.runner import Runner
from games.engine.running.stretches import ExecutorLost
from schemes.tape import Tape

ALPHA = 1e-6
"""What one statistical comparison may add to the false-alarm rate of the catalogue."""
THOROUGH_FACTOR = 4
"""Four times the trials halve an interval."""

Outcome = TypeVar("Outcome", covariant=True)


class Experiment(Hashable, Protocol[Outcome]):
    def perform(self, lab: Lab) -> Outcome: ...


@attrs.define
class Lab:
    """One run of the catalogue. An experiment that several claims use is performed once.

    All experiments start from the same seed, so a claim reads the same alone as among the others.
    """

    seed: int
    thorough: bool
    runner: Runner
    outcomes: dict[Any, Any] = attrs.Factory(dict)

    def __call__(self, experiment: Experiment[Outcome]) -> Outcome:
        if experiment not in self.outcomes:
            outcome = experiment.perform(self)
            if getattr(outcome, "partial", False):
                raise KeyboardInterrupt
            self.outcomes[experiment] = outcome
        return self.outcomes[experiment]

    def prepare(self, claims: Iterable[Claim]) -> None:
        """A slow fact has no trials to share out, so the workers get a whole fact each."""
        checks = (check for claim in claims for check in (claim.test, claim.control))
        parts = (part for check in checks for part in check.parts(self.thorough))
        facts = [part for part in dict.fromkeys(parts) if isinstance(part, Fact) and part.slow]
        if len(facts) > 1:
            task = partial(_alone, facts, self.seed, self.thorough)
            self.outcomes.update(zip(facts, self.runner.gather(task, len(facts)), strict=True))

    def trials(self, usual: int) -> int:
        return usual * THOROUGH_FACTOR if self.thorough else usual

    @property
    def tape(self) -> Tape:
        return Tape(self.seed)

    @property
    def results(self) -> list[Result]:
        return [outcome for outcome in self.outcomes.values() if isinstance(outcome, Result)]


def _alone(facts: list[Fact], seed: int, thorough: bool, number: int) -> Reading:
    return attempt(facts[number], Lab(seed, thorough, Runner(workers=1)))


@attrs.frozen
class Count:
    """So many events in so many trials, where theory expects `expected` of them."""

    events: int = 0
    trials: int = 0
    expected: float = 0

    def __add__(self, other: Count) -> Count:
        return Count(*map(sum, zip(attrs.astuple(self), attrs.astuple(other), strict=True)))


@attrs.frozen
class Reading:
    """What a check measured. `summary` says what was counted, and at which parameters."""

    holds: bool
    summary: str
    count: Count = Count()
    commands: tuple[str, ...] = ()
    """Those that repeat its experiments, where the command line can."""
    stopped: bool = False
    """An error ended the experiment, so it measured nothing."""


class Check(ABC):
    """An experiment with what is expected of it."""

    @abstractmethod
    def __call__(self, lab: Lab) -> Reading: ...

    @property
    @abstractmethod
    def steps(self) -> list[tuple[str, str]]:
        """In words: what runs, and what is expected of it."""

    @property
    @abstractmethod
    def error(self) -> float:
        """By theory, how often it fails over a random seed when code and paper are right."""

    def parts(self, thorough: bool) -> Iterator[Check]:
        yield self


class Refutable(Check):
    @property
    @abstractmethod
    def miss(self) -> float:
        """By theory, how often it holds when it is applied to something broken."""

    @property
    @abstractmethod
    def otherwise(self) -> str:
        """In words: what is expected of it on something broken."""


def attempt(check: Check, lab: Lab) -> Reading:
    """An error ends this check, and the others still run."""
    try:
        return check(lab)
    except (MemoryError, ExecutorLost):
        raise
    except Exception as error:
        cause = " ".join(str(error).split())
        return Reading(False, f"stopped by {type(error).__name__}: {cause}", stopped=True)


@attrs.frozen
class Claim:
    """`test` is the statement on the real thing. `control` shows that such a test can fail."""

    id: str
    place: str
    statement: str
    test: Check
    control: Check

    @property
    def error(self) -> float:
        return self.test.error + self.control.error

    def judge(self, lab: Lab) -> Verdict:
        return Verdict(self, attempt(self.test, lab), attempt(self.control, lab))


@attrs.frozen
class Verdict:
    claim: Claim
    test: Reading
    control: Reading

    @property
    def id(self) -> str:
        return self.claim.id

    @property
    def as_expected(self) -> bool:
        return self.test.holds and self.control.holds

    @property
    def stopped(self) -> bool:
        return self.test.stopped or self.control.stopped

    def to_json(self) -> dict[str, Any]:
        def role(check: Check, reading: Reading) -> dict[str, Any]:
            return {
                "steps": [{"runs": runs, "expected": expected} for runs, expected in check.steps],
                "as_expected": reading.holds,
                "stopped": reading.stopped,
                "summary": reading.summary,
                "commands": list(reading.commands),
            }

        return {
            "id": self.id,
            "as_expected": self.as_expected,
            "place": self.claim.place,
            "statement": self.claim.statement,
            "test": role(self.claim.test, self.test),
            "control": role(self.claim.control, self.control),
        }


@attrs.frozen
class Fact(Refutable):
    """Something computed, with no interval to it. `compute` may return just (holds, summary)."""

    runs: str
    expected: str
    compute: Callable[[Lab], Reading | tuple[bool, str]]
    chance: float = 0.0
    """How often the coins alone give the wrong answer."""
    otherwise: str = attrs.field(default="the test fails", kw_only=True)
    slow: bool = attrs.field(default=False, kw_only=True)
    """Whether it is worth a worker of its own."""

    def __call__(self, lab: Lab) -> Reading:
        return lab(self)

    def perform(self, lab: Lab) -> Reading:
        found = self.compute(lab)
        return found if isinstance(found, Reading) else Reading(*found)

    @property
    def steps(self) -> list[tuple[str, str]]:
        return [(self.runs, self.expected)]

    @property
    def error(self) -> float:
        return self.chance

    @property
    def miss(self) -> float:
        return self.chance


@attrs.frozen
class Trips(Check):
    """Holds when `check` fails, as it must on something broken. An error is no such failure."""

    check: Refutable

    def __call__(self, lab: Lab) -> Reading:
        reading = self.check(lab)
        return attrs.evolve(reading, holds=not reading.holds and not reading.stopped)

    @property
    def steps(self) -> list[tuple[str, str]]:
        return [(runs, self.check.otherwise) for runs, _ in self.check.steps]

    @property
    def error(self) -> float:
        return self.check.miss

    def parts(self, thorough: bool) -> Iterator[Check]:
        return self.check.parts(thorough)


class All(Check):
    """Its count is that of the first check, or of all of them if they are `alike`."""

    def __init__(self, *checks: Check, alike: bool = False) -> None:
        self.checks, self._counted = checks, len(checks) if alike else 1

    def __call__(self, lab: Lab) -> Reading:
        readings = [check(lab) for check in self.checks]
        failed = [reading for reading in readings if not reading.holds]
        shown = failed or readings
        return Reading(
            not failed,
            "; ".join(dict.fromkeys(reading.summary for reading in shown)),
            sum((reading.count for reading in readings[: self._counted]), Count()),
            tuple(dict.fromkeys(command for reading in shown for command in reading.commands)),
            any(reading.stopped for reading in readings),
        )

    @property
    def steps(self) -> list[tuple[str, str]]:
        return [step for check in self.checks for step in check.steps]

    @property
    def error(self) -> float:
        return sum(check.error for check in self.checks)

    def parts(self, thorough: bool) -> Iterator[Check]:
        return (part for check in self.checks for part in check.parts(thorough))


@attrs.frozen
class Thoroughly(Check):
    """`usual`, and under --thorough `thorough` in its place."""

    usual: Check
    thorough: Check

    def __call__(self, lab: Lab) -> Reading:
        return (self.thorough if lab.thorough else self.usual)(lab)

    @property
    def steps(self) -> list[tuple[str, str]]:
        deeper = [(f"with --thorough: {runs}", expected) for runs, expected in self.thorough.steps]
        return self.usual.steps + deeper

    @property
    def error(self) -> float:
        return max(self.usual.error, self.thorough.error)

    def parts(self, thorough: bool) -> Iterator[Check]:
        return (self.thorough if thorough else self.usual).parts(thorough)
