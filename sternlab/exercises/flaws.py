"""The flaws that notebooks 4 and 5 print. No built-in adversary breaks them, and none should."""

from functools import cached_property

from schemes.algebra.bits import Vector
from schemes.group import GroupSignature
from schemes.keys import GroupPublicKey
from schemes.stern.proof import Proof, Statement
from schemes.stern.relation import Witness
from schemes.tape import Tape


class ShortPadding(GroupSignature):
    """Only the first 8 bits of u are random."""

    def ciphertext(self, i: int, gpk: GroupPublicKey, j: int, tape: Tape) -> tuple[Vector, Witness]:
        c, coins = super().ciphertext(i, gpk, j, tape)
        u = coins[f"u{i}"]
        short = u[:8].join(Vector.zeros(len(u) - 8))
        return c ^ (u ^ short) @ gpk.G[i - 1][: len(u)], {**coins, f"u{i}": short}


class RemembersProofs(GroupSignature):
    """A proof that the verifier has accepted once, he accepts for ever."""

    @cached_property
    def verified(self) -> set[bytes]:
        return set()

    def accepts(self, statement: Statement, proof: Proof) -> bool:
        if super().accepts(statement, proof):
            self.verified.add(proof.to_bytes())
        return proof.to_bytes() in self.verified
