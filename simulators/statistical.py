"""Zero knowledge by sampling: two-sample tests on real against simulated transcripts."""

import itertools
import math
from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from schemes.arrays import Array
from schemes.errors import BadInput
from schemes.stern.protocol import CHALLENGES, DEFAULT_COM, Coins, Transcript
from schemes.stern.relation import Relation, Values, Witness
from schemes.tape import Tape, given_or_fresh
from simulators.lemma3 import simulated_rounds
from simulators.subjects import RealRounds, SimulatedRounds, honest_rounds

Features = dict[str, Array]
"""For each name, one row for each transcript and one column for each number measured."""


@attrs.frozen
class Comparison:
    """The largest Kolmogorov–Smirnov gap over all `tests`, and the `feature` that shows it.

    Between equal distributions, some gap passes `threshold` with probability at most `alpha`.
    """

    gap: float
    feature: str
    threshold: float
    tests: int
    samples: int
    alpha: float

    @property
    def distinguished(self) -> bool:
        return self.gap > self.threshold


def compare_transcripts(
    relation: Relation,
    witness: Witness,
    *,
    samples: int = 1000,
    alpha: float = 1e-6,
    prover: RealRounds = honest_rounds,
    simulator: SimulatedRounds = simulated_rounds,
    tape: Tape | None = None,
) -> Comparison:
    """`samples` real and as many simulated rounds for each challenge, compared by `features`."""
    if not relation.holds(witness):
        raise BadInput("the witness does not satisfy the relation")
    coins = given_or_fresh(tape)
    real: Features = {}
    simulated: Features = {}
    for challenge in CHALLENGES:
        w, drawn = Values.repeated(witness, samples), Coins.draw(relation, samples, coins)
        real |= features([prover(relation, w, drawn, challenge, DEFAULT_COM)], challenge)
        first_share = coins.vector(samples).weight
        guesses = [guess for guess in CHALLENGES if guess != challenge]
        batches = []
        for guess, count in zip(guesses, (first_share, samples - first_share), strict=True):
            if count:
                valid, drawn = relation.sample(count, coins), Coins.draw(relation, count, coins)
                batches.append(simulator(relation, guess, valid, drawn, challenge, DEFAULT_COM))
        simulated |= features(batches, challenge)
    return compare_features(real, simulated, alpha)


def compare_features(first: Features, second: Features, alpha: float) -> Comparison:
    """Two samples of n from one distribution have Pr[gap > d] ≤ e·exp(−n·d²).

    That is the two-sample Dvoretzky–Kiefer–Wolfowitz inequality. It holds with ties, too.
    """
    samples = min(len(table) for table in (*first.values(), *second.values()))
    gaps = {name: _gaps(first[name][:samples], second[name][:samples]) for name in first}
    tests = sum(map(len, gaps.values()))
    worst = max(gaps, key=lambda name: gaps[name].max(initial=0))
    label = worst if len(gaps[worst]) == 1 else f"{worst} {gaps[worst].argmax()}"
    threshold = math.sqrt(math.log(math.e * tests / alpha) / samples)
    return Comparison(float(gaps[worst].max()), label, threshold, tests, samples, alpha)


def features(transcripts: Sequence[Transcript], challenge: int) -> Features:
    """What is measured on the rounds that got `challenge`."""
    batches = [dict(_measure(t, challenge)) for t in transcripts if challenge in t.responses]
    return {
        f"challenge {challenge}, {name}": np.concatenate([batch[name] for batch in batches])
        for name in batches[0]
    }


def _measure(transcript: Transcript, challenge: int) -> Iterator[tuple[str, Array]]:
    """Every bit and weight, the distance between any two vectors, and the permutations' shape."""
    commitments = transcript.commitments[transcript.challenges == challenge]
    yield "commitment bit", np.unpackbits(commitments.reshape(len(commitments), -1), axis=1) == 1
    vectors: Features = {}
    for field, value in attrs.asdict(transcript.responses[challenge], recurse=False).items():
        if isinstance(value, Values):
            vectors |= {f"{field}_{name}": np.asarray(batch) == 1 for name, batch in value.items()}
        elif isinstance(value, list):
            for i, phi in enumerate(value, 1):
                yield f"permutation {i}, entry", phi[:, :8]
                fixed = phi == np.arange(phi.shape[1])
                yield f"permutation {i}, fixed points", fixed.sum(axis=1, keepdims=True)
        else:
            yield f"{field} bit", np.unpackbits(value, axis=1) == 1
    for name, bits in vectors.items():
        yield f"{name} bit", bits
        yield f"weight of {name}", bits.sum(axis=1, keepdims=True)
    for (name, bits), (other_name, other) in itertools.combinations(vectors.items(), 2):
        shared = min(bits.shape[1], other.shape[1])
        differing = bits[:, :shared] ^ other[:, :shared]
        yield f"distance from {name} to {other_name}", differing.sum(axis=1, keepdims=True)


def _gaps(first: Array, second: Array) -> Array:
    """For each column, the largest difference between the two empirical distribution functions."""
    if first.dtype == bool:
        return np.abs(first.mean(axis=0) - second.mean(axis=0))
    gaps = []
    for a, b in zip(np.sort(first, axis=0).T, np.sort(second, axis=0).T, strict=True):
        points = np.concatenate([a, b])
        counts = np.searchsorted(a, points, "right") - np.searchsorted(b, points, "right")
        gaps.append(np.abs(counts).max() / len(a))
    return np.array(gaps)
