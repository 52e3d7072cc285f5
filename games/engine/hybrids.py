"""A proof against one adversary."""

from types import CodeType

import attrs

from games.engine.comparison import Comparison, compare
from games.engine.experiment import Experiment
from games.engine.game import Game, is_search
from games.engine.proof import Hop, Proof
from games.engine.proof_result import HybridsResult
from games.engine.proof_trial import REDUCTIONS_CHECKED, ProofTrial
from games.engine.running.tally import Tally
from games.engine.stage import LAST, Pair, both_bits_of, pairs_of


def run_proof(
    proof: Proof,
    run: Experiment,
    name: str = "proof",
    *,
    hop: str | None = None,
    reductions: bool = True,
) -> HybridsResult:
    """Plays every hop, or only the `hop` into that game. It checks `reductions` if asked."""
    proof.check()
    hops = proof.hops if hop is None else (proof.hop_into(hop),)
    checks = {h.name: list(pairs_of(h)) for h in hops if reductions or h.assumes is None}
    if hops[-1] is proof.hops[-1] and not is_search(hops[-1].after):
        checks[LAST] = [both_bits_of(hops[-1].after)]
    trial = ProofTrial(run, hops, [pair for pairs in checks.values() for pair in pairs])
    tally = run.tally("hybrids", trial, hops=[h.name for h in hops])
    for h in hops:
        _check_event(h, tally)
        if h.assumes and not tally[REDUCTIONS_CHECKED]:  # A checkpoint may hold trials without.
            checks.pop(h.name, None)
    tally, comparisons = compare_all(checks, tally, run, hides_b=proof.hides_b)
    return HybridsResult(
        chain=name,
        played=hops,
        claims_to_hide_b=proof.hides_b,
        comparisons=comparisons,
        **run.outcome(tally),
    )


def compare_all(
    checks: dict[str, list[Pair]], tally: Tally, run: Experiment, *, hides_b: bool = False
) -> tuple[Tally, dict[str, Comparison]]:
    """An interrupt leaves the tally partial, and the comparisons that differ unsettled."""
    comparisons = {}
    for name, pairs in checks.items():
        if pairs:
            try:
                comparisons[name] = compare(pairs, tally, run, settle=hides_b or name != LAST)
            except KeyboardInterrupt:
                tally = attrs.evolve(tally, partial=True)
                comparisons[name] = compare(pairs, tally, run)
    return tally, comparisons


def _check_event(hop: Hop, tally: Tally) -> None:
    """An event is known if a game looked out for it, or has a line that would."""
    watched = list(tally.starting_with(f"{hop.name}/watched/"))
    if hop.until is None or hop.until in watched or not tally.trials:
        return
    if not any(_may_note(game, hop.until) for game in (hop.before, hop.after)):
        others = f"only {', '.join(map(repr, watched))}" if watched else "none"
        cure = "call self.bad(name, happened) whether it happened or not"
        raise hop.fault(
            f"waits for an unknown event {hop.until!r}: its games note {others} ({cure})"
        )


def _may_note(game: type[Game], event: str) -> bool:
    """Whether code that calls `bad` spells the name, perhaps without the number at its end."""
    codes = [getattr(m, "__code__", None) for base in game.__mro__ for m in vars(base).values()]
    names: list[object] = []
    for code in codes:  # The list grows by the code that is nested in it.
        if isinstance(code, CodeType):
            codes += code.co_consts
            if "bad" in code.co_names:
                names += code.co_consts
    return event in names or event.rstrip("0123456789") in names
