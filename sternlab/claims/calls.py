"""Experiments that are calls of `run`, `hybrids` or `reduce`, as data."""

from __future__ import annotations

from typing import Any

import attrs

import sternlab
from schemes.errors import BadInput
from schemes.params import Params
from sternlab.claims.model import Lab
from sternlab.commands.command_line import CommandLine, params_flags
from sternlab.commands.invocation import Options
from sternlab.commands.lookup import find_game
from sternlab.commands.run import predicted, read_run

TOY = Params.named("toy")
HIGH_RATE = Params.named("high-rate")
PAPER80 = Params.named("paper80")


@attrs.frozen
class Call:
    """`sternlab COMMAND SUBJECT --adversary A`, with its flags."""

    command: str
    subject: str
    adversary: str
    trials: int
    params: Params = TOY
    members: int | None = None
    flaw: Any = None
    budget: int | None = None
    scheme: str | None = None
    hop: str | None = None
    epsilon: float | None = None
    confidence: float | None = None

    def but(self, **changes: Any) -> Call:
        return attrs.evolve(self, **changes)

    def perform(self, lab: Lab) -> Any:
        runner, call = lab.runner, getattr(sternlab, self.command)
        where = {"workers": runner.workers, "executor": runner.executor, "progress": False}
        options = self._flags | where | {"trials": lab.trials(self.trials), "seed": lab.seed}
        if self.command == "hybrids":
            options["reductions"] = False  # They have claims of their own.
        return call(self.subject, self.adversary, params=self.params, **options)

    @property
    def predicted(self) -> float:
        """The adversary's win rate by theory, in the game that this call has it play."""
        game = "traceability" if self.subject == "sd" else self.subject
        options = Options(params=self.params, members=self.members or 4, budget=self.budget)
        options |= Options(flaw=self.flaw, scheme=self.scheme)
        found = find_game(game)
        rate = predicted(found, read_run(found, self.adversary, True, options))
        if rate is None:
            raise BadInput(f"theory predicts no win rate for {self}")
        return rate

    @property
    def _flags(self) -> dict[str, Any]:
        names = ("scheme", "hop", "members", "flaw", "budget", "epsilon", "confidence")
        return {name: getattr(self, name) for name in names if getattr(self, name) is not None}

    def __str__(self) -> str:
        flags = self._flags | {"trials": self.trials}
        if isinstance(self.flaw, type):
            flags["flaw"] = "FLAW"
        start = CommandLine.of(self.command, self.subject).plus(adversary=self.adversary)
        return str(start.then(*params_flags(self.params)).plus(**flags).text)


def run(game: str, adversary: str, trials: int, **flags: Any) -> Call:
    return Call("run", game, adversary, trials, **flags)


def hybrids(chain: str, adversary: str, trials: int = 32, **flags: Any) -> Call:
    return Call("hybrids", chain, adversary, trials, **flags)


def reduce(problem: str, adversary: str, trials: int, **flags: Any) -> Call:
    return Call("reduce", problem, adversary, trials, **flags)
