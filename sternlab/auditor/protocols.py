"""The audit of a `SigmaProtocol`: the checks of `check --protocol`, each failure a finding."""

from __future__ import annotations

from functools import partial

from games.protocols.subject import Given
from sternlab.auditor.probe import Effort, Finding, Probe, Report
from sternlab.commands.check_protocol import check_protocol

CALLS = 10_000


def probes(protocol: Given) -> list[Probe]:
    purpose = "It is complete, has a simulator and is specially sound."
    return [Probe("protocol", "protocol", purpose, partial(_check, protocol), CALLS)]


def _check(protocol: Given, effort: Effort) -> Report:
    result = check_protocol(protocol, seed=effort.tape.below(2**48), thorough=effort.scale > 1)
    findings = [
        Finding(
            check.id,
            check.summary,
            {"counterexample": list(check.counterexample) or check.summary, **check.details},
            "crash" if check.outcome == "error" else "premise",
        )
        for check in result.claims
        if not check.as_expected
    ]
    passed = [f"{check.id}: {check.summary}" for check in result.claims if check.as_expected]
    return Report("\n".join(passed) or "Every check failed.", findings)
