"""The argument with keys of a point function in the place of N-bit vectors.

c₁ = COM(permutation seed, M(r))
c₂ = COM(mask seed, words)
c₃ = COM(ρ₃, words, φ(z) but for x and f)

The roots of the two keys are k₀ = ρ₂, which the mask seed gives, and k₁ = ρ₃. `words` are their
correction words for the point b₁ = j ⊕ b. A seed stands in a commitment for all that it expands
to, and hides that commitment as well.
"""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np

from schemes.algebra.bits import Matrix
from schemes.arrays import Array, Table, byte_length, select, table
from schemes.hashing import Opening
from schemes.params import Params
from schemes.point_function import PointFunction, words_widths
from schemes.reader import strict_matrix
from schemes.stern.fiat_shamir import FiatShamir
from schemes.stern.proof import Proof, Records, Seeds, Statement
from schemes.stern.protocol import Commitments, by_challenge
from schemes.stern.relation import Relation, Values, Witness
from schemes.stern.shares import Share, SplitRelation
from schemes.tape import Tape

POINT = "point"
"""The name under which a batch of witnesses holds j, as a number, in the place of x and f."""


@attrs.frozen(kw_only=True, slots=False)
class LogArgument(FiatShamir):
    """H, the challenges, the seeds and their expansion are those of the paper's argument."""

    def record_fields(self, relation: Relation, params: Params, challenge: int) -> dict[str, int]:
        parts, seed = SplitRelation(relation), params.seed_bytes
        ell, masked = parts.index.ell, parts.masked
        words = sum(words_widths(ell, seed))
        rest = {
            1: dict(mask_seed=seed, rho3=seed, point=byte_length(ell), w=masked.encoded_bytes),
            2: dict(permutation_seed=seed, rho3=seed, words=words, z=masked.mask_bytes),
            3: dict(permutation_seed=seed, mask_seed=seed, words=words),
        }
        return {"commitment": self.com(params).size, **rest[challenge]}

    def witness_rows(self, statement: Statement, witness: Witness) -> Values:
        relation, rounds = statement.relation, statement.params.rounds
        parts = SplitRelation(relation)
        used = {name: vector for name, vector in witness.items() if name in relation.variables}
        relation.require(used)
        j = parts.index.indexes_of(Values.repeated(used, 1))
        w = Values.repeated({name: used[name] for name in parts.masked.variables}, rounds)
        return Values({**w, POINT: _as_rows(j.repeat(rounds), parts.index.ell)})

    def stand_in_rows(self, statement: Statement, tape: Tape) -> Values:
        parts, rounds = SplitRelation(statement.relation), statement.params.rounds
        return Values(
            {**parts.masked.sample(rounds, tape), POINT: tape.matrix(rounds, parts.index.ell)}
        )

    def first_move(self, statement: Statement, w: Values, seeds: Seeds) -> Any:
        parts, salt = SplitRelation(statement.relation), seeds.salt
        rounds, masked = np.arange(len(seeds.rho3)), parts.masked
        b, phi = parts.split(
            self.permutations(parts.whole, salt, rounds, seeds.permutation_seed)[0]
        )
        v, k0 = self.permuted_masks(masked, salt, rounds, seeds.mask_seed)
        b1 = _as_numbers(w[POINT]) ^ b
        function = self.point_function(parts.index.ell, salt, rounds)
        words = self.correction_words(function, b1, k0, seeds.rho3)
        permuted_w = masked.permute(phi, w)
        known = {
            "permutation_seed": seeds.permutation_seed,
            "mask_seed": seeds.mask_seed,
            "rho3": seeds.rho3,
            "point": _as_rows(b1, parts.index.ell).packed,
            "w": masked.encode(permuted_w),
            "words": words,
            "z": masked.pack(v ^ permuted_w),
        }
        image = parts.image(masked.unpermute(phi, v), Share(function, 0, k0, words, b))
        com = self.com(statement.params)
        opened = self.openings(salt, rounds, known, image)
        commitments = np.stack([com(i, opened[i]) for i in (1, 2, 3)], axis=1)
        return CommittedKeys(self, statement, seeds, known, commitments)

    def response(
        self, relation: Relation, salt: bytes, rounds: Array, challenge: int, records: Records
    ) -> Any:
        parts, known = SplitRelation(relation), dict(records)
        masked, function = parts.masked, self.point_function(parts.index.ell, salt, rounds)
        if challenge == 1:
            v, k0 = self.permuted_masks(masked, salt, rounds, records["mask_seed"])
            w = masked.decode(records["w"])
            known["z"] = masked.pack(v ^ w)
            known["words"] = self.checked_words(function, k0, records)
            return KeyResponse(self.openings(salt, rounds, known), parts, w)
        b, phi = parts.split(
            self.permutations(relation, salt, rounds, known["permutation_seed"])[0]
        )
        if challenge == 2:
            z = masked.unpermute(phi, masked.unpack(records["z"]))
            z_x = Share(function, 1, records["rho3"], records["words"], b)
            opened = self.openings(salt, rounds, known, parts.residual(z, z_x))
            return KeyResponse(opened, parts, z, z_x)
        v, k0 = self.permuted_masks(masked, salt, rounds, records["mask_seed"])
        r, r_x = masked.unpermute(phi, v), Share(function, 0, k0, records["words"], b)
        return KeyResponse(self.openings(salt, rounds, known, parts.image(r, r_x)), parts, r, r_x)

    def point_function(self, ell: int, salt: bytes, rounds: Array) -> PointFunction:
        return PointFunction(ell, salt, rounds)

    def correction_words(self, function: PointFunction, b1: Array, k0: Table, k1: Table) -> Table:
        """The prover's Gen."""
        return function.generate(b1, k0, k1)

    def checked_words(self, function: PointFunction, k0: Table, records: Records) -> Table:
        """The verifier's own Gen on challenge 1. Nothing else shows that x is a unit vector."""
        b1 = _as_numbers(strict_matrix(records["point"], function.ell))
        return function.generate(b1, k0, records["rho3"])

    def bound_words(self, words: Table) -> Table:
        """What c₂ and c₃ take in: the very bytes, since some of them never touch a share."""
        return words

    def openings(
        self, salt: bytes, rounds: Array, known: Records, image: list[Matrix] | None = None
    ) -> dict[int, Opening]:
        """The contents of each commitment whose seed is known."""
        salts = table(salt * len(rounds), len(rounds), len(salt))
        tag = [salts, rounds.astype("<u2")[:, None].view(np.uint8)]
        words, opened = self.bound_words(known["words"]), {}
        if image is not None:
            opened[1] = [*tag, known["permutation_seed"], *(side.packed for side in image)]
        if "mask_seed" in known:
            opened[2] = [*tag, known["mask_seed"], words]
        if "rho3" in known:
            opened[3] = [*tag, known["rho3"], words, known["z"]]
        return opened


