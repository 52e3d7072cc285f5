"""Inputs that a well-behaved caller never builds."""

import io

import attrs
import numpy as np
import pytest

from schemes import Matrix, Tape, Vector, stern
from schemes.hashing import message_digest
from schemes.stern import Equation, FixedWeight, Free, Relation, protocol
from schemes.stern.relation import Values


def run(weight):
    """A prover with a vector of this weight, against a relation that asks for 12."""
    M, s = Tape(1).matrix(96, 32), Tape(2).fixed_weight(96, weight)
    relation = Relation([FixedWeight("s", 96, 12), Free("u", 3)], [Equation({"s": M}, s @ M)])
    w = Values.repeated({"s": s, "u": Vector.zeros(3)}, 3)
    coins = protocol.Coins.draw(relation, 3, Tape(3))
    commitments = protocol.commit(relation, w, coins, stern.Com())
    responses = protocol.respond(relation, w, coins, np.array([1, 2, 3]))
    return relation, stern.Transcript(commitments, [1, 2, 3], responses)


def test_bits_past_the_end_of_a_row_do_not_count_as_weight():
    relation, transcript = run(10)
    transcript.responses[1].w["s"].words[:, -1] |= np.uint64(3 << 62)
    assert not stern.verify(relation, transcript)


def test_a_part_of_the_wrong_type_is_rejected():
    relation, honest = run(12)
    assert stern.verify(relation, honest)
    second = honest.responses[2]
    short = Matrix.from_words(second.z["s"].words[:, :1].copy(), 96)
    changes = [{"responses": None}, {"commitments": honest.commitments.tolist()}]
    for field in [
        {"phi": None},
        {"phi": [second.phi[0], np.zeros((1, 0), object)]},
        {"z": Values(second.z | {"s": short})},
    ]:
        changes.append({"responses": honest.responses | {2: attrs.evolve(second, **field)}})
    for change in changes:
        assert stern.verify(relation, attrs.evolve(honest, **change)) is False


def test_a_stream_that_has_no_data_yet_is_not_taken_for_ended():
    class Waiting(io.RawIOBase):
        def readinto(self, buffer):
            return None if len(buffer) else 0

    with pytest.raises(ValueError, match="non-blocking"):
        message_digest(Waiting())
