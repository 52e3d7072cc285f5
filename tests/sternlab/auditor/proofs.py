"""Proofs to audit. BROKEN maps each to the probe that must refute it."""

import os

from games import Game, Hop, Proof, oracle
from tests.games.engine.toys import Function, Permutation


class Forgetful(Function):
    def f(self, x):
        self.table.pop(x, None)
        return super().f(x)


class Crashing(Function):
    def f(self, x):
        return super().f(x) + 0 // (x - 255)


def birthday(game):
    return len(game.table) ** 2 / 2 / game.size


class Padded(Game):
    @oracle
    def encrypt(self, left: bytes, right: bytes) -> tuple[int, bytes]:
        self.require(len(left) == len(right) == 4, "both have four bytes")
        return 7, self.hide((left, right)[self.b])

    def hide(self, message):
        return bytes(m ^ k for m, k in zip(message, self.coins("pad").read(4), strict=True))


class Noise(Padded):
    def hide(self, message):
        return self.coins("pad").read(4)


class ShortPad(Padded):
    def hide(self, message):
        return super().hide(message)[:3] + message[3:]


class Tokens(Game):
    """Only a token that was handed out is valid."""

    def setup(self):
        self.given = []

    @oracle
    def token(self) -> tuple[bytes, int]:
        self.given.append((self.coins("token").read(16), len(self.given)))
        return self.given[-1]

    @oracle
    def check(self, token: tuple[bytes, int]) -> bool:
        return tuple(token) in self.given


class Unnumbered(Tokens):
    def check(self, token):
        return token[0] in [secret for secret, _ in self.given]


class Hidden(Game):
    @oracle
    def value(self, x: int) -> int:
        return (x if self.b == 0 else self.coins("r").below(5)) % 5


class Real(Game):
    @oracle
    def ask(self, x: int) -> int:
        return self.answer(x)

    def answer(self, x):
        return x % 5


class Ideal(Real):
    def answer(self, x):
        return self.coins("r").below(5)


class Reduction(Real):
    def answer(self, x):
        return self.challenger.value(x)


class CachingReduction(Real):
    def setup(self):
        self.table = {}

    def answer(self, x):
        return self.table.setdefault(x, self.challenger.value(x))


class Pads(Game):
    @oracle
    def pad(self) -> bytes:
        return self.coins("another pad").read(4)


class PadReduction(Padded):
    def hide(self, message):
        return self.challenger.pad()


class OwnCoins(Real):
    def answer(self, x):
        return os.urandom(1)[0] % 2


class SameOwnCoins(OwnCoins):
    pass


class Signed(Game):
    """The tag does not say where the name ends."""

    def setup(self):
        self.signed = []

    def mac(self, name, text):
        return self.coins("mac").child(name + text).read(16)

    @oracle
    def sign(self, name: bytes, text: bytes) -> bytes:
        self.signed.append((name, text))
        return self.mac(name, text)

    def wins(self, output: tuple[bytes, bytes, bytes]):
        name, text, tag = output
        return (name, text) not in self.signed and tag == self.mac(name, text)


class NeverForged(Signed):
    def wins(self, output):
        self.bad("forged", super().wins(output))
        return False


switching = Proof(Hop(Permutation, Function, until="collision", bound=birthday))
for_one_adversary = Proof(Hop(Permutation, Function, until="collision", bound=0.001))
one_time_pad = Proof(Hop(Padded, Noise), hides_b=True)
reduced = Proof(Hop(Real, Ideal, assumes=Hidden, reduction=Reduction))
reduced_on_many_coins = Proof(Hop(Padded, Noise, assumes=Pads, reduction=PadReduction))
assumed = Proof(Hop(Real, Ideal, assumes="nothing at all"))
own_coins = Proof(Hop(OwnCoins, SameOwnCoins))

no_event = Proof(Hop(Permutation, Function))
forgetting = Proof(Hop(Permutation, Forgetful, until="collision"))
crashing = Proof(Hop(Function, Crashing))
low_bound = Proof(Hop(Permutation, Function, until="collision", bound=lambda g: birthday(g) / 2))
short_pad = Proof(Hop(ShortPad, Noise))
shows_b = Proof(Hop(ShortPad, ShortPad), hides_b=True)
unnumbered = Proof(Hop(Tokens, Unnumbered))
caching = Proof(Hop(Real, Ideal, assumes=Hidden, reduction=CachingReduction))
borderless = Proof(Hop(Signed, NeverForged, until="forged", bound=lambda game: 2**-128))

BROKEN = {
    "no_event": "hop",
    "forgetting": "hop",
    "crashing": "hop",
    "low_bound": "bound",
    "short_pad": "hop",
    "shows_b": "hides-b",
    "unnumbered": "hop",
    "caching": "hop",
    "borderless": "bound",
}
SOUND = ["switching", "for_one_adversary", "one_time_pad", "reduced", "assumed", "own_coins"]
