"""Options that several commands share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from sternlab.cli.terminal import bad_usage

if TYPE_CHECKING:
    from schemes import Params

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
SchemeOption = Annotated[str, typer.Option("--scheme", metavar="cpa|cca", help="The scheme.")]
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
