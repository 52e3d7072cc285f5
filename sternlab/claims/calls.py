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
    reductions: bool = False
    """Whether `hybrids` checks them too. Most have claims of their own."""

    def but(self, **changes: Any) -> Call:
        return attrs.evolve(self, **changes)

    def perform(self, lab: Lab) -> Any:
        runner, call = lab.runner, getattr(sternlab, self.command)
        where = {"workers": runner.workers, "executor": runner.executor, "progress": False}
        options = self._flags | where | {"trials": lab.trials(self.trials), "seed": lab.seed}
        if self.command == "hybrids":
            options["reductions"] = self.reductions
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
    def setting(self) -> str:
        scheme = self.scheme or ("cpa" if self.subject == "cpa-anonymity" else "cca")
        scheme = self.subject if self.command == "hybrids" else scheme
        words = setting_in_words(scheme, self.params, self.members, self.flaw)
        return f"{words}, budget {self.budget}" if self.budget else words

    @property
    def counted(self) -> str:
        """Words that follow "3 of 4" for what its result counts."""
        if self.command == "reduce":
            return f"runs of F on {self.adversary} solve the instance ({self.setting})"
        game = self.subject.rpartition("-")[2]
        return f"{game} games are won by {self.adversary} ({self.setting})"

    @property
    def _flags(self) -> dict[str, Any]:
        names = ("scheme", "hop", "members", "flaw", "budget", "epsilon", "confidence")
        return {name: getattr(self, name) for name in names if getattr(self, name) is not None}

    def __str__(self) -> str:
        flags = self._flags | {"trials": self.trials}
        start = CommandLine.of(self.command, self.subject).plus(adversary=self.adversary)
        return str(start.then(*params_flags(self.params)).plus(**flags).text)


def setting_in_words(scheme: str, params: Params, members: int | None, flaw: Any) -> str:
    """
    >>> setting_in_words("cca", TOY.replace(rounds=4), 5, "shared-seed")
    'cca at toy with rounds=4, 5 members, flaw shared-seed'
    """
    name, *changes = (word for word in params_flags(params, "") if not word.startswith("--"))
    words = [f"{scheme} at {name}" + (f" with {' '.join(changes)}" if changes else "")]
    if members not in (None, 4):
        words.append(f"{members} members")
    if flaw:
        words.append(f"flaw {getattr(flaw, 'flaw_name', flaw).rpartition(':')[2]}")
    return ", ".join(words)


def run(game: str, adversary: str, trials: int, **flags: Any) -> Call:
    return Call("run", game, adversary, trials, **flags)


def hybrids(chain: str, adversary: str, trials: int = 32, **flags: Any) -> Call:
    return Call("hybrids", chain, adversary, trials, **flags)


def reduce(problem: str, adversary: str, trials: int, **flags: Any) -> Call:
    return Call("reduce", problem, adversary, trials, **flags)
