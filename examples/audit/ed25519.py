"""pycryptodome's Ed25519, for `sternlab audit examples/audit/ed25519.py:Ed25519`."""

from Crypto.Signature import eddsa


class Ed25519:
    def keygen(self, tape):
        key = eddsa.import_private_key(tape.read(32))
        return key.public_key(), key

    def sign(self, secret, message, tape):
        return eddsa.new(secret, "rfc8032").sign(message)

    def verify(self, public, message, signature):
        eddsa.new(public, "rfc8032").verify(message, signature)  # It raises to reject.
        return True
