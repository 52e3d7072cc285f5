"""The command line. Commands import what they need when they run, so that --help is quick."""

from typing import Annotated

import typer

from sternlab.cli import audit, check, entry, experiments, explain, keys, params, report

app = typer.Typer(
    help="Security games and their proofs as code that runs: play them, check them, and look for "
    "attacks. Start with `sternlab check`, or `sternlab explain cca`.",
    epilog="Exit status: 0 success, 1 a negative answer, 2 bad input, 3 a failure of ours or of "
    "the machine.",
    no_args_is_help=True,
    add_completion=False,
    # Typer's tracebacks can print local variables, and those hold keys.
    pretty_exceptions_enable=False,
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from games.engine.version import VERSION

        print(f"sternlab {VERSION}")
        raise typer.Exit


@app.callback()
def _commands(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version)
    ] = False,
) -> None:
    pass


app.command()(check.check)
app.command()(audit.audit)
app.command()(experiments.run)
app.command()(experiments.hybrids)
app.command()(experiments.reduce)
app.command("list")(explain.list_)
app.command()(explain.explain)
app.command()(params.params)
app.command()(report.report)
keys.register(app)


def main() -> None:
    entry.run(app)
