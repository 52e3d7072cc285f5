"""The commands run, hybrids and reduce."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from typing import Annotated, Any

import typer

from sternlab.cli.options import (
    JsonOption,
    MembersOption,
    ParamsOption,
    SchemeOption,
    SetOption,
    chosen_params,
)
from sternlab.cli.terminal import bad_usage, show


def _option(flag: str, help: str, metavar: str | None = None, panel: str | None = None) -> Any:
    return typer.Option(flag, help=help, metavar=metavar, rich_help_panel=panel, show_default=False)


_LONG = "Long runs"
_ADVERSARY = _option("--adversary", "A built-in name, FILE.py:FUNCTION or MODULE:FUNCTION.", "A")
AdversaryOption = Annotated[str, _ADVERSARY]
FlawOption = Annotated[
    str | None, _option("--flaw", "Break the scheme: a built-in flaw, or FILE.py:CLASS.", "NAME")
]
BudgetOption = Annotated[int | None, _option("--budget", "The adversary's work budget.")]
QueriesOption = Annotated[
    int | None, _option("--max-queries", "Oracle calls allowed in a trial (100000).")
]
TrialsOption = Annotated[int | None, _option("--trials", "How many trials to play.")]
TrialOption = Annotated[int | None, _option("--trial", "Replay this one trial, in this process.")]
SeedOption = Annotated[int | None, _option("--seed", "The seed of all coins (random).")]
ConfidenceOption = Annotated[float | None, _option("--confidence", "Of the intervals (0.99).")]
WorkersOption = Annotated[
    int | None, _option("--workers", "Processes (one for each core).", None, _LONG)
]
SchedulerOption = Annotated[
    str | None, _option("--scheduler", "Send the trials to a Dask cluster.", "ADDRESS", _LONG)
]
TimeoutOption = Annotated[
    float | None, _option("--timeout", "Stop if one trial takes longer.", "SECONDS", _LONG)
]
CheckpointOption = Annotated[
    Path | None, _option("--checkpoint", "Save progress here, and resume from it.", "FILE", _LONG)
]


def run(
    context: typer.Context,
    game: Annotated[str, typer.Argument(help="cpa-anonymity, cca-anonymity or traceability.")],
    adversary: AdversaryOption,
    scheme: Annotated[
        str | None, _option("--scheme", "cpa for cpa-anonymity, otherwise cca.", "cpa|cca")
    ] = None,
    params: ParamsOption = "toy",
    settings: SetOption = None,
    members: MembersOption = 4,
    flaw: FlawOption = None,
    budget: BudgetOption = None,
    max_queries: QueriesOption = None,
    fixed_keys: Annotated[bool, _option("--fixed-keys", "One set of keys for all trials.")] = False,
    sweep: Annotated[
        str | None, _option("--sweep", "Vary a parameter, members or budget.", "KEY=V1,V2,...")
    ] = None,
    csv: Annotated[Path | None, _option("--csv", "Write the sweep; - is stdout.", "FILE")] = None,
    plot: Annotated[
        Path | None, _option("--plot", "Draw the sweep: png, svg, pdf.", "FILE")
    ] = None,
    trials: TrialsOption = None,
    trial: TrialOption = None,
    seed: SeedOption = None,
    confidence: ConfidenceOption = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    timeout: TimeoutOption = None,
    checkpoint: CheckpointOption = None,
    json: JsonOption = False,
) -> None:
    """Play a security experiment many times, and measure the adversary's win rate."""
    from sternlab.commands import run as experiments
    from sternlab.commands import sweep as sweeps

    if not sweep and (csv or plot):
        raise bad_usage("--csv and --plot write a sweep: add --sweep KEY=V1,V2,...")
    _check_outputs(csv, plot, json)
    with _shared_options(context) as options:
        options |= {"scheme": scheme, "fresh_keys": not fixed_keys}
        if sweep:
            result: Any = sweeps.sweep(game, adversary, *_parse_sweep(sweep), **options)
        else:
            result = experiments.run(game, adversary, **options)
    try:
        if plot:
            result.save_plot(plot)
        if csv and str(csv) != "-":
            csv.write_text(result.to_csv(), encoding="utf-8")
    finally:
        show(result, json, text=result.to_csv().rstrip() if str(csv) == "-" else None)


