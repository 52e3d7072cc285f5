"""Deliberately wrong versions of the four exact hops, which the comparison of views must catch."""

from games.engine.hop import Chain, Hop, Reason
from games.group import cca, cpa
from schemes import mceliece
from schemes.algebra.bits import Vector
from schemes.keys import GroupPublicKey
from schemes.stern.relation import Witness
from schemes.tape import Tape


class SwappedKeys(cca.G0):
    """Keeps both decryption keys, but in the wrong order."""

    def keep(self, secret_keys: tuple[mceliece.SecretKey, ...]) -> tuple[mceliece.SecretKey, ...]:
        return secret_keys[::-1]


def _with_a_biased_pad(hop: Hop) -> Hop:
    class BiasedPad(hop.after):  # type: ignore[misc, name-defined]
        """The ciphertext is uniform except that its first bit is 0."""

        def ciphertext(
            self, i: int, gpk: GroupPublicKey, j: int, tape: Tape
        ) -> tuple[Vector, Witness]:
            c, witness = super().ciphertext(i, gpk, j, tape)
            return c ^ Vector.from_support([0] * (i == hop.i and c[0]), len(c)), witness

    return Hop(hop.before, BiasedPad, hop.reason, hop.i)


WRONG_HOPS = {
    "cpa/G4": Chain("cpa", [_with_a_biased_pad(cpa.CHAIN.hop_into("G4"))]),
    "cca/G1": Chain("cca", [Hop(cca.G0, SwappedKeys, Reason.UNSEEN_CHANGE)]),
    "cca/G6": Chain("cca", [_with_a_biased_pad(cca.CHAIN.hop_into("G6"))]),
    "cca/G11": Chain("cca", [_with_a_biased_pad(cca.CHAIN.hop_into("G11"))]),
}
