"""The randomized McEliece encryption of Section II-A.

>>> from schemes import Params, Tape, Vector
>>> G, sk = keygen(Params.named("toy"), Tape())
>>> c, u, e = encrypt(G, Vector([1, 0, 1]), t=5, tape=Tape())
>>> list(decrypt(sk, c, 3))
[1, 0, 1]
"""

from functools import cached_property

import attrs
import numpy as np

from schemes.algebra.bits import Matrix, Vector
from schemes.algebra.elimination import inverse, rank
from schemes.algebra.goppa import GoppaCode
from schemes.arrays import Array
from schemes.errors import BadInput
from schemes.params import Params
from schemes.tape import Tape

__all__ = ["SecretKey", "decrypt", "encrypt", "keygen"]


@attrs.frozen(eq=False, repr=False)
class SecretKey:
    """(S, G′, P): G′ generates `code`, and column i of G′·P is column P[i] of G′."""

    S: Matrix
    code: GoppaCode
    P: Array

    @cached_property
    def _S_inverse(self) -> Matrix:
        return inverse(self.S)

    @cached_property
    def _P_inverse(self) -> Array:
        return np.argsort(self.P)


def keygen(params: Params, tape: Tape) -> tuple[Matrix, SecretKey]:
    """ME.KeyGen. G stays as S·G′·P, since a systematic G would show the plaintext in c."""
    n, k, t = params.n, params.k, params.t
    while len((code := GoppaCode.random(params.field_degree, n, t, tape)).generator) != k:
        pass
    while rank(S := tape.matrix(k, k)) != k:
        pass
    P = tape.permutation(n)
    G = (S @ code.generator).T[P].T
    return G, SecretKey(S, code, P)


def encrypt(G: Matrix, plaintext: Vector, t: int, tape: Tape) -> tuple[Vector, Vector, Vector]:
    """ME.Enc: c = (u ‖ plaintext)·G ⊕ e. Returns c, then the secret coins u and e."""
    k, n = G.shape
    if len(plaintext) >= k:
        raise BadInput(f"the plaintext must be shorter than k = {k} bits, not {len(plaintext)}")
    # Even a tape that repeats must not give one error to two plaintexts, or to two keys.
    coins = tape.fork(G[0].to_bytes(), plaintext.to_bytes())
    u = coins.child("u").vector(k - len(plaintext))
    e = coins.child("e").fixed_weight(n, t)
    return u.join(plaintext) @ G ^ e, u, e


def decrypt(sk: SecretKey, c: Vector, plaintext_bits: int) -> Vector | None:
    """ME.Dec, with None for ⊥."""
    if len(c) != sk.code.n:
        raise BadInput(f"a ciphertext has {sk.code.n} bits, not {len(c)}")
    word = c.take(sk._P_inverse)
    error = sk.code.decode(word)
    if error is None:
        return None
    padded = (word ^ error).take(sk.code.information_set) @ sk._S_inverse
    return padded[len(padded) - plaintext_bits :]
