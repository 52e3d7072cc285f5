"""The scheme's relation against the paper's, which is written out here in plain NumPy."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import cast

import numpy as np

from adversaries.group.lying import Story
from adversaries.group.mauling import answer
from schemes.algebra.bits import Matrix, Vector
from schemes.algebra.elimination import null_space, rank
from schemes.arrays import Array, Table
from schemes.stern import protocol
from schemes.stern.relation import Relation, Values
from schemes.stern.shares import SplitRelation
from schemes.tape import Tape
from sternlab.auditor.group.referee import premise
from sternlab.auditor.group.subject import ODD, TOY, Subject
from sternlab.auditor.probe import Effort, Finding, Report

INDEX = ("x", "f")


def relation(subject: Subject, effort: Effort) -> Report:
    tape = effort.tape
    for params, members in ((TOY, 4), (ODD, 5), (TOY, 300)):
        where = subject.at(params, members)
        scheme, (gpk, _, gsk) = where.build(), where.group(tape)
        j = tape.below(members)
        truth = Story.of(scheme, gpk, j, gsk[j].s, tape)
        theirs = scheme.relation(gpk, truth.ciphertexts)
        finding = _equations(theirs, truth, j, tape) or _figure(theirs, truth, tape)
        if finding := finding or _decoder(where, theirs, truth, effort):
            return Report("It stopped at the first difference.", [finding])
    return Report(
        "Random solutions of its equations in the paper's, invalid values before the verifier "
        "of Figure 1, and edits of the permuted witness before its decoder."
    )


def _broken_equation(story: Story, j: int, values: Mapping[str, Vector]) -> str | None:
    gpk, ell = story.gpk, story.gpk.setup.ell
    if (np.asarray(gpk.H).astype(int) @ np.asarray(values["s"]) % 2 != np.asarray(gpk.y[j])).any():
        return "H·sᵀ = y_jᵀ"
    digits = np.array([j >> ell - 1 - i & 1 for i in range(ell)])
    for i, (key, c) in enumerate(zip(gpk.G, story.ciphertexts, strict=True), 1):
        G = np.asarray(key)
        rest = (np.asarray(c) + np.asarray(values[f"e{i}"]) + digits @ G[-ell:]) % 2
        if rank(Matrix(np.vstack([G[:-ell], rest]))) > rank(Matrix(G[:-ell])):
            return f"(u ‖ I2B(j))·G ⊕ e = c for ciphertext {i}"
    return None


def _solutions(theirs: Relation, truth: Story, count: int, tape: Tape) -> Values:
    """Uniform solutions of the scheme's equations, with the index held at the truth."""
    free = {name: size for name, size in theirs.variables.items() if name not in INDEX}
    starts = dict(zip(free, np.cumsum([0, *free.values()]).tolist(), strict=False))

    def apart(rows: Matrix) -> Values:
        zeros = {name: Matrix.zeros(len(rows), size) for name, size in theirs.variables.items()}
        parts = {name: rows.take(slice(at, at + free[name])) for name, at in starts.items()}
        return Values(zeros | parts)

    images = theirs.image(apart(Matrix.identity(sum(free.values()))))
    kernel, _ = null_space(Matrix.stack(*(image.T for image in images)))
    return apart(tape.matrix(count, len(kernel)) @ kernel) ^ truth.witness


def _equations(theirs: Relation, truth: Story, j: int, tape: Tape) -> Finding | None:
    if _broken_equation(truth, j, truth.witness):
        raise LookupError("the scheme's honest witness is not written as the paper's")
    solutions = _solutions(theirs, truth, 16, tape)
    for values in map(solutions.row, range(16)):
        if equation := _broken_equation(truth, j, values):
            summary = f"The scheme's equations have a solution that breaks {equation}."
            written = {name: value.to_bytes() for name, value in values.items()}
            return premise("traceability", summary, **written)
    return None


def _figure(theirs: Relation, truth: Story, tape: Tape) -> Finding | None:
    """The interactive verifier, which the signatures do not call, but the extractor does."""
    witness = {name: truth.witness[name] for name in theirs.variables}
    for name, weight in _weights(truth).items():
        heavy = tape.fixed_weight(len(witness[name]), weight + 1)
        w = Values.repeated({**witness, name: heavy}, 1)
        coins, ones = protocol.Coins.draw(theirs, 1, tape), np.array([1])
        commitments = protocol.commit(theirs, w, coins, protocol.DEFAULT_COM)
        responses = protocol.respond(theirs, w, coins, ones)
        if protocol.verify(theirs, protocol.Transcript(commitments, ones, responses)):
            summary = (
                f"On challenge 1, the verifier of Figure 1 accepts {name} of weight "
                f"{weight + 1}, in place of {weight}."
            )
            return premise("traceability", summary, **{name: heavy.to_bytes()})
    return None


def _weights(truth: Story) -> dict[str, int]:
    p = truth.gpk.params
    return {"s": p.omega} | {f"e{i + 1}": p.t for i in range(len(truth.ciphertexts))}


def _decoder(subject: Subject, theirs: Relation, truth: Story, effort: Effort) -> Finding | None:
    """Whatever the verifier reads on challenge 1 is valid, and has no second spelling."""
    scheme, tape, records = subject.build(), effort.tape, {}
    for _ in range(64):
        _, proof = scheme.decode(truth.gpk, truth.signed(scheme, tape) or b"")
        if records := {name: field[:1] for name, field in proof.records.get(1, {}).items()}:
            break

    def read(w: Table) -> Values:
        if scheme.logarithmic:
            return SplitRelation(theirs).masked.decode(w)
        response = scheme.response(theirs, proof.salt, np.arange(1), 1, {**records, "w": w})
        return cast(protocol.Response1, response).w

    honest = read(records["w"])
    for w in _respelled(records["w"][0], effort.times(700, least=100), tape):
        if (values := answer(read, w[None])) is None:
            continue
        spellings = {"honest": records["w"].tobytes(), "edited": w.tobytes()}
        for name, weight in _weights(truth).items():
            if (found := int(np.asarray(values[name]).sum())) > weight:
                summary = f"The verifier reads {name} of weight {found}, in place of {weight}."
                return premise("traceability", summary, **spellings)
        if subject.claims_cca and values == honest:
            summary = "The permuted witness of a round has two encodings."
            return premise("cca-anonymity", summary, **spellings)
    return None


def _respelled(data: Array, count: int, tape: Tape) -> Iterator[Array]:
    """With a bit flipped, or with two neighbouring runs of bits swapped."""
    bits = np.unpackbits(data, bitorder="little")
    generator = np.random.default_rng(tape.below(2**64))
    for number in range(count):
        edited, size = bits.copy(), int(generator.choice([1, 2, 3, 3, 4, 6, 7, 8, 8, 16]))
        at = int(generator.integers(len(bits) - 2 * size + 1))
        if number % 4 == 0:
            edited[number // 4 % len(bits)] ^= 1
        else:
            at -= at % 8 if size % 8 == 0 else 0
            edited[at : at + 2 * size] = np.roll(bits[at : at + 2 * size], size)
        if (edited != bits).any():
            yield np.packbits(edited, bitorder="little")
