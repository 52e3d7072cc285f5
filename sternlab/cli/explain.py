"""The commands list and explain."""

from typing import Annotated

import typer

from sternlab.cli.options import JsonOption
from sternlab.cli.terminal import bad_usage, show, users_code

_KINDS = "games, proofs, hops, adversaries, flaws, params, claims, terms, or all."
_NAMES = (
    "A proof (cca), one of its games (cca/G4) or hops (cca/G3-G4), a term (DLPN), another name "
    "from `sternlab list`, or your own FILE.py:NAME."
)


def list_(
    kind: Annotated[str | None, typer.Argument(help=_KINDS, show_default=False)] = None,
    json: JsonOption = False,
) -> None:
    """Name what is built in. With a kind, say a line on each."""
    from sternlab.commands.listing import listing

    show(listing(kind), json)


def explain(
    name: Annotated[str, typer.Argument(help=_NAMES)],
    latex: Annotated[
        bool, typer.Option("--latex", help="Print a LaTeX document, on the package cryptocode.")
    ] = False,
    json: JsonOption = False,
) -> None:
    """Show a game, hop or proof as pseudocode made from the code that runs, or define a word."""
    from sternlab.commands import explain as explaining
    from sternlab.explaining.plain import terminal_width

    if latex and json:
        raise bad_usage("--latex and --json both want standard output: choose one")
    width = terminal_width()
    with users_code():
        result = explaining.explain(name)
    show(result, json, text=result.to_latex() if latex else result.to_text(width))
