"""The command audit."""

from __future__ import annotations

from typing import Annotated, Any

import typer

from sternlab.cli.experiments import _parse_setting
from sternlab.cli.options import (
    JsonOption,
    SchedulerOption,
    SeedOption,
    SetOption,
    WorkersOption,
    workplace,
)
from sternlab.cli.terminal import bad_usage, show

_TARGET = "A built-in scheme or flaw, or FILE.py:NAME of a scheme, flaw, SigmaProtocol or Proof."


def _option(help: str, metavar: str | None = None, panel: str | None = None) -> Any:
    return typer.Option(help=help, metavar=metavar, rich_help_panel=panel, show_default=False)


def _for_groups(help: str, metavar: str | None = None) -> Any:
    return _option(help, metavar, "Group signatures")


def audit(
    target: Annotated[str, typer.Argument(help=_TARGET, show_default=False)],
    thorough: Annotated[bool, typer.Option("--thorough", help="Four times the budget.")] = False,
    budget: Annotated[int | None, _option("About how often to call the target.", "CALLS")] = None,
    timeout: Annotated[
        float | None, _option("A call that takes longer has hung (30).", "SECONDS")
    ] = None,
    probe: Annotated[str | None, _option("Run only this probe.", "NAME")] = None,
    first: Annotated[bool, typer.Option("--first", help="Stop at the first finding.")] = False,
    scheme: Annotated[str | None, _for_groups("The scheme under a flaw (cca).", "NAME")] = None,
    params: Annotated[str | None, _for_groups("The parameters (toy).", "NAME|FILE.toml")] = None,
    settings: SetOption = None,
    members: Annotated[int | None, _for_groups("The size of the group (4).")] = None,
    seed: SeedOption = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    json: JsonOption = False,
) -> None:
    """Look for an attack that nobody wrote. Exit 1 if there is a finding."""
    from sternlab.commands import audit as auditing

    chosen: Any = params
    if settings:
        chosen = ({"base": params} if params else {}) | dict(map(_parse_setting, settings))
    with workplace(workers, scheduler) as where:
        result = auditing.audit(
            target,
            seed=seed,
            thorough=thorough,
            budget=budget,
            timeout=timeout,
            probe=probe,
            first=first,
            scheme=scheme,
            params=chosen,
            members=members,
            **where,
        )
    show(result, json, negative=bool(result.findings))
    for outcome in result.claims:
        if outcome.stopped:
            cause = f"the probe {outcome.id} could not run. {outcome.tried}"
            raise RuntimeError(cause) if outcome.our_fault else bad_usage(cause)
