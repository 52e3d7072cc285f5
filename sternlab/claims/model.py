"""What a claim is made of."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from typing import Any, Protocol, TypeVar

import attrs

from games.engine.results import Result
from games.engine.running.runner import Runner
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

    def trials(self, usual: int) -> int:
        return usual * THOROUGH_FACTOR if self.thorough else usual

    @property
    def tape(self) -> Tape:
        return Tape(self.seed)

    @property
    def results(self) -> list[Result]:
        return [outcome for outcome in self.outcomes.values() if isinstance(outcome, Result)]


@attrs.frozen
class Finding:
    holds: bool
    summary: str
    commands: tuple[str, ...] = ()
    """Those that repeat its experiments, where the command line can."""
    stopped: bool = False
    """The experiment did not run to its end, so it measured nothing."""


class Check(ABC):
    """An experiment with what is expected of it."""

    @abstractmethod
    def __call__(self, lab: Lab) -> Finding: ...

    @property
    @abstractmethod
    def steps(self) -> list[tuple[str, str]]:
        """In words: what runs, and what is expected of it."""

    @property
    @abstractmethod
    def error(self) -> float:
        """By theory, how often it fails over a random seed when code and paper are right."""


class Refutable(Check):
    @property
    @abstractmethod
    def miss(self) -> float:
        """By theory, how often it holds when it is applied to something broken."""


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


@attrs.frozen
class Fact(Refutable):
    """Something computed, with no interval to it. `compute` returns (holds, summary)."""

    runs: str
    expected: str
    compute: Callable[[Lab], tuple[bool, str]]
    chance: float = 0.0
    """How often the coins alone give the wrong answer."""

    def __call__(self, lab: Lab) -> Finding:
        return Finding(*self.compute(lab))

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
    """Holds when `check` fails, as it must on something broken."""

    check: Refutable

    def __call__(self, lab: Lab) -> Finding:
        finding = self.check(lab)
        return attrs.evolve(finding, holds=not finding.holds)

    @property
    def steps(self) -> list[tuple[str, str]]:
        return [(runs, f"this is refuted: {expected}") for runs, expected in self.check.steps]

    @property
    def error(self) -> float:
        return self.check.miss


class All(Check):
    def __init__(self, *checks: Check) -> None:
        self.checks = checks

    def __call__(self, lab: Lab) -> Finding:
        findings = [check(lab) for check in self.checks]
        failed = [finding for finding in findings if not finding.holds]
        summaries = dict.fromkeys(finding.summary for finding in failed or findings)
        commands = dict.fromkeys(command for finding in findings for command in finding.commands)
        return Finding(not failed, "; ".join(filter(None, summaries)), tuple(commands))

    @property
    def steps(self) -> list[tuple[str, str]]:
        return [step for check in self.checks for step in check.steps]

    @property
    def error(self) -> float:
        return sum(check.error for check in self.checks)


@attrs.frozen
class Thoroughly(Check):
    """`usual`, and under --thorough `thorough` in its place."""

    usual: Check
    thorough: Check

    def __call__(self, lab: Lab) -> Finding:
        return (self.thorough if lab.thorough else self.usual)(lab)

    @property
    def steps(self) -> list[tuple[str, str]]:
        deeper = [(f"with --thorough: {runs}", expected) for runs, expected in self.thorough.steps]
        return self.usual.steps + deeper

    @property
    def error(self) -> float:
        return max(self.usual.error, self.thorough.error)
