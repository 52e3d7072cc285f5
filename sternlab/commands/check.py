"""The main job: every claim, with its control."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from contextlib import nullcontext
from typing import Any, TypeVar

import attrs

from games.engine.results import Result, Sheet, given_or_random
from games.engine.running.runner import Runner
from schemes.catalogue import load_kernels
from schemes.errors import Stop
from sternlab.claims.catalogue import matching
from sternlab.claims.model import Check, Claim, Finding, Lab
from sternlab.commands.command_line import CommandLine
from sternlab.commands.progress import progress_bar

Item = TypeVar("Item")
Answer = TypeVar("Answer")


@attrs.frozen
class Verdict:
    claim: Claim
    test: Finding
    control: Finding

    @property
    def id(self) -> str:
        return self.claim.id

    @property
    def as_expected(self) -> bool:
        return self.test.holds and self.control.holds

    def to_json(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "as_expected": self.as_expected,
            "place": self.claim.place,
            "statement": self.claim.statement,
            "test": finding_json(self.claim.test, self.test),
            "control": finding_json(self.claim.control, self.control),
        }


def finding_json(check: Check, finding: Finding) -> dict[str, Any]:
    return {
        "steps": [{"runs": runs, "expected": expected} for runs, expected in check.steps],
        "as_expected": finding.holds,
        "summary": finding.summary,
        "commands": list(finding.commands),
    }


@attrs.frozen(kw_only=True, slots=False, repr=False)
class CheckResult(Result):
    thorough: bool
    claims: list[Verdict]
    experiments: list[Result]
    """The full result of every `run`, `hybrids` and `reduce` behind the claims."""

    @property
    def as_expected(self) -> bool:
        return all(verdict.as_expected for verdict in self.claims)

    def _sheet(self) -> Sheet:
        def cell(finding: Finding) -> str:
            lines = finding.summary.replace("; ", "\n")
            return lines if finding.holds else f"UNEXPECTED: {lines}"

        rows = [
            ["ok" if v.as_expected else "FAIL", v.id, cell(v.test), cell(v.control)]
            for v in self.claims
        ]
        good = sum(verdict.as_expected for verdict in self.claims)
        notes = [
            f"{good} of {len(self.claims)} claims as expected. "
            "k/n counts events in n trials, and fits or refutes a rate.",
            "Experiments measure and refute; they do not prove security. "
            "`sternlab explain CLAIM` says what ran.",
        ]
        return Sheet(
            "The paper's claims, each beside a control that shows it can fail",
            ["", "claim", "measured", "control"],
            rows,
            notes,
        )

    def _fields(self) -> dict[str, Any]:
        experiments = [experiment.to_json() for experiment in self.experiments]
        parameters = {str(e["parameters"]): e["parameters"] for e in experiments}
        return {
            "parameters": list(parameters.values()),
            "thorough": self.thorough,
            "as_expected": self.as_expected,
            "claims": [verdict.to_json() for verdict in self.claims],
            "experiments": experiments,
        }


def check(
    pattern: str | None = None,
    *,
    thorough: bool = False,
    seed: int | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> CheckResult:
    """Run the claims whose id matches `pattern`, or all of them."""
    claims = matching(pattern)
    load_kernels()  # Once here, and not once in every worker.
    lab = Lab(given_or_random(seed), thorough, Runner(workers=workers, executor=executor))

    def judge(claim: Claim) -> Verdict:
        return Verdict(claim, attempt(claim.test, lab), attempt(claim.control, lab))

    verdicts = until_interrupted(judge, claims, "claims" if progress else None)
    start = CommandLine.of("check", pattern) if pattern else CommandLine.of("check")
    return CheckResult(
        thorough=thorough,
        claims=verdicts,
        experiments=lab.results,
        seed=lab.seed,
        partial=len(verdicts) < len(claims),
        command=start.plus(thorough=thorough, seed=lab.seed).text,
    )


def attempt(check: Check, lab: Lab) -> Finding:
    """A trial that was stopped fails its own check, and the others still run."""
    try:
        return check(lab)
    except Stop as stop:
        return Finding(False, f"stopped: {stop}", stopped=True)


def until_interrupted(
    work: Callable[[Item], Answer], items: Sequence[Item], label: str | None
) -> list[Answer]:
    answers: list[Answer] = []
    try:
        with progress_bar(label, len(items)) if label else nullcontext(lambda n: None) as advance:
            for item in items:
                answers.append(work(item))
                advance(1)
    except KeyboardInterrupt:
        pass
    return answers
