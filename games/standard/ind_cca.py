"""Indistinguishability under adaptive chosen-ciphertext attack."""

from games.engine.game import oracle
from games.standard.ind_cpa import IndCpa
from games.standard.scheme_game import unless_it_raises


class IndCca(IndCpa):
    """Tell which of two messages an oracle encrypts, with another that decrypts all the rest."""

    methods = ("keygen", "encrypt", "decrypt")

    @oracle
    def decrypt(self, ciphertext: bytes) -> bytes | None:
        self.require(ciphertext not in self.challenges, "a challenge may not be decrypted")
        message: bytes | None = unless_it_raises(self.scheme.decrypt, self.secret, ciphertext)
        return message
