"""The cheating prover: the scheme's own signing code, run on what is no witness."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import chain
from types import SimpleNamespace
from typing import Any

import attrs
import numpy as np

from adversaries.group.mauling import answer
from adversaries.group.taps import credulous, tapped
from games.group.steps import index_codeword
from games.group.traceability import TraceabilityGame
from schemes.algebra.bits import Vector
from schemes.algebra.elimination import solve
from schemes.arrays import Array
from schemes.group import Ciphertexts, GroupSignature
from schemes.keys import GroupPublicKey
from schemes.stern.proof import Proof, Seeds, Statement
from schemes.stern.protocol import by_challenge
from schemes.stern.relation import Values, Witness
from schemes.tape import Tape

MESSAGE = b"I owe you"


@attrs.frozen
class Story:
    """What a prover claims: these ciphertexts are of a member whose key it holds."""

    gpk: GroupPublicKey
    ciphertexts: Ciphertexts
    witness: Witness

    @classmethod
    def of(
        cls, scheme: GroupSignature, gpk: GroupPublicKey, j: int, s: Vector, tape: Tape
    ) -> Story:
        """True if s is the key of member j."""
        ciphertexts, witness = scheme.encrypt_index(gpk, j, tape.fork())
        return cls(gpk, ciphertexts, {"s": s, **witness})

    def but(self, **values: Vector) -> Story:
        return attrs.evolve(self, witness={**self.witness, **values})

    def shifted(self, i: int, delta: Vector) -> Story:
        """With `delta` added to ciphertext i, and the witness as it was."""
        ciphertexts = list(self.ciphertexts)
        ciphertexts[i - 1] ^= delta
        return attrs.evolve(self, ciphertexts=ciphertexts)

    def with_error(self, i: int, delta: Vector) -> Story:
        """With `delta` added to ciphertext i and to its error, so that the equation still holds."""
        return self.shifted(i, delta).but(**{f"e{i}": self.witness[f"e{i}"] ^ delta})

    def signed(self, scheme: GroupSignature, tape: Tape) -> bytes | None:
        """None if the scheme's code cannot write it down, or never listened to it."""
        heard: list[object] = []

        def tell(*arguments: object) -> tuple[Ciphertexts, Witness]:
            heard.append(arguments)
            return self.ciphertexts, self.witness

        prover = tapped(scheme, encrypt_index=tell, relation=credulous)
        key = self.gpk.member_key(0, self.witness["s"])
        signature = answer(prover.sign, self.gpk, key, MESSAGE, tape.fork())
        return signature if heard else None


def frame_ups(
    scheme: GroupSignature, gpk: GroupPublicKey, j: int, s: Vector, victim: int, tape: Tape
) -> Iterator[tuple[str, Story]]:
    """The stories by which member j, whose key is s, might have another member named."""
    own, theirs = (Story.of(scheme, gpk, index, s, tape) for index in (j, victim))
    yield "its own key under another member's index", theirs
    start = tape.vector(gpk.params.m)
    if (rest := solve(gpk.H, gpk.y[victim] ^ gpk.H @ start)) is not None:
        yield "a key of the wrong weight, from Gaussian elimination", theirs.but(s=start ^ rest)
    if "x" in own.witness:
        yield "its own key and x, beside another member's index", theirs.but(x=own.witness["x"])
        nobody = theirs.but(s=Vector.zeros(len(s)), x=Vector.zeros(len(gpk.y)))
        yield "s = 0 and x = 0", nobody
        picks = solve(gpk.y.T, gpk.H @ (stranger := tape.fixed_weight(len(s), gpk.params.omega)))
        if picks is not None:
            yield "any key, and an x that sums several syndromes", theirs.but(s=stranger, x=picks)
    for i in range(1, len(own.ciphertexts) + 1):
        delta = index_codeword(gpk, i, j ^ victim)
        yield f"ciphertext {i} of another member's index", own.shifted(i, delta)
        yield f"an error e{i} that is heavy enough to change the index", own.with_error(i, delta)


def two_faced(
    scheme: GroupSignature, gpk: GroupPublicKey, victim: int, tape: Tape
) -> Iterator[tuple[str, Story, GroupSignature]]:
    """Provers without a key, whom one check of one commitment is all that stops.

    Each has a key of the right weight, and one of the right syndrome, but none that has both.
    """
    p, start = gpk.params, tape.vector(gpk.params.m)
    light = Story.of(scheme, gpk, victim, tape.fixed_weight(p.m, p.omega), tape)

    def fitted(first_move: Any, *arguments: Any) -> Any:
        prover = first_move(*arguments)
        opening = prover.opening_on_2(np.arange(len(prover.commitments)))
        prover.commitments[:, 0] = scheme.com(p)(1, opening)
        return prover

    yield "no key, and c₁ made to fit challenge 2", light, tapped(scheme, first_move=fitted)
    if (rest := solve(gpk.H, gpk.y[victim] ^ gpk.H @ start)) is None:
        return
    heavy = light.but(s=start ^ rest)
    for story, challenge, other in ((light, 2, heavy), (heavy, 1, light)):
        switch = partial(_switching, challenge, other.witness["s"])
        yield (
            f"no key, and another s on challenge {challenge}",
            story,
            tapped(scheme, first_move=switch),
        )


def _switching(
    challenge: int, s: Vector, first_move: Any, statement: Statement, w: Values, seeds: Seeds
) -> Any:
    """It commits to w, but answers one challenge as if its key were s."""
    prover = first_move(statement, w, seeds)
    other = first_move(statement, Values({**w, "s": s.repeat(len(w["s"]))}), seeds)

    def respond(digest: bytes, challenges: Array) -> Proof:
        records = {}
        for ch in by_challenge(challenges):
            # Each face is asked only what it can answer.
            asked = np.where(challenges == ch, ch, 2 if ch == 3 else 3)
            records[ch] = (other if ch == challenge else prover).answer(digest, asked).records[ch]
        return Proof(seeds.salt, digest, records)

    return SimpleNamespace(commitments=prover.commitments, answer=respond)


def liar(game: TraceabilityGame) -> tuple[bytes, bytes]:
    """Corrupt a member, and run the honest prover on false witnesses until one frames another."""
    scheme, gpk, j = game.scheme, game.gpk, game.tape.below(game.gpk.members)
    victim = (j + 1 + game.tape.below(gpk.members - 1)) % gpk.members
    stories = frame_ups(scheme, gpk, j, game.corrupt(j).s, victim, game.tape)
    lies = ((name, story, scheme) for name, story in stories)
    for _, story, prover in chain(lies, two_faced(scheme, gpk, victim, game.tape)):
        signature = story.signed(prover, game.tape)
        if not signature or not answer(scheme.verify, gpk, MESSAGE, signature):
            continue
        if answer(scheme.open, gpk, game.gmsk, MESSAGE, signature) != j:
            return MESSAGE, signature
    return MESSAGE, b""
