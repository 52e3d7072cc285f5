"""The ring signature of Section I-C: H·sᵀ ⊕ A·xᵀ = 0 for a unit vector x. Nobody can open it.

>>> from schemes import identification
>>> alice, s = identification.keygen(params="toy")
>>> others = [identification.keygen(params="toy", H=alice.H)[0] for _ in range(2)]
>>> signature = sign([*others, alice], s, b"hello")
>>> verify([*others, alice], b"hello", signature), verify(others, b"hello", signature)
(True, False)
"""

from collections.abc import Sequence

from schemes import nizk
from schemes.algebra.bits import Matrix, Vector
from schemes.errors import BadInput
from schemes.hashing import Message, frame, message_digest
from schemes.identification import PublicKey
from schemes.stern import Equation, FixedWeight, Index, Relation
from schemes.tape import Tape

__all__ = ["relation", "sign", "verify"]


def relation(ring: Sequence[PublicKey]) -> Relation:
    if len(ring) < 2:
        raise BadInput(f"a ring has at least 2 keys, not {len(ring)}")
    params, H = ring[0].params, ring[0].H
    if any(key.params != params or key.H != H for key in ring):
        raise BadInput("the keys of a ring must share their parameters and their matrix H")
    ell = (len(ring) - 1).bit_length()
    # Repeated keys fill the ring up to 2^ℓ: a ring has no dealer to trust with padding.
    A = Matrix.stack(*(ring[j % len(ring)].y for j in range(1 << ell)))
    blocks = [FixedWeight("s", params.m, params.omega), Index(ell, f=None)]
    return Relation(blocks, [Equation({"s": H.T, "x": A}, Vector.zeros(params.r))])


def sign(
    ring: Sequence[PublicKey], s: Vector, message: Message, *, tape: Tape | None = None
) -> bytes:
    statement = relation(ring)
    syndromes, y = [key.y for key in ring], ring[0].H @ s
    if y not in syndromes:
        raise BadInput("s is not the secret of any key in the ring")
    x = Vector.from_support([syndromes.index(y)], statement.variables["x"])
    bound = _bound(ring, message)
    return nizk.prove(statement, {"s": s, "x": x}, bound, params=ring[0].params, tape=tape)


def verify(ring: Sequence[PublicKey], message: Message, signature: bytes) -> bool:
    return nizk.verify(relation(ring), _bound(ring, message), signature, params=ring[0].params)


def _bound(ring: Sequence[PublicKey], message: Message) -> bytes:
    return frame(b"ring", b"%d" % len(ring), message_digest(message))
