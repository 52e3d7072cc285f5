"""Completeness: the verifier accepts the honest prover, unless the prover aborts."""

from typing import Any

from games.protocols.findings import Refuted
from games.protocols.subject import Subject
from schemes.tape import Tape

ALPHA = 1e-6
RATE_RUNS = 10
"""For each trial, this many runs measure the rate of aborts."""


def completeness(
    subject: Subject, tape: Tape, trials: int, repeats: int = 1
) -> tuple[str, dict[str, Any]]:
    """Each trial has a fresh instance, and `repeats` runs on it."""
    challenges = subject.distinct_places(trials * repeats, tape)
    instances, has_aborted = [], False
    for trial in range(trials):
        coins = tape.child(trial)
        instances.append(instance := subject.instance(coins))
        for i in range(trial * repeats, (trial + 1) * repeats):
            places = challenges[i % len(challenges)]
            if (run := subject.prove(instance, places, coins)).aborted:
                has_aborted, run = True, subject.completed(instance, places, coins)
            subject.require_accepted(instance, run, "honest prover")
    which = f"{'all ' * (len(challenges) == subject.size)}{len(challenges)} challenges"
    summary = f"All {trials * repeats} honest runs were accepted, on fresh instances and {which}."
    details: dict[str, Any] = {"trials": trials, "challenges": len(challenges)}
    if not has_aborted:
        return summary, details
    words, more = _abort_rate(subject, tape.child("aborts"), RATE_RUNS * trials)
    return summary.replace("honest runs", "runs that the prover finished") + words, details | more


def _abort_rate(subject: Subject, tape: Tape, runs: int) -> tuple[str, dict[str, Any]]:
    from scipy.special import bdtrc

    aborts = sum(
        subject.prove(subject.instance(tape), subject.random_places(tape), tape).aborted
        for _ in range(runs)
    )
    words, stated = f"aborted {aborts} of {runs} runs ({aborts / runs:.1%})", subject.abort_rate
    details = {"runs": runs, "aborts": aborts, "abort_rate": aborts / runs}
    if stated is None:
        return f" It {words}; state an abort_rate to have that checked.", details
    if stated == 0 or (aborts and bdtrc(aborts - 1, runs, stated) <= ALPHA):
        raise Refuted(
            f"The honest prover {words}, and its abort_rate is {stated:.3g}. "
            f"A false alarm has probability at most {ALPHA:g}.",
            **details,
        )
    return f" It {words}, which its abort_rate of {stated:.3g} allows.", details
