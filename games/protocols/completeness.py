"""Completeness: the verifier accepts the honest prover, unless the prover aborts."""

from typing import Any

from games.protocols.findings import Refuted
from games.protocols.subject import Subject
from schemes.tape import Tape

ALPHA = 1e-6


def completeness(subject: Subject, tape: Tape, trials: int) -> tuple[str, dict[str, Any]]:
    challenges, has_aborted = subject.distinct_places(trials, tape), False
    for trial in range(trials):
        coins, places = tape.child(trial), challenges[trial % len(challenges)]
        instance = subject.instance(coins)
        if (run := subject.prove(instance, places, coins)).aborted:
            has_aborted, run = True, subject.completed(instance, places, coins)
        subject.require_accepted(instance, run, "honest prover")
    which = f"{'all ' * (len(challenges) == subject.size)}{len(challenges)} challenges"
    runs = "runs that the prover finished" if has_aborted else "honest runs"
    summary = f"All {trials} {runs} were accepted, on fresh instances and {which}."
    details: dict[str, Any] = {"trials": trials, "challenges": len(challenges)}
    if not has_aborted:
        return summary, details
    words, more = _abort_rate(subject, tape.child("aborts"), trials)
    return summary + words, details | more


def _abort_rate(subject: Subject, tape: Tape, runs: int) -> tuple[str, dict[str, Any]]:
    from scipy.special import bdtrc

    aborts = sum(
        subject.prove(subject.instance(tape), subject.random_places(tape), tape).aborted
        for _ in range(runs)
    )
    words, stated = f"aborted {aborts} of {runs} runs ({aborts / runs:.1%})", subject.abort_rate
    details: dict[str, Any] = {"runs": runs, "aborts": aborts, "abort_rate": aborts / runs}
    if stated is None:
        return f" It {words}; state an abort_rate to have that checked.", details
    if stated == 0 or (aborts and bdtrc(aborts - 1, runs, stated) <= ALPHA):
        raise Refuted(
            f"The honest prover {words}, and its abort_rate is {stated:.3g}. "
            f"A false alarm has probability at most {ALPHA:g}.",
            **details,
        )
    return f" It {words}, which its abort_rate of {stated:.3g} allows.", details
