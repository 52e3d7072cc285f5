"""Attacks on traceability. Each returns (message, signature), the latter empty if it fails."""

from typing import Any

import numpy as np

from adversaries.isd import information_set_decoding
from adversaries.keyless import collide, grind
from extractors.signatures import expand
from games.group.traceability import TraceabilityGame
from schemes.algebra.bits import Vector
from schemes.algebra.elimination import solve
from schemes.hashing import message_digest
from schemes.stern.relation import Witness

Output = tuple[bytes, bytes]
MESSAGE = b"I owe you"
FAILURE = (MESSAGE, b"")
DECODING_BUDGET = 48


def victim(game: TraceabilityGame) -> int:
    return game.tape.below(game.gpk.members)


def decoder(game: TraceabilityGame, *, budget: int = DECODING_BUDGET) -> Output:
    """Find a member's key by Lee–Brickell, in `budget` iterations, and sign with it."""
    return forge_by_decoding(game, victim(game), p=1, budget=budget)


def deep_decoder(game: TraceabilityGame, *, budget: int = 200) -> Output:
    """The decoder with p = 2, for harder instances."""
    return forge_by_decoding(game, victim(game), p=2, budget=budget)


def prange(game: TraceabilityGame, *, budget: int = DECODING_BUDGET) -> Output:
    """Find a member's key by Prange's algorithm, in `budget` iterations, and sign with it."""
    return forge_by_decoding(game, victim(game), p=0, budget=budget)


def forge_by_decoding(
    game: TraceabilityGame, j: int, *, p: int = 1, budget: int = DECODING_BUDGET
) -> Output:
    gpk = game.gpk
    s = information_set_decoding(
        gpk.H, gpk.y[j], gpk.params.omega, p=p, budget=budget, tape=game.tape
    )
    return _sign_as(game, j, s)


def grinder(game: TraceabilityGame, *, budget: int = 100) -> Output:
    """With no key, prepare for two challenges of each round, and try `budget` messages."""
    ciphertexts, _ = game.scheme.encrypt_index(game.gpk, victim(game), game.tape)
    return grind(game.scheme, game.gpk, ciphertexts, budget, game.tape) or FAILURE


def collision_forger(game: TraceabilityGame, *, budget: int = 128) -> Output:
    """With no key, look for a collision in c₁ among `budget` seeds in each round."""
    ciphertexts, _ = game.scheme.encrypt_index(game.gpk, victim(game), game.tape)
    return MESSAGE, collide(game.scheme, game.gpk, MESSAGE, ciphertexts, budget, game.tape)


def insider(game: TraceabilityGame) -> Output:
    """Corrupt a member and sign with its key. That is no forgery: it opens to that member."""
    return MESSAGE, game.scheme.sign(game.gpk, game.corrupt(0), MESSAGE, game.tape)


def replayer(game: TraceabilityGame) -> Output:
    """Have a member sign one message, and present the signature for another."""
    return MESSAGE, game.sign(victim(game), b"something harmless")


def stowaway(game: TraceabilityGame) -> Output:
    """Decode a key for a padding index, which opens to ⊥. The group's size must not be 2^ℓ."""
    has_padding = game.gpk.members < len(game.gpk.y)
    return forge_by_decoding(game, game.gpk.members) if has_padding else FAILURE


def linear_forger(game: TraceabilityGame) -> Output:
    """Solve H·sᵀ = y_jᵀ by Gaussian elimination, whatever the weight, and sign with s."""
    j = victim(game)
    # A random start keeps s near weight m/2. From zero, this would be one iteration of Prange.
    start = game.tape.vector(game.gpk.params.m)
    rest = solve(game.gpk.H, game.gpk.y[j] ^ game.gpk.H @ start)
    return _sign_as(game, j, None if rest is None else start ^ rest)


def framer(game: TraceabilityGame) -> Output:
    """Corrupt a member, and prove with its key and its x beside another member's ciphertexts."""
    j = victim(game)
    key = game.corrupt((j + 1) % game.gpk.members)
    x = Vector.from_support([key.index], len(game.gpk.y))
    return _sign_with(game, j, {"s": key.s, "x": x})


def coin_collector(game: TraceabilityGame) -> Output:
    """Have a member sign twice, and look for a round that shows π(s) in one and π in the other."""
    j = victim(game)
    first, second = (expand(game.scheme, game.gpk, m, game.sign(j, m)) for m in (b"one", b"two"))
    same = (first.transcript.commitments == second.transcript.commitments).all(axis=(1, 2))
    for i in np.flatnonzero(same).tolist():
        responses: dict[int, Any] = first.transcript[i].responses | second.transcript[i].responses
        shown, other = responses.get(1), responses.get(2) or responses.get(3)
        if shown and other:
            s = first.relation.blocks[0].unpermute(other.phi[0], shown.w)["s"][0]
            return _sign_as(game, j, s)
    return FAILURE


def _sign_as(game: TraceabilityGame, j: int, s: Vector | None) -> Output:
    return FAILURE if s is None else _sign_with(game, j, {"s": s})


def _sign_with(game: TraceabilityGame, j: int, secrets: Witness) -> Output:
    """Sign for member j with `secrets` in the witness, if the scheme's relation lets them pass."""
    scheme, gpk = game.scheme, game.gpk
    ciphertexts, honest = scheme.encrypt_index(gpk, j, game.tape)
    statement = scheme.statement(gpk, message_digest(MESSAGE), ciphertexts)
    if not statement.relation.holds(witness := {**honest, **secrets}):
        return FAILURE
    return MESSAGE, scheme.encode(gpk, ciphertexts, scheme.prove(statement, witness, game.tape))
