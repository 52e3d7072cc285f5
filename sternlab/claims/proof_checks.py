"""Checks on what a chain of hybrids or a reduction reports."""

from __future__ import annotations

import attrs

from games.engine.intervals import clopper_pearson
from games.engine.measure import HopMeasure, HybridsResult, run_chain
from games.engine.running.tally import Tally
from games.group.chains import CHAINS
from games.group.forger_to_solver import Outcome
from games.group.setting import Setting
from games.group.wrong import WRONG_HOPS
from sternlab.claims.calls import Call
from sternlab.claims.model import ALPHA, Check, Finding, Lab, Refutable
from sternlab.claims.rates import chance_of
from sternlab.commands.invocation import find_adversary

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
            summary += f"; {measure.hop.bad_event} {'fires' if fires else 'is silent'}"
        return Finding(measure.distinguished and fires, summary, _commands(result))

    @property
    def steps(self) -> list[tuple[str, str]]:
        hop = CHAINS[self.call.subject].hop_into(self.game)
        fires = f", and {hop.bad_event} fires" if hop.bad_event else ""
        return [(str(self.call), f"{hop.name} ({hop.rests_on}) is distinguished{fires}")]

    @property
    def error(self) -> float:
        chain = CHAINS[self.call.subject]
        chain = chain.only(self.call.hop) if self.call.hop else chain
        name, trials = chain.hop_into(self.game).name, self.call.trials

        def unnoticed(changes: int) -> bool:
            tally = Tally(trials)
            tally.counts[f"{name}/1/only first"] = changes
            player, _, _ = find_adversary("guess", "cpa-anonymity", "cpa", None)
            result = HybridsResult(
                chain=chain,
                adversary=player,
                setting=Setting(),
                confidence=0.99,
                tally=tally,
                seed=0,
            )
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
        if not result.exact_checks_hold:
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
        hops = 1 if self.call.hop else len(CHAINS[self.call.subject].hops)
        return 2 * hops * ALPHA / 10


@attrs.frozen
class WrongHop:
    """The explorer against a deliberately wrong version of an exact hop."""

    name: str
    trials: int = 24

    def perform(self, lab: Lab) -> HybridsResult:
        chain = WRONG_HOPS[self.name]
        player, _, _ = find_adversary("explorer", f"{chain.scheme}-anonymity", chain.scheme, None)
        how = {"trials": lab.trials(self.trials), "seed": lab.seed}
        return run_chain(chain, player, Setting(), runner=lab.runner, **how)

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
        if not exact.holds:
            summary = f"{exact.mismatches}/{2 * result.trials} pairs of views differ"
        return Finding(exact.holds, summary, _commands(result))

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
