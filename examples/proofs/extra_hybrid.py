"""One more game in the paper's CCA chain, with an event of its own."""

from games import Hop
from games.hybrids import cca, decrypt_index


class Strict(cca.G1):
    """Open decrypts both ciphertexts, and names nobody if they disagree."""

    def identify(self, gmsk, ciphertexts):
        first, second = (decrypt_index(gmsk, ciphertexts, i) for i in (1, 2))
        self.bad("disagreement", first != second)
        return first if first == second else None


proof = cca.PROOF.replacing(
    "G2",
    Hop(cca.G1, Strict, until="disagreement", reason="soundness"),
    Hop(Strict, cca.G2, until="disagreement", reason="soundness"),
)
