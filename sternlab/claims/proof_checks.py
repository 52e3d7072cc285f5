"""Checks on what a chain of hybrids or a reduction reports."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import attrs

from adversaries.anonymity import explorer
from games.engine.experiment import Experiment
from games.engine.intervals import clopper_pearson
from games.engine.proof_result import HopMeasure, HybridsResult
from games.engine.proof_trial import Plays
from games.engine.running.tally import Tally
from games.engine.stage import Pair
from games.group.catalogue import PROOFS
from games.group.reduction_f import Outcome
from games.group.setting import Setting
from sternlab.claims.calls import Call
from sternlab.claims.model import ALPHA, Check, Count, Fact, Lab, Reading
from sternlab.claims.rates import chance_of

TOY_SLACK = 0.02
"""How often toy sizes alone may change an output: under 1% of random `toy` words decode."""


def _measure(result: HybridsResult, game: str) -> HopMeasure:
    return next(measure for measure in result.hops if measure.hop.after.__name__ == game)


def _commands(result: HybridsResult) -> tuple[str, ...]:
    return (result.command,) if result.command else ()


def _changes(result: HybridsResult, measure: HopMeasure) -> int:
    """In how many trials the hop changed the output, for the b where that is more."""
    prefixes = (f"{measure.hop.name}/{b}/only" for b in (0, 1))
    return max(sum(result.tally.starting_with(prefix).values()) for prefix in prefixes)


def _moves(call: Call, hop: str, count: Count) -> str:
    often = f"{count.events} of {count.trials} trials"
    return f"{hop} changes the output of {call.adversary} in {often} ({call.setting})"


@attrs.frozen
class Opens(Check):
    """The hop into `game` is distinguished, and its bad event, if it has one, fires."""

    call: Call
    game: str
    gap: float = 1 - TOY_SLACK
    """A lower bound, by theory."""

    def __call__(self, lab: Lab) -> Reading:
        result = lab(self.call)
        measure = _measure(result, self.game)
        fires = measure.bad_event is None or measure.bad_event.low > 0
        count = Count(_changes(result, measure), result.trials)
        summary = f"{_moves(self.call, measure.hop.name, count)}: gap {measure.gap.estimate:.2f}"
        if measure.bad_event:
            summary += f", and {measure.hop.until} {'happens' if fires else 'never happens'}"
        return Reading(measure.distinguished and fires, summary, count, _commands(result))

    @property
    def steps(self) -> list[tuple[str, str]]:
        hop = PROOFS[self.call.subject].hop_into(self.game)
        fires = f", and the event {hop.until} happens" if hop.until else ""
        return [(str(self.call), f"the adversary notices {hop.name} ({hop.rests_on}){fires}")]

    @property
    def error(self) -> float:
        proof, trials = PROOFS[self.call.subject], self.call.trials
        played = (proof.hop_into(self.call.hop),) if self.call.hop else proof.hops
        run = Experiment(explorer, trials=trials, seed=0)

        def unnoticed(changes: int) -> bool:
            tally = Tally(trials)
            tally.counts[f"{proof.hop_into(self.game).name}/1/only first"] = changes
            result = HybridsResult(chain="", played=played, **run.outcome(tally))
            return not _measure(result, self.game).distinguished

        return chance_of(unnoticed, trials, self.gap)


@attrs.frozen
class Quiet(Check):
    """In every hop of the call but those into `apart_from`, no change of output is significant."""

    call: Call
    apart_from: tuple[str, ...] = ()

    def __call__(self, lab: Lab) -> Reading:
        result = lab(self.call)
        watched = [m for m in result.hops if m.hop.after.__name__ not in self.apart_from]
        loudest = max(watched, key=lambda measure: _changes(result, measure))
        count = Count(_changes(result, loudest), result.trials)
        summary = _moves(self.call, loudest.hop.name, count)
        if clopper_pearson(count.events, count.trials, ALPHA / 10).low > TOY_SLACK:
            return Reading(False, summary, count, _commands(result))
        compared = [result.last_game_ignores_b, *(measure.views for measure in result.hops)]
        if differing := sum(views.mismatches for views in compared if views):
            summary = f"{differing} views that should be equal differ ({self.call.setting})"
            return Reading(False, summary, count, _commands(result))
        resolution = f"gap above {max(measure.gap.high for measure in watched):.2f}"
        summary = (
            f"no other hop has a {resolution}" if self.apart_from else f"{summary}: no {resolution}"
        )
        return Reading(True, summary, count, _commands(result))

    @property
    def steps(self) -> list[tuple[str, str]]:
        which = "no other hop" if self.apart_from else "nothing"
        expected = f"the adversary notices {which}, beyond a slack of {TOY_SLACK:.0%} for toy sizes"
        return [(str(self.call), expected)]

    @property
    def error(self) -> float:
        hops = 1 if self.call.hop else len(PROOFS[self.call.subject].hops)
        return 2 * hops * ALPHA / 10


@attrs.frozen
class Identical(Check):
    """The views that the proof calls identical are, in the call's only hop."""

    call: Call

    def __call__(self, lab: Lab) -> Reading:
        result = lab(self.call)
        (measure,), pairs = result.hops, 2 * result.trials
        count = Count(pairs - measure.exact.mismatches, pairs)
        summary = _equal_views(count, self.call.setting)
        return Reading(count.events == pairs, summary, count, _commands(result))

    @property
    def steps(self) -> list[tuple[str, str]]:
        return [(str(self.call), "the adversary sees the same on both sides, trial by trial")]

    @property
    def error(self) -> float:
        return 0.0


def _equal_views(count: Count, where: str) -> str:
    return f"{count.events} of {count.trials} pairs of views are equal, byte for byte ({where})"


def same_views(
    what: str,
    pairs: Callable[[], Iterable[tuple[Setting, list[Pair]]]],
    trials: int,
    chance: float = 0.0,
) -> Fact:
    """The explorer's views, in each of the pairs. It stops after a trial in which some differ."""

    def compute(lab: Lab) -> Reading:
        count = Count()
        for number in range(lab.trials(trials)):
            for setting, compared in pairs():
                run = Experiment(explorer, setting, trials=1, seed=lab.seed)
                wrong = len(Plays(run, number).mismatches(compared))
                count += Count(len(compared) - wrong, len(compared))
            if count.events < count.trials:
                break
        return Reading(count.events == count.trials, _equal_views(count, f"{what}, at toy"), count)

    runs = f"an adversary that uses every oracle, against {what}"
    expected, otherwise = "it sees the same on both sides", "it sees a difference"
    return Fact(runs, expected, compute, chance, otherwise=otherwise, slow=True)


@attrs.frozen
class Aborts(Check):
    """F solves nothing, and `outcome` stops it when it has guessed the victim, but not always."""

    call: Call
    outcome: Outcome

    def __call__(self, lab: Lab) -> Reading:
        result = lab(self.call)
        aborts, solved = result.tally[self.outcome.name], Count(result.successes, result.trials)
        summary = f"{solved.events} of {solved.trials} {self.call.counted}"
        summary += f", and in {aborts} {self.outcome.value}"
        holds = result.successes == 0 < aborts < result.trials
        return Reading(holds, summary, solved, _commands(result))

    @property
    def steps(self) -> list[tuple[str, str]]:
        return [(str(self.call), f"F solves nothing, since {self.outcome.value}")]

    @property
    def error(self) -> float:
        guessed = 1 / (self.call.members or 4)
        return (1 - 0.99 * guessed) ** self.call.trials + (1.01 * guessed) ** self.call.trials
