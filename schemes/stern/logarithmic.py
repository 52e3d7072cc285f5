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
from schemes.arrays import Array, Table, byte_length, places_of, select, table
from schemes.hashing import Opening
from schemes.params import Params
from schemes.point_function import PointFunction, words_widths
from schemes.reader import strict_matrix
from schemes.stern.fiat_shamir import FiatShamir
from schemes.stern.proof import Proof, Records, Seeds, Statement
from schemes.stern.protocol import CHALLENGES, Commitments, Transcript, by_challenge
from schemes.stern.relation import Permutations, Relation, Values, Witness
from schemes.stern.shares import Share, SplitRelation
from schemes.tape import Tape

FIELDS = {
    1: ("commitment", "mask_seed", "rho3", "point", "w"),
    2: ("commitment", "permutation_seed", "rho3", "words", "z"),
    3: ("commitment", "permutation_seed", "mask_seed", "words"),
}
"""What a round carries, by its challenge. `point` is b₁, and both w and z are permuted."""

CONTENTS = {1: ("permutation_seed", "image"), 2: ("mask_seed", "words"), 3: ("rho3", "words", "z")}
"""What c₁, c₂ and c₃ hold, behind the salt and the round."""

POINT = "point"
"""The name under which a batch of witnesses holds j, as a number, in the place of x and f."""


@attrs.frozen(kw_only=True, slots=False)
class LogArgument(FiatShamir):
    """H, the challenges, the seeds and their expansion are those of the paper's argument."""

    def record_fields(self, relation: Relation, params: Params, challenge: int) -> dict[str, int]:
        widths = self._widths(SplitRelation(relation), params)
        return {name: widths[name] for name in FIELDS[challenge]}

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
        r_x = Share(function, np.zeros_like(rounds), k0, words, b)
        image, com = parts.image(masked.unpermute(phi, v), r_x), self.com(statement.params)
        known["image"] = np.hstack([side.packed for side in image])
        commitments = [com(i, self.opening(i, salt, rounds, known)) for i in (1, 2, 3)]
        return CommittedKeys(self, statement, seeds, known, np.stack(commitments, axis=1))

    def transcript(self, statement: Statement, proof: Proof) -> Transcript:
        challenges = self.challenges(proof.digest, statement.params.rounds)
        rebuilt, com = self.rebuild(statement, proof, challenges), self.com(statement.params)
        commitments = rebuilt.known["commitment"][:, None].repeat(3, axis=1)
        for i in CHALLENGES:
            if len(rounds := places_of(challenges != i)):
                commitments[rounds, i - 1] = com(i, rebuilt.opening(i, rounds))
        responses: Any = {
            challenge: KeyResponse(rebuilt, challenge, rounds)
            for challenge, rounds in by_challenge(challenges).items()
        }
        return Transcript(commitments, challenges, responses)

    def rebuild(self, statement: Statement, proof: Proof, challenges: Array) -> Rebuilt:
        """The verifier's work. Two challenges share each step, so their rounds go together."""
        parts, salt, count = SplitRelation(statement.relation), proof.salt, len(challenges)
        masked, ell = parts.masked, parts.index.ell
        widths = self._widths(parts, statement.params)
        known = {name: np.zeros((count, width), np.uint8) for name, width in widths.items()}
        for challenge, rounds in by_challenge(challenges).items():
            for name, field in proof.records[challenge].items():
                known[name][rounds] = field
        roots = known["rho3"].copy()

        # Challenges 1 and 3 give v = φ(r) and k₀, where challenge 2 has sent φ(z) and k₁.
        if len(rounds := places_of((challenges == 1) | (challenges == 3))):
            seeds = known["mask_seed"].take(rounds, 0)
            v, roots[rounds] = self.permuted_masks(masked, salt, rounds, seeds)
            known["z"][rounds] = masked.pack(v)

        # Challenge 1 gives φ(w), and decoding it checks the weights.
        if len(rounds := places_of(challenges == 1)):
            records, function = proof.records[1], self.point_function(ell, salt, rounds)
            known["z"][rounds] ^= masked.pack(masked.decode(records["w"]))
            known["words"][rounds] = self.checked_words(function, roots.take(rounds, 0), records)

        # Challenges 2 and 3 give φ, and with it z or r, whose image is in c₁.
        if not len(rounds := places_of(challenges > 1)):
            return Rebuilt(self, parts, salt, known)
        seeds, words = known["permutation_seed"].take(rounds, 0), known["words"].take(rounds, 0)
        whole_phi, _ = self.permutations(parts.whole, salt, rounds, seeds)
        b, phi = parts.split(whole_phi)
        values = masked.unpermute(phi, masked.unpack(known["z"].take(rounds, 0)))
        function, sides = self.point_function(ell, salt, rounds), 3 - challenges[rounds]
        share = Share(function, sides, roots.take(rounds, 0), words, b)
        image = np.concatenate([side.packed for side in parts.residual(values, share)], axis=1)
        known["image"] = np.zeros((count, image.shape[1]), np.uint8)
        known["image"][rounds] = image
        return Rebuilt(self, parts, salt, known, whole_phi, values, share)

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

    def opening(self, position: int, salt: bytes, rounds: Array, known: Records) -> Opening:
        """The contents of c₁, c₂ or c₃ in some rounds. `known` has a row for every round."""
        salts = table(salt * len(rounds), len(rounds), len(salt))
        tag = [salts, rounds.astype("<u2")[:, None].view(np.uint8)]
        fields = {name: known[name].take(rounds, 0) for name in CONTENTS[position]}
        if "words" in fields:
            fields["words"] = self.bound_words(fields["words"])
        return [*tag, *fields.values()]

    def _widths(self, parts: SplitRelation, params: Params) -> dict[str, int]:
        return dict.fromkeys(("permutation_seed", "mask_seed", "rho3"), params.seed_bytes) | {
            "commitment": self.com(params).size,
            "point": byte_length(parts.index.ell),
            "words": sum(words_widths(parts.index.ell, params.seed_bytes)),
            "w": parts.whole.encoded_bytes - parts.index.encoded_bytes,
            "z": parts.whole.mask_bytes - sum(map(byte_length, parts.index.variables.values())),
        }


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
        challenges = np.zeros(len(self.commitments), np.uint8)  # The other rounds get none.
        challenges[rounds] = 2
        rebuilt = self.argument.rebuild(self.statement, self.answer(b"", challenges), challenges)
        return rebuilt.opening(1, rounds)

    def _records(self, challenge: int, rounds: Array) -> Records:
        known = {**self.known, "commitment": self.commitments[:, challenge - 1]}
        names = self.argument.record_fields(
            self.statement.relation, self.statement.params, challenge
        )
        return {name: select(known[name], rounds) for name in names}


