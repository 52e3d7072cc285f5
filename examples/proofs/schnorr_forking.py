"""Schnorr signatures, second half: whoever forges in the game Simulated finds logarithms.

`rewind` runs the forger until he forges twice on one query to H, which gets a new answer each time.
"""

from schnorr_signing import Simulated, forger, g, p, q, query

from games import Abort, Game, rewind


class Logarithm(Game):
    """Given gˣ, find x."""

    def setup(self):
        self.x = self.coins("x").below(q)
        return {"X": pow(g, self.x, p)}

    def wins(self, output):
        return output == self.x


class Planted(Simulated):
    """The public key is the instance, which `rewind` hands over."""

    def public_key(self):
        return self.instance

    def critical_query(self, output):
        message, R, _ = output
        return query(R, message)


def solver(game, forger=forger):
    """Two forgeries with one R give s − s′ = (c − c′)·x. It never sees the forger's own x."""
    one, two = rewind(Planted, forger, game.tape, instance=game.X)
    if one.game.c == two.game.c:
        raise Abort("the two challenges are equal")
    return (one.output[2] - two.output[2]) * pow(one.game.c - two.game.c, -1, q) % q
