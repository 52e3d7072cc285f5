"""The generic attacks as adversaries for `run`. Each searches and attacks within one trial."""

from __future__ import annotations

from typing import Any

from adversaries.generic import ciphertexts, extension, forgers, impostor, roots
from adversaries.generic.attacks import Forger, Search, first_valid
from adversaries.generic.collider import repeats
from adversaries.generic.learner import leaks
from adversaries.generic.oracles import Oracles

BUDGET = 5000
"""About how many oracle calls each part of an attack makes."""


def signature_mauler(game: Any, budget: int = BUDGET) -> tuple[bytes, bytes]:
    """Edits signatures and their messages, as bytes and as numbers, until one verifies."""
    edits = forgers.edited_messages, forgers.edited_signatures, forgers.edited_numbers
    return _forge(game, budget, forgers.from_nothing, forgers.edited_together, *edits)


def splicer(game: Any, budget: int = BUDGET) -> tuple[bytes, bytes]:
    """Combines signatures into a new one, extends a tag, or takes a root."""
    return _forge(game, budget, forgers.rectangles, extension.extensions, roots.roots)


def signing_impostor(game: Any, budget: int = BUDGET) -> tuple[bytes, bytes]:
    """Signs under a key of its own, and carries the result over."""
    return _forge(game, budget, impostor.forgeries)


def collider(game: Any, budget: int = BUDGET) -> int:
    """Looks for repeats in the ciphertexts of messages with a pattern."""
    return _guess(game, budget, repeats)


def learner(game: Any, budget: int = BUDGET) -> int:
    """Trains on ciphertexts whose messages it knows, and then plays."""
    return _guess(game, budget, leaks)


def ciphertext_mauler(game: Any, budget: int = BUDGET) -> int:
    """Edits a challenge, as bytes and as numbers, into something that it may decrypt."""
    edits = ciphertexts.edited_bytes, ciphertexts.edited_numbers, ciphertexts.edited_chunks
    return _guess(game, budget, *edits, ciphertexts.edited_paddings)


def encrypting_impostor(game: Any, budget: int = BUDGET) -> int:
    """Encrypts and decrypts under a key of its own, and compares."""
    if hasattr(game, "decrypt"):
        return _guess(game, budget, impostor.readings, impostor.differences)
    return _guess(game, budget, impostor.readings)


def _forge(game: Any, budget: int, *attacks: Forger) -> tuple[bytes, bytes]:
    """A new message wins both games, so a new signature on an old one is the second choice."""
    oracles = Oracles(game, budget / BUDGET)
    for strong in (False, True):
        for attack in attacks:
            if forgery := first_valid(attack, oracles, strong=strong):
                return forgery.message, forgery.signature
    return b"", b""


def _guess(game: Any, budget: int, *searches: Search) -> int:
    oracles = Oracles(game, budget / BUDGET)
    for search in searches:
        for found in search(oracles):
            return found.guess(oracles)
    return oracles.tape.bit()
