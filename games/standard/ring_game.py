"""What the two games of ring signatures share: honest keys, and rings chosen among them."""

from collections.abc import Sequence
from typing import Any

from games.standard.scheme_game import SchemeGame


class RingGame(SchemeGame):
    """A ring is a list of distinct indexes into `publics`."""

    methods = ("keygen", "sign", "verify")
    members = 4

    def make_keys(self) -> None:
        self.publics, self.secrets = self.scheme.keygen(self.members, self.coins("keygen"))

    def keys_of(self, ring: Sequence[int], *signers: int) -> list[Any]:
        is_ring = isinstance(ring, Sequence) and all(j in range(self.members) for j in ring)
        rule = f"a ring is two or more distinct indexes from 0 to {self.members - 1}"
        self.require(is_ring and len(set(ring)) == len(ring) >= 2, rule)
        self.require(all(j in ring for j in signers), "a signer is in the ring")
        return [self.publics[int(j)] for j in ring]

    def signature_of(self, j: int, keys: list[Any], message: bytes) -> bytes:
        self.require_message(message)
        signature = self.scheme.sign(keys, self.secrets[j], message, self.coins("sign"))
        return self.as_bytes(signature, "sign")
