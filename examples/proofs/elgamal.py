"""ElGamal is IND-CPA if the decisional Diffie–Hellman problem is hard.

The group is that of the squares modulo 23, so small that all coins can be counted.
"""

from games import Game, Hop, Proof, oracle

p, q, g = 23, 11, 4  # g has the prime order q.


class DDH(Game):
    """Tell (gˣ, gʸ, gˣʸ) from (gˣ, gʸ, gᶻ)."""

    def setup(self):
        x, y, z = (self.coins(name).below(q) for name in "xyz")
        return {"X": pow(g, x, p), "Y": pow(g, y, p), "Z": pow(g, z if self.b else x * y, p)}


class Real(Game):
    """Tell which of two elements of the group was encrypted, as (gʸ, m·Xʸ)."""

    def setup(self):
        self.X, self.challenged = self.public_key(), False
        return {"X": self.X}

    @oracle
    def challenge(self, m0: int, m1: int) -> tuple[int, int]:
        self.require(not self.challenged, "there is one challenge")
        self.require(self.is_message(m0) and self.is_message(m1), "a message is in the group")
        self.challenged = True
        return self.encrypt((m0, m1)[self.b])

    def is_message(self, m):
        return 0 < m < p and pow(m, q, p) == 1

    def public_key(self):
        return pow(g, self.coins("x").below(q), p)

    def encrypt(self, m):
        y = self.coins("y").below(q)
        return pow(g, y, p), m * pow(self.X, y, p) % p


class RandomMask(Real):
    """The mask Xʸ becomes a uniform element of the group."""

    def encrypt(self, m):
        y, z = self.coins("y").below(q), self.coins("z").below(q)
        return pow(g, y, p), m * pow(g, z, p) % p


class NoMessage(RandomMask):
    """Multiplying by m permutes the group, so m·gᶻ is as uniform as gᶻ."""

    def encrypt(self, m):
        return super().encrypt(1)


class Reduction(Real):
    """It knows no exponent. With Z = gˣʸ it plays Real, and with Z = gᶻ it plays RandomMask."""

    def public_key(self):
        return self.challenger.X

    def encrypt(self, m):
        return self.challenger.Y, m * self.challenger.Z % p


proof = Proof(
    Hop(Real, RandomMask, assumes=DDH, reduction=Reduction),
    Hop(RandomMask, NoMessage),
    hides_b=True,
)


def search(game):
    """Finds x by trying them all, and decrypts."""
    x = next(x for x in range(q) if pow(g, x, p) == game.X)
    Y, c = game.challenge(1, g)
    return int(c * pow(Y, -x, p) % p == g)
