"""`mark`: run a student's answer through the checks of its exercise."""

from __future__ import annotations

import inspect
from typing import Any

import attrs

from games.engine.proof import Proof
from games.engine.results import Result, Sheet, given_or_random
from schemes.errors import BadInput, GameError, RuleViolation, integer, unknown
from schemes.tape import Tape
from sternlab.exercises import adversary, extractor, hop, proof, simulator, verifier
from sternlab.exercises.checks import Check, Wrong

EXERCISES: dict[str, list[Check]] = {
    "protocol": verifier.CHECKS,
    "simulation": simulator.CHECKS,
    "extraction": extractor.CHECKS,
    "cpa": adversary.NO_PADDING,
    "padding": adversary.SHORT_PADDING,
    "cca": hop.CHECKS,
    "opening": adversary.REMEMBERED_PROOFS,
    "proof": proof.CHECKS,
}


@attrs.frozen
class Finding:
    requirement: str
    passed: bool
    why: str


@attrs.frozen(kw_only=True, slots=False, repr=False)
class Mark(Result):
    """True if the answer passed. `findings` ends at the first requirement that it missed."""

    exercise: str
    findings: list[Finding]

    @property
    def passed(self) -> bool:
        return all(finding.passed for finding in self.findings)

    def __bool__(self) -> bool:
        return self.passed

    def _sheet(self) -> Sheet:
        rows = [["✓" if f.passed else "✗", f.requirement, f.why] for f in self.findings]
        waiting = len(EXERCISES[self.exercise]) - len(rows)
        return Sheet(
            f"{'PASS' if self.passed else 'FAIL'}: the exercise “{self.exercise}”",
            ["", "requirement", "what happened"],
            rows,
            [f"{waiting} more to check once that one holds."] * bool(waiting),
        )

    def _fields(self) -> dict[str, Any]:
        findings = [attrs.asdict(finding) for finding in self.findings]
        return {"exercise": self.exercise, "passed": self.passed, "findings": findings}


def mark(exercise: str, answer: Any, *, seed: int | None = None) -> Mark:
    """Mark an answer to an exercise of the course, whose README lists them.

    The answer runs in this process, on new instances at every call unless `seed` is given.
    A right answer fails with probability below 10⁻⁶, or 10⁻⁴ in the exercise "proof".
    """
    if exercise not in EXERCISES:
        raise unknown("exercise", exercise, EXERCISES)
    if not (callable(answer) or isinstance(answer, Proof)):
        raise BadInput(f"pass the function, class or Proof itself, not a {type(answer).__name__}")
    seed = given_or_random(None if seed is None else integer(seed, "seed"))
    findings = []
    for check in EXERCISES[exercise]:
        requirement = inspect.getdoc(check) or ""
        try:
            seen = check(answer, Tape(seed).child(check.__name__))
        except (Exception, SystemExit) as error:
            findings.append(Finding(requirement, False, _in_words(error)))
            break
        findings.append(Finding(requirement, True, seen))
    return Mark(exercise=exercise, findings=findings, seed=seed)


def _in_words(error: BaseException) -> str:
    name = type(error).__name__
    # The referee of a game passes on only the name and the text of what was raised.
    if "NotImplementedError" in f"{name} {error}":
        return "Not written yet: replace the line that raises NotImplementedError."
    if isinstance(error, Wrong | RuleViolation | GameError):
        return str(error)
    return f"Your code raised {name}: {error}"
