"""Schnorr signatures, first half: in the random oracle model, the signer needs no secret.

schnorr_forking.py then turns a forger of the last game into discrete logarithms. The group is
small enough for a forger to exist.
"""

from games import Abort, Game, Hop, Proof, oracle

p, q, g = 503, 251, 4  # g has the prime order q.


def query(R, message):
    return b"%d," % R + message


def exponent(answer):
    return int.from_bytes(answer) % q


class Real(Game):
    """Forge (R, s) with gˢ = R·Xᶜ and c = H(R, message), for a message that was never signed."""

    def setup(self):
        self.X, self.signed = self.public_key(), []
        return {"X": self.X}

    def public_key(self):
        self.x = self.coins("x").below(q)
        return pow(g, self.x, p)

    @oracle
    def sign(self, message: bytes) -> tuple[int, int]:
        self.signed.append(message)
        r = self.coins("r").below(q)
        R = pow(g, r, p)
        return R, (r + exponent(self.hash(query(R, message))) * self.x) % q

    def hash(self, point):
        return self.H(point)

    def wins(self, output):
        message, R, s = output
        self.c = exponent(self.H(query(R, message)))
        return message not in self.signed and pow(g, s, p) == R * pow(self.X, self.c, p) % p


class Unasked(Real):
    """The signer gives up if H was asked at her point before. R is uniform, so that is rare."""

    def hash(self, point, answer=None):
        if point in self.H.queries:
            self.bad("asked")
            raise Abort("H was asked there before")
        if answer:
            self.H.program(point, answer)
        return self.H(point)


class Simulated(Unasked):
    """She draws c and s first, solves for R, and programs H. That needs no secret."""

    def sign(self, message):
        self.signed.append(message)
        answer, s = self.coins("c").read(32), self.coins("s").below(q)
        R = pow(g, s, p) * pow(self.X, -exponent(answer), p) % p
        self.hash(query(R, message), answer)
        return R, s


def meetings(game):
    return len(game.signed) * len(game.H.queries) / q


proof = Proof(Hop(Real, Unasked, until="asked", bound=meetings), Hop(Unasked, Simulated))


def forger(game):
    """Gets in the signer's way, finds x by trying them all, and signs."""
    for r in range(8):
        game.H(query(pow(g, r, p), b"hello"))
    for _ in range(4):
        game.sign(b"hello")
    x = next(x for x in range(q) if pow(g, x, p) == game.X)
    R = pow(g, r := game.tape.below(q), p)
    return b"forged", R, (r + exponent(game.H(query(R, b"forged"))) * x) % q
