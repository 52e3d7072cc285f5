"""`audit` and `check --flaw`, as Python calls."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor
from typing import Any

import attrs

from games.engine.results import given_or_random
from games.engine.running.runner import Runner
from games.group.setting import Setting
from schemes.errors import BadInput, integer
from sternlab.auditor.pace import Pace
from sternlab.auditor.result import AuditResult
from sternlab.auditor.running import TIMEOUT, measured, run_probes, usual_budget
from sternlab.auditor.targets import plan_for
from sternlab.commands.command_line import CommandLine, unless
from sternlab.commands.lookup import find_flaw
from sternlab.commands.progress import progress_bar
from sternlab.commands.settings import ParamsSpec

THOROUGH = 4
_NEVER = 999_999


def audit(
    target: Any,
    *,
    seed: int | None = None,
    thorough: bool = False,
    budget: int | None = None,
    timeout: float | None = None,
    probe: str | None = None,
    first: bool = False,
    scheme: Any = None,
    params: ParamsSpec | None = None,
    members: int | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> AuditResult:
    """Look for an attack on a scheme, a flaw, a `SigmaProtocol` or a `Proof`. See docs/audit.md.

    The result is true if nothing was found, and `audit(MyScheme).assert_clean()` is a whole test.
    """
    if budget is not None and not 0 < (budget := integer(budget, "budget")) <= 10**9:
        raise BadInput(f"a budget is 1 to 10⁹ calls, not {budget}")
    runner = Runner(
        workers=workers,
        executor=executor,
        timeout=timeout,
        progress=progress_bar if progress else None,
    )
    if timeout is not None:  # The limit is on each call. This one only asks for a process to kill.
        runner = attrs.evolve(runner, timeout=_NEVER)
    seed = given_or_random(None if seed is None else integer(seed, "seed"))
    plan = plan_for(target, scheme, params, members)
    if plan.setting:
        plan.setting.prepare()
    pace = measured(plan.measure, runner, timeout or TIMEOUT) if plan.measure else Pace()
    if probe is not None:  # So a finding's command shows it again on a slower machine too.
        pace = attrs.evolve(pace, calls=min(1.0, 4 * pace.calls), keys=min(1.0, 4 * pace.keys))
    probes = plan.probes(pace)
    usual = usual_budget(probes)
    spent = (budget or max(1, round(usual * pace.calls))) * (THOROUGH if thorough else 1)
    outcomes, partial = run_probes(
        probes, seed, runner, budget=spent, timeout=timeout or TIMEOUT, only=probe, first=first
    )
    stated = unless(usual, spent) if pace.calls == 1 else spent
    line = plan.line.plus(budget=stated, timeout=timeout)
    return AuditResult(
        target=plan.name,
        claims=[o.shown_by(line.plus(probe=o.id, seed=seed).text) for o in outcomes],
        budget=spent,
        setting=plan.setting,
        hope=plan.hope,
        remarks=list(_remarks(pace, usual if budget is None else None)),
        seed=seed,
        partial=partial,
        command=line.plus(probe=probe, first=first, seed=seed).text,
    )


def _remarks(pace: Pace, usual: int | None) -> Iterator[str]:
    if pace.calls < 1 and usual:
        yield f"The target is slow, so it got 1/{1 / pace.calls:g} of the usual --budget {usual}."
    if pace.keys < 1:
        yield f"Its keygen is slow, so it made 1/{1 / pace.keys:g} of the usual number of keys."
    if not pace.replays:
        yield "It has coins besides its tape, so the seed does not replay it exactly."


def check_flaw(
    flaw: Any,
    *,
    thorough: bool = False,
    seed: int | None = None,
    timeout: float | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> AuditResult:
    """`flaw` is a built-in name, "FILE.py:CLASS", or a subclass of `games.GroupSignature`."""
    variant, spec = find_flaw(flaw)
    Setting("cca-log", flaw=variant)  # It refuses what is no flaw.
    where: dict[str, Any] = {"workers": workers, "executor": executor, "progress": progress}
    result = audit(flaw, thorough=thorough, seed=seed, timeout=timeout, **where)
    line = CommandLine.of("check", "--flaw", spec).plus(thorough=thorough, timeout=timeout)
    return attrs.evolve(result, command=line.plus(seed=result.seed).text)
