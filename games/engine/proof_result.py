"""What was measured along a proof: the gap of every hop, its checks, and the derived bound."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import attrs

from games.engine import plots
from games.engine.bound import Bound, Term, advantage_in, gap_between, term_of, winning
from games.engine.comparison import Comparison
from games.engine.game import is_search
from games.engine.intervals import Interval, clopper_pearson, largest, paired_difference
from games.engine.proof import Hop, games_of
from games.engine.proof_sheet import proof_sheet
from games.engine.proof_trial import ENDS
from games.engine.results import Sheet, TallyResult
from games.engine.stage import LAST

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@attrs.frozen
class GameMeasure:
    name: str
    outputs_one: tuple[Interval, Interval]
    """Pr[A outputs 1], or in a search game Pr[A wins], for b = 0 and for b = 1."""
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
    bound: float | None
    """The hop's bound on its event. If that is a function, its largest value in any trial."""
    exact: Comparison | None
    reduction: Comparison | None

    @property
    def distinguished(self) -> bool:
        return self.gap.low > 0

    @property
    def views(self) -> Comparison | None:
        return self.exact or self.reduction

    @property
    def refutation(self) -> str | None:
        """Why the hop is wrong, if it was seen to be. A gap on an assumption is no such reason."""
        views, event = self.views, self.bad_event
        if views and not views.holds:
            blame = "Its reduction does not give the game's view. " if self.reduction else ""
            excuse = f" The event {self.hop.until} did not happen there." if event else ""
            if self.exact and not event and self.distinguished:
                excuse = f" The adversary tells the games apart, with the gap {self.gap}."
            return blame + views.evidence + excuse
        if event and self.bound is not None and event.low > self.bound:
            return (
                f"{self.hop.until} happens at the rate {event}, above its bound {self.bound:.3g}."
            )
        if self.exact and self.gap.low > (event.high if event else 0):
            gap = f"The adversary tells the games apart, with the gap {self.gap}."
            if not self.exact.first:
                return f"{gap} It saw equal values, so it goes by their types or by something else."
            return f"On shared coins the views first differ in {self.exact.first}. {gap}"
        return None

    def to_json(self) -> dict[str, Any]:
        bad = self.bad_event and {
            "name": self.hop.until,
            "rate": self.bad_event.to_json(),
            "bound": self.bound,
        }
        return {
            **self.hop.to_json(),
            "gap": self.gap.to_json(),
            "distinguished": self.distinguished,
            "bad_event": bad,
            "exact": self.exact and self.exact.to_json(),
            "reduction": self.reduction and self.reduction.to_json(),
            "refuted": self.refutation is not None,
            "refutation": self.refutation,
        }


