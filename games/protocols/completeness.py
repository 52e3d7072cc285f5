"""Completeness: the verifier accepts the honest prover."""

from typing import Any

from games.protocols.subject import Subject
from schemes.tape import Tape


def completeness(subject: Subject, tape: Tape, trials: int) -> tuple[str, dict[str, Any]]:
    challenges = subject.distinct_challenges(trials, tape, ends=True)
    for trial in range(trials):
        coins = tape.child(trial)
        instance = subject.instance(coins)
        transcript = subject.prove(instance, challenges[trial % len(challenges)], coins)
        subject.require_accepted(instance, transcript, "honest prover")
    which = f"{'all ' * (len(challenges) == subject.size)}{len(challenges)} challenges"
    summary = f"All {trials} honest runs were accepted, on fresh instances and {which}."
    return summary, {"trials": trials, "challenges": len(challenges)}
