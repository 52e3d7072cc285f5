"""Generic attacks as probes. Each is played under the referee, and only a win there counts."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import Any

from adversaries.generic.attacks import Distinguisher, Forger, Forgery, Search, first_valid
from adversaries.generic.oracles import Oracles
from games.engine.coins import Coins
from games.engine.parameters import Parameters
from games.engine.play import Play, Table
from games.standard import GAMES
from schemes.tape import Tape
from sternlab.auditor.probe import Effort, Finding, Report
from sternlab.auditor.sequential import beats_a_coin
from sternlab.auditor.textbook.subject import Subject

CANDIDATES = 3
"""How many of a search's distinguishers go before the referee. They share its error rate."""
FEWEST_TRIALS, MOST_CALLS = 40, 40_000
"""A distinguisher that is still undecided after both is dropped."""


def forging(forger: Forger, tried: str, subject: Subject, effort: Effort) -> Report:
    """The stronger notion is the easier to break. If it falls, the weaker one is tried too."""
    findings, calls = [], 0
    for game in reversed(subject.games):
        forgery, spent = _forgery(forger, game, subject, effort)
        calls += spent
        if forgery is None:
            break
        forged = {"message": forgery.message, "forged signature": forgery.signature}
        if "message" in forgery.made_from:
            forged = {"forged message": forgery.message, "forged signature": forgery.signature}
        findings = [Finding(game, forgery.how, {**forgery.made_from, **forged})]
    return Report(f"{tried} Oracle calls: {calls}.", findings)


def _forgery(
    forger: Forger, game: str, subject: Subject, effort: Effort
) -> tuple[Forgery | None, int]:
    forgery, calls = None, 0

    def adversary(oracles: Oracles) -> tuple[bytes, bytes]:
        nonlocal forgery, calls
        forgery = first_valid(forger, oracles, strong=game == "suf-cma")
        calls = oracles.calls
        return (forgery.message, forgery.signature) if forgery else (b"", b"")

    won = _play(game, adversary, subject, effort, effort.tape).won
    return forgery if won else None, calls


def distinguishing(
    search: Search, tried: str, game: str, subject: Subject, effort: Effort
) -> Report:
    findings, calls = [], 0

    def searcher(oracles: Oracles) -> int:
        nonlocal calls
        for number, found in enumerate(itertools.islice(search(oracles), CANDIDATES)):
            if finding := _confirmed(found, game, subject, effort, effort.tape.child(number)):
                findings.append(finding)
                break
        calls = oracles.calls
        return 0

    _play(game, searcher, subject, effort, effort.tape.child("search"))
    return Report(f"{tried} Oracle calls: {calls}.", findings)


def _confirmed(
    found: Distinguisher, game: str, subject: Subject, effort: Effort, tape: Tape
) -> Finding | None:
    alpha, calls = effort.alpha / CANDIDATES, 0
    if found.test:
        evidence = {**found.evidence, "confirmed on fresh samples": f"at the level {alpha:.1g}"}
        return Finding(game, found.how, evidence, "premise") if found.test(alpha) else None

    def guesser(oracles: Oracles) -> int:
        nonlocal calls
        guess = found.guess(oracles)
        calls += oracles.calls
        return guess

    def wins(trial: int) -> bool:
        if trial > FEWEST_TRIALS and calls > effort.times(MOST_CALLS):
            return False  # Giving up can only lose.
        return _play(game, guesser, subject, effort, tape.child(trial)).won

    if score := beats_a_coin(wins, alpha):
        return Finding(game, found.how, {**found.evidence, "fresh trials won": score})
    return None


def _play(
    game: str, adversary: Callable[[Oracles], Any], subject: Subject, effort: Effort, tape: Tape
) -> Play:
    parameters = Parameters(changes={"scheme": subject.given}, max_queries=10**9)
    table = Table(GAMES[game], Coins(tape), parameters, record=False)
    return table.play(lambda given: adversary(Oracles(given, effort.scale, subject.longest)))
