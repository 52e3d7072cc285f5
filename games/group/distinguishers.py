"""D₁ and D₂ (Lemmas 6 and 7): a hop's challenger, with an instance where the two games differ."""

from collections.abc import Callable
from typing import Any

import attrs

from games.engine.hop import Hop, Reason
from games.engine.referee import View
from games.group.anonymity import anonymity
from games.group.setting import Setting, Variant
from games.group.steps import index_codeword
from schemes.algebra.bits import Matrix, Vector
from schemes.group import GroupSignature, KeyPair
from schemes.header import Setup
from schemes.keys import GroupPublicKey
from schemes.stern.relation import Witness
from schemes.tape import Tape


def D1(changed: int | None, G: Matrix) -> Variant:
    """The instance G is the public key. Neither game of the hop uses its secret."""

    class Embedding(GroupSignature):
        def encryption_key(self, i: int, setup: Setup, tape: Tape) -> KeyPair:
            return (G, None) if i == changed else super().encryption_key(i, setup, tape)

    return Embedding


def D2(changed: int | None, instance: tuple[Matrix, Vector]) -> Variant:
    """The instance (B, v) gives the key [B over G₂] and the ciphertext v ⊕ I2B(j_b)·G₂."""
    B, v = instance

    class Embedding(GroupSignature):
        def encryption_key(self, i: int, setup: Setup, tape: Tape) -> KeyPair:
            if i == changed:
                return Matrix.stack(B, tape.child("G2").matrix(setup.ell, setup.params.n)), None
            return super().encryption_key(i, setup, tape)

        def ciphertext(
            self, i: int, gpk: GroupPublicKey, j: int, tape: Tape
        ) -> tuple[Vector, Witness]:
            if i == changed:
                return v ^ index_codeword(gpk, i, j), {}
            return super().ciphertext(i, gpk, j, tape)

    return Embedding


@attrs.frozen
class Distinguisher:
    """Plays the hop's game for the bit `b` around an instance, and outputs the guess."""

    hop: Hop
    adversary: Callable[[Any], Any]
    setting: Setting
    b: int
    tape: Tape

    def __call__(self, instance: Any) -> int:
        return self.play(instance)[0]

    def play(self, instance: Any) -> tuple[int, View]:
        embedding = (D1 if self.hop.reason is Reason.DMCE else D2)(self.hop.i, instance)
        return anonymity(
            self.adversary,
            self.setting,
            self.b,
            self.tape,
            with_opening=self.setting.scheme == "cca",
            variants=(embedding, self.hop.before),
        )
