"""The commands run, hybrids and reduce."""

import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from sternlab.cli.options import (
    LONG_RUNS,
    JsonOption,
    SchedulerOption,
    SeedOption,
    SetOption,
    WorkersOption,
    option,
    workplace,
)
from sternlab.cli.terminal import bad_usage, show

_GAME, _GROUP = "What is played", "The paper's schemes"
_ADVERSARY = option(
    "--adversary", "FILE.py:FUNCTION, a function in the same file, or one of ours.", "A"
)
_PROOF = "FILE.py:PROOF, or a name such as cpa or cca."
AdversaryOption = Annotated[str, _ADVERSARY]


def _shared_flags(
    scheme: Annotated[
        str | None,
        option("--scheme", "The scheme under test: FILE.py:NAME, or one of ours.", "NAME", _GAME),
    ] = None,
    settings: SetOption = None,
    budget: Annotated[
        int | None,
        option("--budget", "Passed to the adversary, as its keyword budget.", "N", _GAME),
    ] = None,
    max_queries: Annotated[
        int | None, option("--max-queries", "Oracle calls allowed in a trial (100000).", "N", _GAME)
    ] = None,
    params: Annotated[
        str | None,
        option("--params", "toy (the default), high-rate, paper80, std128, a file.", "SET", _GROUP),
    ] = None,
    members: Annotated[
        int | None, option("--members", "The size of the group or ring (4).", "N", _GROUP)
    ] = None,
    flaw: Annotated[
        str | None, option("--flaw", "Break the scheme: a name, or FILE.py:CLASS.", "NAME", _GROUP)
    ] = None,
    trials: Annotated[int | None, option("--trials", "How many trials to play.", "N")] = None,
    trial: Annotated[
        int | None, option("--trial", "Replay this one trial, in this process.", "N")
    ] = None,
    seed: SeedOption = None,
    confidence: Annotated[
        float | None, option("--confidence", "How sure the intervals are (0.99).", "P")
    ] = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    timeout: Annotated[
        float | None, option("--timeout", "Stop if one trial takes longer.", "SECONDS", LONG_RUNS)
    ] = None,
    checkpoint: Annotated[
        Path | None, option("--checkpoint", "Save progress here, and resume.", "FILE", LONG_RUNS)
    ] = None,
    json: JsonOption = False,
) -> None:
    """The flags that all three commands take."""


def _with_shared_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Typer reads a command's flags from its signature, so they go in the place of `**flags`."""
    *own, _ = inspect.signature(command).parameters.values()
    shared = inspect.signature(_shared_flags).parameters.values()
    vars(command)["__signature__"] = inspect.Signature([*own, *shared])
    command.__annotations__ |= _shared_flags.__annotations__
    return command


@_with_shared_flags
def run(
    game: Annotated[str, typer.Argument(help="FILE.py:CLASS, or a name such as ind-cca.")],
    adversary: AdversaryOption,
    fixed_keys: Annotated[
        bool, option("--fixed-keys", "One set of keys for all trials.", None, _GAME)
    ] = False,
    sweep: Annotated[
        str | None, option("--sweep", "Run once for each value of a parameter.", "KEY=V1,V2,...")
    ] = None,
    csv: Annotated[Path | None, option("--csv", "Write the sweep; - is stdout.", "FILE")] = None,
    plot: Annotated[Path | None, option("--plot", "Draw the sweep: png, svg, pdf.", "FILE")] = None,
    **flags: Any,
) -> None:
    """Play a security game many times, and measure how often the adversary wins."""
    import sternlab
    from sternlab.files import atomic

    _check_sweep_outputs(sweep, csv, plot, flags["json"])
    with _options(flags, [game, adversary], {"--csv": csv, "--plot": plot}) as options:
        options["fresh_keys"] = not fixed_keys
        if sweep:
            result: Any = sternlab.sweep(game, adversary, *_parse_sweep(sweep), **options)
        else:
            result = sternlab.run(game, adversary, **options)
    try:
        if plot:
            result.save_plot(plot)
        if csv and str(csv) != "-":
            atomic.write_file(csv, [result.to_csv().encode(errors="replace")], force=True)
    finally:
        show(result, flags["json"], text=result.to_csv().rstrip() if str(csv) == "-" else None)


