"""The three hard problems (Definitions 1 to 3)."""

from __future__ import annotations

from typing import Any

import attrs

from games.group.game import GroupGame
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


class SD(GroupGame):
    """Syndrome decoding: given a random matrix H and vector y, find s of weight ω with H·s = y."""

    def setup(self) -> dict[str, Any]:
        self.instance = SyndromeDecoding.random(self.params, self.coins("instance"))
        return {"instance": self.instance, "tape": self.coins("F")}

    def wins(self, s: Any) -> bool:
        self.require(isinstance(s, Vector) and len(s) == self.params.m, "the output has m bits")
        return self.instance.is_solved_by(s)


class DMcE(GroupGame):
    """The decisional McEliece problem: tell a McEliece public key from a uniform matrix."""

    def setup(self) -> dict[str, Any]:
        if self.b == 0:
            G, _ = mceliece.keygen(self.params, self.coins())
        else:
            G = random_key(Setup(1, self.params, self.members), self.coins())
        return {"G": G}


class DLPN(GroupGame):
    """The decisional problem of learning parity with noise: given a uniform matrix B, tell a word
    of its code with t errors from a uniform vector.
    """

    def setup(self) -> dict[str, Any]:
        p, noise = self.params, self.coins("noise")
        B = self.coins("matrix").matrix(p.k - p.index_bits(self.members), p.n)
        if self.b == 0:
            u = noise.child("u").vector(len(B))
            e = noise.child("e").fixed_weight(p.n, p.t)
            v = u @ B ^ e
        else:
            v = noise.vector(p.n)
        return {"B": B, "v": v}
