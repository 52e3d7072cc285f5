"""Attacks on the point function of the logarithmic schemes, with the rates that theory predicts."""

from typing import Any

import numpy as np

from adversaries.anonymity import MESSAGE
from adversaries.traceability import FAILURE, Output, victim
from games.group.anonymity import CcaGame, CpaGame
from games.group.setting import Setting
from games.group.traceability import TraceabilityGame
from schemes.algebra.bits import Vector
from schemes.algebra.elimination import solve
from schemes.arrays import Array, Table
from schemes.hashing import message_digest
from schemes.point_function import PointFunction, depth
from schemes.stern.indexes import Encode, T
from schemes.stern.logarithmic import POINT
from schemes.stern.relation import Values
from schemes.stern.shares import SplitRelation

_SURE = 40
"""A margin in bits, beyond which a prediction leaves an event out."""


def root_guesser(game: CpaGame, *, budget: int = 256) -> int:
    """In one round with challenge 3, try `budget` values of k₁ for keys that point to member 1."""
    scheme: Any = game.scheme
    params, ell = game.gpk.params, game.gpk.setup.ell
    ciphertexts, proof = scheme.decode(game.gpk, game.challenge(0, 1, MESSAGE))
    if 3 not in proof.records:
        return 0
    first = np.flatnonzero(scheme.challenges(proof.digest, params.rounds) == 3)[:1]
    record = {name: field[:1] for name, field in proof.records[3].items()}
    parts, salt = SplitRelation(scheme.relation(game.gpk, ciphertexts)), proof.salt
    b, _ = parts.split(scheme.permutations(parts.whole, salt, first, record["permutation_seed"])[0])
    _, k0 = scheme.permuted_masks(parts.masked, salt, first, record["mask_seed"])
    guesses = np.zeros((budget, max(8, params.seed_bytes)), np.uint8)
    guesses[:, :8] = np.arange(budget, dtype="<u8")[:, None].view(np.uint8)
    words = scheme.point_function(ell, salt, first.repeat(budget)).generate(
        (b ^ 1).repeat(budget), k0.repeat(budget, 0), guesses[:, : params.seed_bytes]
    )
    return int((words == record["words"]).all(axis=1).any())


def word_flipper(game: CcaGame) -> int:
    """Flip a bit of the challenge's correction words that touches no share, and ask Open."""
    ciphertexts, proof = game.scheme.decode(game.gpk, game.challenge(0, 1, MESSAGE))
    if 3 not in proof.records:
        return 0
    proof.records[3]["words"] = words = proof.records[3]["words"].copy()
    words[0, 0] ^= 1
    return int(game.open(MESSAGE, game.scheme.encode(game.gpk, ciphertexts, proof)) == 1)


def pointless_forger(game: TraceabilityGame) -> Output:
    """Make up s, and sign with keys for a vector x of many ones, found by linear algebra."""
    return forge_without_a_point(game, victim(game))


def forge_without_a_point(game: TraceabilityGame, j: int) -> Output:
    gpk, ell = game.gpk, game.gpk.setup.ell
    size = 1 << ell - depth(ell)
    leaf = np.arange(size) + j // size * size
    s = game.tape.fixed_weight(gpk.params.m, gpk.params.omega)
    # x lies in the victim's leaf. It must give the syndrome of s, and the victim's f.
    x = solve(gpk.y[leaf].join(Encode(leaf, ell)).T, (gpk.H @ s).join(Encode([j], ell)[0]))
    if x is None:
        return FAILURE
    change = x ^ Vector.from_support([j % size], size)

    class Cheating(type(game.scheme)):  # type: ignore[misc]
        def correction_words(
            self, function: PointFunction, b1: Array, k0: Table, k1: Table
        ) -> Table:
            words = function.generate(b1, k0, k1)
            moved = T((b1 ^ j) % size, change.repeat(len(b1))).packed
            words[:, -moved.shape[1] :] ^= moved
            return words

    scheme = Cheating(ciphertexts=game.scheme.ciphertexts, oracle=game.scheme.oracle)
    ciphertexts, coins = scheme.encrypt_index(gpk, j, game.tape)
    message = b"signed by nobody"
    statement = scheme.statement(gpk, message_digest(message), ciphertexts)
    errors = {name: e for name, e in coins.items() if name.startswith("e")}
    w = Values.repeated({"s": s, **errors, POINT: Vector.from_int(j, ell)}, gpk.params.rounds)
    prover = scheme.first_move(statement, w, seeds := scheme.seeds(gpk.params, game.tape))
    digest = scheme.oracle(scheme.query(statement, seeds.salt, prover.commitments))
    proof = prover.answer(digest, scheme.challenges(digest, gpk.params.rounds))
    return message, scheme.encode(gpk, ciphertexts, proof)


def guessing_a_root(setting: Setting, budget: int) -> float | None:
    """In a small group the words are short, and a wrong guess can give them too."""
    params, leaf = setting.params, _leaf_bits(setting)
    if leaf < budget.bit_length() + _SURE:
        return None
    tried = min(1.0, budget / 2**params.seed_bits)
    return (1 + tried * (1 - (2 / 3) ** params.rounds)) / 2


def finding_challenge_3(setting: Setting, budget: int) -> float:
    return 1 - (2 / 3) ** setting.params.rounds / 2


def solving_within_a_leaf(setting: Setting, budget: int) -> float | None:
    """The equations are the syndrome, the low digits of the index, and an odd weight."""
    leaf = _leaf_bits(setting)
    spare = leaf - setting.params.r - leaf.bit_length()
    if spare >= _SURE:
        return 1.0
    return 0.0 if spare <= -_SURE // 2 else None


def avoiding_challenge_1(setting: Setting, budget: int) -> float | None:
    solvable = solving_within_a_leaf(setting, budget)
    return None if solvable is None else solvable * (2 / 3) ** setting.params.rounds


def _leaf_bits(setting: Setting) -> int:
    ell = setting.params.index_bits(setting.members)
    return 1 << ell - depth(ell)
