"""Notebook 6: one hop for outputs of E that repeat, and one for inputs that do.

In Fresh every block is uniform and is drawn after its message was chosen, so two inputs of E are
equal with probability 1/256. With chained IVs a message's first input is known in advance, and the
bound on that event fails.
"""

from games import Game, Hop, Proof, oracle


class Cbc(Game):
    """Tell left messages from right ones, in CBC mode under a random permutation E."""

    def setup(self):
        self.table, self.blocks = {}, 0

    @oracle
    def challenge(self, m0: bytes, m1: bytes) -> bytes:
        self.require(len(m0) == len(m1), "the two messages have one length")
        self.blocks += len(m0)
        c = [self.iv()]
        for block in (m0, m1)[self.b]:
            c.append(self.E(c[-1] ^ block))
        return bytes(c)

    def iv(self):
        return self.coins("IV").below(256)

    def E(self, x):
        if x not in self.table:
            self.table[x] = self.fresh()
        return self.table[x]

    def fresh(self):
        y = self.coins("E").below(256)
        while y in self.table.values():
            y = self.coins("E").below(256)
        return y


class RandomFunction(Cbc):
    """E becomes a random function, which is the same until a value repeats."""

    def fresh(self):
        y = self.coins("E").below(256)
        self.bad("collision", y in self.table.values())
        return y


class Fresh(RandomFunction):
    """E forgets, which is the same until an input repeats. Now no block depends on the message."""

    def E(self, x):
        self.bad("repeat", x in self.table)
        self.table[x] = self.coins("E").below(256)
        return self.table[x]


def pairs(game):
    return game.blocks * (game.blocks - 1) / 2 / 256


proof = Proof(
    Hop(Cbc, RandomFunction, until="collision", bound=pairs),
    Hop(RandomFunction, Fresh, until="repeat", bound=pairs),
    hides_b=True,
)
