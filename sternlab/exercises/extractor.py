"""Notebook 3: `recover(public, responses)` finds s in two honest responses to one commitment."""

from typing import Any

from extractors import lemma4
from schemes import identification
from schemes.algebra.bits import Vector
from schemes.tape import Tape
from sternlab.exercises.checks import Check, expect, not_calling
from sternlab.exercises.rounds import honest_round

KEYS = 3


def from_2_and_3(recover: Any, tape: Tape) -> str:
    """It finds the key from challenges 2 and 3."""
    return _recovers(recover, (2, 3), tape)


def from_1_and_2(recover: Any, tape: Tape) -> str:
    """It finds the key from challenges 1 and 2."""
    return _recovers(recover, (1, 2), tape)


def from_1_and_3(recover: Any, tape: Tape) -> str:
    """It finds the key from challenges 1 and 3."""
    return _recovers(recover, (1, 3), tape)


def _recovers(recover: Any, challenges: tuple[int, int], tape: Tape) -> str:
    for _ in range(KEYS):
        # At this size, decoding is no way around the responses.
        public, secret = identification.keygen(params="paper80", tape=tape)
        _, responses = honest_round(public, secret, tape)
        s, p = recover(public, {ch: responses[ch] for ch in challenges}), public.params
        is_vector = isinstance(s, Vector) and len(s) == p.m
        expect(is_vector, f"It returned {s!r:.40}, and not a Vector of {p.m} bits.")
        expect(s.weight == p.omega, f"Its s has weight {s.weight}, and a key has {p.omega}.")
        expect(public.H @ s == public.y, "Its s has the right weight, but H·s is not y.")
    return f"It found {KEYS} of {KEYS} keys at the paper's size."


CHECKS: list[Check] = [from_2_and_3, from_1_and_2, from_1_and_3, not_calling(from_2_and_3, lemma4)]
