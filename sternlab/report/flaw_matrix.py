"""Flaws against the probes of the audit. A flaw was audited whole, or has no row in the matrix."""

from collections.abc import Sequence
from typing import Any

import attrs

from games.group.flaws import FLAWS
from games.group.setting import Setting
from sternlab.auditor import group
from sternlab.auditor.running import Outcome
from sternlab.claims.audits import BUDGET
from sternlab.claims.model import Lab
from sternlab.commands.audit import audit
from sternlab.commands.explain import explain
from sternlab.explaining.explanation import Explanation


@attrs.frozen
class Row:
    """The real scheme has no `flaw`. It is the control: nothing should catch it."""

    flaw: Explanation | None
    cells: dict[str, Outcome]

    @property
    def caught_by(self) -> list[str]:
        return [name for name, cell in self.cells.items() if cell.findings]


def columns() -> list[str]:
    """The probes, family by family."""
    names = [probe.name for probe in group.probes(Setting())]
    families = [name.partition("/")[0] for name in names]
    return sorted(names, key=lambda name: families.index(name.partition("/")[0]))


def rows(own: Sequence[str], lab: Lab, *, measure: bool, progress: bool) -> list[Row]:
    """The user's `own` flaws are audited, and the built-in ones if `measure`."""
    how: dict[str, Any] = {"seed": lab.seed, "progress": progress}
    how |= {"workers": lab.runner.workers, "executor": lab.runner.executor}

    def cells(target: str) -> dict[str, Outcome]:
        result = audit(target, budget=BUDGET, **how)
        if result.partial:
            raise KeyboardInterrupt
        return {outcome.id: outcome for outcome in result.claims}

    flawed = [
        Row(explain(flaw), cells(flaw) if measure or flaw in own else {})
        for flaw in dict.fromkeys([*FLAWS, *own])
    ]
    return [Row(None, cells("cca") if measure or own else {}), *flawed]
