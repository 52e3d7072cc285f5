"""Many trials of one experiment, and their win rate."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any

import attrs

from games.engine import plots
from games.engine.intervals import Interval, clopper_pearson
from games.engine.players import Player
from games.engine.results import CONFIDENCE, AttackResult, Sheet, check_confidence
from games.engine.running.fingerprint import describe
from games.engine.running.runner import Runner
from games.group.anonymity import Keys, anonymity
from games.group.setting import Setting
from games.group.traceability import Traceability
from schemes.errors import unknown
from schemes.tape import Tape

if TYPE_CHECKING:
    from matplotlib.figure import Figure

GAMES = {
    "cpa-anonymity": "Tell which of two members signed, holding every member's key.",
    "cca-anonymity": "The same, with an oracle that opens anything but the challenge.",
    "traceability": "With the manager's key, make a signature that points at nobody corrupted.",
}


@attrs.frozen(kw_only=True, slots=False, repr=False)
class RunResult(AttackResult):
    game: str
    fresh_keys: bool
    confidence: float
    trials: int
    wins: int
    predicted: float | None = None

    @property
    def win_rate(self) -> Interval:
        return clopper_pearson(self.wins, self.trials, 1 - self.confidence)

    @property
    def advantage(self) -> Interval | None:
        """|Pr[win] − 1/2|, in the anonymity games."""
        if self.game == "traceability":
            return None
        return abs(self.win_rate - 0.5) if self.trials else Interval(0.0, 0.0, 0.5)

    @property
    def verdict(self) -> str:
        if not self.trials:
            return "No trial finished, so nothing was measured."
        name, edge = "advantage", self.advantage
        if edge is None:
            name, edge = "win rate", self.win_rate
        confidence = f"at {100 * self.confidence:g}% confidence"
        if edge.low > 0:
            return f"This adversary's {name} is at least {edge.low:.3g}, {confidence}."
        return f"No {name} above {edge.high:.3g} {confidence}, against this adversary."

    def figure(self) -> Figure:
        theory = {} if self.predicted is None else {"predicted": self.predicted}
        theory |= {} if self.advantage is None else {"a coin toss": 0.5}
        return plots.rows(f"{self.game}: {self.adversary}", {"win rate": self.win_rate}, theory)

    def _sheet(self) -> Sheet:
        rows = [["wins", f"{self.wins} of {self.trials}"], ["win rate", str(self.win_rate)]]
        if self.predicted is not None:
            rows.append(["predicted", f"{self.predicted:.3g}"])
        if self.advantage is not None:
            rows.append(["advantage", str(self.advantage)])
        rows.append(
            ["keys", "fresh in every trial" if self.fresh_keys else "one set for all trials"]
        )
        title = f"{self.game}: {self.adversary} against {self.setting}"
        return Sheet(title, ["", ""], rows, [self.verdict])

    def _fields(self) -> dict[str, Any]:
        return {
            "game": self.game,
            "fresh_keys": self.fresh_keys,
            "confidence": self.confidence,
            "trials": self.trials,
            "wins": self.wins,
            "win_rate": self.win_rate.to_json(),
            **({} if self.advantage is None else {"advantage": self.advantage.to_json()}),
            "predicted": self.predicted,
        }


def run_experiment(
    game: str,
    adversary: Callable[..., Any],
    setting: Setting,
    *,
    trials: int,
    seed: int,
    runner: Runner,
    fresh_keys: bool = True,
    confidence: float = CONFIDENCE,
) -> RunResult:
    if game not in GAMES:
        raise unknown("game", game, GAMES)
    check_confidence(confidence)
    player = Player.of(adversary)
    trial = partial(_trial, game, player, setting, seed, fresh_keys)
    experiment = describe(game, player, setting, seed, fresh_keys=fresh_keys)
    tally = runner.tally(trial, trials, f"{game}: {player}", experiment)
    return RunResult(
        game=game,
        adversary=player,
        setting=setting,
        fresh_keys=fresh_keys,
        confidence=confidence,
        trials=tally.trials,
        wins=tally["win"],
        seed=seed,
        partial=tally.partial,
    )


def trial_tape(seed: int, number: int) -> Tape:
    return Tape(seed).child("trial", number)


def _trial(
    game: str, player: Player, setting: Setting, seed: int, fresh_keys: bool, number: int
) -> dict[str, int]:
    tape = trial_tape(seed, number)
    keys = None if fresh_keys else _fixed_keys(setting, seed)
    if game == "traceability":
        keys = keys or setting.build().keygen(setting.members, setting.params, tape.child("keygen"))
        return {"win": Traceability(setting, keys, tape).play(player) is not None}
    b, with_opening = tape.child("b").bit(), game == "cca-anonymity"
    guess, _ = anonymity(player, setting, b, tape, with_opening=with_opening, keys=keys)
    return {"win": guess == b}


@lru_cache(maxsize=1)
def _fixed_keys(setting: Setting, seed: int) -> Keys:
    return setting.build().keygen(setting.members, setting.params, Tape(seed).child("keygen"))
