"""D₁ and D₂ (Lemmas 6 and 7): a hop's game, with an instance where its two sides differ."""

from typing import Any

from games.engine.proof import Hop
from games.group.challenger import Challenger, Encrypted
from games.group.problems import DLPN, DMcE
from games.group.shared_coins import shared_coins
from games.group.steps import index_codeword
from schemes.algebra.bits import Matrix
from schemes.group import KeyPair
from schemes.header import Setup
from schemes.keys import GroupPublicKey
from schemes.tape import Name, Tape


def by_dmce(before: Any, after: type[Challenger], *, key: int, backwards: bool = False) -> Hop:
    """The hop in which that key becomes a uniform matrix, or `backwards` a Goppa key again."""

    class D1(before):  # type: ignore[misc]
        """The instance G is the public key. Neither game of the hop uses its secret."""

        def encryption_key(self, i: int, setup: Setup, tape: Tape) -> KeyPair:
            if i == key:
                return self.challenger.G, None
            return super().encryption_key(i, setup, tape)

    class OnTheGamesCoins(DMcE):
        def coins(self, *name: Name) -> Tape:
            return shared_coins(super().coins("keygen")).child("key", key)

    return Hop(
        before,
        after,
        assumes=DMcE,
        reduction=D1,
        backwards=backwards,
        reason=f"DMcE, key {key}",
        coupled=OnTheGamesCoins,
    )


def by_dlpn(before: Any, after: type[Challenger], *, ciphertext: int) -> Hop:
    """The hop in which u·G₁ ⊕ e becomes a uniform vector in that ciphertext."""

    class D2(before):  # type: ignore[misc]
        """The instance (B, v) gives the key [B over G₂] and the ciphertext v ⊕ I2B(j)·G₂."""

        def encryption_key(self, i: int, setup: Setup, tape: Tape) -> KeyPair:
            if i == ciphertext:
                G2 = tape.child("G2").matrix(setup.ell, setup.params.n)
                return Matrix.stack(self.challenger.B, G2), None
            return super().encryption_key(i, setup, tape)

        def ciphertext(self, i: int, gpk: GroupPublicKey, j: int, tape: Tape) -> Encrypted:
            if i == ciphertext:
                return self.challenger.v ^ index_codeword(gpk, i, j), {}
            return super().ciphertext(i, gpk, j, tape)

    class OnTheGamesCoins(DLPN):
        def coins(self, *name: Name) -> Tape:
            if name == ("matrix",):
                return shared_coins(super().coins("keygen")).child("key", ciphertext).child("G1")
            return shared_coins(super().coins("sign")).child("ciphertext", ciphertext)

    reason = f"DLPN, ciphertext {ciphertext}"
    return Hop(before, after, assumes=DLPN, reduction=D2, reason=reason, coupled=OnTheGamesCoins)
