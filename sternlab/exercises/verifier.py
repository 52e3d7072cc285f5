"""Notebook 1: `verifier(public, envelopes, challenge, response)` decides one round."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from schemes import identification, stern
from schemes.algebra.bits import Vector
from schemes.identification import PublicKey
from schemes.stern.protocol import CHALLENGES
from schemes.tape import Tape
from sternlab.exercises.checks import Check, expect, not_calling
from sternlab.exercises.rounds import Round, honest_round

KEYS = 20


def completeness(verifier: Any, tape: Tape) -> str:
    """It accepts the honest prover."""
    for _ in range(KEYS):
        public, s = identification.keygen(params="toy", tape=tape)
        for challenge in CHALLENGES:
            accepted = _decide(verifier, public, honest_round(public, s, tape), challenge)
            expect(accepted, f"It rejected an honest response to challenge {challenge}.")
    return f"It accepted all {3 * KEYS} honest rounds."


def soundness(verifier: Any, tape: Tape) -> str:
    """It rejects every cheat."""
    count = 0
    for _ in range(KEYS):
        public, s = identification.keygen(params="toy", tape=tape)
        for challenge, round, fault in cheats(public, s, tape):
            accepted = _decide(verifier, public, round, challenge)
            expect(not accepted, f"On challenge {challenge} it accepted {fault}.")
            count += 1
    return f"It rejected all {count} rounds that had one thing wrong."


def cheats(public: PublicKey, s: Vector, tape: Tape) -> Iterator[tuple[int, Round, str]]:
    """Rounds that each fail just one of the verifier's comparisons."""

    def moved(v: Vector) -> Vector:
        """Another vector, of the same weight if there is one."""
        other = v.take(tape.permutation(len(v)))
        return other if other != v else v ^ Vector.from_support([0], len(v))

    for weight in (s.weight - 1, s.weight + 1):
        wrong = tape.fixed_weight(len(s), weight)
        yield 1, honest_round(public, wrong, tape), f"a secret of weight {weight}, not {s.weight}"
    ((pi, syndrome), c2, c3), responses = honest_round(public, s, tape)
    for position, envelopes, part in [
        (1, (([*pi[:-2], pi[-1], pi[-2]], syndrome), c2, c3), "the permutation in c1"),
        (1, ((pi, moved(syndrome)), c2, c3), "the syndrome in c1"),
        (2, ((pi, syndrome), moved(c2), c3), "c2"),
        (3, ((pi, syndrome), c2, moved(c3)), "c3"),
    ]:
        for challenge in sorted(set(CHALLENGES) - {position}):
            yield challenge, (envelopes, responses), f"a response that does not fit {part}"


def _decide(verifier: Any, public: PublicKey, round: Round, challenge: int) -> bool:
    envelopes, responses = round
    opened = tuple(None if i == challenge else c for i, c in enumerate(envelopes, 1))
    verdict = verifier(public, opened, challenge, responses[challenge])
    expect(
        isinstance(verdict, bool | np.bool_),
        f"On challenge {challenge} it returned {verdict!r:.40}, and not True or False.",
    )
    return bool(verdict)


CHECKS: list[Check] = [completeness, soundness, not_calling(completeness, stern.verify)]