def hybrids(
    context: typer.Context,
    chain: Annotated[str, typer.Argument(help="cpa or cca.")],
    adversary: AdversaryOption,
    hop: Annotated[str | None, _option("--hop", "Only the hop into this game.", "G4")] = None,
    params: ParamsOption = "toy",
    settings: SetOption = None,
    members: MembersOption = 4,
    flaw: FlawOption = None,
    budget: BudgetOption = None,
    max_queries: QueriesOption = None,
    trials: TrialsOption = None,
    trial: TrialOption = None,
    seed: SeedOption = None,
    confidence: ConfidenceOption = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    timeout: TimeoutOption = None,
    checkpoint: CheckpointOption = None,
    json: JsonOption = False,
) -> None:
    """Run every game of an anonymity proof against one adversary. Exit 1 if views mismatch."""
    from sternlab.commands import run as experiments

    with _shared_options(context) as options:
        result = experiments.hybrids(chain, adversary, hop=hop, **options)
    show(result, json, negative=not result.exact_checks_hold)


def reduce(
    context: typer.Context,
    problem: Annotated[str, typer.Argument(help="sd, dmce or dlpn.")],
    adversary: Annotated[str | None, _ADVERSARY] = None,
    scheme: SchemeOption = "cca",
    instance: Annotated[
        Path | None, _option("--instance", "sd: solve a file of decodingchallenge.org.", "FILE")
    ] = None,
    epsilon: Annotated[
        float | None, _option("--epsilon", "sd: the forger's success rate (measured).")
    ] = None,
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="sd: narrate one run.")] = False,
    params: ParamsOption = "toy",
    settings: SetOption = None,
    members: MembersOption = 4,
    flaw: FlawOption = None,
    budget: BudgetOption = None,
    max_queries: QueriesOption = None,
    trials: TrialsOption = None,
    trial: TrialOption = None,
    seed: SeedOption = None,
    confidence: ConfidenceOption = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    timeout: TimeoutOption = None,
    checkpoint: CheckpointOption = None,
    json: JsonOption = False,
) -> None:
    """Turn an adversary into a solver of a hard problem. Exit 1 if an instance stays unsolved."""
    from sternlab.commands import run as experiments

    with _shared_options(context) as options:
        options |= {"scheme": scheme, "instance": instance, "epsilon": epsilon, "verbose": verbose}
        result = experiments.reduce(problem, adversary, **options)
    unsolved = getattr(result, "solution", ()) is None
    show(result, json, negative=unsolved or not getattr(result, "exact_checks_hold", True))


@contextmanager
def workplace(workers: int | None, scheduler: str | None) -> Iterator[dict[str, Any]]:
    """Where the trials run. Meanwhile, whatever the user's code prints goes to standard error."""
    from sternlab.cli.cluster import dask_executor

    with redirect_stdout(sys.stderr):
        if scheduler is None:
            yield {"workers": workers}
        else:
            with dask_executor(scheduler) as (executor, slots):
                yield {"workers": workers or slots, "executor": executor}


@contextmanager
def _shared_options(context: typer.Context) -> Iterator[dict[str, Any]]:
    """The flags that were given, as keywords of the Python calls."""
    from schemes.errors import Stop
    from sternlab.commands.invocation import Options

    given = context.params
    options = {key: given[key] for key in Options.__annotations__ if given.get(key) is not None}
    options["params"] = chosen_params(given["params"], given["settings"])
    with workplace(given["workers"], given["scheduler"]) as where:
        try:
            yield options | where
        except Stop as stop:
            if given["trial"] is not None:
                print(stop.details, end="", file=sys.stderr)
            raise


def _parse_sweep(text: str) -> tuple[str, list[int]]:
    key, _, values = text.partition("=")
    try:
        return key.strip(), [int(value) for value in values.split(",")]
    except ValueError:
        raise bad_usage(f"--sweep takes KEY=V1,V2,... with integers, not {text!r}") from None


def _check_outputs(csv: Path | None, plot: Path | None, json: bool) -> None:
    """Before the run, so that a slip does not cost its result."""
    if str(csv) == "-" and json:
        raise bad_usage("--csv - and --json both want standard output: choose one")
    if plot and plot.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise bad_usage(f"--plot writes .png, .svg or .pdf, not {plot.name!r}")
    for path in (csv, plot):
        if path and not path.parent.is_dir():
            raise bad_usage(f"cannot write {path}: there is no folder {path.parent}")
