"""Runs probes on workers. A target that crashes or hangs has a finding, and the rest go on."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence

import attrs

from games.engine.running.runner import Runner
from games.engine.running.tally import Kept
from schemes.errors import BadInput, GameError, RuleViolation, Stop, WorkerDied, unknown
from schemes.tape import Tape
from sternlab.auditor.pace import Pace
from sternlab.auditor.probe import FALSE_ALARMS, Effort, Finding, Probe, Report, inputs_of
from sternlab.auditor.watchdog import Hang, watched

TIMEOUT = 30.0


@attrs.frozen
class Outcome:
    """What became of one probe."""

    id: str
    game: str
    purpose: str
    tried: str
    findings: Sequence[Finding] = ()
    stopped: bool = False
    """It could not run to its end, so it says nothing about the target."""
    our_fault: bool = False
    """What stopped it was an error in the audit, and not a target that it cannot use."""
    command: str | None = None
    applies: bool = True

    @property
    def as_expected(self) -> bool:
        return not self.findings and not self.stopped

    @property
    def mark(self) -> str:
        return "CAUGHT" if self.findings else "STOPPED" if self.stopped else ""

    @property
    def summary(self) -> str:
        return " ".join(finding.summary for finding in self.findings) or self.tried

    def shown_by(self, command: str | None) -> Outcome:
        findings = [attrs.evolve(finding, command=command) for finding in self.findings]
        return attrs.evolve(self, findings=findings, command=command)


def usual_budget(probes: Sequence[Probe]) -> int:
    return sum(probe.calls for probe in probes)


def run_probes(
    probes: Sequence[Probe],
    seed: int,
    runner: Runner,
    *,
    budget: int | None = None,
    timeout: float = TIMEOUT,
    only: str | None = None,
    first: bool = False,
) -> tuple[list[Outcome], bool]:
    """The outcomes, in the order of `probes`, and whether Ctrl-C cut them short.

    `only` is a probe's name, or the part before a slash. It changes no probe's coins or shares.
    With `first`, the outcomes end at the first that has a finding.
    """
    scale = 1.0 if budget is None else budget / usual_budget(probes)
    job = _Job((), seed, FALSE_ALARMS / len(probes), scale, timeout)
    chosen = [p for p in probes if only is None or f"{p.name}/".startswith(f"{only}/")]
    if not chosen:
        raise unknown("probe", only, (probe.name for probe in probes))
    done, partial = _gather(job, [probe for probe in chosen if probe.first], runner)
    rest = [probe for probe in chosen if not probe.first]
    if any(finding.kind in ("crash", "hang") for o in done for finding in o.findings):
        skipped = "Skipped, since the target fails in honest use."
        done += [Outcome(p.name, p.game, p.purpose, skipped, stopped=True) for p in rest]
        rest = []
    at_once = (runner.workers or os.cpu_count() or 1) if first else len(rest)
    while rest and not partial and not (first and any(outcome.findings for outcome in done)):
        more, partial = _gather(job, rest[:at_once], runner)
        done, rest = done + more, rest[at_once:]
    if first:
        done = done[: next((i + 1 for i, o in enumerate(done) if o.findings), None)]
    names = [probe.name for probe in chosen]
    return sorted(done, key=lambda outcome: names.index(outcome.id)), partial


def measured(measure: Callable[[], Pace], runner: Runner, timeout: float) -> Pace:
    """If the target fails here, the probes will say how."""

    def task(number: int) -> Pace:
        try:
            return watched(measure, timeout)
        except (Exception, SystemExit):
            return Pace()

    try:
        return attrs.evolve(runner, progress=None).gather(task, 1)[0]
    except WorkerDied:
        return Pace()


def _gather(job: _Job, probes: list[Probe], runner: Runner) -> tuple[list[Outcome], bool]:
    if not probes:
        return [], False
    try:
        tally = runner.tally(attrs.evolve(job, probes=probes), len(probes), "probes")
    except WorkerDied as death:
        if death.trial is None:
            raise
        fatal = probes[death.trial]
        others, partial = _gather(job, [p for p in probes if p is not fatal], runner)
        summary = "The target ended the process that ran it, or hung in native code."
        finding = Finding(fatal.game, summary, {"during": fatal.name}, "crash")
        return [*others, _outcome(fatal, Report("Its worker died twice.", [finding]))], partial
    return tally.kept, tally.partial


@attrs.frozen
class _Job:
    probes: Sequence[Probe]
    seed: int
    alpha: float
    scale: float
    timeout: float

    def __call__(self, number: int) -> Kept:
        probe = self.probes[number]
        tape = Tape(self.seed).child("audit", probe.name)
        effort = Effort(tape, self.alpha, self.scale, self.timeout)
        return Kept(run_probe(probe, effort, self.timeout))


def run_probe(probe: Probe, effort: Effort, timeout: float = TIMEOUT) -> Outcome:
    try:
        return _outcome(probe, watched(lambda: probe.run(effort), timeout))
    except Hang as hang:
        summary = f"One call of the target did not return within {timeout:g} s."
        finding = Finding(probe.game, summary, hang.evidence, "hang")
    except GameError as error:
        summary = f"The target fails on an honest call: {error}."
        cause = "".join(error.details.strip().splitlines()[-1:]) or str(error)
        finding = Finding(probe.game, summary, {**inputs_of(error), "error": cause}, "crash")
    except MemoryError:
        raise
    except (Exception, SystemExit) as error:
        ours = isinstance(error, RuleViolation) or not isinstance(error, BadInput)
        why = error if isinstance(error, BadInput) else Stop.because_of(error, "an error")
        tried = f"Stopped: {why}"
        return Outcome(probe.name, probe.game, probe.purpose, tried, stopped=True, our_fault=ours)
    return _outcome(probe, Report("It ended at the failure.", [finding]))


def _outcome(probe: Probe, report: Report) -> Outcome:
    findings = [attrs.evolve(finding, probe=probe.name) for finding in report.findings]
    return Outcome(
        probe.name, probe.game, probe.purpose, report.tried, findings, applies=report.applies
    )
