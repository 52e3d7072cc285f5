"""The commands list and explain."""

from typing import Annotated

import typer

from sternlab.cli.options import JsonOption
from sternlab.cli.terminal import show


def list_(
    kind: Annotated[
        str | None,
        typer.Argument(
            help="games, adversaries, flaws, hops, params or claims.", show_default=False
        ),
    ] = None,
    json: JsonOption = False,
) -> None:
    """Name the games, adversaries, flaws, hops, parameter sets and claims."""
    from sternlab.commands.explain import listing

    show(listing(kind), json)


def explain(
    name: Annotated[str, typer.Argument(help="Such as cca/G4, shared-seed or protocol/soundness.")],
    json: JsonOption = False,
) -> None:
    """Show one hop, flaw, claim or adversary, from the source that runs."""
    from sternlab.commands import explain as explaining

    show(explaining.explain(name), json)
