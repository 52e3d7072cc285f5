"""Attacks on anonymity. Each sets member 0 against member 1, and says 0 when it learns nothing."""

import numpy as np

from adversaries.isd import information_set_decoding
from adversaries.keyless import grind
from adversaries.square_code import looks_like_goppa
from adversaries.unmasking import unmasked_keys
from games.group.anonymity import CcaGame, CpaGame
from games.group.steps import index_codeword
from schemes.algebra.bits import Vector
from schemes.algebra.elimination import null_space
from schemes.arrays import Array, Table
from schemes.stern.proof import Proof
from schemes.stern.relation import Relation

MESSAGE = b"who signed this?"


def guess(game: CpaGame) -> int:
    """Ask for the challenge, ignore it, and toss a coin."""
    game.challenge(0, 1, MESSAGE)
    return game.tape.bit()


def explorer(game: CpaGame) -> int:
    """Use every oracle within the rules, and output a hash of all that was seen."""
    own = game.scheme.sign(game.gpk, game.gsk[1], b"mine", game.tape)
    signature = game.challenge(0, 1, MESSAGE)
    seen: list[object] = [signature, game.scheme.verify(game.gpk, MESSAGE, signature)]
    if isinstance(game, CcaGame):
        seen += [game.open(b"mine", own), game.open(b"other", signature)]
    return game.scheme.oracle(repr(seen).encode())[0] & 1


def decoder(game: CpaGame, *, budget: int = 32) -> int:
    """Decode the first ciphertext by Lee–Brickell, in `budget` iterations."""
    return _decode(game, 1, p=1, budget=budget)


def second_decoder(game: CpaGame, *, budget: int = 32) -> int:
    """Decode the second ciphertext by Lee–Brickell, in `budget` iterations."""
    return _decode(game, 2, p=1, budget=budget)


def prange(game: CpaGame, *, budget: int = 48) -> int:
    """Decode the first ciphertext by Prange's algorithm, in `budget` iterations."""
    return _decode(game, 1, p=0, budget=budget)


def _decode(game: CpaGame, i: int, *, p: int, budget: int) -> int:
    """If member 1 signed, c ⊕ I2B(1)·G₂ is a word of the smaller code G₁ with t errors."""
    gpk = game.gpk
    ciphertexts, _ = game.scheme.decode(gpk, game.challenge(0, 1, MESSAGE))
    checks, _ = null_space(gpk.G[i - 1][: -gpk.setup.ell])
    syndrome = checks @ (ciphertexts[i - 1] ^ index_codeword(gpk, i, 1))
    e = information_set_decoding(checks, syndrome, gpk.params.t, p=p, budget=budget, tape=game.tape)
    return int(e is not None)


def square_code(game: CpaGame) -> int:
    """Say 1 if the first key looks like a Goppa key. It learns nothing about b."""
    return int(looks_like_goppa(game.gpk.G[0], game.tape))


def second_square_code(game: CpaGame) -> int:
    """Say 1 if the second key looks like a Goppa key. It learns nothing about b."""
    return int(looks_like_goppa(game.gpk.G[1], game.tape))


def grinder(game: CcaGame, *, budget: int = 100) -> int:
    """Grind a proof for ciphertexts of members 0 and 1, and say which one Open names."""
    scheme, gpk = game.scheme, game.gpk
    game.challenge(0, 1, MESSAGE)  # So that the hops which change Σ* are played too.
    ciphertexts = [scheme.ciphertext(i, gpk, i - 1, game.tape)[0] for i in (1, 2)]
    forgery = grind(scheme, gpk, ciphertexts, budget, game.tape)
    return int(forgery is not None and game.open(*forgery) == 1)


def replayer(game: CcaGame) -> int:
    """Ask Open about the challenge under another message."""
    signature = game.challenge(0, 1, MESSAGE)
    return int(game.open(b"another message", signature) == 1)


