"""Notebook 5: Open must let go of the second key before that key can become random.

The hop from G7 rests on simulation soundness, since Σ* is by now a proof of a false statement.
"""

from games.hybrids import cca, decrypt_index


class G8(cca.G7):
    def identify(self, gmsk, ciphertexts):
        return decrypt_index(gmsk, ciphertexts, 1)
