"""The traceability experiment (Definition 5)."""

from collections.abc import Callable
from typing import Any

import attrs

from games.engine.referee import Referee, as_bytes, as_index, copied, require
from games.group.anonymity import Keys
from games.group.setting import Setting
from schemes.group import GroupSignature
from schemes.hashing import Oracle, sha256
from schemes.keys import GroupPublicKey, ManagerKey, MemberKey
from schemes.tape import Tape


@attrs.frozen
class TraceabilityGame:
    """All that the adversary gets. It returns (message, signature)."""

    gpk: GroupPublicKey
    gmsk: ManagerKey
    scheme: GroupSignature
    tape: Tape
    corrupt: Callable[[int], MemberKey]
    sign: Callable[[int, bytes], bytes]


@attrs.frozen
class Forgery:
    """A winning output, which opens to `signer`, or to ⊥ if that is None."""

    message: bytes
    signature: bytes
    signer: int | None


class Traceability:
    """The challenger. The reduction F is this class with its two oracles replaced."""

    def __init__(self, setting: Setting, keys: Keys, tape: Tape, H: Oracle = sha256) -> None:
        self.setting, self.tape, self.scheme = setting, tape, setting.build(oracle=H)
        self.gpk, self.gmsk, self.gsk = keys

    def corrupt(self, j: int) -> MemberKey:
        return self.gsk[j]

    def sign(self, j: int, message: bytes, tape: Tape) -> bytes:
        return self.scheme.sign(self.gpk, self.gsk[j], message, tape)

    def play(self, adversary: Callable[[Any], Any]) -> Forgery | None:
        """A win verifies, and opens to ⊥ or to an uncorrupted j who never signed that message."""
        referee, N = Referee(self.setting.max_queries), self.setting.members
        corrupted: set[int] = set()
        signed: set[tuple[int | None, bytes]] = set()
        signing_tape = self.tape.child("sign")

        def corrupt(j: int) -> MemberKey:
            corrupted.add(j := as_index(j, N))
            return copied(self.corrupt(j))

        def sign(j: int, message: bytes) -> bytes:
            signed.add(pair := (as_index(j, N), as_bytes(message, "message")))
            return self.sign(*pair, signing_tape)

        public = self.setting.build(oracle=referee.seal("H", self.scheme.oracle))
        given = (*copied((self.gpk, self.gmsk)), public, self.tape.child("adversary"))
        oracles = referee.seal("corrupt", corrupt), referee.seal("sign", sign)
        output = referee.play(adversary, TraceabilityGame(*given, *oracles))

        is_pair = isinstance(output, tuple | list) and len(output) == 2
        require(is_pair, "the output is (message, signature)", f"got {type(output).__name__}")
        message, signature = as_bytes(output[0], "message"), as_bytes(output[1], "signature")
        if not self.scheme.verify(self.gpk, message, signature):
            return None
        j = self.scheme.open(self.gpk, self.gmsk, message, signature)
        return None if j in corrupted or (j, message) in signed else Forgery(message, signature, j)