def padder(game: CcaGame) -> int:
    """Ask Open about the challenge with a byte appended."""
    signature = game.challenge(0, 1, MESSAGE)
    return int(game.open(MESSAGE, signature + b"\0") == 1)


def mauler(game: CcaGame) -> int:
    """Add δ to the u of one ciphertext of the challenge, mend each z_u, and ask Open. Try each."""
    signature = game.challenge(0, 1, MESSAGE)
    numbers = range(1, len(game.gpk.G) + 1)
    return int(any(game.open(MESSAGE, _mauled(game, signature, i)) == 1 for i in numbers))


def _mauled(game: CcaGame, signature: bytes, i: int) -> bytes:
    scheme, gpk, u = game.scheme, game.gpk, f"u{i}"
    ciphertexts, proof = scheme.decode(gpk, signature)
    relation = scheme.relation(gpk, ciphertexts)
    if 2 in proof.records and u in relation.variables:
        z = relation.unpack(proof.records[2]["z"])
        z[u] ^= Vector.from_support([0], z[u].length)
        proof.records[2]["z"] = relation.pack(z)
    mauled = list(ciphertexts)
    mauled[i - 1] = ciphertexts[i - 1] ^ gpk.G[i - 1][0]
    return scheme.encode(gpk, mauled, proof)


def weigher(game: CpaGame) -> int:
    """See whether c is just member 1's codeword plus an error of weight t."""
    ciphertexts, _ = game.scheme.decode(game.gpk, game.challenge(0, 1, MESSAGE))
    return int((ciphertexts[0] ^ index_codeword(game.gpk, 1, 1)).weight == game.gpk.params.t)


def witness_reader(game: CpaGame) -> int:
    """On challenge 2, take the seed that is sent for the mask's seed too, and unmask z."""
    relation, proof, rounds = _rounds_with_challenge_2(game)
    if not len(rounds):
        return 0
    seeds = proof.records[2]["permutation_seed"]
    return _unmasks_member_1(game, relation, proof, rounds, np.arange(len(rounds)), seeds)


def seed_guesser(game: CpaGame, *, budget: int = 1024) -> int:
    """Expand `budget` small mask seeds once, look for their c₂ in every round, and unmask z."""
    relation, proof, rounds = _rounds_with_challenge_2(game)
    if not len(rounds):
        return 0
    params = game.gpk.params
    guesses = np.zeros((budget, max(8, params.seed_bytes)), np.uint8)
    guesses[:, :8] = np.arange(budget, dtype="<u8")[:, None].view(np.uint8)
    guesses = guesses[:, : params.seed_bytes]
    v, rho2 = game.scheme.permuted_masks(relation, proof.salt, rounds[:1].repeat(budget), guesses)
    c2 = game.scheme.com(params)(2, [*(v[name].packed for name in relation.shown), rho2])
    known = {commitment.tobytes(): i for i, commitment in enumerate(c2)}
    for place, commitment in enumerate(proof.records[2]["commitment"]):
        if (hit := known.get(commitment.tobytes())) is not None:
            return _unmasks_member_1(
                game, relation, proof, rounds, np.array([place]), guesses[[hit]]
            )
    return 0


def _rounds_with_challenge_2(game: CpaGame) -> tuple[Relation, Proof, Array]:
    ciphertexts, proof = game.scheme.decode(game.gpk, game.challenge(0, 1, MESSAGE))
    challenges = game.scheme.challenges(proof.digest, game.gpk.params.rounds)
    return game.scheme.relation(game.gpk, ciphertexts), proof, np.flatnonzero(challenges == 2)


def _unmasks_member_1(
    game: CpaGame, relation: Relation, proof: Proof, rounds: Array, places: Array, mask_seeds: Table
) -> int:
    records = {name: field[places] for name, field in proof.records[2].items()}
    s = unmasked_keys(game.scheme, relation, proof.salt, rounds[places], records, mask_seeds)
    return int(game.gpk.y[1] in list(s @ game.gpk.H.T))
