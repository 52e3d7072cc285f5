"""Stern's protocol for any relation, interactive and through Fiat–Shamir.

Here the prover knows a vector of weight 2 whose image under a public matrix is public:

>>> from schemes import Tape
>>> M, v = Tape().matrix(12, 6), Tape().fixed_weight(12, 2)
>>> relation = Relation([FixedWeight("v", 12, 2)], [Equation({"v": M}, v @ M)])
>>> prover = Prover(relation, {"v": v}, rounds=3)
>>> commitments = prover.commit()
>>> responses = prover.respond([1, 2, 3])
>>> verify(relation, Transcript(commitments, [1, 2, 3], responses))
True
"""

from schemes.hashing import Com
from schemes.stern.blocks import Block, FixedWeight, Free, Index
from schemes.stern.protocol import Prover, Transcript, random_challenges, verify
from schemes.stern.relation import Equation, Relation

__all__ = [
    "Block",
    "Com",
    "Equation",
    "FixedWeight",
    "Free",
    "Index",
    "Prover",
    "Relation",
    "Transcript",
    "random_challenges",
    "verify",
]
