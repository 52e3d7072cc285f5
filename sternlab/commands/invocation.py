"""From what a user typed or passed to an experiment, and back to a command line."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any, TypedDict, TypeVar

import attrs

from adversaries.catalogue import Adversary
from games.engine.experiment import CONFIDENCE, Experiment
from games.engine.game import Game
from games.engine.parameters import MAX_QUERIES
from games.engine.results import Result, given_or_random
from games.engine.running.runner import Runner
from schemes.errors import BadInput, Stop, integer, unknown
from sternlab.commands.command_line import CommandLine, unless
from sternlab.commands.lookup import AdversarySpec, Found, beside, find_adversary
from sternlab.commands.progress import progress_bar
from sternlab.commands.settings import ParamsSpec, read_setting

AnyResult = TypeVar("AnyResult", bound=Result)


class Options(TypedDict, total=False):
    """The keywords that `run`, `hybrids`, `reduce` and `sweep` share. See docs/reference.md."""

    scheme: Any
    params: ParamsSpec
    members: int
    flaw: Any
    budget: int | None
    max_queries: int
    trials: int | None
    seed: int | None
    confidence: float
    workers: int | None
    executor: Executor | None
    timeout: float | None
    checkpoint: str | Path | None
    trial: int | None
    progress: bool


@attrs.frozen
class Invocation:
    experiment: Experiment
    builtin: Adversary | None
    line: CommandLine

    @classmethod
    def read(
        cls,
        start: CommandLine,
        subject: Found,
        games: Sequence[type[Game]],
        adversary: AdversarySpec,
        options: Options,
        *,
        default_trials: int,
        fresh_keys: bool = True,
    ) -> Invocation:
        """`subject` is the game or the proof that was named, and `games` are all that it plays."""
        for keyword in options.keys() - Options.__optional_keys__:
            raise unknown("option", keyword, Options.__annotations__)
        setting, setting_flags = read_setting(
            games,
            *(options.get(key) for key in ("scheme", "params", "members", "flaw")),  # type: ignore[arg-type]
            max_queries=options.get("max_queries", MAX_QUERIES),
            fresh_keys=fresh_keys,
            users_code={} if subject.is_builtin else {"game's code": subject.thing},
        )
        adversary = beside(adversary, subject.given, options.get("scheme"))
        player, builtin, spec = find_adversary(adversary, games[0], options.get("budget"))
        if builtin and (need := builtin.unmet_need(setting)):
            raise BadInput(f"{builtin.name} needs {need}")
        runner = Runner(
            workers=options.get("workers"),
            executor=options.get("executor"),
            timeout=options.get("timeout"),
            checkpoint=options.get("checkpoint"),
            only=options.get("trial"),
            progress=progress_bar if options.get("progress", True) else None,
        )
        seed, trials = options.get("seed"), options.get("trials")
        run = Experiment(
            player,
            setting,
            trials=default_trials if trials is None else integer(trials, "trials"),
            seed=given_or_random(runner.saved_seed() if seed is None else integer(seed, "seed")),
            runner=runner,
            confidence=options.get("confidence", CONFIDENCE),
        )
        line = start.then("--adversary", spec, *setting_flags.words).plus(
            budget=player.budget,
            max_queries=unless(MAX_QUERIES, setting.max_queries),
            timeout=runner.timeout,
            confidence=unless(CONFIDENCE, run.confidence),
            trials=unless(default_trials, run.trials),
            seed=run.seed,
        )
        return cls(run, builtin, line)

    def command(self, trial: int | None) -> str | None:
        return self.line.plus(trial=trial).text

    def perform(self, work: Callable[[Experiment], AnyResult]) -> AnyResult:
        """The result, with its command. An error that stops a trial says how to replay that one."""
        try:
            result = work(self.experiment)
        except Stop as stop:
            if stop.trial is not None:
                same_call = f"the same call, with seed={self.experiment.seed}, trial={stop.trial}"
                stop.replay = self.command(stop.trial) or same_call
            if stop.details:
                stop.add_note(stop.details)
            raise
        return attrs.evolve(result, command=self.command(self.experiment.runner.only))
