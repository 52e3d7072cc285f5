"""Pseudorandom functions."""

from games.engine.game import oracle
from games.standard.scheme_game import SchemeGame


class Prf(SchemeGame):
    """Tell a keyed function from a random one whose values have the same lengths."""

    methods = ("keygen", "evaluate")

    def setup(self) -> None:
        self.key = self.scheme.keygen(self.coins("keygen"))
        self.table: dict[bytes, bytes] = {}

    @oracle
    def evaluate(self, message: bytes) -> bytes:
        self.require_message(message)
        value = self.as_bytes(self.scheme.evaluate(self.key, message), "evaluate")
        if self.b == 0:
            return value
        if message not in self.table:
            self.table[message] = self.coins("function").read(len(value))
        return self.table[message]
