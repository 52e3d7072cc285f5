"""The result of an audit."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from games.engine.results import Result, Sheet
from games.group.setting import Setting
from sternlab.auditor.probe import Finding, plain
from sternlab.auditor.running import Outcome

SHOWN = 160
"""How many characters of one piece of evidence are printed. The JSON has all of them."""


@attrs.frozen(kw_only=True, slots=False, repr=False)
class AuditResult(Result):
    """It is true when every probe ran to its end and found nothing."""

    target: str
    claims: Sequence[Outcome]
    """One for each probe."""
    budget: int
    setting: Setting | None = None
    remarks: Sequence[str] = ()
    hope: str = "the scheme is secure"

    @property
    def findings(self) -> list[Finding]:
        return [finding for outcome in self.claims for finding in outcome.findings]

    @property
    def caught_by(self) -> list[str]:
        return [outcome.id for outcome in self.claims if outcome.findings]

    @property
    def as_expected(self) -> bool:
        return all(outcome.as_expected for outcome in self.claims)

    def __bool__(self) -> bool:
        return self.as_expected and not self.partial

    def assert_clean(self) -> None:
        """Raises an AssertionError that holds the findings, with their evidence."""
        __tracebackhide__ = True
        if not self:
            sheet = self.sheet()
            rows = [row for row in sheet.rows if row[1] == "STOPPED" and not self.findings]
            raise AssertionError(attrs.evolve(sheet, rows=rows).text())

    def _sheet(self) -> Sheet:
        rows = [[outcome.id, outcome.mark, outcome.tried] for outcome in self.claims]
        notes = list(self.remarks)
        for number, finding in enumerate(self.findings, 1):
            notes.append(f"Finding {number}, {finding.game}: {finding.summary}")
            notes += _evidence_lines(finding.evidence)
            notes += [f"$ {finding.command}", ""] if finding.command else [""]
        if untested := [outcome.id for outcome in self.claims if not outcome.applies]:
            notes.append(f"NOT TESTED, as the probe does not apply: {', '.join(untested)}.")
        if self.findings:
            notes.append(f"Caught by {', '.join(self.caught_by)}.")
        elif self.as_expected:
            notes.append(f"Nothing was found. That does not show that {self.hope}.")
        else:
            notes.append("Nothing was found, but the audit is incomplete: a probe was stopped.")
        return Sheet(f"Audit of {self.target}", ["probe", "", "what it tried"], rows, notes)

    def _fields(self) -> dict[str, Any]:
        claims = [
            {
                "id": outcome.id,
                "game": outcome.game,
                "steps": [{"runs": outcome.tried, "expected": outcome.purpose}],
                "as_expected": outcome.as_expected,
                "stopped": outcome.stopped,
                "applies": outcome.applies,
                "summary": outcome.summary,
                "commands": [outcome.command] if outcome.command else [],
            }
            for outcome in self.claims
        ]
        return {
            "target": self.target,
            **(self.setting.to_json() if self.setting else {}),
            "budget": self.budget,
            "as_expected": self.as_expected,
            "findings": [finding.to_json() for finding in self.findings],
            "caught_by": self.caught_by,
            "claims": claims,
            "remarks": list(self.remarks),
        }


def _evidence_lines(evidence: Mapping[str, Any]) -> list[str]:
    lines = []
    for name, value in evidence.items():
        if isinstance(value, list | tuple) and value and isinstance(value[0], str | bytes):
            lines += [f"  {name}:", *(f"    {_shortened(item)}" for item in value)]
        elif isinstance(value, bytes) and 64 < 2 * len(value) <= SHOWN:
            lines += [f"  {name}:", *(f"    {row}" for row in textwrap.wrap(value.hex(), 64))]
        else:
            lines.append(f"  {name}: {_shortened(value)}")
    return lines


def _shortened(value: Any) -> str:
    text = str(plain(value))
    if not isinstance(value, bytes | bytearray):
        return text if len(text) <= 3 * SHOWN else f"{text[: 3 * SHOWN]}…"
    if len(text) > SHOWN:
        return f"{text[:32]}…{text[-16:]} ({len(value)} bytes)"
    return text or "(no bytes)"
