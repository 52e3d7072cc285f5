"""Many trials of one game, and their win rate."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

import attrs

from games.engine import plots
from games.engine.coins import KEYS, Coins, trial_tape
from games.engine.experiment import Experiment
from games.engine.game import Game, is_search
from games.engine.intervals import Interval, clopper_pearson
from games.engine.play import Table
from games.engine.results import Sheet, TallyResult
from schemes.errors import GameError
from schemes.tape import Tape

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@attrs.frozen(kw_only=True, slots=False, repr=False)
class RunResult(TallyResult):
    game: str
    has_hidden_bit: bool
    fresh_keys: bool
    predicted: float | None = None
    replays: bool = True
    """False if the scheme takes coins from elsewhere than its tape."""

    @property
    def wins(self) -> int:
        return self.tally["win"]

    @property
    def aborts(self) -> dict[str, int]:
        return self.tally.starting_with("abort/")

    @property
    def events(self) -> dict[str, int]:
        return self.tally.starting_with("event/")

    @property
    def win_rate(self) -> Interval:
        return clopper_pearson(self.wins, self.trials, 1 - self.confidence)

    @property
    def advantage(self) -> Interval | None:
        """|Pr[win] − 1/2|, in a game with a hidden bit."""
        if not self.has_hidden_bit:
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
        rows += [[f"abort: {cause}", str(count)] for cause, count in self.aborts.items()]
        rows += [[f"event: {name}", str(count)] for name, count in self.events.items()]
        if self.setting.to_json()["scheme"] or not self.fresh_keys:
            keys = "fresh in every trial" if self.fresh_keys else "one set for all trials"
            rows.append(["keys", keys])
        notes = [self.verdict]
        if self.trials and self.tally["ignores b"] == self.trials:
            notes.append("No trial read the hidden bit b, so no guess can beat a coin.")
        if not self.replays:
            notes.append("The scheme draws coins of its own, so the seed does not replay this run.")
        return Sheet(f"{self.game}: {self.players}", ["", ""], rows, notes)

    def _fields(self) -> dict[str, Any]:
        return {
            "game": self.game,
            "fresh_keys": self.fresh_keys,
            "wins": self.wins,
            "win_rate": self.win_rate.to_json(),
            **({} if self.advantage is None else {"advantage": self.advantage.to_json()}),
            "predicted": self.predicted,
            "aborts": self.aborts,
            "events": self.events,
            "replays": self.replays,
        }


def run_game(game: type[Game], run: Experiment, name: str | None = None) -> RunResult:
    name, fresh_keys = name or game.__name__, run.setting.fresh_keys
    tally = run.tally(name, partial(_trial, game, run), fresh_keys=fresh_keys)
    return RunResult(
        game=name, has_hidden_bit=not is_search(game), fresh_keys=fresh_keys, **run.outcome(tally)
    )


def _trial(game: type[Game], run: Experiment, number: int) -> list[str]:
    keys = None if run.setting.fresh_keys else Tape(run.seed).child(*KEYS)
    coins = Coins(trial_tape(run.seed, number), keys=keys)
    played = Table(game, coins, run.setting, record=False).play(run.player)
    if keys and not coins.keys_were_read:
        raise GameError(f'{game.__name__} has no keys to fix: it draws no coins("keygen")')
    events = [f"event/{name}" for name in played.events]
    if played.won:
        events.append("win")
    if played.aborted:
        events.append(f"abort/{played.aborted}")
    if not (played.read_b or is_search(game)):
        events.append("ignores b")
    return events
