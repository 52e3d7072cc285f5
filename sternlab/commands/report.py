"""The Python call behind `sternlab report`."""

from __future__ import annotations

import shlex
from collections.abc import Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

import attrs

from games.engine.results import Result, Sheet, given_or_random
from games.engine.running.runner import Runner
from games.group.setting import Setting
from schemes.errors import BadInput
from sternlab.claims.catalogue import CLAIMS
from sternlab.claims.model import Lab
from sternlab.commands.check import check
from sternlab.commands.explain import explain
from sternlab.commands.lookup import find_flaw
from sternlab.files import atomic
from sternlab.report import cheating, flaw_matrix, guests, page
from sternlab.report.chains import chain_figures
from sternlab.report.fork_tree import first_solving_fork
from sternlab.report.saved import parse_check, read_check
from sternlab.report.stern_round import stern_round


@attrs.frozen(kw_only=True, slots=False, repr=False)
class ReportResult(Result):
    path: Path
    unexpected: list[str]
    """The claims that did not come out as expected."""
    missing: list[str]
    """The claims that a saved check does not hold."""

    @property
    def as_expected(self) -> bool:
        return not self.unexpected

    def _sheet(self) -> Sheet:
        notes = []
        if self.unexpected:
            notes.append(f"Not as expected: {', '.join(self.unexpected)}.")
        if self.missing:
            notes.append(f"The saved check lacks {len(self.missing)} claim(s); the page says so.")
        return Sheet(f"Wrote {self.path}", notes=notes)

    def _fields(self) -> dict[str, Any]:
        claims = {"unexpected": self.unexpected, "missing": self.missing}
        return {"path": str(self.path), "as_expected": self.as_expected, **claims}


def write_report(
    out: str | Path,
    *,
    saved: str | Path | None = None,
    adversaries: Sequence[str] = (),
    flaws: Sequence[str] = (),
    matrix: bool | None = None,
    force: bool = False,
    seed: int | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> ReportResult:
    """Run every claim, or read them from the `saved` output of `check --json`, and write the page.

    `adversaries` and `flaws` are named as on the command line. `matrix` says whether to try the
    checks on all built-in flaws, which by default is done unless the results are `saved`.
    """
    path = Path(out)
    adversaries, flaws = _names(adversaries, "adversaries"), _names(flaws, "flaws")
    if saved is not None and seed is not None:
        raise BadInput("saved results have their own seed: give either them or a seed")
    if not path.parent.is_dir():
        raise BadInput(f"cannot write {path}: there is no folder {path.parent}")
    if saved is not None and path.is_file() and path.samefile(saved):
        raise BadInput(f"{path}: the page would replace the results that it is made from")
    atomic.check_writable(path, force=force or _is_a_report(path))
    checked = None if saved is None else read_check(saved)
    seed = checked.seed if checked else given_or_random(seed)
    lab = Lab(seed, False, Runner(workers=workers, executor=executor))
    how: dict[str, Any] = {"seed": seed, "workers": workers, "executor": executor}
    how["progress"] = progress

    # The user's code goes first, so that a slip in it does not cost the whole run.
    for flaw in flaws:
        Setting(flaw=find_flaw(flaw)[0])
        explain(flaw)
    played = [guests.play(adversary, flaws, **how) for adversary in adversaries]
    if checked is None:
        checked = parse_check(check(**how).to_json())
        if checked.partial:
            raise KeyboardInterrupt
    measure = saved is None if matrix is None else matrix

    words = ["sternlab", "report", "--out", str(path)]
    words += ["--seed", str(seed)] if saved is None else ["--from", str(saved)]
    words += [word for name in adversaries for word in ("--adversary", name)]
    words += [word for name in flaws for word in ("--flaw", name)]
    words += ["--matrix" if measure else "--no-matrix"] * (measure != (saved is None))
    result = ReportResult(
        path=path,
        unexpected=[claim.id for claim in checked.claims if not claim.as_expected],
        missing=[id for id in CLAIMS if not checked.claim(id)],
        seed=seed,
        command=shlex.join(words),
    )
    html = page.render(
        report=result,
        checked=checked,
        chains=chain_figures(
            checked.hybrids + [run for guest in played for run in guest.hybrids],
            {guest.name: guest.description for guest in played},
        ),
        columns=flaw_matrix.columns(),
        rows=flaw_matrix.rows(checked, flaws, lab, measure=measure, progress=progress),
        measured_matrix=measure,
        own_flaws=flaws,
        guests=played,
        stern=stern_round(seed),
        fork=first_solving_fork(seed),
        cheating=cheating.cheating_series(checked.runs),
        max_rounds=cheating.MAX_ROUNDS,
    )
    atomic.write_file(path, [html.encode(errors="replace")], force=force or _is_a_report(path))
    return result


def _names(names: Sequence[str], what: str) -> list[str]:
    if isinstance(names, str) or not all(isinstance(name, str) for name in names):
        raise BadInput(f'{what} is a list of names, such as ["FILE.py:NAME"]')
    return list(dict.fromkeys(names))


def _is_a_report(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open(encoding="utf-8", errors="replace") as file:
        return file.read(len(page.OPENING)) == page.OPENING
