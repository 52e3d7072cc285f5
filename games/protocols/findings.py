"""What the checks find."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import attrs

from games.engine.results import Result, Sheet


class Refuted(Exception):
    """Ends a check. `lines` are the counterexample, and `details` go into the JSON."""

    def __init__(self, summary: str, lines: Sequence[str] = (), **details: Any) -> None:
        super().__init__(summary)
        self.lines, self.details = lines, details


class Fault(Refuted):
    """The protocol's code raised, or broke the interface, so the claim could not be tested."""


@attrs.frozen(kw_only=True, slots=False, repr=False)
class Finding(Result):
    """The outcome of one check."""

    id: str
    outcome: Literal["passed", "failed", "error"]
    summary: str
    counterexample: Sequence[str] = ()
    details: Mapping[str, Any] = attrs.Factory(dict)

    @property
    def as_expected(self) -> bool:
        return self.outcome == "passed"

    @property
    def verdict(self) -> str:
        return self.outcome if self.as_expected else self.outcome.upper()

    def _sheet(self) -> Sheet:
        lines = [f"  {line}" for line in self.counterexample]
        return Sheet(f"{self.id}: {self.verdict}. {self.summary}", notes=lines)

    def _fields(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "as_expected": self.as_expected,
            "outcome": self.outcome,
            "summary": self.summary,
            "counterexample": list(self.counterexample),
            "details": dict(self.details),
        }


class CheckFailed(AssertionError):
    """A check did not pass. The message has the counterexample, and `finding` has it as data."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(finding)
        self.finding = finding


@attrs.frozen(kw_only=True, slots=False, repr=False)
class ProtocolResult(Result):
    protocol: str
    claims: Sequence[Finding]

    @property
    def as_expected(self) -> bool:
        return all(claim.as_expected for claim in self.claims)

    def _sheet(self) -> Sheet:
        rows = [[claim.id, claim.verdict, claim.summary] for claim in self.claims]
        notes = []
        for claim in self.claims:
            if claim.counterexample:
                notes += [f"Counterexample, {claim.id}:", *claim._sheet().notes, ""]
        if self.as_expected:
            notes.append("Nothing was refuted. That is evidence about these runs, and no proof.")
        title = f"Four checks of {self.protocol}"
        return Sheet(title, ["check", "outcome", "what was found"], rows, notes)

    def _fields(self) -> dict[str, Any]:
        claims = [claim._fields() for claim in self.claims]
        return {"protocol": self.protocol, "as_expected": self.as_expected, "claims": claims}
