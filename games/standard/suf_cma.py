"""Strong unforgeability under chosen-message attack, for signatures and MACs."""

from games.standard.euf_cma import EufCma


class SufCma(EufCma):
    """With an oracle that signs, make a valid pair of message and signature that it never gave."""

    def is_new(self, message: bytes, signature: bytes) -> bool:
        return (message, signature) not in self.signed
