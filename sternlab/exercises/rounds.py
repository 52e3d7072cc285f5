"""One round of Stern's identification in the course's notation, and in the library's.

In the course π is a list, π(v) is `v.take(pi)`, and an envelope is what a commitment contains:
(π, a syndrome) for c₁, and a vector for c₂ and for c₃. A response is a pair.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from schemes.algebra.bits import Matrix, Vector
from schemes.identification import PublicKey
from schemes.stern import protocol
from schemes.stern.protocol import DEFAULT_COM, Transcript
from schemes.stern.relation import Values
from schemes.tape import Tape

Envelopes = tuple[tuple[list[int], Vector], Vector, Vector]
Responses = dict[int, tuple[Any, Vector]]
Round = tuple[Envelopes, Responses]


def honest_round(public: PublicKey, s: Vector, tape: Tape) -> Round:
    """What a prover who follows the protocol with `s` seals, and would answer to each challenge."""
    pi, r = tape.permutation(len(s)).tolist(), tape.vector(len(s))
    envelopes = (pi, public.H @ r), r.take(pi), (s ^ r).take(pi)
    return envelopes, {1: (s.take(pi), r.take(pi)), 2: (pi[:], s ^ r), 3: (pi[:], r)}


def as_transcript(rounds: Sequence[Round], challenge: int, tape: Tape) -> Transcript:
    """Those rounds sealed by COM, all with that challenge, for the library's verifier."""

    def permutations(pis: Sequence[list[int]]) -> list[Any]:
        return [np.array(pis, np.uint16)]

    def values(vectors: Sequence[Vector]) -> Values:
        return Values(s=Matrix.stack(*vectors))

    rho = [tape.table(len(rounds), protocol.DEFAULT_RHO_BYTES) for _ in range(3)]
    c1, c2, c3 = zip(*(envelopes for envelopes, _ in rounds), strict=True)
    pis, syndromes = zip(*c1, strict=True)
    openings = [
        protocol.first_opening(permutations(pis), [Matrix.stack(*syndromes)], rho[0]),
        [*values(c2).packed, rho[1]],
        [*values(c3).packed, rho[2]],
    ]
    commitments = np.stack([DEFAULT_COM(i, opening) for i, opening in enumerate(openings, 1)], 1)
    first, second = zip(*(responses[challenge] for _, responses in rounds), strict=True)
    kind: Any = (protocol.Response1, protocol.Response2, protocol.Response3)[challenge - 1]
    del rho[challenge - 1]
    response = kind(values(first) if challenge == 1 else permutations(first), values(second), *rho)
    return Transcript(commitments, [challenge] * len(rounds), {challenge: response})