@attrs.frozen(eq=False, repr=False)
class CommittedKeys:
    """The prover after step 1. All three answers are short, so they lie ready in `known`."""

    argument: LogArgument
    statement: Statement
    seeds: Seeds
    known: Records
    commitments: Commitments

    def answer(self, digest: bytes, challenges: Array) -> Proof:
        records = {ch: self._records(ch, rounds) for ch, rounds in by_challenge(challenges).items()}
        return Proof(self.seeds.salt, digest, records)

    def opening_on_2(self, rounds: Array) -> Opening:
        relation, records = self.statement.relation, self._records(2, rounds)
        response: KeyResponse = self.argument.response(
            relation, self.seeds.salt, rounds, 2, records
        )
        return response.opened[1]

    def _records(self, challenge: int, rounds: Array) -> Records:
        known = {**self.known, "commitment": self.commitments[:, challenge - 1]}
        names = self.argument.record_fields(
            self.statement.relation, self.statement.params, challenge
        )
        return {name: select(known[name], rounds) for name in names}


@attrs.frozen(eq=False, repr=False)
class KeyResponse:
    """The rounds that got one challenge, as the verifier has rebuilt them."""

    opened: dict[int, Opening]
    parts: SplitRelation
    masked: Values
    """φ(w) on challenge 1, z on 2, and r on 3, without x and f."""
    share: Share | None = None

    def openings(self, relation: Relation) -> dict[int, Opening]:
        return self.opened

    def rows(self, rounds: Array) -> KeyResponse:
        opened = {i: [select(field, rounds) for field in self.opened[i]] for i in self.opened}
        share = self.share.rows(rounds) if self.share else None
        return KeyResponse(opened, self.parts, self.masked.rows(rounds), share)

    @property
    def values(self) -> Values:
        """The vectors of the figure's response. This writes x out, in N bits a round."""
        return self.parts.join(self.masked, self.share) if self.share else self.masked

    w = z = y = values


def _as_rows(numbers: Array, ell: int) -> Matrix:
    return Matrix.from_words(numbers.astype(np.uint64)[:, None], ell)


def _as_numbers(rows: Matrix) -> Array:
    return rows.words[:, 0].astype(np.int64)