@_with_shared_flags
def hybrids(
    chain: Annotated[str, typer.Argument(help=_PROOF, metavar="PROOF")],
    adversary: AdversaryOption,
    hop: Annotated[str | None, option("--hop", "Only the hop into this game.", "G4")] = None,
    no_reductions: Annotated[
        bool, option("--no-reductions", "Measure the gaps, but do not check the reductions.")
    ] = False,
    **flags: Any,
) -> None:
    """Play every game of a proof against one adversary. Exit 1 if a hop is refuted."""
    import sternlab

    with _options(flags, [chain, adversary], {}) as options:
        options |= {"hop": hop, "reductions": not no_reductions}
        result = sternlab.hybrids(chain, adversary, **options)
    show(result, flags["json"], negative=not result.exact_checks_hold)


@_with_shared_flags
def reduce(
    problem: Annotated[str, typer.Argument(help="sd, dmce, dlpn, dpf, or FILE.py:PROOF.")],
    adversary: Annotated[str | None, _ADVERSARY] = None,
    instance: Annotated[
        Path | None, option("--instance", "sd: solve a file of decodingchallenge.org.", "FILE")
    ] = None,
    epsilon: Annotated[
        float | None, option("--epsilon", "sd: the forger's success rate (measured).", "P")
    ] = None,
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="sd: narrate one run.")] = False,
    **flags: Any,
) -> None:
    """Turn an adversary into a solver of a hard problem. Exit 1 if an instance stays unsolved."""
    import sternlab

    with _options(flags, [problem, adversary, instance], {}) as options:
        options |= {"instance": instance, "epsilon": epsilon, "verbose": verbose}
        result = sternlab.reduce(problem, adversary, **options)
    unsolved = getattr(result, "solution", ()) is None
    show(result, flags["json"], negative=unsolved or not getattr(result, "exact_checks_hold", True))


@contextmanager
def _options(
    flags: dict[str, Any], inputs: list[Any], outputs: dict[str, Any]
) -> Iterator[dict[str, Any]]:
    """The flags that were given, as keywords of the Python calls."""
    from schemes.errors import Stop
    from sternlab.commands.invocation import Options
    from sternlab.files.outputs import check_outputs

    inputs = [*inputs, flags["scheme"], flags["flaw"], flags["params"]]
    check_outputs({**outputs, "--checkpoint": flags["checkpoint"]}, inputs)
    options = {key: flags[key] for key in Options.__annotations__ if flags.get(key) is not None}
    if flags["settings"]:
        base = {} if flags["params"] is None else {"base": flags["params"]}
        options["params"] = base | dict(map(_parse_setting, flags["settings"]))
    with workplace(flags["workers"], flags["scheduler"]) as where:
        try:
            yield options | where
        except Stop as stop:
            if flags["trial"] is not None:
                print(stop.details, end="", file=sys.stderr)
            raise


def _parse_setting(text: str) -> tuple[str, Any]:
    from sternlab.commands.settings import parse_value

    key, _, value = text.partition("=")
    if not value.strip():
        raise bad_usage(f"--set takes KEY=VALUE, not {text!r}")
    return key.strip(), parse_value(value)


def _parse_sweep(text: str) -> tuple[str, list[Any]]:
    from sternlab.commands.settings import parse_value

    key, _, listed = text.partition("=")
    values = [parse_value(value) for value in listed.split(",")]
    if not all(type(value) in (int, float) for value in values):
        raise bad_usage(f"--sweep takes KEY=V1,V2,... with numbers, not {text!r}")
    return key.strip(), values


def _check_sweep_outputs(
    sweep: str | None, csv: Path | None, plot: Path | None, json: bool
) -> None:
    """Before the run, so that a slip does not cost its result."""
    if not sweep and (csv or plot):
        raise bad_usage("--csv and --plot write a sweep: add --sweep KEY=V1,V2,...")
    if str(csv) == "-" and json:
        raise bad_usage("--csv - and --json both want standard output: choose one")
    if plot and plot.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise bad_usage(f"--plot writes .png, .svg or .pdf, not {plot.name!r}")
