"""Encrypt-then-MAC is IND-CCA if the cipher is IND-CPA and the MAC is unforgeable.

The proof also needs each ciphertext to have just one valid tag. A tag is two hexadecimal digits,
so that forgeries can be watched.
"""

import hmac
from hashlib import shake_128

from games import Game, Hop, Proof, oracle
from games.standard import IndCpa


class Cipher:
    symmetric = True

    def keygen(self, tape):
        return (tape.read(16),) * 2

    def encrypt(self, key, message, tape):
        nonce = tape.read(16)
        return nonce + self.decrypt(key, nonce + message)

    def decrypt(self, key, ciphertext):
        nonce, body = ciphertext[:16], ciphertext[16:]
        stream = shake_128(key + nonce).digest(len(body))
        return bytes(x ^ y for x, y in zip(body, stream, strict=True))


class CipherCpa(IndCpa):
    scheme = Cipher


class Real(Game):
    """Tell left messages from right ones, with an oracle that decrypts anything else."""

    def setup(self):
        _, self.key = Cipher().keygen(self.coins("keygen"))
        self.mac_key, self.sent = self.coins("MAC").read(16), {}

    @oracle
    def challenge(self, m0: bytes, m1: bytes) -> tuple[bytes, bytes]:
        self.require(len(m0) == len(m1), "the two messages have one length")
        c = self.encrypt((m0, m1)[self.b])
        self.sent[c] = self.mac(c)
        return c, self.sent[c]

    @oracle
    def decrypt(self, c: bytes, tag: bytes) -> bytes | None:
        self.require(self.sent.get(c) != tag, "a challenge may not be decrypted")
        return self.release(c) if self.verifies(c, tag) else None

    def encrypt(self, message):
        return Cipher().encrypt(self.key, message, self.coins("encrypt"))

    def release(self, c):
        return Cipher().decrypt(self.key, c)

    def mac(self, c):
        return hmac.digest(self.mac_key, c, "sha256")[:1].hex().encode()

    def verifies(self, c, tag):
        return tag == self.mac(c)


class Rejecting(Real):
    """Nothing is decrypted. That is the same until a new ciphertext comes with a valid tag, which
    wins EUF-CMA against the MAC.
    """

    def release(self, c):
        self.bad("forgery", c not in self.sent)
        return None


class Zeros(Rejecting):
    """With no decryption left, IND-CPA lets zeros take the place of the message."""

    def encrypt(self, message):
        return super().encrypt(bytes(len(message)))


class Reduction(Rejecting):
    """It makes the tags itself, and has its own challenger encrypt the message or zeros."""

    def encrypt(self, message):
        return self.challenger.challenge(message, bytes(len(message)))


proof = Proof(
    Hop(Real, Rejecting, until="forgery", reason="EUF-CMA of the MAC"),
    Hop(Rejecting, Zeros, assumes=CipherCpa, reduction=Reduction),
    hides_b=True,
)


def mauler(game):
    """Tries the tag in capitals, then 32 of the 256 tags on a ciphertext with one more byte."""
    c, tag = game.challenge(b"0", b"1")
    answers = [game.decrypt(c, tag.upper())] if tag.upper() != tag else []
    answers += [game.decrypt(c + b"!", b"%02x" % guess) for guess in range(32)]
    return int(any(answer and answer.startswith(b"1") for answer in answers))
