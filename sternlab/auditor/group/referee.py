"""Turns evidence into a win, where an adversary can use it under the referee on fresh trials."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import attrs
from scipy.special import bdtrc

from games.engine.play import play
from games.group.catalogue import GAMES
from schemes.errors import Stop
from sternlab.auditor.group.subject import Group, Subject
from sternlab.auditor.probe import Effort, Finding

TRIALS = 48


def at_least(successes: int, trials: int, chance: float) -> float:
    """The probability of so many successes."""
    return float(bdtrc(successes - 1, trials, chance))


def played(
    finding: Finding,
    adversary: Callable[[Any], Any],
    subject: Subject,
    effort: Effort,
    *,
    luck: float = 0.5,
    trials: int = TRIALS,
    group: Group | None = None,
) -> Finding:
    """The finding as a win if the adversary beats `luck`, its chance against a sound scheme.

    Otherwise it stays the broken premise that it is. Keys are fresh unless `group` is given.
    """
    wins = 0
    for _ in range(trials):
        tape = effort.tape.fork()
        game: Any = GAMES[finding.game]
        if group is not None:
            game = type(game.__name__, (game,), {"keygen": lambda self, tape: group})
        try:
            wins += play(game, adversary, tape, subject.setting).won
        except Stop:
            continue
    if at_least(wins, trials, luck) > effort.alpha:
        return finding
    summary = f"{finding.summary} That won {wins} of {trials} fresh games."
    evidence = {**finding.evidence, "wins": wins, "trials": trials}
    return attrs.evolve(finding, kind="win", summary=summary, evidence=evidence)


def premise(game: str, summary: str, **evidence: Any) -> Finding:
    named = {name.replace("_", " "): value for name, value in evidence.items()}
    return Finding(game, summary, named, "premise")
