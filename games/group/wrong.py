"""Deliberately wrong versions of the four exact hops, which the comparison of views must catch."""

from typing import Any

import attrs

from games.engine.proof import Hop, Proof
from games.group import cca, cpa
from games.group.challenger import Encrypted
from schemes import mceliece
from schemes.algebra.bits import Vector
from schemes.keys import GroupPublicKey
from schemes.tape import Tape


class SwappedKeys(cca.G0):
    """The two decryption keys are kept in the wrong order."""

    def keep(self, secret_keys: tuple[mceliece.SecretKey, ...]) -> tuple[mceliece.SecretKey, ...]:
        return secret_keys[::-1]


def _with_a_biased_pad(hop: Hop, changed: int) -> Proof:
    after: Any = hop.after

    class BiasedPad(after):  # type: ignore[misc]
        """The ciphertext is uniform except that its first bit is 0."""

        def ciphertext(self, i: int, gpk: GroupPublicKey, j: int, tape: Tape) -> Encrypted:
            c, witness = super().ciphertext(i, gpk, j, tape)
            if i == changed and c[0]:
                c ^= Vector.from_support([0], len(c))
            return c, witness

    return Proof(attrs.evolve(hop, after=BiasedPad))


WRONG_HOPS = {
    "cpa/G4": _with_a_biased_pad(cpa.PROOF.hop_into("G4"), 1),
    "cca/G1": Proof(Hop(cca.G0, SwappedKeys)),
    "cca/G6": _with_a_biased_pad(cca.PROOF.hop_into("G6"), 1),
    "cca/G11": _with_a_biased_pad(cca.PROOF.hop_into("G11"), 2),
}
