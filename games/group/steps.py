"""The steps that the games of both chains put in the place of the scheme's own."""

from typing import Any

from games.group.challenger import Challenger, Encrypted
from schemes.algebra.bits import Matrix, Vector
from schemes.group import Ciphertexts, decrypt_index
from schemes.header import Setup
from schemes.keys import GroupPublicKey, ManagerKey
from schemes.stern.indexes import I2B
from schemes.tape import Tape


def random_key(setup: Setup, tape: Tape) -> Matrix:
    """G = [G₁ over G₂], uniform. Nobody can decrypt under it."""
    k, n, ell = setup.params.k, setup.params.n, setup.ell
    return Matrix.stack(tape.child("G1").matrix(k - ell, n), tape.child("G2").matrix(ell, n))


def index_codeword(gpk: GroupPublicKey, i: int, j: int) -> Vector:
    """I2B(j)·G₂, the only part of a ciphertext that depends on j."""
    return I2B(j, gpk.setup.ell) @ gpk.G[i - 1][-gpk.setup.ell :]


def disagree(gmsk: ManagerKey, ciphertexts: Ciphertexts) -> bool:
    """Whether the ciphertexts name different members. Only a game with both secrets can know."""
    if len(gmsk.sk) < 2 or None in gmsk.sk:
        return False
    return decrypt_index(gmsk, ciphertexts, 1) != decrypt_index(gmsk, ciphertexts, 2)


def renaming_the_pad(game: type[Challenger], i: int) -> type[Challenger]:
    """Where the next game draws r for ciphertext i, this one draws v = r ⊕ I2B(j)·G₂.

    For each j that is a bijection of the coins, so it leaves the game's distribution as it is.
    """

    def ciphertext(self: Any, number: int, gpk: GroupPublicKey, j: int, tape: Tape) -> Encrypted:
        coins = _Shifted(tape, index_codeword(gpk, i, j)) if number == i else tape
        return game.ciphertext(self, number, gpk, j, coins)

    return type(game.__name__, (game,), {"ciphertext": ciphertext})


class _Shifted(Tape):
    __slots__ = ("_shift", "_tape")

    def __init__(self, tape: Tape, shift: Vector) -> None:
        self._tape, self._shift = tape, shift

    def vector(self, length: int) -> Vector:
        return self._tape.vector(length) ^ self._shift
