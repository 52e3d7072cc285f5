"""What the two checks of zero knowledge compare, and broken versions that they must catch."""

from collections.abc import Callable

import attrs
import numpy as np

from schemes.algebra.bits import Matrix
from schemes.hashing import Com
from schemes.stern import protocol
from schemes.stern.blocks import FixedWeight
from schemes.stern.protocol import Coins, Transcript
from schemes.stern.relation import Relation, Values
from simulators.lemma3 import simulated_rounds

RealRounds = Callable[[Relation, Values, Coins, int, Com], Transcript]
"""A prover as a function of (relation, witness, coins, challenge, COM), on a batch of rounds."""
SimulatedRounds = Callable[[Relation, int, Values, Coins, int, Com], Transcript]
"""A simulator as a function of (relation, guess, valid values, coins, challenge, COM)."""


def honest_rounds(
    relation: Relation, w: Values, coins: Coins, challenge: int, com: Com
) -> Transcript:
    commitments = protocol.commit(relation, w, coins, com)
    response = protocol.answer(relation, w, coins, challenge)
    return Transcript(commitments, np.full(len(commitments), challenge), {challenge: response})


def skips_a_permutation(
    relation: Relation, w: Values, coins: Coins, challenge: int, com: Com
) -> Transcript:
    """A prover whose π is always the identity."""
    place, block = _fixed_weight_blocks(relation)[0]
    phi = list(coins.phi)
    phi[place] = np.tile(np.arange(block.length, dtype=np.uint16), (len(coins.rho1), 1))
    return honest_rounds(relation, w, attrs.evolve(coins, phi=phi), challenge, com)


def reuses_a_mask(
    relation: Relation, w: Values, coins: Coins, challenge: int, com: Com
) -> Transcript:
    """A prover who masks e with the first bits of the mask of s."""
    blocks = sorted((block for _, block in _fixed_weight_blocks(relation)), key=lambda b: b.length)
    short, long = blocks[0], blocks[-1]
    r = Values(coins.r | {short.name: coins.r[long.name].take(slice(short.length))})
    return honest_rounds(relation, w, attrs.evolve(coins, r=r), challenge, com)


def has_the_wrong_weight(
    relation: Relation, guess: int, valid: Values, coins: Coins, challenge: int, com: Com
) -> Transcript:
    """A simulator whose s′ has weight ω − 1."""
    _, block = _fixed_weight_blocks(relation)[0]
    s = valid[block.name]
    lighter = s ^ Matrix.units(np.asarray(s).argmax(axis=1), block.length)
    wrong = Values(valid | {block.name: lighter})
    return simulated_rounds(relation, guess, wrong, coins, challenge, com)


def _fixed_weight_blocks(relation: Relation) -> list[tuple[int, FixedWeight]]:
    return [(i, block) for i, block in enumerate(relation.blocks) if isinstance(block, FixedWeight)]
