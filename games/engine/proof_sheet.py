"""A measured proof in words."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from games.engine.comparison import SHARED
from games.engine.results import Sheet

if TYPE_CHECKING:
    from games.engine.proof_result import HopMeasure, HybridsResult


def proof_sheet(result: HybridsResult) -> Sheet:
    bits = (0, 1) if any(result.reads_b(game.name) for game in result.games) else (0,)
    outcome = "wins" if result.is_search else "says 1"
    into = {measure.hop.names[1]: measure for measure in result.hops}
    rows = []
    for game in result.games:
        row = [game.name, *(f"{game.outputs_one[b].estimate:.3f}" for b in bits)]
        measure = into.get(game.name)
        rows.append([*row, *(_hop_cells(measure) if measure else ["", "", ""])])
    rates = ["b=0", "b=1"] if len(bits) == 2 else [outcome]
    columns = ["game", *rates, "gap from the game above", "rests on", "views"]
    title = (
        f"The hybrids of {result.chain}: {result.players}\n"
        f"How often the adversary {outcome} in each game, over {result.trials} trials"
    )
    notes = [*_key(result), "", *_bound(result), "", *_conclusions(result)]
    return Sheet(title, columns, rows, notes)


def _hop_cells(measure: HopMeasure) -> list[str]:
    views, hop = measure.views, measure.hop
    gap = f"{measure.gap} *" if measure.distinguished else str(measure.gap)
    if views is None:
        return [gap, hop.rests_on, "not compared"]
    verdict = "REFUTED" if measure.refutation else views.verdict
    if verdict == "identical" and hop.until:
        verdict = f"same until {hop.until}"
    elif verdict == "identical" and hop.reduction:
        verdict = f"{hop.reduction.__name__} gives both"
    elif verdict == "identical":
        gap = "none in any trial"
    return [gap, hop.rests_on, verdict]


def _key(result: HybridsResult) -> Iterator[str]:
    together = f"hold together at {100 * result.confidence:g}% confidence"
    yield f"A gap is the change in that rate. The [intervals] {together}."
    if any(measure.distinguished for measure in result.hops):
        yield "* marks a hop that this adversary notices."
    compared = [m for m in result.hops if m.views and not m.refutation]
    if any(m.views and m.views.method == SHARED for m in compared):
        yield "A view is all that the adversary is told. Views were compared on shared coins."
    for measure in compared:
        if measure.views and measure.views.first:
            yield f"{measure.hop.name}: {measure.views.evidence}"
    if coupled := [m.hop.name for m in compared if m.hop.coupled]:
        yield f"The change of coins that lines up {', '.join(coupled)} is taken on trust."
    for hop in (m.hop for m in result.hops if m.hop.until):
        meaning = getattr(hop.after, "events", {})
        if isinstance(meaning, dict) and hop.until in meaning:
            yield f"{hop.until} is the event that {meaning[hop.until]}."
    last, name = result.last_game_ignores_b, result.games[-1].name
    if last and not last.first and result.reads_b(result.games[0].name):
        yield f"In {name} the views for b=0 and b=1 were identical."
    elif last and last.first and last.holds:
        yield f"{name}, b=0 against b=1: {last.evidence}"


def _bound(result: HybridsResult) -> Iterator[str]:
    bound = result.bound
    terms = [bound.left, *bound.terms]
    yield "The bound that the proof derives, each term beside what was measured:"
    symbols, meanings = max(len(t.symbol) for t in terms), max(len(t.meaning) for t in terms)
    for sign, term in zip([" ", "≤", *"+" * len(terms)], terms, strict=False):
        stated = "" if term.stated is None else f"  stated: {term.stated:.3g}"
        yield f"{sign} {term.symbol:{symbols}}  {term.meaning:{meanings}}  {term.measured}{stated}"
    if not bound.terms:
        yield "≤ 0, as no hop costs anything"
    if any(measure.hop.assumes for measure in result.hops):
        yield "ε[X] is the gap that breaking the assumption X opens."
    if not result.is_search and result.reads_b(result.games[0].name):
        yield "An advantage is at most ½ and a gap at most 1, so a gap can be twice an advantage."


def _conclusions(result: HybridsResult) -> Iterator[str]:
    for name, why in result.refutations.items():
        yield f"REFUTED: {name}. {why}"
    if result.refutations:
        return
    if hop := result.advantage_disappears_at:
        yield f"The advantage disappears at {hop.name}, which rests on {hop.rests_on}."
    noticed = [measure for measure in result.hops if measure.distinguished]
    if broken := dict.fromkeys(m.hop.rests_on for m in noticed if m.bound is None):
        yield f"At these parameters this adversary breaks: {'; '.join(broken)}."
    resolution = max(measure.gap.high for measure in result.hops)
    if noticed:
        yield "No hop was refuted: the bound allows for each gap that this adversary opens."
    elif resolution > 0.9:
        yield "No hop was refuted. These trials are too few to measure the gaps: add --trials."
    else:
        yield f"No hop was refuted, and no gap is above {resolution:.3f}, against this adversary."
