"""Verifiable McEliece encryption: c is well formed, and its plaintext meets a condition.

The condition is a block on the variable "m". Here a ballot chooses one of four candidates:

>>> from schemes import Params, Tape, Vector, mceliece, stern
>>> G, sk = mceliece.keygen(Params.named("toy"), Tape())
>>> one_choice = stern.FixedWeight("m", 4, 1)
>>> c, proof = encrypt(G, Vector([0, 0, 1, 0]), one_choice, params="toy")
>>> verify(G, c, one_choice, proof, params="toy"), mceliece.decrypt(sk, c, 4).support
(True, [2])

`stern.Free("m", 4)` sets no condition.
"""

from schemes import mceliece, nizk
from schemes.algebra.bits import Matrix, Vector
from schemes.errors import BadInput
from schemes.params import Params
from schemes.stern import Block, Equation, FixedWeight, Free, Relation
from schemes.tape import Tape, given_or_fresh

__all__ = ["encrypt", "relation", "verify"]


def relation(
    G: Matrix, c: Vector, condition: Block, *, params: str | Params = "std128"
) -> Relation:
    """(u ‖ m)·G ⊕ e = c, with e of weight t and m in the block `condition`."""
    p = Params.named(params)
    if G.shape != (p.k, p.n):
        raise BadInput(f"G has shape {G.shape}, but the parameters need {(p.k, p.n)}")
    if list(condition.variables) != ["m"]:
        raise BadInput('the condition must be a block of one variable, named "m"')
    k1 = p.k - condition.variables["m"]
    blocks = [Free("u", k1), condition, FixedWeight("e", p.n, p.t)]
    return Relation(blocks, [Equation({"u": G[:k1], "m": G[k1:], "e": None}, c)])


def encrypt(
    G: Matrix,
    plaintext: Vector,
    condition: Block,
    *,
    label: bytes = b"",
    params: str | Params = "std128",
    tape: Tape | None = None,
) -> tuple[Vector, bytes]:
    """The ciphertext and its proof. The proof holds for `label` only, such as a voter's name."""
    coins = given_or_fresh(tape).fork(label)
    c, u, e = mceliece.encrypt(G, plaintext, Params.named(params).t, coins)
    statement, witness = relation(G, c, condition, params=params), {"u": u, "m": plaintext, "e": e}
    if not statement.holds(witness):
        raise BadInput(f"the plaintext does not meet the condition {condition.description}")
    return c, nizk.prove(statement, witness, label, params=params, tape=coins)


def verify(
    G: Matrix,
    c: Vector,
    condition: Block,
    proof: bytes,
    *,
    label: bytes = b"",
    params: str | Params = "std128",
) -> bool:
    if len(c) != G.length:
        return False
    return nizk.verify(relation(G, c, condition, params=params), label, proof, params=params)
