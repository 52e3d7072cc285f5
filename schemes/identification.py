"""Stern's identification: the prover knows s of weight ω with H·sᵀ = yᵀ.

>>> from schemes import stern
>>> public, s = keygen(params="toy")
>>> prover = stern.Prover(relation(public), {"s": s}, rounds=24)
>>> commitments = prover.commit()
>>> challenges = stern.random_challenges(24)
>>> transcript = stern.Transcript(commitments, challenges, prover.respond(challenges))
>>> stern.verify(relation(public), transcript)
True
"""

import attrs

from schemes.algebra.bits import Matrix, Vector
from schemes.errors import BadInput
from schemes.params import Params
from schemes.stern import Equation, FixedWeight, Relation
from schemes.tape import Tape, given_or_fresh

__all__ = ["PublicKey", "keygen", "relation"]


@attrs.frozen
class PublicKey:
    params: Params
    H: Matrix
    y: Vector


def keygen(
    *, params: str | Params = "std128", H: Matrix | None = None, tape: Tape | None = None
) -> tuple[PublicKey, Vector]:
    """A public key and its secret s. Keys that will form a ring are all made with the same H."""
    p, coins = Params.named(params), given_or_fresh(tape)
    if H is None:
        H = coins.matrix(p.r, p.m)
    if H.shape != (p.r, p.m):
        raise BadInput(f"H has shape {H.shape}, but the parameters need {(p.r, p.m)}")
    s = coins.fixed_weight(p.m, p.omega)
    return PublicKey(p, H, H @ s), s


def relation(public: PublicKey) -> Relation:
    block = FixedWeight("s", public.params.m, public.params.omega)
    return Relation([block], [Equation({"s": public.H.T}, public.y)])
