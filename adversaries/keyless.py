"""Two ways to make a proof without a witness: grind H, or find collisions in COM."""

import attrs
import numpy as np

from schemes.arrays import Array
from schemes.group import Ciphertexts, GroupSignature
from schemes.hashing import message_digest
from schemes.keys import GroupPublicKey
from schemes.stern import protocol
from schemes.tape import Tape
from simulators.signatures import Bluff


def grind(
    scheme: GroupSignature, gpk: GroupPublicKey, ciphertexts: Ciphertexts, budget: int, tape: Tape
) -> tuple[bytes, bytes] | None:
    """Prepare for challenges 1 and 3, and try `budget` messages in the hope that H avoids 2."""
    rounds = gpk.params.rounds
    statement = scheme.statement(gpk, b"", ciphertexts)
    bluff = Bluff.prepare(scheme, statement, np.full(rounds, 2), tape)
    for attempt in range(budget):
        message = b"attempt %d" % attempt
        context = scheme.context(gpk, message_digest(message), ciphertexts)
        query = scheme.query(
            attrs.evolve(statement, context=context), bluff.seeds.salt, bluff.commitments
        )
        challenges = scheme.challenges(digest := scheme.oracle(query), rounds)
        if 2 not in challenges.tolist():
            return message, scheme.encode(gpk, ciphertexts, bluff.answer(digest, challenges))
    return None


def collide(
    scheme: GroupSignature,
    gpk: GroupPublicKey,
    message: bytes,
    ciphertexts: Ciphertexts,
    budget: int,
    tape: Tape,
) -> bytes:
    """Try `budget` permutation seeds a round, for one c₁ that opens on challenges 2 and 3 alike.

    c₂ and c₃ hold only permuted values, v and v ⊕ w, so any permutation fits them.
    """
    statement = scheme.statement(gpk, message_digest(message), ciphertexts)
    relation, params, com = statement.relation, gpk.params, scheme.com(gpk.params)
    seeds, permuted_w = scheme.seeds(params, tape), relation.sample(params.rounds, tape)

    rounds = np.arange(params.rounds).repeat(budget)
    tried = tape.table(len(rounds), params.seed_bytes)
    phi, rho1 = scheme.permutations(relation, seeds.salt, rounds, tried)
    v, _ = scheme.permuted_masks(relation, seeds.salt, np.arange(params.rounds), seeds.mask_seed)
    r, z = (relation.unpermute(phi, x.rows(rounds)) for x in (v, v ^ permuted_w))
    on_2 = com(1, protocol.first_opening(phi, relation.residual(z), rho1))
    on_3 = com(1, protocol.first_opening(phi, relation.image(r), rho1))

    for_2, for_3 = np.arange(0, len(rounds), budget), np.arange(0, len(rounds), budget)
    for i in range(params.rounds):
        mine = range(i * budget, (i + 1) * budget)
        seen = {on_3[row].tobytes(): row for row in mine}
        for row in mine:
            if (match := seen.get(on_2[row].tobytes())) is not None:
                for_2[i], for_3[i] = row, match
                break

    def prepared(choice: Array) -> Bluff:
        chosen = attrs.evolve(seeds, permutation_seed=tried[choice])
        coins = scheme.coins(relation, chosen)
        w = relation.unpermute(coins.phi, permuted_w)
        return Bluff(relation, w, chosen, coins, protocol.commit(relation, w, coins, com))

    commitments = prepared(for_3).commitments
    digest = scheme.oracle(scheme.query(statement, seeds.salt, commitments))
    challenges = scheme.challenges(digest, params.rounds)
    bluff = prepared(np.where(challenges == 2, for_2, for_3))
    proof = attrs.evolve(bluff, commitments=commitments).answer(digest, challenges)
    return scheme.encode(gpk, ciphertexts, proof)
