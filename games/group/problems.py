"""The three hard problems (Definitions 1 to 3)."""

from __future__ import annotations

from collections.abc import Callable

import attrs

from games.group.steps import random_key
from schemes import mceliece
from schemes.algebra.bits import Matrix, Vector
from schemes.header import Setup
from schemes.params import Params
from schemes.tape import Tape


@attrs.frozen
class SyndromeDecoding:
    """Find s of weight ω with H·sᵀ = yᵀ."""

    H: Matrix
    y: Vector
    omega: int

    @classmethod
    def random(cls, params: Params, tape: Tape) -> SyndromeDecoding:
        return cls(tape.matrix(params.r, params.m), tape.vector(params.r), params.omega)

    def is_solved_by(self, s: Vector) -> bool:
        return s.weight == self.omega and self.H @ s == self.y


def dmce_instance(setup: Setup, real: bool, tape: Tape) -> Matrix:
    """A McEliece public key, or a uniform matrix."""
    return mceliece.keygen(setup.params, tape)[0] if real else random_key(setup, tape)


def dlpn_instance(
    setup: Setup, real: bool, matrix_tape: Tape, noise_tape: Tape
) -> tuple[Matrix, Vector]:
    """(B, u·B ⊕ e) with B uniform of k − ℓ rows and e of weight t, or (B, v) with v uniform."""
    p = setup.params
    B = matrix_tape.matrix(p.k - setup.ell, p.n)
    if not real:
        return B, noise_tape.vector(p.n)
    u, e = noise_tape.child("u").vector(len(B)), noise_tape.child("e").fixed_weight(p.n, p.t)
    return B, u @ B ^ e


def dmce(distinguisher: Callable[[Matrix], int], setup: Setup, real: bool, tape: Tape) -> int:
    """The DMcE game: what the distinguisher says when it is shown the instance and nothing else."""
    return distinguisher(dmce_instance(setup, real, tape))


def dlpn(
    distinguisher: Callable[[tuple[Matrix, Vector]], int], setup: Setup, real: bool, tape: Tape
) -> int:
    """The DLPN game."""
    return distinguisher(dlpn_instance(setup, real, tape.child("matrix"), tape.child("noise")))
