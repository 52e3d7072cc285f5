"""Special honest-verifier zero knowledge: by counting where that is possible, else by sampling."""

import math
from collections import Counter
from fractions import Fraction
from typing import Any

import attrs

from games.protocols.findings import Fault, Refuted
from games.protocols.subject import Instance, Subject
from schemes.tape import Tape
from simulators.exact import statistical_distance
from simulators.statistics.enumeration import NotEnumerable, distribution, outcomes
from simulators.statistics.samples import Comparison, compare_samples
from simulators.statistics.values import Fields, flatten, show, show_fields

Passed = tuple[str, dict[str, Any]]

FEW_CHALLENGES = 4
"""Up to this many, each challenge is compared on its own."""
INSTANCES = 16
MAX_FALSE_ALARM = 0.01


def simulator(subject: Subject, tape: Tape, samples: int, limit: int, alpha: float) -> Passed:
    _require_coins_from_the_tape(subject, tape.child("replay"))
    try:
        summary, details = _exact(subject, tape.child("exact"), limit)
    except NotEnumerable as obstacle:
        summary, details = _statistical(subject, tape.child("sampled"), samples, alpha, obstacle)
    if subject.hides_something:
        summary += " Only what view() returns was compared."
    return summary, details


def _require_coins_from_the_tape(subject: Subject, tape: Tape) -> None:
    """Coins from elsewhere would pass for a single outcome, and so for a leak."""
    instance = subject.instance(tape)
    for i in range(INSTANCES):
        c = subject.random_challenge(tape)
        first, second = (subject.prove(instance, c, tape.child(i)) for _ in range(2))
        subject.require_repeatable("commit", first, second)
        first, second = (subject.simulate(instance.statement, c, tape.child(i)) for _ in range(2))
        subject.require_repeatable("simulate", first, second)


def _real(subject: Subject, instance: Instance, challenge: Any, tape: Tape) -> Any:
    return subject.prove(instance, challenge, tape)


def _simulated(subject: Subject, instance: Instance, challenge: Any, tape: Tape) -> Any:
    transcript = subject.simulate(instance.statement, challenge, tape)
    subject.require_accepted(instance, transcript, "simulator")
    return transcript


def _exact(subject: Subject, tape: Tape, limit: int) -> Passed:
    """Case after case, each a challenge and a fresh instance, until `limit` runs are spent."""
    challenges = subject.distinct_challenges(min(limit, 1024), tape, ends=True)
    cases, runs, largest = 0, 0, Fraction(0)
    while cases < max(len(challenges), INSTANCES):
        if runs >= limit and cases >= min(len(challenges), FEW_CHALLENGES):
            break
        instance, challenge = subject.instance(tape), challenges[cases % len(challenges)]
        distance, spent = _exact_case(subject, instance, challenge, limit)
        cases, runs, largest = cases + 1, runs + spent, max(largest, distance)
    covered = min(cases, len(challenges))
    which = f"all {covered}" if covered == subject.size else f"{covered} of the"
    summary = (
        f"Exact: distance {'at most ' * bool(largest)}{largest} over every coin, in {cases} cases "
        f"that cover {which} challenges."
    )
    details = {"method": "exact", "distance": str(largest), "cases": cases, "runs": runs}
    return summary, details | {"every_challenge": covered == subject.size}


def _exact_case(
    subject: Subject, instance: Instance, challenge: Any, limit: int
) -> tuple[Fraction, int]:
    def runs(side: Any) -> list[tuple[Fields, int]]:
        return list(outcomes(lambda t: subject.view(side(subject, instance, challenge, t)), limit))

    real_runs, simulated_runs = runs(_real), runs(_simulated)
    real, simulated = distribution(real_runs), distribution(simulated_runs)
    distance = statistical_distance(real, simulated)
    if distance > subject.simulation_error and float(distance) != subject.simulation_error:
        raise Refuted(
            f"Exact: real and simulated transcripts are at distance {distance}, "
            f"and {float(subject.simulation_error):g} is allowed.",
            [*instance.show(), *show(challenge, "challenge"), *_telling_view(real, simulated)],
            method="exact",
            distance=str(distance),
        )
    return distance, len(real_runs) + len(simulated_runs)


def _telling_view(real: Counter[Fields], simulated: Counter[Fields]) -> list[str]:
    a, b = real.total(), simulated.total()
    view = max(real + simulated, key=lambda view: abs(real[view] * b - simulated[view] * a))
    return [
        f"The prover gives this view with probability {Fraction(real[view], a)}, "
        f"and the simulator with probability {Fraction(simulated[view], b)}:",
        *(f"  {line}" for line in show_fields(view)),
    ]


