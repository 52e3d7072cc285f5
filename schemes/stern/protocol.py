"""Figures 1 and 2, for any relation, with all rounds side by side.

Here w is the whole witness (s, x, f, u, e), r its masks, φ = (π, b, σ) its permutations, and
M the linear map whose value on w is the public target (0, c).
"""

from __future__ import annotations

from typing import Any, ClassVar, Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from schemes.algebra.bits import Matrix
from schemes.arrays import Array, Table, places_of, select
from schemes.hashing import Com, Opening
from schemes.stern.relation import Permutations, Relation, Values, Witness
from schemes.tape import Tape, given_or_fresh

CHALLENGES = (1, 2, 3)
DEFAULT_COM = Com()
DEFAULT_RHO_BYTES = 16

Commitments = Array
"""Of shape (rounds, 3, bytes): c₁, c₂ and c₃ of each round."""


class Rounds:
    """A record whose every field has one row for each round."""

    __slots__ = ()
    __match_args__: ClassVar[tuple[str, ...]]

    def rows(self, rounds: Array) -> Self:
        return type(self)(*[_rows(getattr(self, name), rounds) for name in self.__match_args__])


def _rows(field: Any, rounds: Array) -> Any:
    if isinstance(field, list):
        return [select(array, rounds) for array in field]
    return field.rows(rounds) if isinstance(field, Values) else select(field, rounds)


@attrs.frozen(eq=False, repr=False)
class Coins(Rounds):
    phi: Permutations
    r: Values
    rho1: Table
    rho2: Table
    rho3: Table

    @classmethod
    def draw(
        cls, relation: Relation, rounds: int, tape: Tape, rho_bytes: int = DEFAULT_RHO_BYTES
    ) -> Coins:
        phi = relation.permutations(tape.table(rounds, relation.permutation_bytes))
        r = relation.masks(tape.table(rounds, relation.mask_bytes))
        return cls(phi, r, *(tape.table(rounds, rho_bytes) for _ in range(3)))


@attrs.frozen(eq=False, repr=False)
class Response1(Rounds):
    """w = φ(witness) and v = φ(r). The paper's b₁ is the index that w_x and w_f spell."""

    w: Values
    v: Values
    rho2: Table
    rho3: Table

    def openings(self, relation: Relation) -> dict[int, Opening]:
        return {2: [*self.v.packed, self.rho2], 3: [*(self.v ^ self.w).packed, self.rho3]}


@attrs.frozen(eq=False, repr=False)
class Response2(Rounds):
    """φ and z = witness ⊕ r."""

    phi: Permutations
    z: Values
    rho1: Table
    rho3: Table

    def openings(self, relation: Relation) -> dict[int, Opening]:
        return {
            1: first_opening(self.phi, relation.residual(self.z), self.rho1),
            3: [*relation.permute(self.phi, self.z).packed, self.rho3],
        }


@attrs.frozen(eq=False, repr=False)
class Response3(Rounds):
    """φ and y = r."""

    phi: Permutations
    y: Values
    rho1: Table
    rho2: Table

    def openings(self, relation: Relation) -> dict[int, Opening]:
        return {
            1: first_opening(self.phi, relation.image(self.y), self.rho1),
            2: [*relation.permute(self.phi, self.y).packed, self.rho2],
        }


Response = Response1 | Response2 | Response3
Responses = dict[int, Response]
"""For each challenge that was asked, the responses of the rounds that got it, in order."""


def first_opening(phi: Permutations, image: list[Matrix], rho1: Table) -> Opening:
    return [*(array.view(np.uint8) for array in phi), *(side.packed for side in image), rho1]


def commit(relation: Relation, w: Values, coins: Coins, com: Com) -> Commitments:
    """Step 1: c₁ = COM(φ, M(r)), c₂ = COM(φ(r)), c₃ = COM(φ(w ⊕ r))."""
    phi, r = coins.phi, coins.r
    c1 = com(1, first_opening(phi, relation.image(r), coins.rho1))
    c2 = com(2, [*relation.permute(phi, r).packed, coins.rho2])
    c3 = com(3, [*relation.permute(phi, r ^ w).packed, coins.rho3])
    return np.stack([c1, c2, c3], axis=1)


def answer(relation: Relation, w: Values, coins: Coins, challenge: int) -> Response:
    """Step 3, for rounds that all got the same challenge."""
    phi, r = coins.phi, coins.r
    if challenge == 1:
        return Response1(relation.permute(phi, w), relation.permute(phi, r), coins.rho2, coins.rho3)
    if challenge == 2:
        return Response2(phi, r ^ w, coins.rho1, coins.rho3)
    return Response3(phi, r, coins.rho1, coins.rho2)


def respond(relation: Relation, w: Values, coins: Coins, challenges: Array) -> Responses:
    """Step 3, with a challenge for each round."""
    return {
        challenge: answer(relation, w.rows(rounds), coins.rows(rounds), challenge)
        for challenge, rounds in by_challenge(challenges).items()
    }


