"""The traceability experiment (Definition 5)."""

from collections.abc import Callable
from typing import Any

import attrs

from games.engine.game import oracle
from games.engine.outputs import output_as
from games.group.game import GroupGame
from schemes.group import GroupSignature
from schemes.keys import GroupPublicKey, ManagerKey, MemberKey
from schemes.tape import Tape


@attrs.frozen(slots=False)
class TraceabilityGame:
    """All that the adversary gets. It returns (message, signature)."""

    gpk: GroupPublicKey
    gmsk: ManagerKey
    scheme: GroupSignature
    tape: Tape
    corrupt: Callable[[int], MemberKey]
    sign: Callable[[int, bytes], bytes]


class Traceability(GroupGame):
    """With the manager's key, make a valid signature that opens to nobody, or to a member who was
    not corrupted and never signed that message.
    """

    def setup(self) -> dict[str, Any]:
        self.gpk, self.gmsk, self.gsk = self.keygen(self.coins("keygen"))
        self.corrupted: set[int] = set()
        self.signed: set[tuple[int | None, bytes]] = set()
        return {"gpk": self.gpk, "gmsk": self.gmsk}

    @oracle
    def corrupt(self, j: int) -> MemberKey:
        self.require_member(j)
        self.corrupted.add(j)
        return self.gsk[j]

    @oracle
    def sign(self, j: int, message: bytes) -> bytes:
        self.require_member(j)
        self.signed.add((j, message))
        return self.signature_of(j, message)

    def signature_of(self, j: int, message: bytes) -> bytes:
        return self.GS.sign(self.gpk, self.gsk[j], message, self.coins("sign"))

    def wins(self, output: Any) -> bool:
        message, signature = output_as(output, message=bytes, signature=bytes)
        if not self.GS.verify(self.gpk, message, signature):
            return False
        self.signer = self.GS.open(self.gpk, self.gmsk, message, signature)
        return self.signer not in self.corrupted and (self.signer, message) not in self.signed

    def interface(self, **given: Any) -> TraceabilityGame:
        return self.given_as(TraceabilityGame, given)
