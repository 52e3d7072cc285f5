"""The command report."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from sternlab.cli.options import JsonOption, SchedulerOption, SeedOption, WorkersOption, workplace
from sternlab.cli.terminal import show


def report(
    out: Annotated[Path, typer.Option(metavar="FILE.html", help="Where to write the page.")],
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
            help="Try the checks on all built-in flaws (yes, except with --from).",
            show_default=False,
        ),
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Replace a file that is not an earlier report.")
    ] = False,
    seed: SeedOption = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    json: JsonOption = False,
) -> None:
    """Write the proofs as one page of HTML to explore. Exit 1 if a claim is not as expected."""
    from sternlab.commands.report import write_report

    with workplace(workers, scheduler) as where:
        result = write_report(
            out,
            saved=saved,
            adversaries=adversary or [],
            flaws=flaw or [],
            matrix=matrix,
            force=force,
            seed=seed,
            **where,
        )
    show(result, json, negative=not result.as_expected)