def verify(relation: Relation, transcript: Transcript, com: Com = DEFAULT_COM) -> bool:
    """Step 4: in every round, the two opened commitments match, and on challenge 1 w is valid."""
    if not _well_formed(relation, transcript, com):
        return False
    for challenge, rounds in by_challenge(transcript.challenges).items():
        response = transcript.responses[challenge]
        if isinstance(response, Response1) and not relation.contains(response.w):
            return False
        for position, opening in response.openings(relation).items():
            if (com(position, opening) != transcript.commitments[rounds, position - 1]).any():
                return False
    return True


def as_challenges(challenges: ArrayLike) -> Array:
    array = np.array(challenges, ndmin=1)
    if array.ndim != 1 or not array.size or not set(array.tolist()) <= set(CHALLENGES):
        raise ValueError("give one challenge for each round, each of them 1, 2 or 3")
    return array.astype(np.uint8)


def random_challenges(rounds: int, tape: Tape | None = None) -> Array:
    """Step 2."""
    coins = given_or_fresh(tape)
    return as_challenges([1 + coins.below(3) for _ in range(rounds)])


def by_challenge(challenges: Array) -> dict[int, Array]:
    """The rounds that got each challenge, for the challenges that occur."""
    return {ch: rounds for ch in CHALLENGES if len(rounds := places_of(challenges == ch))}


@attrs.frozen(eq=False, repr=False)
class Transcript:
    """(CMT, Ch, RSP) for some rounds. `transcript[i]` is round i alone."""

    commitments: Commitments
    challenges: Array = attrs.field(converter=as_challenges)
    responses: Responses

    def __len__(self) -> int:
        return len(self.challenges)

    def __getitem__(self, index: int) -> Transcript:
        i = range(len(self))[index]
        challenge = int(self.challenges[i])
        place = np.array([np.count_nonzero(self.challenges[:i] == challenge)])
        response = self.responses[challenge].rows(place)
        return Transcript(self.commitments[i : i + 1], [challenge], {challenge: response})


class Prover:
    """The honest prover, who answers one challenge for each commitment and no more."""

    def __init__(
        self,
        relation: Relation,
        witness: Witness,
        *,
        rounds: int = 1,
        com: Com = DEFAULT_COM,
        tape: Tape | None = None,
    ) -> None:
        relation.require(witness)
        if rounds < 1:
            raise ValueError(f"the protocol needs at least one round, not {rounds}")
        self._relation, self._rounds, self._com = relation, rounds, com
        self._w, self._tape = Values.repeated(witness, rounds), given_or_fresh(tape)
        self._coins: Coins | None = None

    def commit(self) -> Commitments:
        self._coins = Coins.draw(self._relation, self._rounds, self._tape)
        return commit(self._relation, self._w, self._coins, self._com)

    def respond(self, challenges: ArrayLike) -> Responses:
        asked = as_challenges(challenges)
        if self._coins is None:
            raise ValueError("commit first: two responses to one commitment reveal the witness")
        if len(asked) != self._rounds:
            raise ValueError(f"{self._rounds} rounds need as many challenges, not {len(asked)}")
        coins, self._coins = self._coins, None
        return respond(self._relation, self._w, coins, asked)


def _well_formed(relation: Relation, transcript: Transcript, com: Com) -> bool:
    """The kernels check no bounds, so every shape that a prover sends is checked here."""
    groups = by_challenge(transcript.challenges)
    if getattr(transcript.commitments, "shape", None) != (len(transcript), 3, com.size):
        return False
    if not isinstance(transcript.responses, dict) or transcript.responses.keys() != groups.keys():
        return False
    for challenge, rounds in groups.items():
        response, count = transcript.responses[challenge], len(rounds)
        if type(response) is not (Response1, Response2, Response3)[challenge - 1]:
            return False
        first, second, *rhos = attrs.astuple(response, recurse=False)
        if challenge == 1:
            fits = _fit(first, relation.shown, count) and _fit(second, relation.shown, count)
        else:
            fits = _permute(first, relation, count) and _fit(second, relation.variables, count)
        if not fits or not all(_has_rows(rho, count) and rho.dtype == np.uint8 for rho in rhos):
            return False
    return True


def _has_rows(array: object, count: int) -> bool:
    return isinstance(array, np.ndarray) and array.ndim == 2 and len(array) == count


def _fit(values: object, lengths: dict[str, int], count: int) -> bool:
    expected = [(name, (count, length)) for name, length in lengths.items()]
    return isinstance(values, Values) and expected == [
        (name, _is_packed(batch) and batch.shape) for name, batch in values.items()
    ]


def _is_packed(batch: object) -> bool:
    """Bits past the end of a row would count in its weight and escape COM."""
    if not isinstance(batch, Matrix) or batch.words.dtype != np.uint64:
        return False
    if batch.words.shape[1:] != ((batch.length + 63) // 64,):
        return False
    return not batch.length % 64 or not (batch.words[:, -1] >> batch.length % 64).any()


def _permute(phi: Permutations, relation: Relation, count: int) -> bool:
    if not isinstance(phi, list) or len(phi) != len(relation.blocks):
        return False
    return all(
        _has_rows(array, count) and array.flags.c_contiguous and block.are_permutations(array)
        for block, array in zip(relation.blocks, phi, strict=True)
    )
