"""What a search yields: forgeries to try, or ways to guess the hidden bit."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import attrs

from adversaries.generic.oracles import Oracles


@attrs.frozen
class Forgery:
    """`how` is the sentence that holds if it verifies, and `made_from` what it started with."""

    message: bytes
    signature: bytes
    how: str
    made_from: Mapping[str, Any] = attrs.Factory(dict)


@attrs.frozen
class Distinguisher:
    """`guess` plays a whole trial, under any key. `evidence` is what the search saw."""

    guess: Callable[[Oracles], int]
    how: str
    evidence: Mapping[str, Any]
    test: Callable[[float], bool] | None = None
    """Where guessing in many trials would take too long: a test on fresh samples, at that level."""


Forger = Callable[[Oracles], Iterator[Forgery]]
Search = Callable[[Oracles], Iterator[Distinguisher]]


def first_valid(forger: Forger, oracles: Oracles, *, strong: bool) -> Forgery | None:
    """With `strong`, a new signature on a message that was signed counts too."""
    tried = set()
    for forgery in forger(oracles):
        pair = forgery.message, forgery.signature
        known = oracles.signed.get(forgery.message)
        is_new = known is None or (strong and forgery.signature not in known)
        if is_new and oracles.takes(forgery.message) and hash(pair) not in tried:
            tried.add(hash(pair))
            if oracles.verify(*pair):
                return forgery
    return None


def rehearses_well(guess: Callable[[Oracles], int], oracles: Oracles) -> bool:
    """Whether it guesses right where the bit is known, which spares the referee a poor guess."""
    try:
        for bit in (1, 0) * 3:
            oracles.rehearsing = bit
            if guess(oracles) != bit:
                return False
        return True
    finally:
        oracles.rehearsing = None
