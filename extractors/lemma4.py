"""Lemma 4: three responses to one commitment give a witness, or a collision in COM."""

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from schemes.errors import ExtractionError
from schemes.hashing import Com
from schemes.stern.protocol import DEFAULT_COM, Transcript, verify
from schemes.stern.relation import Relation, Witness


@attrs.frozen
class Collision:
    """Two different inputs on which COM gives the same c₁, c₂ or c₃ (`position`)."""

    position: int
    first: bytes
    second: bytes

    def holds_for(self, com: Com) -> bool:
        inputs = (np.frombuffer(data, np.uint8)[None] for data in (self.first, self.second))
        first, second = (com(self.position, [rows]).tobytes() for rows in inputs)
        return self.first != self.second and first == second


def useful_rounds(transcripts: Sequence[Transcript]) -> list[int]:
    """The rounds in which all three challenges occur."""
    columns = zip(*(transcript.challenges.tolist() for transcript in transcripts), strict=True)
    return [i for i, challenges in enumerate(columns) if len(set(challenges)) == 3]


def extract(
    relation: Relation, transcripts: Sequence[Transcript], com: Com = DEFAULT_COM
) -> Witness | Collision:
    """From three accepted transcripts with the same commitments: a checked witness if any round
    yields one, and otherwise the collision that let the prover do without.
    """
    if len(transcripts) != 3:
        raise ExtractionError(f"extraction takes three transcripts, not {len(transcripts)}")
    for number, transcript in enumerate(transcripts, 1):
        if not verify(relation, transcript, com):
            raise ExtractionError(f"transcript {number} is not accepted by the verifier")
    return extract_from_accepted(relation, transcripts)


def extract_from_accepted(
    relation: Relation, transcripts: Sequence[Transcript]
) -> Witness | Collision:
    """The same for transcripts that are known to verify, whichever argument they come from."""
    for number, transcript in enumerate(transcripts, 1):
        if not np.array_equal(transcript.commitments, transcripts[0].commitments):
            raise ExtractionError(f"transcript {number} has other commitments than the first")
    if not (rounds := useful_rounds(transcripts)):
        raise ExtractionError("no round was asked all three challenges")
    for i in rounds:
        responses: dict[int, Any] = {ch: r for t in transcripts for ch, r in t[i].responses.items()}
        if relation.holds(witness := (responses[2].z ^ responses[3].y).row(0)):
            return witness
    return _collision(relation, [transcript[rounds[0]] for transcript in transcripts])


def _collision(relation: Relation, one_round: list[Transcript]) -> Collision:
    """Each commitment was opened twice. Had the openings agreed, z ⊕ y would be a witness."""
    opened: dict[int, bytes] = {}
    for transcript in one_round:
        (response,) = transcript.responses.values()
        for position, opening in response.openings(relation).items():
            contents = b"".join(field.tobytes() for field in opening)
            if opened.setdefault(position, contents) != contents:
                return Collision(position, opened[position], contents)
    raise ExtractionError("the openings agree, so some block's permutations do not keep its set")