@attrs.frozen
class _Group:
    """One comparison: `samples` a side, on any of `instances`, and on `challenge` if it is one."""

    instances: list[Instance]
    challenge: list[Any]
    samples: int

    def draw(self, subject: Subject, side: Any, tape: Tape) -> list[dict[str, Any]]:
        samples = []
        shares = Counter(tape.below(len(self.instances)) for _ in range(self.samples))
        for i, share in sorted(shares.items()):
            instance = self.instances[i]
            witness = flatten(instance.witness, "witness", strict=False)
            for j in range(share):
                c = self.challenge[0] if self.challenge else subject.random_challenge(tape)
                transcript = side(subject, instance, c, tape.child(i, j))
                own = subject.features(instance, transcript)
                view = subject.view(transcript)
                samples.append(dict(view + own + witness) | _nonces(view, witness, c, subject.size))
        return samples

    def show(self) -> list[str]:
        if len(self.instances) > 1:
            return [f"Each transcript was about one of {len(self.instances)} instances."]
        return self.instances[0].show() + [x for c in self.challenge for x in show(c, "challenge")]


def _statistical(
    subject: Subject, tape: Tape, samples: int, alpha: float, obstacle: NotEnumerable
) -> Passed:
    """One instance shows a leak of any function of its witness. Many show what one hides."""
    instances = [subject.instance(tape) for _ in range(INSTANCES)]
    fixed: list[list[Any]] = [[]]
    if subject.size <= FEW_CHALLENGES:
        fixed = [[challenge] for challenge in subject.distinct_challenges(subject.size, tape)]
    groups = [_Group(instances[:1], challenge, samples) for challenge in fixed]
    groups.append(_Group(instances, [], math.ceil(samples / 4)))
    # An honest simulator within its error is this likely to stray in some sample.
    false_alarm = alpha + float(subject.simulation_error) * sum(g.samples for g in groups)
    if false_alarm > max(alpha, MAX_FALSE_ALARM):
        raise Fault(
            f"Sampling cannot allow for a simulation_error of {float(subject.simulation_error):g}, "
            f"and {obstacle}. Choose parameters with a smaller error, or with fewer coins."
        )
    details = {"method": "statistical", "samples": samples, "false_alarm": false_alarm}
    comparisons = [
        _compare(subject, group, tape.child(i), alpha / len(groups), details)
        for i, group in enumerate(groups)
    ]
    threshold = max(comparison.threshold for comparison in comparisons[:-1])
    # Hoeffding: a measured gap falls this far short of the true one with probability ≤ alpha.
    resolution = min(1.0, threshold + math.sqrt(-math.log(alpha) / samples))
    tests = sum(comparison.tests for comparison in comparisons)
    summary = (
        f"Statistical, since {obstacle}: no gap above {resolution:.3f} in {tests} features, from "
        f"{samples} transcripts a side{' for each challenge' * bool(fixed[0])}. "
        f"A false alarm has probability at most {false_alarm:.2g}."
    )
    return summary, details | {"features": tests, "threshold": threshold, "resolution": resolution}


def _compare(
    subject: Subject, group: _Group, tape: Tape, alpha: float, details: dict[str, Any]
) -> Comparison:
    real = group.draw(subject, _real, tape.child("real"))
    simulated = group.draw(subject, _simulated, tape.child("simulated"))
    found = compare_samples(real, simulated, alpha, moduli=[subject.size])
    if not found.distinguished or found.example is None:
        return found
    (side, place), ((a, n), (b, m)) = found.example, found.counts
    raise Refuted(
        f"Statistical: “{found.feature}” is true of {a} of {n} real transcripts, and of "
        f"{b} of {m} simulated ones. "
        f"A false alarm has probability at most {details['false_alarm']:.2g}.",
        [
            *group.show(),
            f"A {('real', 'simulated')[side]} transcript of which it is true:",
            *(f"  {line}" for line in show((real, simulated)[side][place], "")),
        ],
        **details,
        feature=found.feature,
        gap=found.gap,
    )


def _nonces(view: Fields, witness: Fields, c: Any, q: int) -> dict[str, int]:
    """If the response is z = r ± c·x, one of these is the nonce r."""
    return {
        f"{name} {symbol} challenge·{secret}": z + sign * c * x
        for name, z in view[-4:]
        for secret, x in witness[:4]
        for sign, symbol in ((-1, "−"), (1, "+"))
        if isinstance(z, int) and isinstance(x, int) and isinstance(c, int)
    }
