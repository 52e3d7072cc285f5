"""Comparing what an adversary saw in two games, and the instruments that make them comparable."""

from itertools import zip_longest

from games.engine.referee import View
from games.group.setting import Variant
from games.group.steps import index_codeword
from schemes.algebra.bits import Vector
from schemes.group import Ciphertexts, GroupSignature, decrypt_index
from schemes.keys import GroupPublicKey, ManagerKey
from schemes.stern.relation import Witness
from schemes.tape import Tape


def first_difference(first: View, second: View) -> tuple[str, str] | None:
    """The first message that differs, and how it does. None if the views are identical."""
    for place, (a, b) in enumerate(zip_longest(first, second, fillvalue=("nothing", None)), 1):
        if a == b:
            continue
        (name, x), (other_name, y) = a, b
        if name != other_name:
            return f"message {place}", f"{name} against {other_name}"
        if isinstance(x, bytes) and isinstance(y, bytes) and name not in ("gpk", "gsk"):
            byte = next(i for i, (p, q) in enumerate(zip_longest(x, y)) if p != q)
            return f"message {place} ({name})", f"from byte {byte}"
        values = "another key" if isinstance(x, bytes) else f"{x!r:.30} against {y!r:.30}"
        return f"message {place} ({name})", values
    return None


def flagging_mismatches(flags: list[bool]) -> Variant:
    """Notes the bad event: Open reached decryption, and the two keys would answer differently."""

    class Flagging(GroupSignature):
        def identify(self, gmsk: ManagerKey, ciphertexts: Ciphertexts) -> int | None:
            flags.append(decrypt_index(gmsk, ciphertexts, 1) != decrypt_index(gmsk, ciphertexts, 2))
            return super().identify(gmsk, ciphertexts)

    return Flagging


def changing_coins(changed: int | None) -> Variant:
    """Where the next game draws r for ciphertext `changed`, draws v = r ⊕ I2B(j)·G₂.

    For each j that is a bijection of the coins, so it leaves the game's distribution as it is.
    """

    class ChangingCoins(GroupSignature):
        def ciphertext(
            self, i: int, gpk: GroupPublicKey, j: int, tape: Tape
        ) -> tuple[Vector, Witness]:
            coins = _Shifted(tape, index_codeword(gpk, i, j)) if i == changed else tape
            return super().ciphertext(i, gpk, j, coins)

    return ChangingCoins


class _Shifted(Tape):
    __slots__ = ("_shift",)

    def __init__(self, tape: Tape, shift: Vector) -> None:
        self._key, self._draws, self._shift = tape._key, tape._draws, shift

    def vector(self, length: int) -> Vector:
        drawn = super().vector(length)
        shift = getattr(self, "_shift", None)  # Children are not shifted.
        return drawn ^ shift if shift is not None and len(shift) == length else drawn
