"""One round of Stern's identification, small enough to read, run by the code that signs."""

from collections.abc import Callable
from typing import Any

import attrs

from extractors.lemma4 import Collision, extract
from schemes.algebra.bits import Matrix, Vector
from schemes.stern import Equation, FixedWeight, Relation
from schemes.stern.protocol import CHALLENGES, DEFAULT_COM, Coins, Response1, Transcript, verify
from schemes.stern.relation import Values
from schemes.tape import Tape
from simulators.lemma3 import simulate_with_rewinding
from simulators.subjects import honest_rounds

M, R, OMEGA = 12, 6, 3


@attrs.frozen
class Opened:
    """A transcript as the verifier sees it. On challenge 1 there is no π."""

    commitments: list[str]
    pi: list[int] | None
    sent: list[Vector]
    recomputed: list[Vector]
    """What the two opened commitments hold, in their order."""
    accepted: bool


@attrs.frozen
class Round:
    H: Matrix
    y: Vector
    s: Vector
    real: dict[int, Opened]
    """For each challenge, all from one commitment."""
    simulated: dict[int, Opened]
    extracted: Vector

    @property
    def permuted_extract(self) -> Vector:
        return self.extracted.take(self.real[2].pi or [])

    @property
    def extracted_syndrome(self) -> Vector:
        return self.H @ self.extracted


def stern_round(seed: int) -> Round:
    tape = Tape(seed).child("report", "round")
    H, s = tape.matrix(R, M), tape.fixed_weight(M, OMEGA)
    y = H @ s
    relation = Relation([FixedWeight("s", M, OMEGA)], [Equation({"s": H.T}, y)])
    w, coins = Values.repeated({"s": s}, 1), Coins.draw(relation, 1, tape)
    real = {ch: honest_rounds(relation, w, coins, ch, DEFAULT_COM) for ch in CHALLENGES}
    simulated = {
        ch: simulate_with_rewinding(relation, _asks(ch), tape=tape.child("simulator", ch))[0]
        for ch in CHALLENGES
    }
    witness = extract(relation, list(real.values()))
    assert not isinstance(witness, Collision), "that would be a collision in SHA-256"
    return Round(
        H,
        y,
        s,
        {ch: _opened(relation, transcript) for ch, transcript in real.items()},
        {ch: _opened(relation, transcript) for ch, transcript in simulated.items()},
        witness["s"],
    )


def _asks(challenge: int) -> Callable[[Any], int]:
    return lambda commitments: challenge


def _opened(relation: Relation, transcript: Transcript) -> Opened:
    ((challenge, response),) = transcript.responses.items()
    commitments = [c.tobytes().hex() for c in transcript.commitments[0]]
    accepted = verify(relation, transcript)
    if isinstance(response, Response1):
        w, v = response.w["s"][0], response.v["s"][0]
        return Opened(commitments, None, [w, v], [v, v ^ w], accepted)
    phi, values = attrs.astuple(response, recurse=False)[:2]
    (image,) = relation.residual(values) if challenge == 2 else relation.image(values)
    recomputed = [image[0], relation.permute(phi, values)["s"][0]]
    return Opened(commitments, phi[0][0].tolist(), [values["s"][0]], recomputed, accepted)
