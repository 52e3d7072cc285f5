"""What every run has: an adversary, parameters, a seed, and a place to play."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import attrs

from games.engine.parameters import Parameters
from games.engine.players import Player
from games.engine.running.fingerprint import describe
from games.engine.running.runner import Runner
from games.engine.running.tally import Events, Tally
from schemes.errors import BadInput

Value = TypeVar("Value")

CONFIDENCE = 0.99


def _player(adversary: Callable[..., Any]) -> Player:
    return Player.of(adversary)


@attrs.frozen(eq=False)
class Experiment:
    player: Player = attrs.field(converter=_player)
    setting: Any = attrs.Factory(Parameters)
    """`Parameters`, or a subclass that a family of games has for itself."""
    trials: int = attrs.field(kw_only=True)
    seed: int = attrs.field(kw_only=True)
    runner: Runner = attrs.field(kw_only=True, factory=Runner)
    confidence: float = attrs.field(kw_only=True, default=CONFIDENCE)

    def __attrs_post_init__(self) -> None:
        if not 0 < self.confidence < 1:
            example = f"such as 0.99, not {self.confidence}"
            raise BadInput(f"the confidence lies between 0 and 1, {example}")

    def tally(self, kind: str, trial: Callable[[int], Events], **identity: Any) -> Tally:
        """Plays the trials. A checkpoint must agree with `kind`, `identity` and all else."""
        description = describe(kind, self.player, self.setting, self.seed, **identity)
        task = _Prepared(trial, self.setting)
        return self.runner.tally(task, self.trials, f"{kind}: {self.player}", description)

    def gather(self, task: Callable[[int], Value], count: int, label: str) -> list[Value]:
        return self.runner.gather(_Prepared(task, self.setting), count, label)

    def outcome(self, tally: Tally) -> dict[str, Any]:
        """The fields that all results of a tally have."""
        return {
            "adversary": self.player,
            "setting": self.setting,
            "seed": self.seed,
            "confidence": self.confidence,
            "tally": tally,
            "partial": tally.partial,
        }

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker gets all but the runner, whose executor cannot travel."""
        return _on_a_worker, (self.player, self.setting, self.trials, self.seed)


def _on_a_worker(player: Player, setting: Parameters, trials: int, seed: int) -> Experiment:
    return Experiment(player, setting, trials=trials, seed=seed)


@attrs.frozen
class _Prepared:
    task: Callable[[int], Any]
    setting: Parameters

    def prepare(self) -> None:
        self.setting.prepare()

    def __call__(self, number: int) -> Any:
        return self.task(number)
