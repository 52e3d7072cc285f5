"""From what a user typed or passed to what the games need, and back to a command line."""

from __future__ import annotations

import inspect
import shlex
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypedDict, TypeVar

import attrs

from adversaries.catalogue import ADVERSARIES, Adversary
from games.engine.experiments import GAMES
from games.engine.players import Player
from games.engine.results import CONFIDENCE, Result, given_or_random
from games.engine.running.runner import Runner
from games.group.flaws import FLAWS
from games.group.setting import MAX_QUERIES, Setting, Variant
from schemes.errors import BadInput, Stop, integer, unknown
from schemes.params import PARAMETER_SETS, Params
from sternlab.commands.progress import progress_bar
from sternlab.files.user_code import load_object, spec_of
from sternlab.parameters.params_file import load_params

AdversarySpec = str | Callable[..., Any]
AnyResult = TypeVar("AnyResult", bound=Result)


class Options(TypedDict, total=False):
    """The keywords that `run`, `hybrids`, `reduce` and `sweep` share. See docs/reference.md."""

    params: str | Path | Params
    members: int
    flaw: str | Variant | None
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
class Request:
    player: Player
    builtin: Adversary | None
    setting: Setting
    trials: int
    seed: int
    confidence: float
    runner: Runner
    words: list[str] | None
    """The command, or None if the adversary or the flaw lives in no file."""

    @classmethod
    def read(
        cls,
        command: list[str],
        game: str,
        scheme: str,
        adversary: AdversarySpec,
        default_trials: int,
        options: Options,
    ) -> Request:
        for keyword in options.keys() - Options.__optional_keys__:
            raise unknown("option", keyword, Options.__annotations__)
        if game not in GAMES:
            raise unknown("game", game, GAMES)
        flaw, flaw_spec = find_flaw(options.get("flaw"))
        params = load_params(options.get("params", "toy"))
        members, max_queries = options.get("members", 4), options.get("max_queries", MAX_QUERIES)
        setting = Setting(scheme, params, members, flaw, max_queries)
        player, builtin, spec = find_adversary(adversary, game, scheme, options.get("budget"))
        runner = Runner(
            workers=options.get("workers"),
            executor=options.get("executor"),
            timeout=options.get("timeout"),
            checkpoint=options.get("checkpoint"),
            only=options.get("trial"),
            progress=progress_bar if options.get("progress", True) else None,
        )
        seed, trials = options.get("seed"), options.get("trials")
        seed = given_or_random(runner.saved_seed() if seed is None else integer(seed, "seed"))
        trials = default_trials if trials is None else integer(trials, "trials")
        confidence = options.get("confidence", CONFIDENCE)
        words = [*command, "--adversary", spec or "", *params_flags(params)]
        for flag, value, default in [
            ("--members", setting.members, 4),
            ("--flaw", flaw_spec, None),
            ("--budget", player.budget, None),
            ("--max-queries", max_queries, MAX_QUERIES),
            ("--timeout", runner.timeout, None),
            ("--confidence", confidence, CONFIDENCE),
            ("--trials", trials, default_trials),
            ("--seed", seed, None),
        ]:
            words += [flag, str(value)] * (value != default)
        has_command = spec is not None and (flaw is None or flaw_spec is not None)
        return cls(
            player,
            builtin,
            setting,
            trials,
            seed,
            confidence,
            runner,
            words if has_command else None,
        )

    @property
    def how(self) -> dict[str, Any]:
        return {"trials": self.trials, "seed": self.seed, "runner": self.runner}

    @property
    def predicted(self) -> float | None:
        return self.builtin.predict(self.setting, self.player.budget) if self.builtin else None

    def command(self, trial: int | None) -> str | None:
        one_trial = [] if trial is None else ["--trial", str(trial)]
        return shlex.join(["sternlab", *self.words, *one_trial]) if self.words else None

    def signed(self, result: AnyResult) -> AnyResult:
        return attrs.evolve(result, command=self.command(self.runner.only))

    @contextmanager
    def naming_the_replay(self) -> Iterator[None]:
        try:
            yield
        except Stop as stop:
            if stop.trial is not None:
                same_call = f"the same call, with seed={self.seed}, trial={stop.trial}"
                stop.replay = self.command(stop.trial) or same_call
            if stop.details:
                stop.add_note(stop.details)
            raise


def find_adversary(
    adversary: AdversarySpec, game: str, scheme: str, budget: int | None
) -> tuple[Player, Adversary | None, str | None]:
    builtin, spec = None, adversary if isinstance(adversary, str) else spec_of(adversary)
    if not isinstance(adversary, str):
        player = Player.of(adversary)
    elif ":" in adversary or adversary.endswith(".py"):
        player = attrs.evolve(Player.of(load_object(adversary)), name=adversary)
    else:
        builtin = _builtin(adversary, game, scheme)
        player = Player(builtin.function, adversary)
    if budget is not None:
        if "budget" not in inspect.signature(player.function).parameters:
            raise BadInput(f"the adversary {player.name} takes no budget")
        if (budget := integer(budget, "budget")) < 1:
            raise BadInput(f"a budget is at least 1, not {budget}")
        player = attrs.evolve(player, budget=budget)
    return player, builtin, spec


def _builtin(name: str, game: str, scheme: str) -> Adversary:
    named = [adversary for adversary in ADVERSARIES if adversary.name == name]
    if not named:
        raise unknown("adversary", name, (a.name for a in ADVERSARIES if game in a.games))
    for adversary in named:
        if game in adversary.games:
            if adversary.needs_two_ciphertexts and scheme != "cca":
                raise BadInput(f"{name} needs two ciphertexts, which only the cca scheme has")
            return adversary
    games = " and ".join(game for adversary in named for game in adversary.games)
    raise BadInput(f"{name} plays {games}, not {game}")


def find_flaw(flaw: str | Variant | None) -> tuple[Variant | None, str | None]:
    if flaw is None:
        return None, None
    if not isinstance(flaw, str):
        return flaw, next((name for name, known in FLAWS.items() if known is flaw), spec_of(flaw))
    if ":" in flaw or flaw.endswith(".py"):
        return load_object(flaw), flaw
    if flaw not in FLAWS:
        raise unknown("flaw", flaw, FLAWS)
    return FLAWS[flaw], flaw


def params_flags(params: Params) -> list[str]:
    """The nearest named set, and what differs from it."""

    def changes(name: str) -> list[str]:
        ours, theirs = attrs.asdict(params), attrs.asdict(PARAMETER_SETS[name])
        return [
            f"{key}={value}" for key, value in ours.items() if key != "k" and value != theirs[key]
        ]

    nearest = min(PARAMETER_SETS, key=lambda name: len(changes(name)))
    flags = [word for change in changes(nearest) for word in ("--set", change)]
    return flags if nearest == "toy" else ["--params", nearest, *flags]
