"""A proof's reductions against their problems, beside the gaps of the hops that they justify."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

import attrs

from games.engine import plots
from games.engine.coins import trial_tape
from games.engine.comparison import Comparison
from games.engine.experiment import Experiment
from games.engine.hybrids import compare_all
from games.engine.intervals import Interval, largest, paired_difference
from games.engine.proof import Hop
from games.engine.proof_trial import Plays
from games.engine.results import Sheet, TallyResult
from games.engine.stage import pairs_of
from schemes.tape import Tape

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@attrs.frozen
class ReductionMeasure:
    hop: Hop
    advantage: Interval
    """The change in Pr[R outputs 1] between the problem's sides, for the b where it is larger."""
    gap: Interval
    views: Comparison

    def to_json(self) -> dict[str, Any]:
        return {
            **self.hop.to_json(),
            "advantage": self.advantage.to_json(),
            "gap": self.gap.to_json(),
            "exact": self.views.to_json(),
        }


@attrs.frozen(kw_only=True, slots=False, repr=False)
class DecisionalResult(TallyResult):
    problem: str
    played: tuple[Hop, ...]
    comparisons: Mapping[str, Comparison]

    @property
    def hops(self) -> list[ReductionMeasure]:
        return [
            ReductionMeasure(
                hop,
                self._gap(f"{hop.name}/D"),
                self._gap(f"{hop.name}/games"),
                self.comparisons[hop.name],
            )
            for hop in self.played
        ]

    @property
    def exact_checks_hold(self) -> bool:
        return all(views.holds for views in self.comparisons.values())

    def _gap(self, name: str) -> Interval:
        alpha = (1 - self.confidence) / (4 * len(self.played))
        pairs = ((self.tally[f"{name}/{b}/10"], self.tally[f"{name}/{b}/01"]) for b in (0, 1))
        return largest(*(abs(paired_difference(*pair, self.trials, alpha)) for pair in pairs))

    def figure(self) -> Figure:
        measured = {}
        for measure in self.hops:
            measured[f"{measure.hop.name}: the distinguisher's advantage"] = measure.advantage
            measured[f"{measure.hop.name}: the gap of the hop"] = measure.gap
        return plots.rows(f"{self.problem}: {self.adversary}", measured, {})

    def _sheet(self) -> Sheet:
        rows = [
            [m.hop.name, m.hop.rests_on, str(m.advantage), str(m.gap), m.views.verdict]
            for m in self.hops
        ]
        notes = [
            f"Each reduction played {self.trials} instances from either side of its problem. Its "
            "advantage is the difference in how often it says 1, and should equal the hop's gap. "
            f"The [intervals] hold together at {100 * self.confidence:g}% confidence.",
            *(f"{m.hop.name}: {m.views.evidence}" for m in self.hops if m.views.first),
        ]
        columns = ["hop", "rests on", "reduction's advantage", "gap of the hop", "views"]
        return Sheet(f"{self.problem}: reductions built from {self.players}", columns, rows, notes)

    def _fields(self) -> dict[str, Any]:
        return {"problem": self.problem, "hops": [measure.to_json() for measure in self.hops]}


def run_reductions(hops: tuple[Hop, ...], run: Experiment, problem: str) -> DecisionalResult:
    tally = run.tally(problem, partial(_trial, hops, run))
    tally, comparisons = compare_all({h.name: list(pairs_of(h)) for h in hops}, tally, run)
    return DecisionalResult(
        problem=problem, played=hops, comparisons=comparisons, **run.outcome(tally)
    )


def _trial(hops: tuple[Hop, ...], run: Experiment, number: int) -> list[str]:
    plays, events = Plays(run, number), []
    for hop in hops:
        pairs = list(pairs_of(hop))
        events += plays.mismatches(pairs)
        for b in (0, 1):
            answers, outputs = "", ""
            for pair in (pair for pair in pairs if pair.first.b == b):
                tapes = trial_tape(run.seed, number), Tape(run.seed).child("problem", number)
                answers += str(pair.second.as_defined(run.player, run.setting, *tapes).bit)
                outputs += str(plays[pair.first].bit)
            events += [f"{hop.name}/D/{b}/{answers}", f"{hop.name}/games/{b}/{outputs}"]
    return events
