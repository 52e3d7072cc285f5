"""Stern's protocol without interaction, its coins expanded from seeds."""

from __future__ import annotations

import attrs
import numpy as np

from schemes import hashing
from schemes.arrays import Array, Table, split
from schemes.errors import FormatError
from schemes.hashing import DIGEST_BYTES, Com, Oracle, frame
from schemes.params import Params
from schemes.reader import Reader
from schemes.shake import shake_rows
from schemes.stern import protocol
from schemes.stern.proof import FIELDS, Committed, Proof, Records, Seeds, Statement
from schemes.stern.protocol import Coins, Commitments, Transcript, by_challenge
from schemes.stern.relation import Permutations, Relation, Values, Witness
from schemes.tape import Tape


@attrs.frozen(kw_only=True, slots=False)
class FiatShamir:
    """The argument Π. Each method is one part of the construction, and `oracle` is H."""

    oracle: Oracle = hashing.sha256

    def prove(self, statement: Statement, witness: Witness, tape: Tape) -> Proof:
        """Commit, hash, respond. The tape must be used for nothing else."""
        w, seeds = self.witness_rows(statement, witness), self.seeds(statement.params, tape)
        prover = self.first_move(statement, w, seeds)
        digest = self.oracle(self.query(statement, seeds.salt, prover.commitments))
        return prover.answer(digest, self.challenges(digest, statement.params.rounds))

    def witness_rows(self, statement: Statement, witness: Witness) -> Values:
        """The witness, checked, once for each round."""
        statement.relation.require(witness)
        return Values.repeated(witness, statement.params.rounds)

    def stand_in_rows(self, statement: Statement, tape: Tape) -> Values:
        """What a prover without a witness uses in its place: valid values, drawn uniformly."""
        return statement.relation.sample(statement.params.rounds, tape)

    def first_move(self, statement: Statement, w: Values, seeds: Seeds) -> Committed:
        relation, com = statement.relation, self.com(statement.params)
        coins = self.coins(relation, seeds)
        return Committed(relation, w, seeds, coins, protocol.commit(relation, w, coins, com))

    def accepts(self, statement: Statement, proof: Proof) -> bool:
        """Whether the commitments that the responses open are the ones that H answered."""
        try:
            commitments = self.transcript(statement, proof).commitments
        except FormatError:
            return False
        return self.oracle(self.query(statement, proof.salt, commitments)) == proof.digest

    def transcript(self, statement: Statement, proof: Proof) -> Transcript:
        """The rounds of the figure that a compact proof stands for."""
        relation, params = statement.relation, statement.params
        com, challenges = self.com(params), self.challenges(proof.digest, params.rounds)
        commitments = np.empty((params.rounds, 3, com.size), np.uint8)
        responses = {}
        for challenge, rounds in by_challenge(challenges).items():
            records = proof.records[challenge]
            response = self.response(relation, proof.salt, rounds, challenge, records)
            commitments[rounds, challenge - 1] = records["commitment"]
            for position, opening in response.openings(relation).items():
                commitments[rounds, position - 1] = com(position, opening)
            responses[challenge] = response
        return Transcript(commitments, challenges, responses)

    def response(
        self, relation: Relation, salt: bytes, rounds: Array, challenge: int, records: Records
    ) -> protocol.Response:
        if challenge == 1:
            v, rho2 = self.permuted_masks(relation, salt, rounds, records["mask_seed"])
            shown = Values({name: v[name] for name in relation.shown})
            # Decoding yields valid values only, so it is the verifier's check of the weights.
            return protocol.Response1(relation.decode(records["w"]), shown, rho2, records["rho3"])
        phi, rho1 = self.permutations(relation, salt, rounds, records["permutation_seed"])
        if challenge == 2:
            return protocol.Response2(phi, relation.unpack(records["z"]), rho1, records["rho3"])
        v, rho2 = self.permuted_masks(relation, salt, rounds, records["mask_seed"])
        return protocol.Response3(phi, relation.unpermute(phi, v), rho1, rho2)

    def com(self, params: Params) -> Com:
        return Com(params.commit_bits)

    def query(self, statement: Statement, salt: bytes, commitments: Commitments) -> bytes:
        """The input of H."""
        return frame(b"sternlab/1/H", statement.context, salt, commitments.tobytes())

    def challenges(self, digest: bytes, rounds: int) -> Array:
        stream = hashing.expand(frame(b"sternlab/1/challenges"), [digest], 2 * rounds + 32)[0]
        unbiased: Array = stream[stream < 255]  # 255 = 3·85
        return unbiased[:rounds] % 3 + 1

    def seeds(self, params: Params, tape: Tape) -> Seeds:
        salt = tape.read(2 * params.seed_bytes)
        permutation_seed = tape.table(params.rounds, params.seed_bytes)
        mask_seed = tape.table(params.rounds, params.seed_bytes)
        rho3 = tape.table(params.rounds, params.seed_bytes)
        return Seeds(salt, permutation_seed, mask_seed, rho3)

    def coins(self, relation: Relation, seeds: Seeds) -> Coins:
        """The mask seed gives φ(r), so that challenge 1 can send it without revealing φ."""
        rounds = np.arange(len(seeds.rho3))
        phi, rho1 = self.permutations(relation, seeds.salt, rounds, seeds.permutation_seed)
        v, rho2 = self.permuted_masks(relation, seeds.salt, rounds, seeds.mask_seed)
        return Coins(phi, relation.unpermute(phi, v), rho1, rho2, seeds.rho3)

    def permutations(
        self, relation: Relation, salt: bytes, rounds: Array, seeds: Table
    ) -> tuple[Permutations, Table]:
        """φ and ρ₁."""
        widths = [relation.permutation_bytes, seeds.shape[1]]
        coins, rho1 = split(self.expand(b"permutations", salt, rounds, seeds, sum(widths)), widths)
        return relation.permutations(coins), rho1.copy()

    def permuted_masks(
        self, relation: Relation, salt: bytes, rounds: Array, seeds: Table
    ) -> tuple[Values, Table]:
        """v = φ(r) and ρ₂."""
        widths = [relation.mask_bytes, seeds.shape[1]]
        coins, rho2 = split(self.expand(b"masks", salt, rounds, seeds, sum(widths)), widths)
        return relation.masks(coins), rho2.copy()

    def expand(self, label: bytes, salt: bytes, rounds: Array, seeds: Table, size: int) -> Table:
        """With the salt and the round in the input, one guess at a seed has one target only."""
        suffixes = np.concatenate([rounds.astype("<u2")[:, None].view(np.uint8), seeds], axis=1)
        return shake_rows(frame(b"sternlab/1/" + label, salt), suffixes, size)

    def record_fields(self, relation: Relation, params: Params, challenge: int) -> dict[str, int]:
        """The names and lengths of what a round with this challenge carries, in order."""
        com = self.com(params)
        widths = {"commitment": com.size, "w": relation.encoded_bytes, "z": relation.mask_bytes}
        return {name: widths.get(name, params.seed_bytes) for name in FIELDS[challenge]}

    def read_proof(self, relation: Relation, params: Params, reader: Reader) -> Proof:
        salt, digest = bytes(reader.take(2 * params.seed_bytes)), bytes(reader.take(DIGEST_BYTES))
        records = {}
        for challenge, rounds in by_challenge(self.challenges(digest, params.rounds)).items():
            fields = self.record_fields(relation, params, challenge)
            rows = reader.table(len(rounds), sum(fields.values()))
            records[challenge] = dict(zip(fields, split(rows, list(fields.values())), strict=True))
        self.check_end(reader)
        return Proof(salt, digest, records)

    def check_end(self, reader: Reader) -> None:
        reader.finish()
