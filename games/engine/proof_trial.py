"""One trial of a proof: every game, for both bits, on the same coins."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import attrs

from games.engine.coins import trial_tape
from games.engine.experiment import Experiment
from games.engine.play import Play
from games.engine.proof import Hop, games_of
from games.engine.stage import Pair, Side
from schemes.errors import GameError

ENDS = "ends/of the proof"
REDUCTIONS_CHECKED = "reductions checked"


class Plays:
    """The plays of one trial, each made once. A game that never reads b is played for one bit."""

    def __init__(self, experiment: Experiment, number: int) -> None:
        self._experiment, self._number = experiment, number
        self._made: dict[Side, Play] = {}

    def __getitem__(self, side: Side) -> Play:
        if side not in self._made:
            twin = self._made.get(attrs.evolve(side, b=1 - side.b))
            self._made[side] = twin if twin and not twin.read_b else self._play(side)
        return self._made[side]

    def mismatches(self, pairs: list[Pair]) -> list[str]:
        return [pair.event for pair in pairs if pair.differ(self[pair.first], self[pair.second])]

    def _play(self, side: Side) -> Play:
        run, first = self._experiment, next(iter(self._made.values()), None)
        tape, given = trial_tape(run.seed, self._number), first.given if first else frozenset()
        return side.on_shared_coins(run.player, run.setting, tape, given)


@attrs.frozen(eq=False, slots=False)
class ProofTrial:
    experiment: Experiment
    hops: tuple[Hop, ...]
    pairs: list[Pair]

    def __call__(self, number: int) -> list[str]:
        plays, events = Plays(self.experiment, number), []
        measured = {name: [plays[side] for side in sides] for name, sides in self._sides.items()}
        for name, (zero, one) in measured.items():
            events += [f"{name}/{b}/one" for b in (0, 1) if measured[name][b].bit]
            events += _changes(name, one, zero)
            if not (zero.read_b or one.read_b):
                events.append(f"{name}/ignores b")
        first, last = self.hops[0].names[0], self.hops[-1].names[1]
        for b in (0, 1):
            events += _changes(f"{ENDS}/{b}", measured[first][b], measured[last][b])
            for hop in self.hops:
                events += _changes(f"{hop.name}/{b}", *(measured[name][b] for name in hop.names))
                if hop.until:
                    events += _bad_event(hop, b, plays)
        if any(pair.simulated for pair in self.pairs):
            events.append(REDUCTIONS_CHECKED)
        return events + plays.mismatches(self.pairs)

    @cached_property
    def _sides(self) -> dict[str, list[Side]]:
        """A game is measured on the coins that line up with the next one's."""
        coupled = {hop.before: hop.coupled for hop in self.hops if hop.assumes is None}
        return {
            name: [Side(game, b, coupled=coupled.get(game)) for b in (0, 1)]
            for name, game in games_of(self.hops).items()
        }


def _changes(name: str, first: Play, second: Play) -> Iterator[str]:
    if first.bit != second.bit:
        yield f"{name}/only first" if first.bit else f"{name}/only second"


def _bad_event(hop: Hop, b: int, plays: Plays) -> Iterator[str]:
    before, after = plays[Side(hop.before, b, coupled=hop.coupled)], plays[Side(hop.after, b)]
    if hop.until in before.events | after.events:
        yield f"{hop.name}/{b}/bad"
    for name in before.watched | after.watched:
        yield f"{hop.name}/watched/{name}"
    if callable(hop.bound):
        yield f"{hop.name}/bound/{_bound(hop, before, after):.6g}"


def _bound(hop: Hop, before: Play, after: Play) -> float:
    """Of the game that notes the event. If neither did in this trial, of the one that it fits."""
    if hop.until in before.watched | after.watched:
        return hop.bound_in(after.game if hop.until in after.watched else before.game)
    try:
        return hop.bound_in(after.game)
    except GameError:
        return hop.bound_in(before.game)
