"""The four checks: one at a time for pytest, or all together as a result."""

import math
import pickle
from collections.abc import Callable
from typing import Any

import attrs
import cloudpickle

from games.engine.results import given_or_random
from games.engine.running.runner import Runner
from games.protocols.completeness import completeness
from games.protocols.cost import work_share
from games.protocols.fiat_shamir import fiat_shamir
from games.protocols.findings import CheckFailed, Fault, Finding, ProtocolResult, Refuted
from games.protocols.sampling import MIN_SAMPLES
from games.protocols.simulation import simulator
from games.protocols.soundness import special_soundness
from games.protocols.subject import Given, Subject
from schemes.errors import BadInput
from schemes.tape import Tape

__tracebackhide__ = True  # pytest then shows the line of the test, and the counterexample.

RUNS, REWINDS, FORKS = 1200, 30, 3
SAMPLES, MAX_OUTCOMES, ALPHA = 2000, 10_000, 1e-6
THOROUGH = 10


def check_completeness(protocol: Given, *, trials: int = RUNS, seed: int | None = None) -> Finding:
    """The verifier accepts each run that the honest prover finishes, on fresh instances."""
    return _passed(_find(completeness, protocol, seed, _at_least(1, trials, "trials")))


def check_simulator(
    protocol: Given,
    *,
    samples: int = SAMPLES,
    max_outcomes: int = MAX_OUTCOMES,
    alpha: float = ALPHA,
    seed: int | None = None,
) -> Finding:
    """Simulated transcripts are accepted, and are distributed as real ones are.

    The check is exact if no run of either side is less likely than 1/`max_outcomes`. Otherwise it
    compares `samples` a side, and raises a false alarm with probability at most `alpha`.
    """
    if not 0 < alpha < 1:
        raise BadInput(f"alpha lies between 0 and 1, not {alpha}")
    _at_least(MIN_SAMPLES, samples, "samples")
    _at_least(1, max_outcomes, "max_outcomes")
    return _passed(_find(simulator, protocol, seed, samples, max_outcomes, alpha))


def check_special_soundness(
    protocol: Given, *, trials: int = REWINDS, seed: int | None = None
) -> Finding:
    """k accepted answers to one commitment give a witness, whether honest or made by a cheat."""
    return _passed(_find(special_soundness, protocol, seed, _at_least(1, trials, "trials")))


def check_fiat_shamir(protocol: Given, *, trials: int = FORKS, seed: int | None = None) -> Finding:
    """Forking the non-interactive prover at its query to the oracle gives a witness."""
    return _passed(_find(fiat_shamir, protocol, seed, _at_least(1, trials, "trials")))


@attrs.frozen
class AllChecks:
    """Check number 0 to 3, as a task for a worker. `load` makes the protocol there."""

    load: Callable[[], Given]
    seed: int
    scale: float = 1
    """The work, as a multiple of the usual amount."""
    samples: int | None = None
    timeout: float | None = None

    def __call__(self, number: int) -> Finding:
        protocol = self.load()
        work = self.share(protocol) * self.scale
        samples = self.samples or max(MIN_SAMPLES, int(SAMPLES * work))
        checks: list[tuple[Any, ...]] = [
            (completeness, math.ceil(RUNS * work)),
            (simulator, samples, math.ceil(MAX_OUTCOMES * work), ALPHA),
            (special_soundness, max(8, int(REWINDS * work))),
            (fiat_shamir, math.ceil(FORKS * self.scale)),
        ]
        check, *effort = checks[number]
        return _find(check, protocol, self.seed, *effort, timeout=self.timeout)

    def share(self, protocol: Given) -> float:
        subject = Subject(protocol, self.timeout)
        try:
            return subject.caller.watch(lambda: work_share(subject))
        except Refuted:  # The checks will meet it too, and report it.
            return 1

    def run(self, runner: Runner) -> ProtocolResult:
        protocol = self.load()
        name = Subject(protocol).name
        if self.samples is not None:
            _at_least(MIN_SAMPLES, self.samples, "samples")
        if runner.executor is None and runner.workers is None:
            # Starting a process takes longer than checking a quick protocol does.
            is_quick = self.scale <= 1 and self.timeout is None and self.share(protocol) > 1
            if is_quick or not self.can_travel():
                runner = attrs.evolve(runner, workers=1)
        elif (runner.executor is not None or runner.workers != 1) and not self.can_travel():
            raise BadInput(f"{name} cannot be pickled for a worker: name it as FILE.py:NAME")
        claims = runner.gather(self, 4, f"checks of {name}")
        return ProtocolResult(protocol=name, claims=claims, seed=self.seed)

    def can_travel(self) -> bool:
        try:
            cloudpickle.dumps(self)
        except (pickle.PicklingError, TypeError, ValueError):
            return False
        return True


def _find(
    check: Callable[..., tuple[str, dict[str, Any]]],
    protocol: Given,
    seed: int | None,
    *effort: float,
    timeout: float | None = None,
) -> Finding:
    name, seed = check.__name__.replace("_", "-"), given_or_random(seed)
    subject, tape = Subject(protocol, timeout), Tape(seed).child(name)
    try:
        summary, details = subject.caller.watch(lambda: check(subject, tape, *effort))
    except Refuted as refuted:
        return Finding(
            id=name,
            outcome="error" if isinstance(refuted, Fault) else "failed",
            summary=str(refuted),
            counterexample=refuted.lines,
            details=refuted.details,
            seed=seed,
        )
    return Finding(id=name, outcome="passed", summary=summary, details=details, seed=seed)


def _passed(finding: Finding) -> Finding:
    if not finding.as_expected:
        raise CheckFailed(finding)
    return finding


def _at_least(least: int, value: int, name: str) -> int:
    if not isinstance(value, int) or value < least:
        raise BadInput(f"{name} is a whole number, at least {least}, not {value!r}")
    return value
