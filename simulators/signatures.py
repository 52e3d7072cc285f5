"""Proofs and signatures without a witness, by programming H (Section V-B, experiment G₁)."""

from __future__ import annotations

from collections.abc import Sequence

import attrs
import numpy as np

from schemes.algebra.bits import Vector
from schemes.arrays import Array
from schemes.catalogue import scheme_named
from schemes.errors import BadInput
from schemes.group import GroupSignature
from schemes.hashing import DIGEST_BYTES, Message, Oracle, message_digest
from schemes.keys import GroupPublicKey
from schemes.stern.fiat_shamir import FiatShamir
from schemes.stern.logarithmic import LogArgument
from schemes.stern.proof import Committed, Proof, Statement
from schemes.tape import Tape, given_or_fresh
from simulators.logarithmic import WordsFor, proof_for_digest
from simulators.oracle import RandomOracle


class Bluff(Committed):
    """Commitments made without a witness. Round i can answer any challenge but its guess."""

    @staticmethod
    def prepare(
        argument: FiatShamir, statement: Statement, guesses: Array, tape: Tape
    ) -> Committed:
        """Each guess is 2 or 3: between them they cover every challenge, with no linear algebra."""
        w = argument.stand_in_rows(statement, tape.child("stand-in"))
        prover = argument.first_move(statement, w, argument.seeds(statement.params, tape))
        if len(rounds := np.flatnonzero(guesses == 3)):
            com = argument.com(statement.params)
            prover.commitments[rounds, 0] = com(1, prover.opening_on_2(rounds))
        return prover


def simulate_proof(
    argument: FiatShamir, statement: Statement, tape: Tape, words_for: WordsFor | None = None
) -> Proof:
    """Choose the answer of H first, prepare for its challenges, then make H give it.

    `words_for` is for the hybrids of the logarithmic schemes, which choose the correction words.
    """
    if not isinstance(argument.oracle, RandomOracle):
        raise BadInput("simulation needs a scheme that is bound to a programmable oracle")
    digest = tape.child("digest").read(DIGEST_BYTES)
    if isinstance(argument, LogArgument):
        proof = proof_for_digest(argument, statement, digest, tape, words_for)
        commitments = argument.transcript(statement, proof).commitments
    else:
        challenges = argument.challenges(digest, statement.params.rounds)
        bluff = Bluff.prepare(argument, statement, np.where(challenges == 2, 3, 2), tape)
        proof, commitments = bluff.answer(digest, challenges), bluff.commitments
    argument.oracle.program(argument.query(statement, proof.salt, commitments), digest)
    return proof


def with_oracle(scheme: str, oracle: Oracle) -> GroupSignature:
    """The scheme of that name, such as "cca", with `oracle` in the place of the real hash H."""
    return attrs.evolve(scheme_named(scheme), oracle=oracle)


def simulate_signature(
    scheme: GroupSignature,
    gpk: GroupPublicKey,
    message: Message,
    ciphertexts: Sequence[Vector] | int,
    tape: Tape | None = None,
) -> bytes:
    """A signature on any ciphertexts, well formed or not. An index is first encrypted honestly.

    >>> from schemes import cca
    >>> gpk, gmsk, _ = cca.keygen(4, "toy")
    >>> scheme = with_oracle("cca", RandomOracle())
    >>> signature = simulate_signature(scheme, gpk, b"hello", 3)
    >>> scheme.open(gpk, gmsk, b"hello", signature), cca.verify(gpk, b"hello", signature)
    (3, False)
    """
    coins = given_or_fresh(tape).fork()
    if not isinstance(ciphertexts, Sequence):
        if not 0 <= ciphertexts < gpk.members:
            raise BadInput(f"a group of {gpk.members} has no member {ciphertexts}")
        ciphertexts, _ = scheme.encrypt_index(gpk, ciphertexts, coins)
    if [len(c) for c in ciphertexts] != [gpk.params.n] * scheme.ciphertexts:
        raise BadInput(f"give {scheme.ciphertexts} ciphertext(s) of {gpk.params.n} bits each")
    statement = scheme.statement(gpk, message_digest(message), ciphertexts)
    return scheme.encode(gpk, ciphertexts, simulate_proof(scheme, statement, coins.child("proof")))
