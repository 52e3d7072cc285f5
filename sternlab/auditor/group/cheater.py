"""The cheating prover: only a witness of the paper's relation convinces the verifier."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from adversaries.generic.edits import spread
from adversaries.group.lying import MESSAGE, Story, frame_ups, liar, two_faced
from adversaries.group.mauling import answer
from adversaries.group.taps import tapped
from schemes.algebra.bits import Matrix, Vector
from schemes.algebra.elimination import solve
from schemes.arrays import Table
from schemes.group import GroupSignature
from schemes.keys import GroupPublicKey
from schemes.stern.relation import Values
from schemes.tape import Tape
from sternlab.auditor.group.referee import at_least, played, premise
from sternlab.auditor.group.subject import ODD, TOY, Subject, answering
from sternlab.auditor.probe import Effort, Report

RETRIES = 12
MOST_LIES = 4096
"""More than are ever told, so that each can have this share of the error rate."""


def lies(subject: Subject, effort: Effort) -> Report:
    """Each lie breaks one condition of the relation, by as little as it can."""
    tape, told = effort.tape, 0
    luck = (2 / 3) ** TOY.rounds
    # The odd syndromes are long enough that no lie is true by chance.
    groups = [(TOY, 8), (TOY, 1025), (ODD.replace(m=93, r=37, omega=11, rounds=TOY.rounds), 3)]
    for params, members in groups[: effort.times(3, least=2)]:
        where = subject.at(params, members)
        scheme, (gpk, _, gsk) = where.build(), where.group(tape)
        j = tape.below(members)
        places = effort.times(64 if members == 8 else 16, least=2)
        for name, story, prover in _lies(scheme, gpk, j, gsk[j].s, places, tape):
            told += 1
            if not (signature := _accepted(scheme, prover, story, tape)):
                continue
            wins = sum(bool(_accepted(scheme, prover, story, tape)) for _ in range(RETRIES))
            if at_least(wins, RETRIES, luck) < effort.alpha / MOST_LIES:
                summary = f"The verifier accepts a proof made with {name}."
                finding = premise("traceability", summary, signature=signature)
                # The liar has under 16 stories, and luck with any of them would do.
                finding = played(finding, liar, where, effort, luck=16 * luck, trials=8)
                return Report(f"It stopped at false witness {told}.", [finding])
    return Report(f"{told} false witnesses, each wrong in one weight, index or equation.")


def _accepted(
    verifier: GroupSignature, prover: GroupSignature, story: Story, tape: Tape
) -> bytes | None:
    signature = story.signed(prover, tape)
    return (
        signature if signature and answer(verifier.verify, story.gpk, MESSAGE, signature) else None
    )


def _lies(
    scheme: GroupSignature, gpk: GroupPublicKey, j: int, s: Vector, places: int, tape: Tape
) -> Iterator[tuple[str, Story, GroupSignature]]:
    """Near misses are as hard to find as keys, so the group's key is made to fit them."""
    p, truth = gpk.params, Story.of(scheme, gpk, j, s, tape)
    for digit in spread(gpk.setup.ell, places // 2, tape):
        if (victim := j ^ 1 << digit) < gpk.members:
            for name, story in frame_ups(scheme, gpk, j, s, victim, tape):
                yield name, story, scheme
    yield from two_faced(scheme, gpk, j, tape)
    for extra in {1, 2, 4, 8, p.omega, 16, 32, 64} & set(range(p.m - p.omega)):
        heavy = tape.fixed_weight(p.m, p.omega + extra)
        story = _with_syndrome(truth.but(s=heavy), j, gpk.H @ heavy)
        yield f"a key of weight {heavy.weight}, in place of {p.omega}", story, scheme
    for bit in spread(p.r, places, tape):
        story = _with_syndrome(truth, j, gpk.y[j] ^ Vector.from_support([bit], p.r))
        yield f"a key whose syndrome is wrong in bit {bit}", story, scheme
    for i in range(1, len(truth.ciphertexts) + 1):
        for bit in spread(p.n, places, tape):
            story = truth.shifted(i, Vector.from_support([bit], p.n))
            yield f"ciphertext {i} wrong in bit {bit}", story, scheme
        for extra in (1, 2, 4, p.t, 8, 16, 32) if f"e{i}" in truth.witness else ():
            delta = truth.witness[f"e{i}"] ^ tape.fixed_weight(p.n, p.t + extra)
            name = f"an error e{i} of weight {p.t + extra}, in place of {p.t}"
            yield name, truth.with_error(i, delta), scheme
    if "e2" in truth.witness:
        more, fewer = (tape.fixed_weight(p.n, p.t + extra) for extra in (1, -1))
        story = truth.with_error(1, truth.witness["e1"] ^ more)
        story = story.with_error(2, truth.witness["e2"] ^ fewer)
        yield "errors whose weights are right only in sum", story, scheme
    if "x" in truth.witness and gpk.setup.ell >= 3:
        yield "an x with several ones", *_with_more_ones(scheme, truth, j, tape)


def _with_syndrome(story: Story, j: int, syndrome: Vector) -> Story:
    y = Matrix.stack(story.gpk.y)
    y.words[j] = syndrome.words
    return attrs.evolve(story, gpk=attrs.evolve(story.gpk, y=y))


def _with_more_ones(
    scheme: GroupSignature, truth: Story, j: int, tape: Tape
) -> tuple[Story, GroupSignature]:
    """Four neighbours of x are flipped, which leaves f as it is. Any four mend the syndrome."""
    gpk = truth.gpk
    y = (gpk.y[j] ^ tape.fixed_weight(gpk.params.r, 7)).repeat(len(gpk.y))
    y.words[(j + 1) % 4 :: 4] = gpk.y[j].words
    story = attrs.evolve(truth, gpk=attrs.evolve(gpk, y=y))
    story = story.but(x=truth.witness["x"] ^ Vector.from_support(range(4), len(y)))

    def four_flipped(generate: Any, *arguments: Any) -> Table:
        words: Table = generate(*arguments).copy()
        words[:, -1] ^= 0b1111
        return words

    return story, tapped(scheme, correction_words=four_flipped) if scheme.logarithmic else scheme


def rounds(subject: Subject, effort: Effort) -> Report:
    """A lie in one round alone must be caught by one of that round's three challenges."""
    tape, subject, told = effort.tape, subject.at(TOY), 0
    scheme, (gpk, _, gsk) = subject.build(), subject.group(tape)
    truth = Story.of(scheme, gpk, 1, gsk[1].s, tape)
    start = tape.vector(TOY.m)
    false_keys = {
        "a key of the wrong weight": start ^ (solve(gpk.H, gpk.y[1] ^ gpk.H @ start) or start),
        "a key of the wrong syndrome": tape.fixed_weight(TOY.m, TOY.omega),
    }
    digests = [tape.read(32) for _ in range(64)]
    challenges = np.array([scheme.challenges(digest, TOY.rounds) for digest in digests])
    for i in spread(min(TOY.rounds, challenges.shape[1]), effort.times(TOY.rounds, least=4), tape):
        chosen = [digests[int((challenges[:, i] == ch).argmax())] for ch in (2, 1, 3)]
        if len(set(challenges[:, i].tolist())) < 3:
            continue
        for name, s in false_keys.items():
            told += 1
            if all(_passes_with_one_lie(subject, truth, i, s, digest, tape) for digest in chosen):
                summary = f"In round {i}, {name} passes all three challenges."
                finding = premise("traceability", summary, key=s.to_bytes(), answers_of_H=chosen)
                return Report(f"It stopped at round {i}.", [finding])
    return Report(f"{told} proofs that lie in one round, with H made to ask each challenge there.")


def _passes_with_one_lie(
    subject: Subject, truth: Story, i: int, s: Vector, digest: bytes, tape: Tape
) -> bool:
    lied: list[Values] = []

    def in_one_round(witness_rows: Any, *arguments: Any) -> Values:
        rows = Values(witness_rows(*arguments))
        rows["s"] = Matrix.stack(rows["s"])
        rows["s"].words[i] = s.words
        lied.append(rows)
        return rows

    scheme = subject.build(answering(digest))
    return bool(_accepted(scheme, tapped(scheme, witness_rows=in_one_round), truth, tape) and lied)
