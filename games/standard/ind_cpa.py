"""Indistinguishability under chosen-plaintext attack, in its left-or-right form."""

from typing import Any, ClassVar

from games.engine.game import oracle
from games.standard.scheme_game import SchemeGame


class IndCpa(SchemeGame):
    """Tell whether an oracle encrypts the first or the second of each pair of messages."""

    methods: ClassVar[tuple[str, ...]] = ("keygen", "encrypt")

    def setup(self) -> dict[str, Any]:
        self.public, self.secret = self.keygen()
        self.challenges: set[bytes] = set()
        return {"public": self.shown(self.public)}

    @oracle
    def challenge(self, m0: bytes, m1: bytes) -> bytes:
        self.require(len(m0) == len(m1), "the two messages have one length")
        self.require_message(m0)
        ciphertext = self.scheme.encrypt(self.public, (m0, m1)[self.b], self.coins("encrypt"))
        self.challenges.add(self.as_bytes(ciphertext, "encrypt"))
        return bytes(ciphertext)
