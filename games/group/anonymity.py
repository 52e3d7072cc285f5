"""The CPA- and CCA-anonymity experiments (Definition 5)."""

from collections.abc import Callable, Sequence
from typing import Any

import attrs

from games.engine.referee import Referee, View, as_bit, as_bytes, as_index, copied, require
from games.group.setting import Setting, Variant, shared_coins
from schemes.group import GroupSignature
from schemes.hashing import sha256
from schemes.keys import GroupPublicKey, IssuerKey, ManagerKey
from schemes.tape import Tape
from simulators.oracle import RandomOracle

Keys = tuple[GroupPublicKey, ManagerKey, IssuerKey]


@attrs.frozen
class CpaGame:
    """All that the adversary gets. `challenge(j0, j1, message)` returns Σ*, once."""

    gpk: GroupPublicKey
    gsk: IssuerKey
    scheme: GroupSignature
    tape: Tape
    challenge: Callable[[int, int, bytes], bytes]


@attrs.frozen
class CcaGame(CpaGame):
    """`open(message, signature)` returns an index or None, for any pair but (M*, Σ*)."""

    open: Callable[[bytes, bytes], int | None]


def anonymity(
    adversary: Callable[[Any], Any],
    setting: Setting,
    b: int,
    tape: Tape,
    *,
    with_opening: bool,
    variants: Sequence[Variant] = (),
    keys: Keys | None = None,
) -> tuple[int, View]:
    """The adversary's guess b′, and its view. `variants` change the challenger alone."""
    H, referee, N = RandomOracle(base=sha256), Referee(setting.max_queries), setting.members
    scheme = setting.build(*variants, oracle=H)
    gpk, gmsk, gsk = keys or challenger_keys(scheme, setting, tape)
    challenged: list[tuple[bytes, bytes]] = []

    def challenge(j0: int, j1: int, message: bytes) -> bytes:
        require(not challenged, "there is one challenge", "a second was asked for")
        j_b, M = (as_index(j0, N), as_index(j1, N))[b], as_bytes(message, "message")
        signature = scheme.sign(gpk, gsk[j_b], M, shared_coins(tape, "sign"))
        challenged.append((M, signature))
        return signature

    def open(message: bytes, signature: bytes) -> int | None:
        pair = as_bytes(message, "message"), as_bytes(signature, "signature")
        require(pair not in challenged, "(M*, Σ*) may not be opened", "it was sent to open")
        return scheme.open(gpk, gmsk, *pair)

    referee.view += [("gpk", gpk.digest), ("gsk", gsk.digest)]
    public = setting.build(oracle=referee.seal("H", H))
    given = (*copied((gpk, gsk)), public, tape.child("adversary"))
    ask = referee.seal("challenge", challenge)
    game = (
        CcaGame(*given, ask, referee.seal("open", open)) if with_opening else CpaGame(*given, ask)
    )
    return as_bit(referee.play(adversary, game)), referee.view


def challenger_keys(scheme: GroupSignature, setting: Setting, tape: Tape) -> Keys:
    return scheme.keygen(setting.members, setting.params, shared_coins(tape, "keygen"))
