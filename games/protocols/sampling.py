"""Real against simulated transcripts, when the coins are too many to count."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import attrs

from games.protocols.findings import Fault, Refuted
from games.protocols.moduli import public_moduli
from games.protocols.nonces import Insider, Nonce, find_nonces
from games.protocols.projections import Projection, find_projections
from games.protocols.sides import Sides
from games.protocols.subject import RETRIES, Places
from schemes.tape import Tape
from simulators.statistics.samples import Comparison, compare_samples
from simulators.statistics.values import show, show_fields

FEW_CHALLENGES = 4
"""Up to this many, each challenge is compared on its own."""
INSTANCES = 16
MIN_SAMPLES = 100
"""With fewer, even a large gap could pass for chance."""
MAX_MODULI = 3
VERIFIED_SHARE = 4
"""One simulated transcript in this many is verified."""
SUSPICIOUS, SECOND_LOOK = 0.02, 3
"""A comparison with such a p-value is made afresh, with so many times the samples."""

Sample = dict[str, Any]


@attrs.frozen
class _Group:
    """One comparison: `samples` a side, on any insider's instance, and on `places` if given."""

    sides: Sides
    nonces: Sequence[Nonce]
    projections: Sequence[Projection]
    insiders: list[Insider]
    places: Places | None
    samples: int

    def draw(self, is_real: bool, tape: Tape) -> list[Sample]:
        samples, is_mixed = [], len(self.insiders) > 1
        for count in range(self.samples):
            insider = self.insiders[tape.below(len(self.insiders)) if is_mixed else 0]
            sample = self._sample(is_real, insider, count % VERIFIED_SHARE == 0, tape)
            samples.append(sample | insider.witness if is_mixed else sample)
        return samples

    def _sample(self, is_real: bool, insider: Insider, verified: bool, tape: Tape) -> Sample:
        sides, subject, instance = self.sides, self.sides.subject, insider.instance
        places = self.places or subject.random_places(tape)
        for _ in range(RETRIES):
            if is_real:
                run: Any = sides.real(instance, places, tape.fork())
            else:
                run = sides.simulated(instance, places, tape.fork(), verified)
            if (view := sides.view(run)) is not None:
                break
        else:
            raise Fault(
                f"The {'prover' if is_real else 'simulator'} aborted {RETRIES} runs in a row."
            )
        if run is not None and not run.aborted:
            view += subject.features(instance, run)
        sample = {name: int(x) if isinstance(x, bool) else x for name, x in view}
        if self.nonces:
            known = insider.knows(places, any(n.c is None for n in self.nonces)) | sample
            sample |= {n.name: r for n in self.nonces if (r := n(known)) is not None}
        for projection in self.projections:
            sample |= projection(sample, insider.witness)
        return sample

    def show(self) -> list[str]:
        if len(self.insiders) > 1:
            return [f"Each transcript was about one of {len(self.insiders)} instances."]
        lines = self.insiders[0].instance.show()
        if self.places:
            lines += show(self.sides.subject.challenge(self.places), "challenge")
        return lines


def sampled(
    sides: Sides, tape: Tape, samples: int, alpha: float, obstacle: str
) -> tuple[str, dict[str, Any]]:
    subject = sides.subject
    instances = [subject.instance(tape) for _ in range(INSTANCES)]
    pilot = [subject.completed(instances[0], subject.random_places(tape), tape) for _ in range(16)]
    moduli = public_moduli(subject, instances[0], pilot)
    insiders = [Insider(subject, instance) for instance in instances]
    nonces = find_nonces(insiders, moduli[: 2 * MAX_MODULI], tape)
    projections = find_projections((dict(subject.view(run)) for run in pilot), insiders[0].witness)
    likeliest = Counter([nonce.modulus for nonce in nonces if nonce.modulus] + moduli[:MAX_MODULI])
    moduli = [m for m, _ in likeliest.most_common(MAX_MODULI)]

    # With one instance and one challenge, a response is its coins and a constant.
    main: list[Places | None] = [None]
    fixed = subject.distinct_places(FEW_CHALLENGES, tape)
    if subject.size <= FEW_CHALLENGES:
        main, fixed = [*fixed], []
    fewer = max(MIN_SAMPLES, math.ceil(samples / 4))
    groups = [_Group(sides, nonces, projections, insiders[:1], places, samples) for places in main]
    groups += [
        _Group(sides, nonces, projections, [insider], places, fewer)
        for insider, places in zip(insiders[1:], fixed[:3], strict=False)
    ]
    groups.append(_Group(sides, nonces, projections, insiders, None, max(fewer, samples // 2)))

    details = {"method": "statistical", "samples": samples, "false_alarm": alpha}
    share = alpha / 4 / len(groups)  # As much for a second look, and half for the rate of aborts.
    comparisons = [
        _compare(group, tape.child(i), share, moduli, details) for i, group in enumerate(groups)
    ]
    resolution = max(comparison.threshold for comparison in comparisons[: len(main)])
    tests = sum(comparison.tests for comparison in comparisons)
    summary = (
        f"Statistical, since {obstacle}: no gap above {resolution:.3f} in {tests} features, from "
        f"{samples} transcripts a side{' for each challenge' * (not fixed)}. "
        f"A false alarm has probability at most {alpha:.2g}."
    )
    threshold = max(comparison.significant for comparison in comparisons[: len(main)])
    return summary, details | {"features": tests, "threshold": threshold, "resolution": resolution}


def _compare(
    group: _Group, tape: Tape, alpha: float, moduli: list[int], details: dict[str, Any]
) -> Comparison:
    def look(group: _Group, tape: Tape) -> tuple[Comparison, list[list[Sample]]]:
        both = [group.draw(True, tape.child("real")), group.draw(False, tape.child("simulated"))]
        error = float(group.sides.subject.simulation_error)
        return compare_samples(both[0], both[1], alpha, moduli=moduli, distance=error), both

    found, both = look(group, tape)
    if not found.distinguished and found.p_value <= SUSPICIOUS:
        larger = attrs.evolve(group, samples=SECOND_LOOK * group.samples)
        found, both = look(larger, tape.child("again"))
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
            *(f"  {line}" for line in show_fields(tuple(both[side][place].items()))),
        ],
        **details,
        feature=found.feature,
        gap=found.gap,
    )