@attrs.frozen(kw_only=True, slots=False, repr=False)
class HybridsResult(TallyResult):
    """`confidence` is that all the intervals hold together."""

    chain: str
    played: tuple[Hop, ...]
    claims_to_hide_b: bool = False
    comparisons: Mapping[str, Comparison] = attrs.Factory(dict)

    @cached_property
    def games(self) -> list[GameMeasure]:
        measures = []
        for name in games_of(self.played):
            ones = self._rate(f"{name}/0/one"), self._rate(f"{name}/1/one")
            advantage = largest(*ones) if self.is_search else abs(self._difference(name)) * 0.5
            measures.append(GameMeasure(name, ones, advantage))
        return measures

    @cached_property
    def hops(self) -> list[HopMeasure]:
        return [self._measure(hop) for hop in self.played]

    @property
    def is_search(self) -> bool:
        return is_search(self.played[0].before)

    def reads_b(self, game: str) -> bool:
        return not self.trials or self.tally[f"{game}/ignores b"] < self.trials

    @property
    def last_game_ignores_b(self) -> Comparison | None:
        return self.comparisons.get(LAST)

    @property
    def refutations(self) -> dict[str, str]:
        """What was seen to be wrong, by hop."""
        found = {m.hop.name: m.refutation for m in self.hops if m.refutation}
        last, game = self.last_game_ignores_b, self.games[-1]
        if last and self.claims_to_hide_b:
            if not last.holds:
                found[f"{game.name} hiding b"] = last.evidence
            elif game.advantage.low > 0:
                found[f"{game.name} hiding b"] = f"The advantage there is {game.advantage}."
        return found

    @property
    def exact_checks_hold(self) -> bool:
        """Whether nothing was refuted."""
        return not self.refutations

    @property
    def sum_of_gaps(self) -> Interval:
        return Interval(*map(sum, zip(*(attrs.astuple(m.gap) for m in self.hops), strict=True)))

    @property
    def bound(self) -> Bound:
        first, last = self.games[0], self.games[-1]
        terms = []
        for m in self.hops:
            if term := term_of(m.hop):
                terms.append(attrs.evolve(term, measured=m.bad_event or m.gap, stated=m.bound))
        if not (self.is_search or self.reads_b(first.name)):
            ends = self._gap(ENDS)
            return Bound(attrs.evolve(gap_between(first.name, last.name), measured=ends), terms)

        def standing(game: GameMeasure) -> Term:
            term = winning(game.name) if self.is_search else advantage_in(game.name)
            return attrs.evolve(term, measured=game.advantage)

        hidden = self.last_game_ignores_b
        if not (self.claims_to_hide_b and hidden and hidden.holds and last.advantage.low == 0):
            terms.append(standing(last))
        return Bound(standing(first), terms)

    @property
    def advantage_disappears_at(self) -> Hop | None:
        """The last distinguished hop that leads from a game with an advantage to one without."""
        wins = {game.name: game.advantage.low > 0 for game in self.games}
        for measure in reversed(self.hops):
            before, after = measure.hop.names
            if measure.distinguished and wins[before] and not wins[after]:
                return measure.hop
        return None

    @property
    def breaks(self) -> list[str]:
        return list(dict.fromkeys(m.hop.rests_on for m in self.hops if m.distinguished))

    def _measure(self, hop: Hop) -> HopMeasure:
        bad, bound, views = None, None, self.comparisons.get(hop.name)
        if hop.until:
            bad = largest(*(self._rate(f"{hop.name}/{b}/bad") for b in (0, 1)))
        if callable(hop.bound):
            bound = max(map(float, self.tally.starting_with(f"{hop.name}/bound/")), default=None)
        elif hop.bound is not None:
            bound = hop.bound_in(None)
        exact, reduction = (None, views) if hop.assumes else (views, None)
        return HopMeasure(hop, self._gap(hop.name), bad, bound, exact, reduction)

    @cached_property
    def _alpha(self) -> float:
        """Three intervals for each game, and for each b a gap and perhaps a bad event."""
        per_hop = sum(4 if hop.until else 2 for hop in self.played)
        return (1 - self.confidence) / (3 * len(games_of(self.played)) + per_hop)

    def _rate(self, event: str) -> Interval:
        return clopper_pearson(self.tally[event], self.trials, self._alpha)

    def _difference(self, name: str) -> Interval:
        only = self.tally[f"{name}/only first"], self.tally[f"{name}/only second"]
        return paired_difference(*only, self.trials, self._alpha)

    def _gap(self, name: str) -> Interval:
        return largest(*(abs(self._difference(f"{name}/{b}")) for b in (0, 1)))

    def figure(self) -> Figure:
        curves = {f"b = {b}": [game.outputs_one[b] for game in self.games] for b in (0, 1)}
        if not any(self.reads_b(game.name) for game in self.games):
            curves = {"measured": curves["b = 0"]}
        return plots.curves(
            f"The hybrids of {self.chain}: {self.adversary}",
            ("", "Pr[A wins]" if self.is_search else "Pr[A outputs 1]"),
            [game.name for game in self.games],
            curves,
            distinguished=[measure.hop.names for measure in self.hops if measure.distinguished],
        )

    def _sheet(self) -> Sheet:
        return proof_sheet(self)

    def _fields(self) -> dict[str, Any]:
        hop, last = self.advantage_disappears_at, self.last_game_ignores_b
        return {
            "chain": self.chain,
            "games": [game.to_json() for game in self.games],
            "hops": [measure.to_json() for measure in self.hops],
            "advantage": self.games[0].advantage.to_json(),
            "sum_of_gaps": self.sum_of_gaps.to_json(),
            "last_game_ignores_b": last and last.to_json(),
            "advantage_disappears_at": hop and hop.name,
            "breaks": self.breaks,
            "bound": self.bound.to_json(),
            "refuted": list(self.refutations),
        }
