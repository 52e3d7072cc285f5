"""Existential unforgeability under chosen-message attack, for signatures and MACs."""

from typing import Any

from games.engine.game import oracle
from games.engine.outputs import output_as
from games.standard.scheme_game import SchemeGame, unless_it_raises


class EufCma(SchemeGame):
    """With an oracle that signs, make a valid signature on a message that it never signed."""

    methods = ("keygen", "sign", "verify")

    def setup(self) -> dict[str, Any]:
        self.public, self.secret = self.keygen()
        self.signed: set[tuple[bytes, bytes]] = set()
        return {"public": self.shown(self.public)}

    @oracle
    def sign(self, message: bytes) -> bytes:
        self.require_message(message)
        signature = self.scheme.sign(self.secret, message, self.coins("sign"))
        self.signed.add((message, self.as_bytes(signature, "sign")))
        return bytes(signature)

    @oracle
    def verify(self, message: bytes, signature: bytes) -> bool:
        return self.is_valid(message, signature)

    def is_valid(self, message: bytes, signature: bytes) -> bool:
        if not self.allows(message):
            return False
        return bool(unless_it_raises(self.scheme.verify, self.public, message, signature))

    def is_new(self, message: bytes, signature: bytes) -> bool:
        return all(message != signed for signed, _ in self.signed)

    def wins(self, output: Any) -> bool:
        message, signature = output_as(output, message=bytes, signature=bytes)
        return self.is_new(message, signature) and self.is_valid(message, signature)
