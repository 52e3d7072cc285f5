"""A chain against one adversary: the gap of every hop, and the exact checks."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import attrs

from games.engine import plots
from games.engine.hop import Chain, Hop
from games.engine.intervals import Interval, clopper_pearson, largest, paired_difference
from games.engine.players import Player
from games.engine.results import CONFIDENCE, AttackResult, Sheet, check_confidence
from games.engine.running.fingerprint import describe
from games.engine.running.runner import Runner
from games.engine.running.tally import Tally
from games.engine.trial import ChainTrial, ends_the_proof
from games.group.setting import Setting

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@attrs.frozen
class Exactness:
    """The outcome of comparing views that the proof says are identical."""

    mismatches: int
    first: str | None

    @classmethod
    def read(cls, tally: Tally, check: str) -> Exactness:
        prefix = f"mismatch/{check}/"
        found = tally.starting_with(prefix)
        first = next((f"trial {tally.first[prefix + where]}, {where}" for where in found), None)
        return cls(sum(found.values()), first)

    @property
    def holds(self) -> bool:
        return self.mismatches == 0

    def to_json(self) -> dict[str, Any]:
        return {"holds": self.holds, "mismatches": self.mismatches, "first_mismatch": self.first}


@attrs.frozen
class GameMeasure:
    name: str
    outputs_one: tuple[Interval, Interval]
    """Pr[A outputs 1], for b = 0 and for b = 1."""
    advantage: Interval

    def to_json(self) -> dict[str, Any]:
        ones = [interval.to_json() for interval in self.outputs_one]
        return {"name": self.name, "outputs_one": ones, "advantage": self.advantage.to_json()}


@attrs.frozen
class HopMeasure:
    hop: Hop
    gap: Interval
    """The change in Pr[A outputs 1], for the b where it is larger."""
    bad_event: Interval | None
    exact: Exactness | None

    @property
    def distinguished(self) -> bool:
        return self.gap.low > 0

    def to_json(self) -> dict[str, Any]:
        bad = self.bad_event and {"name": self.hop.bad_event, "rate": self.bad_event.to_json()}
        return {
            **self.hop.to_json(),
            "gap": self.gap.to_json(),
            "distinguished": self.distinguished,
            "bad_event": bad,
            "exact": self.exact and self.exact.to_json(),
        }


@attrs.frozen(kw_only=True, slots=False, repr=False)
class HybridsResult(AttackResult):
    chain: Chain
    confidence: float
    """That all the intervals hold together."""
    tally: Tally

    @property
    def trials(self) -> int:
        return self.tally.trials

    @cached_property
    def games(self) -> list[GameMeasure]:
        return [
            GameMeasure(
                name,
                (self._rate(f"{name}/0/one"), self._rate(f"{name}/1/one")),
                abs(self._difference(name)) * 0.5,
            )
            for name in (game.__name__ for game in self.chain.games)
        ]

    @cached_property
    def hops(self) -> list[HopMeasure]:
        measures = []
        for hop in self.chain.hops:
            gap = largest(*(abs(self._difference(f"{hop.name}/{b}")) for b in (0, 1)))
            bad = largest(*(self._rate(f"{hop.name}/{b}/bad") for b in (0, 1)))
            is_exact = hop.rests_on_nothing or hop.bad_event
            exact = Exactness.read(self.tally, hop.name) if is_exact else None
            measures.append(HopMeasure(hop, gap, bad if hop.bad_event else None, exact))
        return measures

    @property
    def last_game_ignores_b(self) -> Exactness | None:
        return Exactness.read(self.tally, "last") if ends_the_proof(self.chain) else None

    @property
    def exact_checks_hold(self) -> bool:
        checks = [self.last_game_ignores_b, *(measure.exact for measure in self.hops)]
        return all(check.holds for check in checks if check)

    @property
    def sum_of_gaps(self) -> Interval:
        return Interval(*map(sum, zip(*(attrs.astuple(m.gap) for m in self.hops), strict=True)))

    @property
    def advantage_disappears_at(self) -> Hop | None:
        """The last distinguished hop that leads from a game with an advantage to one without."""
        wins = {game.name: game.advantage.low > 0 for game in self.games}
        for measure in reversed(self.hops):
            hop = measure.hop
            if measure.distinguished and wins[hop.before.__name__] and not wins[hop.after.__name__]:
                return hop
        return None

    @property
    def breaks(self) -> list[str]:
        return list(dict.fromkeys(m.hop.rests_on for m in self.hops if m.distinguished))

    @property
    def _alpha(self) -> float:
        """Three intervals for each game, and for each b a gap and perhaps a bad event."""
        per_hop = sum(4 if hop.bad_event else 2 for hop in self.chain.hops)
        return (1 - self.confidence) / (3 * len(self.chain.games) + per_hop)

    def _rate(self, event: str) -> Interval:
        return clopper_pearson(self.tally[event], self.trials, self._alpha)

    def _difference(self, name: str) -> Interval:
        only = self.tally[f"{name}/only first"], self.tally[f"{name}/only second"]
        return paired_difference(*only, self.trials, self._alpha)

    def figure(self) -> Figure:
        hops = [measure.hop for measure in self.hops if measure.distinguished]
        return plots.curves(
            f"{self.chain.scheme} hybrids: {self.adversary}",
            ("", "Pr[A outputs 1]"),
            [game.name for game in self.games],
            {f"b = {b}": [game.outputs_one[b] for game in self.games] for b in (0, 1)},
            distinguished=[(hop.before.__name__, hop.after.__name__) for hop in hops],
        )

    def _sheet(self) -> Sheet:
        into = {measure.hop.after.__name__: measure for measure in self.hops}
        rows = []
        for game in self.games:
            row = [game.name, *(f"{rate.estimate:.3f}" for rate in game.outputs_one), "", "", ""]
            if measure := into.get(game.name):
                gap = f"{measure.gap}{' *' * measure.distinguished}"
                row[3:] = [gap, measure.hop.rests_on, _exactness(measure)]
            rows.append(row)
        columns = ["game", "b=0", "b=1", "gap from the game above", "rests on", "views"]
        title = (
            f"{self.chain.scheme} hybrids: {self.adversary} against {self.setting}\n"
            f"Pr[A outputs 1] over {self.trials} trials, with fresh keys in each"
        )
        return Sheet(title, columns, rows, self._notes())

    def _notes(self) -> list[str]:
        first = self.games[0]
        notes = [
            "* marks a distinguished hop. "
            f"All intervals hold together at {100 * self.confidence:g}% confidence.",
            f"Advantage in {first.name}: {first.advantage}. "
            f"Sum of the gaps: {self.sum_of_gaps.estimate:.3f}.",
        ]
        notes += [
            f"{m.hop.bad_event} happened at the rate {m.bad_event}."
            for m in self.hops
            if m.bad_event
        ]
        checks = [(m.hop.name, m.exact) for m in self.hops]
        checks.append((f"{self.games[-1].name}, b=0 against b=1", self.last_game_ignores_b))
        notes += [f"MISMATCH in {name}: {c.first}." for name, c in checks if c and not c.holds]
        if self.last_game_ignores_b and self.last_game_ignores_b.holds:
            notes.append(f"In {self.games[-1].name} the views for b=0 and b=1 were identical.")
        if hop := self.advantage_disappears_at:
            notes.append(f"The advantage disappears at {hop.name}, which rests on {hop.rests_on}.")
        if self.breaks:
            notes.append(f"At these parameters this adversary breaks: {'; '.join(self.breaks)}.")
        else:
            resolution = max(measure.gap.high for measure in self.hops)
            notes.append(f"No gap above {resolution:.3f}, against this adversary.")
        return notes

    def _fields(self) -> dict[str, Any]:
        hop, last = self.advantage_disappears_at, self.last_game_ignores_b
        return {
            "chain": self.chain.scheme,
            "confidence": self.confidence,
            "trials": self.trials,
            "games": [game.to_json() for game in self.games],
            "hops": [measure.to_json() for measure in self.hops],
            "advantage": self.games[0].advantage.to_json(),
            "sum_of_gaps": self.sum_of_gaps.to_json(),
            "last_game_ignores_b": last and last.to_json(),
            "advantage_disappears_at": hop and hop.name,
            "breaks": self.breaks,
        }


def _exactness(measure: HopMeasure) -> str:
    if measure.exact is None:
        return ""
    if not measure.exact.holds:
        return "MISMATCH"
    return f"identical until {measure.hop.bad_event}" if measure.hop.bad_event else "identical"


def run_chain(
    chain: Chain,
    adversary: Callable[..., Any],
    setting: Setting,
    *,
    trials: int,
    seed: int,
    runner: Runner,
    confidence: float = CONFIDENCE,
) -> HybridsResult:
    check_confidence(confidence)
    player, setting = Player.of(adversary), attrs.evolve(setting, scheme=chain.scheme)
    experiment = describe("hybrids", player, setting, seed, hops=[hop.name for hop in chain.hops])
    label = f"{chain.scheme} hybrids: {player}"
    tally = runner.tally(ChainTrial(chain, player, setting, seed), trials, label, experiment)
    return HybridsResult(
        chain=chain,
        adversary=player,
        setting=setting,
        confidence=confidence,
        tally=tally,
        seed=seed,
        partial=tally.partial,
    )
