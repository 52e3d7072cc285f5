"""The steps that the games of both chains put in the place of the scheme's own."""

from schemes.algebra.bits import Matrix, Vector
from schemes.header import Setup
from schemes.keys import GroupPublicKey
from schemes.stern.indexes import I2B
from schemes.tape import Tape


def random_key(setup: Setup, tape: Tape) -> Matrix:
    """G = [G₁ over G₂], uniform. Nobody can decrypt under it."""
    k, n, ell = setup.params.k, setup.params.n, setup.ell
    return Matrix.stack(tape.child("G1").matrix(k - ell, n), tape.child("G2").matrix(ell, n))


def index_codeword(gpk: GroupPublicKey, i: int, j: int) -> Vector:
    """I2B(j)·G₂, the only part of a ciphertext that depends on j."""
    return I2B(j, gpk.setup.ell) @ gpk.G[i - 1][-gpk.setup.ell :]
