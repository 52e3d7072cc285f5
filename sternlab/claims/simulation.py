"""Claims about zero knowledge: Lemma 3, and the simulator of signatures that the proofs use."""

from functools import partial
from typing import Any

import numpy as np

from extractors.signatures import expand
from games.group.setting import Setting
from schemes.arrays import table
from schemes.hashing import DIGEST_BYTES
from schemes.stern.protocol import CHALLENGES
from schemes.tape import Tape
from simulators import (
    RandomOracle,
    compare_transcripts,
    exact_distance,
    simulate_signature,
    subjects,
)
from simulators.exact import tiny_statement
from simulators.statistical import Features, compare_features, features
from simulators.statistics.samples import Comparison
from sternlab.claims import events
from sternlab.claims.model import (
    ALPHA,
    All,
    Check,
    Claim,
    Count,
    Fact,
    Lab,
    Reading,
    Thoroughly,
    Trips,
)
from sternlab.claims.rates import Rate, Sample

_BROKEN: dict[str, dict[str, Any]] = {
    "a prover who skips π": {"prover": subjects.skips_a_permutation},
    "a prover who reuses a mask": {"prover": subjects.reuses_a_mask},
    "a simulator of the wrong weight": {"simulator": subjects.has_the_wrong_weight},
}


def _with(who: str) -> str:
    return f", with {who}" if who else ""


def _exactly(figure: int, sizes: dict[str, int], who: str = "") -> Fact:
    shape = ", ".join(f"{name}={value}" for name, value in sizes.items()) + _with(who)

    def compute(lab: Lab) -> Reading:
        statement = tiny_statement(figure, Tape(lab.seed), **sizes)
        # A broken prover shows on challenge 3, and a broken simulator on challenge 1.
        asked = [3 if "prover" in _BROKEN[who] else 1] if who else [1, 2, 3]
        distances = exact_distance(*statement, challenges=asked, **_BROKEN.get(who, {}))
        found = ", ".join(f"{distance} on challenge {ch}" for ch, distance in distances.items())
        count = Count(sum(distance == 0 for distance in distances.values()), len(asked))
        return Reading(count.events == count.trials, f"the distance is {found} ({shape})", count)

    runs = f"count every coin of Figure {figure} at {shape}"
    same, other = (f"the two views have {how} distribution" for how in ("the same", "another"))
    return Fact(runs, same, compute, otherwise=other, slow=True)


def _sampled(runs: str, compare: Any) -> Fact:
    def compute(lab: Lab) -> Reading:
        found: Comparison = compare(lab)
        summary = f"none of {found.tests} tests on {found.samples} samples a side tells them apart"
        summary += f", and a gap of {found.threshold:.2f} would show"
        if found.distinguished:
            summary = f"they differ by {found.gap:.2f} in whether {found.feature}"
        count = Count(found.distinguished, found.tests)
        return Reading(not found.distinguished, f"{runs}: {summary}", count)

    expected, otherwise = "no test tells them apart", "some test tells them apart"
    return Fact(runs, expected, compute, ALPHA, otherwise=otherwise, slow=True)


def _rounds(params: str, samples: int, who: str = "") -> Fact:
    def compare(lab: Lab) -> Comparison:
        tape, how = lab.tape, _BROKEN.get(who, {})
        statement = events.true_statement(tape, params)
        count = lab.trials(samples)
        return compare_transcripts(*statement, samples=count, alpha=ALPHA, tape=tape, **how)

    return _sampled(f"real and simulated rounds at {params}{_with(who)}", compare)


class _EightZeros(Tape):
    """Whatever it draws of the length of a digest starts with eight zero bytes."""

    def read(self, size: int) -> bytes:
        data = super().read(size)
        return bytes(8) + data[8:] if size == DIGEST_BYTES else data


def _signatures(count: int, *, broken: bool = False) -> Fact:
    """`simulate_signature` is what the hybrids and F run. It shares no code with Lemma 3's."""

    def compare(lab: Lab) -> Comparison:
        tape, simulators_tape = lab.tape, (_EightZeros if broken else Tape)(lab.seed).child("fake")
        scheme = Setting("cca").build(oracle=RandomOracle(tape.child("H")))
        gpk, _, gsk = scheme.keygen(4, "toy", tape)
        numbers = range(lab.trials(count))
        real = [scheme.sign(gpk, gsk[1], b"", tape) for _ in numbers]
        fake = [simulate_signature(scheme, gpk, b"", 1, simulators_tape) for _ in numbers]

        def heads(signatures: list[bytes]) -> Features:
            proofs = [scheme.decode(gpk, signature)[1] for signature in signatures]
            fields = {"salt": [p.salt for p in proofs], "H's answer": [p.digest for p in proofs]}
            return {
                name: np.unpackbits(table(b"".join(rows), len(rows), -1), axis=1) == 1
                for name, rows in fields.items()
            }

        def rounds(signatures: list[bytes]) -> Features:
            expanded = [expand(scheme, gpk, b"", signature).transcript for signature in signatures]
            return {k: v for ch in CHALLENGES for k, v in features(expanded, ch).items()}

        found = compare_features(heads(real), heads(fake), ALPHA / 2)
        if found.distinguished:
            return found
        return compare_features(rounds(real), rounds(fake), ALPHA / 2)

    who = "a simulator whose digests start with eight zero bytes" if broken else ""
    return _sampled(f"real and simulated signatures of cca at toy{_with(who)}", compare)


def _each_is_caught(check: partial[Fact]) -> Check:
    return All(*(Trips(check(who=who)) for who in _BROKEN))


_FIGURE_1, _FIGURE_2 = {"m": 3, "n": 2, "k": 2}, {"m": 2, "n": 2, "k": 1}

CLAIMS = [
    Claim(
        "simulator/aborts",
        "Lemma 3",
        "Against a cheating verifier the simulator aborts with probability 1/3.",
        Rate(Sample(events.simulator_aborts, ("hiding",), 400, 1 / 3)),
        Trips(Rate(Sample(events.simulator_aborts, ("transparent",), 250, 2 / 3), 1 / 3)),
    ),
    Claim(
        "simulator/exact/figure-1",
        "Lemma 3",
        "With ideal commitments, real and simulated views of Figure 1 are identically distributed.",
        _exactly(1, _FIGURE_1),
        _each_is_caught(partial(_exactly, 1, _FIGURE_1 | {"m": 2})),
    ),
    Claim(
        "simulator/exact/figure-2",
        "Section IV",
        "With ideal commitments, real and simulated views of Figure 2 are identically distributed.",
        Thoroughly(_exactly(2, _FIGURE_2), _exactly(2, _FIGURE_2 | {"k": 2})),
        _each_is_caught(partial(_exactly, 2, _FIGURE_2)),
    ),
    *(
        Claim(
            f"simulator/sampled/{params}",
            "Lemma 3",
            f"At `{params}`, no measured feature tells real transcripts from simulated ones.",
            _rounds(params, samples),
            _each_is_caught(partial(_rounds, params, 64)),
        )
        for params, samples in (("toy", 4000), ("paper80", 600))
    ),
    Claim(
        "simulator/sampled/signatures",
        "Section V-B",
        "No measured feature tells real signatures from those that the hybrids and F simulate.",
        _signatures(120),
        Trips(_signatures(64, broken=True)),
    ),
    Claim(
        "simulator/signature",
        "Section V-B",
        "A simulated signature verifies under the programmed H, even for a false statement.",
        Rate(Sample(events.simulated_signature_verifies, ("programmed",), 32, 1)),
        Trips(Rate(Sample(events.simulated_signature_verifies, ("real",), 32, 0), 1)),
    ),
]
