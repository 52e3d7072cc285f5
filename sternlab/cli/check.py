"""The command check."""

from __future__ import annotations

from typing import Annotated, Any

import typer

from sternlab.cli.options import JsonOption, SchedulerOption, SeedOption, WorkersOption, workplace
from sternlab.cli.terminal import bad_usage, show


def check(
    pattern: Annotated[
        str | None, typer.Argument(help="Only claims whose id contains this.", show_default=False)
    ] = None,
    thorough: Annotated[
        bool, typer.Option("--thorough", help="Four times the trials, and the hops at paper80.")
    ] = False,
    flaw: Annotated[
        str | None,
        typer.Option(metavar="NAME|FILE.py:CLASS", help="Instead: what catches this flaw?"),
    ] = None,
    protocol: Annotated[
        str | None, typer.Option(metavar="FILE.py:NAME", help="Instead: check your own protocol.")
    ] = None,
    seed: SeedOption = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    json: JsonOption = False,
) -> None:
    """Run every claim of the paper with its control. Exit 1 if one is not as expected."""
    import sternlab

    if sum(choice is not None for choice in (pattern, flaw, protocol)) > 1:
        raise bad_usage("give only one of PATTERN, --flaw and --protocol")
    if protocol is not None and (workers is not None or scheduler is not None):
        raise bad_usage("--protocol runs in this process, so it takes no --workers or --scheduler")
    options: dict[str, Any] = {"thorough": thorough, "seed": seed}
    with workplace(workers, scheduler) as where:
        if protocol is not None:
            result: Any = sternlab.check_protocol(protocol, **options)
        elif flaw is not None:
            result = sternlab.check_flaw(flaw, **options, **where)
        else:
            result = sternlab.check(pattern, **options, **where)
    show(result, json, negative=not result.as_expected)
