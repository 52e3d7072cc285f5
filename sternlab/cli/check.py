"""The command check."""

from __future__ import annotations

import sys
from contextlib import nullcontext
from typing import Annotated, Any

import typer

from sternlab.cli.options import (
    LONG_RUNS,
    JsonOption,
    SchedulerOption,
    SeedOption,
    WorkersOption,
    option,
    workplace,
)
from sternlab.cli.terminal import FAILURE, bad_usage, say, show

_PATTERN = "Only the claims whose id contains this, with their figures. See `sternlab list claims`."
_INSTEAD = "Your own code, in place of the paper's claims"
_TIMEOUT = "With --flaw or --protocol: a call of your code that takes longer has hung."


def check(
    pattern: Annotated[str | None, typer.Argument(help=_PATTERN, show_default=False)] = None,
    verbose: Annotated[
        bool, option("--verbose", "Every claim's figures, and the commands that repeat them.")
    ] = False,
    thorough: Annotated[
        bool, option("--thorough", "Four times the trials, and the hops at the paper's sizes.")
    ] = False,
    flaw: Annotated[
        str | None, option("--flaw", "Audit a changed scheme.", "NAME|FILE.py:CLASS", _INSTEAD)
    ] = None,
    protocol: Annotated[
        str | None, option("--protocol", "Check an interactive proof.", "FILE.py:NAME", _INSTEAD)
    ] = None,
    seed: SeedOption = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    timeout: Annotated[float | None, option("--timeout", _TIMEOUT, "SECONDS", LONG_RUNS)] = None,
    json: JsonOption = False,
) -> None:
    """Test every claim of the paper, each beside a control. Exit 1 if one is not as expected."""
    import sternlab

    if sum(choice is not None for choice in (pattern, flaw, protocol)) > 1:
        raise bad_usage("give only one of PATTERN, --flaw and --protocol")
    if flaw is None and protocol is None:
        if timeout is not None:
            raise bad_usage("--timeout limits your own code, so it needs --flaw or --protocol")
        return _check_claims(pattern, verbose, thorough, seed, workers, scheduler, json)
    options: dict[str, Any] = {"thorough": thorough, "seed": seed, "timeout": timeout}
    with workplace(workers, scheduler) as where:
        if protocol is not None:
            result: Any = sternlab.check_protocol(protocol, **options, **where)
        else:
            result = sternlab.check_flaw(flaw, **options, **where)
    show(result, json, negative=bool(result.findings) if flaw else not result.as_expected)
    if not result.as_expected:
        raise bad_usage("a probe could not run on this flaw, so the audit is incomplete")


def _check_claims(
    pattern: str | None,
    verbose: bool,
    thorough: bool,
    seed: int | None,
    workers: int | None,
    scheduler: str | None,
    as_json: bool,
) -> None:
    """No user's code runs here, so standard output stays open for each section as it ends."""
    from games.engine.results import given_or_random
    from games.engine.running.runner import Runner
    from sternlab.claims.model import Lab
    from sternlab.cli.cluster import dask_executor
    from sternlab.commands.check import check_aloud

    def tell(text: str) -> None:
        if not as_json:
            print(text, flush=True)

    with dask_executor(scheduler) if scheduler else nullcontext((None, None)) as (executor, slots):
        runner = Runner(workers=slots if workers is None else workers, executor=executor)
        lab = Lab(given_or_random(seed), thorough, runner)
        result = check_aloud(pattern, lab, tell, verbose=verbose, progress=True)
    negative = not result.as_expected and not result.stopped
    show(result, as_json, negative=negative, text=result.ending)
    if result.stopped:
        say(f"internal error in {', '.join(verdict.id for verdict in result.stopped)}")
        sys.exit(FAILURE)
