"""Checks on what a chain of hybrids or a reduction reports."""

from __future__ import annotations

import attrs

from adversaries.anonymity import explorer
from games.engine.experiment import Experiment
from games.engine.hybrids import run_proof
from games.engine.intervals import clopper_pearson
from games.engine.players import Player
from games.engine.proof_result import HopMeasure, HybridsResult
from games.engine.running.tally import Tally
from games.group.catalogue import PROOFS
from games.group.reduction_f import Outcome
from games.group.setting import Setting
from games.group.wrong import WRONG_HOPS
from sternlab.claims.calls import Call
from sternlab.claims.model import ALPHA, Check, Finding, Lab, Refutable
from sternlab.claims.rates import chance_of

TOY_SLACK = 0.02
"""How often toy sizes alone may change an output: under 1% of random `toy` words decode."""


def _measure(result: HybridsResult, game: str) -> HopMeasure:
    return next(measure for measure in result.hops if measure.hop.after.__name__ == game)


def _commands(result: HybridsResult) -> tuple[str, ...]:
    return (result.command,) if result.command else ()


@attrs.frozen
class Opens(Check):
    """The hop into `game` is distinguished, and its bad event, if it has one, fires."""

    call: Call
    game: str
    gap: float = 1 - TOY_SLACK
    """A lower bound, by theory."""

    def __call__(self, lab: Lab) -> Finding:
        result = lab(self.call)
        measure = _measure(result, self.game)
        fires = measure.bad_event is None or measure.bad_event.low > 0
        summary = f"{self.call.adversary}: gap {measure.gap.estimate:.2f} at {self.game}"
        if measure.bad_event:
            summary += f"; {measure.hop.until} {'fires' if fires else 'is silent'}"
        return Finding(measure.distinguished and fires, summary, _commands(result))

    @property
    def steps(self) -> list[tuple[str, str]]:
        hop = PROOFS[self.call.subject].hop_into(self.game)
        fires = f", and {hop.until} fires" if hop.until else ""
        return [(str(self.call), f"{hop.name} ({hop.rests_on}) is distinguished{fires}")]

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

    def __call__(self, lab: Lab) -> Finding:
        result = lab(self.call)
        watched = [m for m in result.hops if m.hop.after.__name__ not in self.apart_from]
        for measure in watched:
            for b in (0, 1):
                changes = sum(result.tally.starting_with(f"{measure.hop.name}/{b}/only").values())
                if clopper_pearson(changes, result.trials, ALPHA / 10).low > TOY_SLACK:
                    summary = f"{measure.hop.name} moves {changes}/{result.trials}"
                    return Finding(False, summary, _commands(result))
        compared = [result.last_game_ignores_b, *(measure.exact for measure in result.hops)]
        if any(views.mismatches for views in compared if views):
            return Finding(False, "views mismatch", _commands(result))
        resolution = max(measure.gap.high for measure in watched)
        summary = f"{'others under' if self.apart_from else 'no gap above'} {resolution:.2f}"
        return Finding(True, summary, _commands(result))

    @property
    def steps(self) -> list[tuple[str, str]]:
        but = f" but into {' and '.join(self.apart_from)}" if self.apart_from else ""
        expected = f"no hop{but} changes the output significantly more often than {TOY_SLACK:.0%}"
        return [(str(self.call), expected)]

    @property
    def error(self) -> float:
        hops = 1 if self.call.hop else len(PROOFS[self.call.subject].hops)
        return 2 * hops * ALPHA / 10


@attrs.frozen
class WrongHop:
    """The explorer against a deliberately wrong version of an exact hop."""

    name: str
    trials: int = 24

    def perform(self, lab: Lab) -> HybridsResult:
        scheme, player = self.name.partition("/")[0], Player(explorer, "explorer")
        how = {"trials": lab.trials(self.trials), "seed": lab.seed}
        run = Experiment(player, Setting(scheme), runner=lab.runner, **how)
        return run_proof(WRONG_HOPS[self.name], run, scheme)

    def __str__(self) -> str:
        return f"a wrong hop: {WRONG_HOPS[self.name].hops[0].justification.rstrip('.')}"


@attrs.frozen
class Identical(Refutable):
    """The views that the proof calls identical are, in the hop into `game` or the only one."""

    source: Call | WrongHop
    game: str | None = None

    def __call__(self, lab: Lab) -> Finding:
        result = lab(self.source)
        exact = (_measure(result, self.game) if self.game else result.hops[0]).exact
        assert exact is not None
        summary = f"exact: {2 * result.trials} pairs of views agree"
        if exact.mismatches:
            summary = f"{exact.mismatches}/{2 * result.trials} pairs of views differ"
        return Finding(not exact.mismatches, summary, _commands(result))

    @property
    def steps(self) -> list[tuple[str, str]]:
        return [(str(self.source), "the views on both sides are identical, trial by trial")]

    @property
    def error(self) -> float:
        return 0.0

    @property
    def miss(self) -> float:
        return 2.0**-self.source.trials  # Each wrong hop shows in half of the trials or more.


@attrs.frozen
class Aborts(Check):
    """F solves nothing, and `outcome` stops it when it has guessed the victim, but not always."""

    call: Call
    outcome: Outcome

    def __call__(self, lab: Lab) -> Finding:
        result = lab(self.call)
        count = result.tally[self.outcome.name]
        cause = self.outcome.name.lower().replace("_", " ")
        summary = f"F solves {result.successes}; {count}× {cause}"
        return Finding(result.successes == 0 < count < result.trials, summary, _commands(result))

    @property
    def steps(self) -> list[tuple[str, str]]:
        return [(str(self.call), f"F solves nothing, since {self.outcome.value}")]

    @property
    def error(self) -> float:
        guessed = 1 / (self.call.members or 4)
        return (1 - 0.99 * guessed) ** self.call.trials + (1.01 * guessed) ** self.call.trials
