"""Counter mode hides its messages up to the birthday bound: σ blocks cost σ(σ − 1)/2N.

A block is one byte, so N = 256 and collisions can be watched. The block cipher is a random
permutation. A real one adds its own advantage as a pseudorandom permutation.
"""

from games import Game, Hop, Proof, oracle

N = 256


class Permutation(Game):
    """Left-or-right encryption: block i of all that is sent is masked with E(i)."""

    def setup(self):
        self.counter, self.table = 0, {}

    @oracle
    def challenge(self, m0: bytes, m1: bytes) -> bytes:
        self.require(len(m0) == len(m1), "the two messages have one length")
        self.require(self.counter + len(m0) <= N, "the counter does not wrap round")
        message, start = (m0, m1)[self.b], self.reserve(len(m0))
        return bytes(block ^ self.E(start + i) for i, block in enumerate(message))

    def reserve(self, blocks):
        self.counter += blocks
        return self.counter - blocks

    def E(self, x):
        if x not in self.table:
            self.table[x] = self.fresh()
        return self.table[x]

    def fresh(self):
        y = self.coins("E").below(N)
        while y in self.table.values():
            y = self.coins("E").below(N)
        return y


class Function(Permutation):
    """The switching lemma: E becomes a random function, which is the same until a value repeats."""

    def fresh(self):
        y = self.coins("E").below(N)
        self.bad("collision", y in self.table.values())
        return y


class OneTimePad(Function):
    """No counter comes twice, so E need not remember. Every block has a uniform pad of its own."""

    def E(self, x):
        return self.coins("E").below(N)


def pairs(game):
    return game.counter * (game.counter - 1) / 2 / N


proof = Proof(
    Hop(Permutation, Function, until="collision", bound=pairs),
    Hop(Function, OneTimePad),
    hides_b=True,
)


def birthday(game):
    """Zeros against noise, in 12 blocks. Under a permutation, zeros never give a block twice."""
    blocks = b"".join(game.challenge(bytes(6), game.tape.read(6)) for _ in range(2))
    return int(len(set(blocks)) < 12)
