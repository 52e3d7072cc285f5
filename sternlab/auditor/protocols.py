"""The audit of a protocol: the checks of `check --protocol`, each failure a finding."""

from __future__ import annotations

from functools import partial

from games.protocols.checks import AllChecks
from games.protocols.subject import Given, Subject
from sternlab.auditor.probe import Effort, Finding, Probe, Report

PURPOSES = {
    "completeness": "The verifier accepts every run that the honest prover finishes.",
    "simulator": "Simulated transcripts are accepted, and are distributed as real ones are.",
    "special-soundness": "Enough accepted answers to one commitment give a witness.",
    "fiat-shamir": "Forking the non-interactive prover gives a witness.",
}
CALLS = 10_000


def probes(protocol: Given) -> list[Probe]:
    Subject(protocol)  # What is no protocol is refused here, and not by four probes.
    return [
        Probe(name, name, purpose, partial(_check, protocol, number), CALLS)
        for number, (name, purpose) in enumerate(PURPOSES.items())
    ]


def _check(protocol: Given, number: int, effort: Effort) -> Report:
    seed = effort.tape.below(2**48)
    check = AllChecks(lambda: protocol, seed, effort.scale, timeout=effort.timeout)(number)
    if check.as_expected:
        return Report(check.summary)
    evidence = {"counterexample": list(check.counterexample) or check.summary, **check.details}
    finding = Finding(
        check.id, check.summary, evidence, "crash" if check.outcome == "error" else "premise"
    )
    return Report("It ended at the failure.", [finding])
