"""Unforgeability of ring signatures, with corruption and rings of honestly made keys."""

from collections.abc import Sequence
from typing import Any

from games.engine.game import oracle
from games.engine.outputs import output_as
from games.standard.ring_game import RingGame
from games.standard.scheme_game import unless_it_raises


class RingUnforgeability(RingGame):
    """Make a valid signature for a ring with no corrupted member, on a message that this ring was
    never asked to sign.
    """

    def setup(self) -> dict[str, Any]:
        self.make_keys()
        self.corrupted: set[int] = set()
        self.signed: set[tuple[frozenset[int], bytes]] = set()
        return {"publics": self.publics}

    @oracle
    def corrupt(self, j: int) -> Any:
        self.require(0 <= j < self.members, f"an index is from 0 to {self.members - 1}")
        self.corrupted.add(j)
        return self.secrets[j]

    @oracle
    def sign(self, j: int, ring: list[int], message: bytes) -> bytes:
        keys = self.keys_of(ring, j)
        self.signed.add((frozenset(ring), message))
        return self.signature_of(j, keys, message)

    def wins(self, output: Any) -> bool:
        ring, message, signature = output_as(output, ring=Sequence, message=bytes, signature=bytes)
        keys = self.keys_of(ring)
        if self.corrupted & set(ring) or (frozenset(ring), message) in self.signed:
            return False
        return bool(unless_it_raises(self.scheme.verify, keys, message, signature))
