"""The audit of a `Proof`: made-up adversaries try to refute each of its hops."""

from __future__ import annotations

from functools import partial

from adversaries.generic.numbers import is_prime
from games.engine.game import Game, is_search
from games.engine.parameters import Parameters
from games.engine.proof import Hop, Proof
from games.engine.stage import Pair, both_bits_of, pairs_of
from schemes.tape import Tape
from sternlab.auditor.pace import Pace, seconds, share
from sternlab.auditor.probe import Effort, Probe, Report
from sternlab.auditor.proofs import bounds, views
from sternlab.auditor.proofs.playing import Stage, legally
from sternlab.auditor.proofs.writing import Writer

USUAL_CALL = 0.0003
"""Seconds. The counts are halved for each doubling of it."""


def probes(proof: Proof, parameters: Parameters) -> list[Probe]:
    found = []
    for hop in proof.hops:
        name, pairs = f"hop/{hop.names[1]}", list(pairs_of(hop))
        calls = views.SHARED_CALLS + views.SAMPLED_CALLS * (
            0 if hop.until else 2 if hop.assumes else 1
        )
        run = partial(_compare, hop.name, pairs, parameters) if pairs else partial(_assumed, hop)
        found.append(Probe(name, hop.name, _claim(hop), run, calls if pairs else 1))
        if hop.bound is not None:
            purpose = f"The event {hop.until} is no more likely than its bound."
            run, calls = partial(_exceed, hop, pairs, parameters), 5 * bounds.SEARCH_CALLS
            if not callable(hop.bound):
                run, calls = partial(_for_one_adversary, hop), 1
            found.append(Probe(f"bound/{hop.names[1]}", hop.name, purpose, run, calls))
    name, last = list(proof.games.items())[-1]
    if proof.hides_b and not is_search(last):
        run = partial(_compare, f"{name} hiding b", [both_bits_of(last)], parameters)
        calls = views.SHARED_CALLS + views.SAMPLED_CALLS
        found.append(Probe("hides-b", f"{name} hiding b", "The view ignores b.", run, calls))
    return found


def pace_of(proof: Proof, parameters: Parameters) -> Pace:
    pair = both_bits_of(proof.hops[0].before)
    writer, stage = _tools([pair], parameters)
    play = partial(stage.play, pair.first, tape=Tape(0))
    script, _ = legally(play, writer.random(4, Tape(0)))
    return Pace(share(seconds(lambda: play(script)) / (len(script) + 2), USUAL_CALL))


def _claim(hop: Hop) -> str:
    if hop.until:
        return f"The games are identical until the event {hop.until}."
    return "The reduction gives both views." if hop.assumes else "The views have one distribution."


def _tools(pairs: list[Pair], parameters: Parameters) -> tuple[Writer, Stage]:
    games: list[type[Game]] = [pair.first.game for pair in pairs]
    games += [game for pair in pairs for game in (pair.second.game, pair.second.problem) if game]
    writer = Writer(games[0], games, parameters)
    primes = [n for n in writer.constants if type(n) is int and n > 10 and is_prime(n)]
    return writer, Stage(parameters, sorted(primes)[-3:])


def _compare(name: str, pairs: list[Pair], parameters: Parameters, effort: Effort) -> Report:
    return views.Search(name, pairs, *_tools(pairs, parameters)).run(effort)


def _exceed(hop: Hop, pairs: list[Pair], parameters: Parameters, effort: Effort) -> Report:
    return bounds.exceed(hop, pairs, *_tools(pairs, parameters), effort)


def _for_one_adversary(hop: Hop, effort: Effort) -> Report:
    return Report(
        "NOT TESTED: a plain number speaks of one adversary. If it holds for all, write "
        f"bound=lambda game: {hop.bound}"
    )


def _assumed(hop: Hop, effort: Effort) -> Report:
    return Report(f"Nothing. It assumes {hop.assumption}, and gives no reduction to check.")