@attrs.frozen(eq=False, repr=False)
class Rebuilt:
    """What the verifier has learnt. The last three are φ, and z or r, on challenges 2 and 3."""

    argument: LogArgument
    parts: SplitRelation
    salt: bytes
    known: Records
    phi: Permutations = attrs.Factory(list)
    values: Values | None = None
    share: Share | None = None

    def opening(self, position: int, rounds: Array) -> Opening:
        return self.argument.opening(position, self.salt, rounds, self.known)


@attrs.frozen(eq=False, repr=False)
class KeyResponse:
    """The rounds that got one challenge, as Lemma 4 reads them."""

    rebuilt: Rebuilt
    challenge: int
    rounds: Array

    def openings(self, relation: Relation) -> dict[int, Opening]:
        return {i: self.rebuilt.opening(i, self.rounds) for i in CHALLENGES if i != self.challenge}

    def rows(self, rounds: Array) -> KeyResponse:
        return attrs.evolve(self, rounds=self.rounds[rounds])

    @property
    def values(self) -> Values:
        """The figure's w (without x and f), z or y. The last two have x written out in N bits."""
        parts, values, share = self.rebuilt.parts, self.rebuilt.values, self.rebuilt.share
        if self.challenge == 1:
            return parts.masked.decode(self.rebuilt.known["w"][self.rounds])
        assert values and share
        return parts.join(values.rows(self._places), share.rows(self._places))

    w = z = y = values

    @property
    def phi(self) -> Permutations:
        return [array[self._places] for array in self.rebuilt.phi]

    @property
    def _places(self) -> Array:
        """Among the rounds with challenge 2 or 3."""
        assert self.challenge != 1 and self.rebuilt.share
        return np.searchsorted(self.rebuilt.share.function.rounds, self.rounds)


def _as_rows(numbers: Array, ell: int) -> Matrix:
    return Matrix.from_words(numbers.astype(np.uint64)[:, None], ell)


def _as_numbers(rows: Matrix) -> Array:
    return rows.words[:, 0].astype(np.int64)
