"""The four checks: one at a time for pytest, or all together as a result."""

from collections.abc import Callable
from typing import Any

from games.engine.results import given_or_random
from games.protocols.completeness import completeness
from games.protocols.fiat_shamir import fiat_shamir
from games.protocols.findings import CheckFailed, Fault, Finding, ProtocolResult, Refuted
from games.protocols.simulation import simulator
from games.protocols.soundness import special_soundness
from games.protocols.subject import AnyProtocol, Subject
from schemes.errors import BadInput
from schemes.tape import Tape

__tracebackhide__ = True  # pytest then shows the line of the test, and the counterexample.

Given = AnyProtocol | type[AnyProtocol]

RUNS, REWINDS, FORKS = 200, 30, 3
SAMPLES, MAX_OUTCOMES, ALPHA = 2000, 10_000, 1e-6
MIN_SAMPLES = 100
"""With fewer, even the largest gap could pass for chance."""
THOROUGH = 10


def check_completeness(protocol: Given, *, trials: int = RUNS, seed: int | None = None) -> Finding:
    """The verifier accepts the honest prover, on a fresh instance in each trial."""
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


def check_all(
    protocol: Given, seed: int | None, thorough: bool = False, samples: int | None = None
) -> ProtocolResult:
    seed, effort = given_or_random(seed), THOROUGH if thorough else 1
    samples = SAMPLES * effort if samples is None else _at_least(MIN_SAMPLES, samples, "samples")
    claims = [
        _find(completeness, protocol, seed, RUNS * effort),
        _find(simulator, protocol, seed, samples, MAX_OUTCOMES * effort, ALPHA),
        _find(special_soundness, protocol, seed, REWINDS * effort),
        _find(fiat_shamir, protocol, seed, FORKS * effort),
    ]
    return ProtocolResult(protocol=Subject(protocol).name, claims=claims, seed=seed)


def _find(
    check: Callable[..., tuple[str, dict[str, Any]]],
    protocol: Given,
    seed: int | None,
    *effort: float,
) -> Finding:
    name, seed = check.__name__.replace("_", "-"), given_or_random(seed)
    try:
        summary, details = check(Subject(protocol), Tape(seed).child(name), *effort)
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
