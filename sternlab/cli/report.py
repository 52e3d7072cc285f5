"""The command report."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from sternlab.cli.experiments import _parse_setting
from sternlab.cli.options import (
    JsonOption,
    SchedulerOption,
    SeedOption,
    WorkersOption,
    option,
    workplace,
)
from sternlab.cli.terminal import show

_ONE_PROOF = "With a proof"


def report(
    out: Annotated[Path, typer.Option(metavar="FILE.html", help="Where to write the page.")],
    proof: Annotated[
        str | None,
        typer.Argument(help="FILE.py:PROOF, for a page on that proof alone.", show_default=False),
    ] = None,
    saved: Annotated[
        Path | None,
        typer.Option("--from", metavar="FILE.json", help="Use this output of check --json."),
    ] = None,
    adversary: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE.py:FUNCTION", help="Add an adversary. May be repeated."),
    ] = None,
    flaw: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE.py:CLASS", help="Add a flaw. May be repeated."),
    ] = None,
    matrix: Annotated[
        bool | None,
        typer.Option(
            "--matrix/--no-matrix",
            help="Audit all built-in flaws (yes, except with --from).",
            show_default=False,
        ),
    ] = None,
    scheme: Annotated[
        str | None, option("--scheme", "The scheme under test.", "NAME", _ONE_PROOF)
    ] = None,
    params: Annotated[
        str | None, option("--params", "A set of the paper's parameters.", "SET", _ONE_PROOF)
    ] = None,
    settings: Annotated[
        list[str] | None,
        option("--set", "Change one parameter. May be repeated.", "KEY=VALUE", _ONE_PROOF),
    ] = None,
    trials: Annotated[
        int | None, option("--trials", "Trials for each adversary (100).", "N", _ONE_PROOF)
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Replace a file that is not an earlier report.")
    ] = False,
    seed: SeedOption = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    json: JsonOption = False,
) -> None:
    """Write the paper's proofs, or yours, as a page of HTML. Exit 1 if a claim or a hop fails."""
    from sternlab.commands.report import write_report

    changes = ({"base": params} if params else {}) | dict(map(_parse_setting, settings or []))
    with workplace(workers, scheduler) as where:
        result = write_report(
            out,
            proof=proof,
            saved=saved,
            scheme=scheme,
            params=changes or None,
            trials=trials,
            adversaries=adversary or [],
            flaws=flaw or [],
            matrix=matrix,
            force=force,
            seed=seed,
            **where,
        )
    show(result, json, negative=not result.as_expected)
