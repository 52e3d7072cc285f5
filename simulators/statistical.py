"""Zero knowledge by sampling: two-sample tests on real against simulated transcripts."""

from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from schemes.arrays import Array
from schemes.errors import BadInput
from schemes.stern.protocol import CHALLENGES, DEFAULT_COM, Coins, Transcript
from schemes.stern.relation import Relation, Values, Witness
from schemes.tape import Tape, given_or_fresh
from simulators.lemma3 import simulated_rounds
from simulators.statistics.columns import table_column
from simulators.statistics.samples import Comparison, compare_columns
from simulators.subjects import RealRounds, SimulatedRounds, honest_rounds

Features = dict[str, Array]
"""For each name, one row for each transcript and one column for each number measured."""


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
    found = []
    for challenge in CHALLENGES:
        w, drawn = Values.repeated(witness, samples), Coins.draw(relation, samples, coins)
        real = features([prover(relation, w, drawn, challenge, DEFAULT_COM)], challenge)
        first_share = coins.vector(samples).weight
        guesses = [guess for guess in CHALLENGES if guess != challenge]
        batches = []
        for guess, count in zip(guesses, (first_share, samples - first_share), strict=True):
            if count:
                valid, drawn = relation.sample(count, coins), Coins.draw(relation, count, coins)
                batches.append(simulator(relation, guess, valid, drawn, challenge, DEFAULT_COM))
        simulated = features(batches, challenge)
        found.append(compare_features(real, simulated, alpha / len(CHALLENGES)))
        if found[-1].distinguished:
            break
    return attrs.evolve(
        max(found, key=lambda comparison: (comparison.distinguished, comparison.gap)),
        threshold=max(comparison.threshold for comparison in found),
        tests=sum(comparison.tests for comparison in found),
        alpha=alpha,
    )


def compare_features(first: Features, second: Features, alpha: float) -> Comparison:
    """`compare_samples`, for samples that are already laid out as tables."""
    n = min(len(table) for table in (*first.values(), *second.values()))
    tables = {name: np.concatenate([first[name][:n], second[name][:n]]) for name in first}
    return compare_columns([table_column(*named) for named in tables.items()], n, n, alpha)


def features(transcripts: Sequence[Transcript], challenge: int) -> Features:
    """What is measured on the rounds that got `challenge`."""
    batches = [dict(_measure(t, challenge)) for t in transcripts if challenge in t.responses]
    return {
        f"challenge {challenge}, {name}": np.concatenate([batch[name] for batch in batches])
        for name in batches[0]
    }


def _measure(transcript: Transcript, challenge: int) -> Iterator[tuple[str, Array]]:
    """Each field of the rounds, as a table."""
    commitments = transcript.commitments[transcript.challenges == challenge]
    yield "commitments", np.unpackbits(commitments.reshape(len(commitments), -1), axis=1) == 1
    vectors: Features = {}
    for field, value in attrs.asdict(transcript.responses[challenge], recurse=False).items():
        if isinstance(value, Values):
            vectors |= {f"{field}_{name}": np.asarray(batch) == 1 for name, batch in value.items()}
        elif isinstance(value, list):
            for i, phi in enumerate(value, 1):
                yield f"permutation {i}", phi
        else:
            yield field, np.unpackbits(value, axis=1) == 1
    yield from vectors.items()
