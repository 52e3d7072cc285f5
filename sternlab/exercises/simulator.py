"""Notebook 2: `third_case(public, tape)` prepares a round for challenges 1 and 2 (Lemma 3)."""

from typing import Any

import attrs
import numpy as np

from schemes import identification, stern
from schemes.algebra.bits import Matrix, Vector
from schemes.identification import PublicKey
from schemes.tape import Tape
from simulators import lemma3
from simulators.statistical import compare_features, features
from sternlab.exercises.checks import Check, Wrong, expect, not_calling
from sternlab.exercises.rounds import Round, as_transcript, honest_round

ROUNDS = 20
SAMPLES = 600
ALPHA = 1e-7


def acceptance(third_case: Any, tape: Tape) -> str:
    """The verifier accepts its responses to challenges 1 and 2."""
    for _ in range(ROUNDS):
        public, _ = identification.keygen(params="toy", tape=tape)
        _expect_accepted(public, [_round(third_case, public, tape)], tape)
    return f"Both were accepted under each of {ROUNDS} keys."


def no_witness(third_case: Any, tape: Tape) -> str:
    """It needs no witness, so it works for a public key that has none."""
    public = key_without_a_witness(tape)
    _expect_accepted(public, [_round(third_case, public, tape) for _ in range(ROUNDS)], tape)
    return f"Both were accepted in {ROUNDS} rounds on a false statement."


def zero_knowledge(third_case: Any, tape: Tape) -> str:
    """Its responses are distributed like the honest prover's."""
    public, s = identification.keygen(params="toy", tape=tape)
    real = [honest_round(public, s, tape) for _ in range(SAMPLES)]
    simulated = [_round(third_case, public, tape) for _ in range(SAMPLES)]
    _expect_accepted(public, simulated, tape)
    first, second = (
        {
            name: table
            for challenge in (1, 2)
            for name, table in features([as_transcript(rounds, challenge, tape)], challenge).items()
        }
        for rounds in (real, simulated)
    )
    found = compare_features(first, second, ALPHA)
    expect(
        not found.distinguished,
        f"They can be told apart by “{found.feature}”: the gap is {found.gap:.2f}, and chance "
        f"explains at most {found.threshold:.2f}.",
    )
    # The honest w takes C(96, 12) values, so one repeats with probability below 10⁻⁹.
    for challenge, place, name in [(1, 0, "w"), (1, 1, "v"), (2, 0, "π"), (2, 1, "z")]:
        seen = {tuple(responses[challenge][place]) for _, responses in simulated}
        expect(len(seen) == SAMPLES, f"Its {name} repeats, and the honest prover's does not.")
    return f"No gap above {found.threshold:.2f} in {found.tests} statistics of {SAMPLES} rounds."


def key_without_a_witness(tape: Tape) -> PublicKey:
    """The first row of H is all ones, so the first bit of y is the parity of any solution."""
    public, _ = identification.keygen(params="toy", tape=tape)
    H = Matrix.stack(Vector([1] * public.params.m), public.H[1:])
    return attrs.evolve(public, H=H, y=Vector([1 - public.params.omega % 2]).join(public.y[1:]))


def _round(third_case: Any, public: PublicKey, tape: Tape) -> Round:
    output, m = third_case(public, tape.fork()), public.params.m
    try:
        ((sealed_pi, syndrome), c2, c3), responses = output
        (w, v), (pi, z) = responses[1], responses[2]
    except (TypeError, ValueError, LookupError):
        raise Wrong("Return ((pi, syndrome), c2, c3), {1: (w, v), 2: (pi, z)}.") from None
    for name, vector in {
        "the syndrome": syndrome,
        "c2": c2,
        "c3": c3,
        "w": w,
        "v": v,
        "z": z,
    }.items():
        length = public.params.r if name == "the syndrome" else m
        fits = isinstance(vector, Vector) and len(vector) == length
        expect(fits, f"Make {name} a Vector of {length} bits, not {vector!r:.40}.")
    sealed_pi, pi = np.asarray(sealed_pi).tolist(), np.asarray(pi).tolist()
    for p in (sealed_pi, pi):
        is_permutation = isinstance(p, list) and sorted(p) == list(range(m))
        expect(is_permutation, f"Make pi a list with each of 0 to {m - 1} once.")
    return ((sealed_pi, syndrome), c2, c3), {1: (w, v), 2: (pi, z)}


def _expect_accepted(public: PublicKey, rounds: list[Round], tape: Tape) -> None:
    for challenge, rule in [
        (1, "w to have weight ω, c2 = v and c3 = v ⊕ w"),
        (2, "c1 = (π, H·z ⊕ y) and c3 = π(z)"),
    ]:
        transcript = as_transcript(rounds, challenge, tape)
        accepted = stern.verify(identification.relation(public), transcript)
        expect(accepted, f"The response to challenge {challenge} was rejected. It needs {rule}.")


CHECKS: list[Check] = [acceptance, no_witness, zero_knowledge, not_calling(acceptance, lemma3)]
