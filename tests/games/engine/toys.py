"""Small games for the engine's tests."""

from games import Game, Hop, Proof, oracle


class Permutation(Game):
    size = 256

    def setup(self):
        self.table = {}

    @oracle
    def f(self, x: int) -> int:
        self.require(0 <= x < self.size, "x is in the domain")
        if x not in self.table:
            self.table[x] = self.fresh()
        return self.table[x]

    def fresh(self):
        while (y := self.coins("y").below(self.size)) in self.table.values():
            pass
        return y


class Function(Permutation):
    def fresh(self):
        y = self.coins("y").below(self.size)
        self.bad("collision", y in self.table.values())
        return y


switching = Proof(Hop(Permutation, Function, until="collision", bound=12 * 11 / 2 / 256))


def birthday(game):
    return int(len({game.f(x) for x in range(12)}) < 12)


class Padded(Game):
    """Shows b + k modulo q."""

    q = 7

    def setup(self):
        return {"c": (self.b + self.pad()) % self.q}

    def pad(self):
        return self.coins("k").below(self.q)


class Uniform(Padded):
    def setup(self):
        return {"c": self.pad()}


class NeverZero(Padded):
    def pad(self):
        return 1 + self.coins("k").below(self.q - 1)


def is_zero(game):
    return int(game.c == 0)


class Doubling(Game):
    """The problem: is x an even number below q, or any number below q?"""

    q = 8

    def setup(self):
        x = self.coins("k").below(self.q)
        return {"x": x if self.b else x - x % 2}


class EvenPad(Padded):
    q = 8

    def pad(self):
        return super().pad() // 2 * 2


class AnyPad(Padded):
    q = 8


class Embedding(AnyPad):
    def pad(self):
        return self.challenger.x


def parity(game):
    return game.c % 2
