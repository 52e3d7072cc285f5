"""Flaws against the checks that catch them. A cell that was not measured does not exist."""

import shlex
from collections.abc import Iterator, Sequence

import attrs

from games.engine.intervals import clopper_pearson
from games.group.flaws import FLAWS
from games.group.setting import Setting
from sternlab.claims.model import ALPHA, Check, Lab
from sternlab.commands.audit import checks_against
from sternlab.commands.check import attempt, until_interrupted
from sternlab.commands.explain import Explanation, explain
from sternlab.commands.lookup import find_flaw
from sternlab.report.saved import Checked, Run

COSTLY = ("traceability/grinder", "traceability/collision-forger", "anonymity/seed-guesser")
"""These would nearly double the time. `check` has run each on the flaw that it is for."""


@attrs.frozen
class Cell:
    caught: bool
    summary: str
    command: str


@attrs.frozen
class Row:
    """The real scheme has no `flaw`. It is the control: nothing should catch it."""

    flaw: Explanation | None
    cells: dict[str, Cell]

    @property
    def caught_by(self) -> list[str]:
        return [name for name, cell in self.cells.items() if cell.caught]


def columns() -> list[str]:
    """The adversaries game by game, and then the other checks."""
    return sorted(
        checks_against(Setting()), key=lambda name: name.split("/")[0] if "/" in name else "~"
    )


def rows(
    checked: Checked, own: Sequence[str], lab: Lab, *, measure: bool, progress: bool
) -> list[Row]:
    """The user's `own` flaws meet every check. The others meet the cheap ones, if `measure`."""
    known: dict[str | None, dict[str, Cell]] = {None: {}, **{flaw: {} for flaw in (*FLAWS, *own)}}
    for run, allowed in _attacks(checked):
        caught = clopper_pearson(run.wins, run.trials, ALPHA).low > allowed
        summary = f"{run.wins}/{run.trials} {'refutes' if caught else 'fits'} ≤{allowed:.3g}"
        column = f"{run.game.rpartition('-')[2]}/{run.adversary}"
        known.setdefault(run.flaw, {})[column] = Cell(caught, summary, run.command)

    def row(flaw: str | None) -> Row:
        cells = known[flaw]
        if measure or flaw in own:
            for name, check in checks_against(Setting(flaw=find_flaw(flaw)[0])).items():
                if name not in cells and (flaw in own or name not in COSTLY):
                    cells[name] = _measure(check, flaw, lab)
        return Row(explain(flaw) if flaw else None, cells)

    flaws = [None, *dict.fromkeys([*FLAWS, *own])]
    done = until_interrupted(row, flaws, "flaws" if progress else None)
    if len(done) < len(flaws):
        raise KeyboardInterrupt
    return done


def _measure(check: Check, flaw: str | None, lab: Lab) -> Cell:
    """The cell's command repeats it among the others of its row."""
    words = ["--flaw", flaw or "games:GroupSignature", "--seed", str(lab.seed)]
    finding = attempt(check, lab)
    return Cell(not finding.holds, finding.summary, shlex.join(["sternlab", "check", *words]))


def _attacks(checked: Checked) -> Iterator[tuple[Run, float]]:
    """Each claim flaw/* plays one attack on its flaw, and on the real scheme as its control.

    Both come with the win rate that the real scheme allows.
    """
    runs = {run.command: run for run in checked.runs if run.wins <= run.trials}
    for flaw in FLAWS:
        if claim := checked.claim(f"flaw/{flaw}"):
            flawed, real = (
                next((runs[command] for command in finding.commands if command in runs), None)
                for finding in (claim.test, claim.control)
            )
            if flawed and real and real.predicted is not None:
                yield from ((flawed, real.predicted), (real, real.predicted))
