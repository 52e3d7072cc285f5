"""What a round with challenge 2 gives away to one who knows its mask seed."""

from schemes.algebra.bits import Matrix
from schemes.arrays import Array, Table
from schemes.group import GroupSignature
from schemes.stern.proof import Records
from schemes.stern.relation import Relation
from schemes.stern.shares import SplitRelation


def unmasked_keys(
    scheme: GroupSignature,
    relation: Relation,
    salt: bytes,
    rounds: Array,
    records: Records,
    mask_seeds: Table,
) -> Matrix:
    """z_s ⊕ r_s for each round, which is the signer's s wherever the seed is the right one."""
    phi, _ = scheme.permutations(relation, salt, rounds, records["permutation_seed"])
    if not scheme.logarithmic:
        v, _ = scheme.permuted_masks(relation, salt, rounds, mask_seeds)
        return (relation.unpack(records["z"]) ^ relation.unpermute(phi, v))["s"]
    parts = SplitRelation(relation)  # Here z is sent in the permuted order.
    v, _ = scheme.permuted_masks(parts.masked, salt, rounds, mask_seeds)
    return parts.masked.unpermute(parts.split(phi)[1], parts.masked.unpack(records["z"]) ^ v)["s"]
