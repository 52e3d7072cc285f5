"""The CPA- and CCA-anonymity experiments (Definition 5)."""

from collections.abc import Callable
from typing import Any

import attrs

from games.engine.game import oracle
from games.group.challenger import Challenger
from games.group.shared_coins import shared_coins
from schemes.group import GroupSignature
from schemes.keys import GroupPublicKey, IssuerKey
from schemes.tape import Tape


@attrs.frozen(slots=False)
class CpaGame:
    """All that the adversary gets. `challenge(j0, j1, message)` returns Σ*, once."""

    gpk: GroupPublicKey
    gsk: IssuerKey
    scheme: GroupSignature
    tape: Tape
    challenge: Callable[[int, int, bytes], bytes]


@attrs.frozen(slots=False)
class CcaGame(CpaGame):
    """`open(message, signature)` returns an index or None, for any pair but (M*, Σ*)."""

    open: Callable[[bytes, bytes], int | None]


class CpaAnonymity(Challenger):
    """Tell which of two members signed a message, holding every member's key."""

    scheme = "cpa"

    def setup(self) -> dict[str, Any]:
        self.gpk, self.gmsk, self.gsk = self.keygen(self.coins("keygen"))
        self.challenged: tuple[bytes, bytes] | None = None
        return {"gpk": self.gpk, "gsk": self.gsk}

    @oracle
    def challenge(self, j0: int, j1: int, message: bytes) -> bytes:
        self.require(self.challenged is None, "there is one challenge")
        self.require_member(j0, j1)
        j = (j0, j1)[self.b]
        signature = self.GS.sign(self.gpk, self.gsk[j], message, shared_coins(self.coins("sign")))
        self.challenged = (message, signature)
        return signature

    def interface(self, **given: Any) -> CpaGame:
        return self.given_as(CpaGame, given)


class CcaAnonymity(CpaAnonymity):
    """Tell which of two members signed, with every member's key and an oracle that opens any
    signature but that one.
    """

    scheme = "cca"

    @oracle
    def open(self, message: bytes, signature: bytes) -> int | None:
        self.require((message, signature) != self.challenged, "(M*, Σ*) may not be opened")
        return self.GS.open(self.gpk, self.gmsk, message, signature)

    def interface(self, **given: Any) -> CcaGame:
        return self.given_as(CcaGame, given)
