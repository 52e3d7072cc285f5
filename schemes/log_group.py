"""Group signatures of logarithmic size: the paper's, with another way to send the index.

This is the project's own construction, and nobody outside has reviewed it. See docs/log-size.md.
"""

from __future__ import annotations

from typing import ClassVar

import attrs

from schemes.algebra.bits import Vector
from schemes.group import Ciphertexts, GroupSignature
from schemes.keys import GroupPublicKey
from schemes.stern.blocks import FixedWeight
from schemes.stern.logarithmic import LogArgument
from schemes.stern.relation import Equation, Relation, Witness


class RelationWithoutU(Relation):
    """A witness of the paper's relation serves: its u is passed over."""

    def holds(self, witness: Witness) -> bool:
        return super().holds({name: v for name, v in witness.items() if name in self.variables})


@attrs.frozen(kw_only=True, slots=False)
class LogGroupSignature(GroupSignature, LogArgument):
    """KeyGen, the ciphertexts and Open stay. The argument changes, and the relation loses u."""

    logarithmic: ClassVar[bool] = True

    def relation(self, gpk: GroupPublicKey, ciphertexts: Ciphertexts) -> Relation:
        """H·sᵀ ⊕ A·xᵀ = 0, and (f·Ĝ₂ ⊕ e)·Pᵀ = c·Pᵀ for each ciphertext, where G₁·Pᵀ = 0."""
        p = gpk.params
        blocks = [self.key_block(p), *self.index_blocks(gpk.setup.ell)]
        equations = [Equation({"s": gpk.H_transposed, "x": gpk.y}, Vector.zeros(p.r))]
        for i, (P_T, G2_P_T), c in zip(self._numbers, gpk.parity_checks, ciphertexts, strict=True):
            blocks.append(FixedWeight(f"e{i}", p.n, p.t))
            equations.append(Equation({"f": G2_P_T, f"e{i}": P_T}, c @ P_T))
        return RelationWithoutU(blocks, equations)
