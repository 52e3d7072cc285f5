"""The main job: every claim, with its control."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import nullcontext, suppress
from typing import Any

import attrs

from games.engine.results import Result, Sheet, given_or_random
from games.engine.running.runner import Runner
from schemes.catalogue import load_kernels
from sternlab.claims import telling
from sternlab.claims.catalogue import by_section, matching
from sternlab.claims.model import Lab, Verdict
from sternlab.claims.telling import Detail
from sternlab.commands.command_line import CommandLine
from sternlab.commands.progress import progress_bar


@attrs.frozen(kw_only=True, slots=False, repr=False)
class CheckResult(Result):
    thorough: bool
    claims: list[Verdict]
    experiments: list[Result]
    """The full result of every `run`, `hybrids` and `reduce` behind the claims."""
    asked: int
    """How many claims were to run."""
    detail: Detail

    @property
    def as_expected(self) -> bool:
        return all(verdict.as_expected for verdict in self.claims)

    @property
    def stopped(self) -> list[Verdict]:
        """The claims that an error ended."""
        return [verdict for verdict in self.claims if verdict.stopped]

    @property
    def ending(self) -> str:
        lines = telling.closing(self.claims, self.asked, self.detail)
        return "\n".join(["", *lines, f"$ {self.command}"])

    def __repr__(self) -> str:
        verdicts = {verdict.id: verdict for verdict in self.claims}
        sections = [
            telling.section(title, [verdicts[claim.id] for claim in claims], self.detail)
            for title, claims in by_section([verdict.claim for verdict in self.claims]).items()
        ]
        return "\n".join([telling.TITLE, *sections, self.ending])

    def _sheet(self) -> Sheet:
        rows = []
        for line, group in telling.by_line(self.claims):
            if self.detail is Detail.LINES:
                rows.append([telling.mark(group), line.claimed, telling.happened(line, group)])
            for v in group:
                if self.detail is not Detail.LINES or not v.as_expected:
                    test, control = ("; ".join(telling.sentences(r)) for r in (v.test, v.control))
                    claimed = f"{v.id}: {v.claim.statement}"
                    rows.append([telling.mark([v]), claimed, f"{test}. Control: {control}."])
        notes = telling.closing(self.claims, self.asked, self.detail)
        return Sheet(telling.TITLE, ["", "claimed", "what happened"], rows, notes)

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
    verbose: bool = False,
    seed: int | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> CheckResult:
    """Run the claims whose id matches `pattern`, or all of them.

    With a pattern, or if `verbose`, the result prints each claim with its figures.
    """
    lab = Lab(given_or_random(seed), thorough, Runner(workers=workers, executor=executor))
    return check_aloud(pattern, lab, lambda text: None, verbose=verbose, progress=progress)


def check_aloud(
    pattern: str | None, lab: Lab, tell: Callable[[str], object], *, verbose: bool, progress: bool
) -> CheckResult:
    """`tell` gets the text of the result as it comes: all but its `ending`."""
    claims, verdicts = matching(pattern), list[Verdict]()
    detail = Detail.COMMANDS if verbose else Detail.LINES if pattern is None else Detail.FIGURES
    tell(telling.TITLE)
    with suppress(KeyboardInterrupt):
        load_kernels()  # Once here, and not once in every worker.
        for title, among in by_section(claims).items():
            start = len(verdicts)
            bar = progress_bar(title, len(among)) if progress else nullcontext(lambda done: None)
            try:
                with bar as advance:
                    lab.prepare(among)
                    for claim in among:
                        verdicts.append(claim.judge(lab))
                        advance(1)
            finally:
                if verdicts[start:]:
                    tell(telling.section(title, verdicts[start:], detail))
    line = CommandLine.of("check", pattern) if pattern else CommandLine.of("check")
    return CheckResult(
        thorough=lab.thorough,
        claims=verdicts,
        experiments=lab.results,
        asked=len(claims),
        detail=detail,
        seed=lab.seed,
        partial=len(verdicts) < len(claims),
        command=line.plus(thorough=lab.thorough, verbose=verbose, seed=lab.seed).text,
    )
