"""The two traps of the logarithmic schemes. Each docstring gives the attack."""

from schemes.arrays import Table
from schemes.log_group import LogGroupSignature
from schemes.params import Params
from schemes.point_function import PointFunction
from schemes.stern.blocks import Batches, Block, Index
from schemes.stern.proof import Records
from schemes.stern.relation import Relation


class UnboundWords(LogGroupSignature):
    """No commitment takes in the correction words. The root of k₀ has control bit 0, so the first
    word never touches the share that challenge 3 checks. Flip one of its bits: that is a new valid
    signature by the same signer, and the opening oracle will answer it.
    """

    flaw_name = "unbound-words"

    def bound_words(self, words: Table) -> Table:
        return words[:, :0]


class _AnyVector(Index):
    def contains(self, values: Batches) -> bool:
        return True


class TrustedKeys(LogGroupSignature):
    """On challenge 1 the prover sends the correction words, and the verifier runs no Gen. Nothing
    then shows that x is a unit vector: the last word can add any vector to one leaf. If a leaf has
    more members than a syndrome has bits, some of their syndromes add up to that of a made-up s.
    """

    flaw_name = "trusted-keys"

    def record_fields(self, relation: Relation, params: Params, challenge: int) -> dict[str, int]:
        fields = super().record_fields(relation, params, challenge)
        if challenge == 1:
            del fields["point"]
            fields["words"] = super().record_fields(relation, params, 3)["words"]
        return fields

    def checked_words(self, function: PointFunction, k0: Table, records: Records) -> Table:
        return records["words"]

    def index_blocks(self, ell: int) -> list[Block]:
        return [_AnyVector(ell)]


LOG_FLAWS = {flaw.flaw_name: flaw for flaw in (UnboundWords, TrustedKeys)}
