"""A subtly wrong twin of each proof. The hop reads as before, and `sternlab hybrids` refutes it."""

import ctr
import elgamal
import encrypt_then_mac
import schnorr_signing

from games import Hop, Proof


class OffByOne(ctr.Function):
    """A message starts at the counter with which the one before it ended."""

    def reserve(self, blocks):
        return max(0, super().reserve(blocks) - 1)


off_by_one = Proof(Hop(OffByOne, ctr.OneTimePad))


class AnyMessage(elgamal.RandomMask):
    """Any number from 1 to p − 1 is a message, but the mask is still a square."""

    def is_message(self, m):
        return 0 < m < elgamal.p


class AnyNoMessage(AnyMessage, elgamal.NoMessage):
    """The message goes, as before."""


any_message = Proof(Hop(AnyMessage, AnyNoMessage))


def euler(game):
    """−1 is no square, and Euler's criterion sees that through the mask."""
    _, c = game.challenge(1, elgamal.p - 1)
    return int(pow(c, elgamal.q, elgamal.p) != 1)


class AnyCase(encrypt_then_mac.Real):
    """A tag may be in capitals. The MAC is as unforgeable as before, but not strongly so."""

    def verifies(self, c, tag):
        return tag.lower() == self.mac(c)


class AnyCaseRejecting(AnyCase, encrypt_then_mac.Rejecting):
    """Nothing is decrypted, as before."""


any_case = Proof(Hop(AnyCase, AnyCaseRejecting, until="forgery"))

# It calls the simulation perfect, as if H could be programmed where it was already asked.
perfect_simulation = Proof(Hop(schnorr_signing.Real, schnorr_signing.Simulated))
