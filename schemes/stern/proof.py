"""The compact proof: for each round, only what the verifier cannot recompute."""

from __future__ import annotations

import attrs
import numpy as np

from schemes.arrays import Array, Table, select
from schemes.hashing import Opening
from schemes.params import Params
from schemes.stern import protocol
from schemes.stern.protocol import (
    Coins,
    Commitments,
    Response1,
    Response2,
    Transcript,
    by_challenge,
)
from schemes.stern.relation import Relation, Values

FIELDS = {
    1: ("commitment", "mask_seed", "rho3", "w"),
    2: ("commitment", "permutation_seed", "rho3", "z"),
    3: ("commitment", "permutation_seed", "mask_seed"),
}
"""What a round carries, by its challenge. Challenge i leaves cᵢ unopened, so cᵢ is sent."""

Records = dict[str, Table]
"""The fields of the rounds that got one challenge."""


@attrs.frozen(eq=False, repr=False)
class Statement:
    """What a proof is about. H takes in `context`, which must determine the relation."""

    relation: Relation
    params: Params
    context: bytes


@attrs.frozen(eq=False, repr=False)
class Seeds:
    """All the prover's coins in short form: one salt, and three values for each round."""

    salt: bytes
    permutation_seed: Table
    mask_seed: Table
    rho3: Table


@attrs.frozen(eq=False, repr=False)
class Proof:
    """Π. The challenges follow from `digest`, the answer of H."""

    salt: bytes
    digest: bytes
    records: dict[int, Records]

    @classmethod
    def compress(
        cls, relation: Relation, seeds: Seeds, digest: bytes, transcript: Transcript
    ) -> Proof:
        records = {}
        for challenge, rounds in by_challenge(transcript.challenges).items():
            known = {
                "commitment": transcript.commitments[rounds, challenge - 1],
                "permutation_seed": select(seeds.permutation_seed, rounds),
                "mask_seed": select(seeds.mask_seed, rounds),
                "rho3": select(seeds.rho3, rounds),
            }
            match transcript.responses[challenge]:
                case Response1(w=w):
                    known["w"] = relation.encode(w)
                case Response2(z=z):
                    known["z"] = relation.pack(z)
            records[challenge] = {name: known[name] for name in FIELDS[challenge]}
        return cls(seeds.salt, digest, records)

    def to_bytes(self) -> bytes:
        tables = (np.concatenate(list(fields.values()), axis=1) for fields in self.records.values())
        return b"".join([self.salt, self.digest, *(table.tobytes() for table in tables)])


@attrs.frozen(eq=False, repr=False)
class Committed:
    """The prover after step 1."""

    relation: Relation
    w: Values
    seeds: Seeds
    coins: Coins
    commitments: Commitments

    def answer(self, digest: bytes, challenges: Array) -> Proof:
        responses = protocol.respond(self.relation, self.w, self.coins, challenges)
        transcript = Transcript(self.commitments, challenges, responses)
        return Proof.compress(self.relation, self.seeds, digest, transcript)

    def opening_on_2(self, rounds: Array) -> Opening:
        """What challenge 2 will open c₁ to. With a true witness, it is what was committed."""
        coins = self.coins.rows(rounds)
        residual = self.relation.residual(coins.r ^ self.w.rows(rounds))
        return protocol.first_opening(coins.phi, residual, coins.rho1)
