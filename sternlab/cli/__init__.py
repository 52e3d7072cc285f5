"""The command line. Commands import what they need when they run, so that --help is quick."""

import typer

from sternlab.cli import audit, claims, entry, experiments, keys, params, report

app = typer.Typer(
    help="Code-based group signatures, with their security proofs as code that runs.",
    no_args_is_help=True,
    add_completion=False,
    # Typer's tracebacks can print local variables, and those hold keys.
    pretty_exceptions_enable=False,
)


@app.callback()
def _commands() -> None:
    """Exit status: 0 for success, 1 for a negative answer, 2 for bad usage or input."""


app.command()(claims.check)
app.command()(audit.audit)
app.command()(experiments.run)
app.command()(experiments.hybrids)
app.command()(experiments.reduce)
app.command("list")(claims.list_)
app.command()(claims.explain)
app.command()(params.params)
app.command()(report.report)
keys.register(app)


def main() -> None:
    entry.run(app)
