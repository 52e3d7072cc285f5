"""Anonymity of ring signatures, when all keys are exposed."""

from typing import Any

from games.engine.game import oracle
from games.standard.ring_game import RingGame


class RingAnonymity(RingGame):
    """Tell which of two members of a ring signs, holding every secret key."""

    def setup(self) -> dict[str, Any]:
        self.make_keys()
        return {"publics": self.publics, "secrets": self.secrets}

    @oracle
    def challenge(self, j0: int, j1: int, ring: list[int], message: bytes) -> bytes:
        keys = self.keys_of(ring, j0, j1)
        return self.signature_of((j0, j1)[self.b], keys, message)
