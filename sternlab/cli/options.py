"""Options that several commands share."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

from sternlab.cli import terminal
from sternlab.cli.terminal import bad_usage

if TYPE_CHECKING:
    from schemes import Params

LONG_RUNS = "Long runs"


def option(flag: str, help: str, metavar: str | None = None, panel: str | None = None) -> Any:
    return typer.Option(flag, help=help, metavar=metavar, rich_help_panel=panel, show_default=False)


SeedOption = Annotated[int | None, option("--seed", "Repeat a run: the seed of all coins.", "N")]
WorkersOption = Annotated[
    int | None, option("--workers", "Processes (one for each core).", "N", LONG_RUNS)
]
SchedulerOption = Annotated[
    str | None, option("--scheduler", "Send the trials to a Dask cluster.", "ADDRESS", LONG_RUNS)
]
ParamsOption = Annotated[
    str,
    typer.Option(
        "--params", metavar="NAME|FILE.toml", help="toy, high-rate, paper80, std128, or a file."
    ),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change one parameter. May be repeated."),
]
MembersOption = Annotated[int, typer.Option("--members", help="The size of the group.")]
SchemeOption = Annotated[
    str, typer.Option("--scheme", metavar="NAME", help="cpa, cca, cpa-log or cca-log.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print the result as one JSON object.")]


def parse_settings(settings: list[str] | None) -> dict[str, int]:
    values = {}
    for setting in settings or []:
        key, _, value = setting.partition("=")
        try:
            values[key.strip()] = int(value)
        except ValueError:
            raise bad_usage(f"--set takes KEY=INTEGER, not {setting!r}") from None
    return values


def chosen_params(source: str, settings: list[str] | None) -> Params:
    from sternlab.parameters.params_file import load_params

    return load_params(source, **parse_settings(settings))


@contextmanager
def workplace(workers: int | None, scheduler: str | None) -> Iterator[dict[str, Any]]:
    """Where the trials run. Meanwhile, whatever the user's code prints goes to standard error."""
    from sternlab.cli.cluster import dask_executor

    with terminal.users_code():
        if scheduler is None:
            yield {"workers": workers}
        else:
            with dask_executor(scheduler) as (executor, slots):
                yield {"workers": workers or slots, "executor": executor}
