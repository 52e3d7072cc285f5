"""Zero knowledge by counting: every coin of the prover against every coin of the simulator."""

import math
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from types import SimpleNamespace
from typing import Any, Self

import attrs
import numpy as np

from schemes.algebra.bits import Vector
from schemes.arrays import Array, Table, byte_length
from schemes.errors import BadInput
from schemes.group import GroupSignature
from schemes.hashing import Com, Opening
from schemes.stern.blocks import FixedWeight, Index, all_vectors
from schemes.stern.protocol import CHALLENGES, Coins, Transcript
from schemes.stern.relation import Relation, Values, Witness
from schemes.tape import Tape
from simulators.lemma3 import simulated_rounds
from simulators.subjects import RealRounds, SimulatedRounds, honest_rounds

MAX_COINS = 1 << 21


class IdealCom(Com):
    """The contents themselves, so perfectly binding. A view leaves out the unopened one."""

    @classmethod
    def wide_enough_for(cls, relation: Relation, coins: Coins) -> Self:
        targets = sum(byte_length(len(equation.target)) for equation in relation.equations)
        return cls(8 * max(relation.mask_bytes, sum(phi[0].nbytes for phi in coins.phi) + targets))

    def __call__(self, position: int, opening: Opening) -> Table:
        contents = np.concatenate(opening, axis=1)
        padded = np.zeros((len(contents), self.size), np.uint8)
        padded[:, : contents.shape[1]] = contents
        return padded


def exact_distance(
    relation: Relation,
    witness: Witness,
    *,
    prover: RealRounds = honest_rounds,
    simulator: SimulatedRounds = simulated_rounds,
    challenges: Iterable[int] = CHALLENGES,
) -> dict[int, Fraction]:
    """For each challenge, the statistical distance between the real and the simulated view.

    Commitments are ideal, and the simulator is taken given that it does not abort.

    >>> exact_distance(*tiny_statement(1, Tape(), m=2))
    {1: Fraction(0, 1), 2: Fraction(0, 1), 3: Fraction(0, 1)}
    """
    if not relation.holds(witness):
        raise BadInput("the witness does not satisfy the relation")
    coins, valid = all_coins(relation), all_valid_values(relation)
    count, choices = len(coins.rho1), len(next(iter(valid.values())))
    com = IdealCom.wide_enough_for(relation, coins)
    distances = {}
    for challenge in challenges:
        real = _count([prover(relation, Values.repeated(witness, count), coins, challenge, com)])
        simulated = _count(
            simulator(relation, guess, Values.repeated(valid.row(i), count), coins, challenge, com)
            for guess in CHALLENGES
            if guess != challenge
            for i in range(choices)
        )
        distances[challenge] = statistical_distance(real, simulated)
    return distances


def statistical_distance(first: Counter[Any], second: Counter[Any]) -> Fraction:
    a, b = first.total(), second.total()
    gaps = (abs(first[view] * b - second[view] * a) for view in first.keys() | second.keys())
    return Fraction(sum(gaps), 2 * a * b)


def all_coins(relation: Relation) -> Coins:
    """Every choice of permutations and masks, one in each row. Ideal commitments need no ρ."""
    lengths = [block.length for block in relation.blocks if isinstance(block, FixedWeight)]
    mask_bits = sum(relation.variables.values())
    if mask_bits > 21 or math.prod(map(math.factorial, lengths)) << mask_bits > MAX_COINS:
        raise BadInput(f"the relation has more than {MAX_COINS} coins: too many to enumerate")
    permutations = [block.all_permutations() for block in relation.blocks]
    masks = {name: all_vectors(length) for name, length in relation.variables.items()}
    picks = iter(_product([*permutations, *masks.values()]))
    phi = [every[next(picks)] for every in permutations]
    r = Values({name: every[next(picks)] for name, every in masks.items()})
    no_rho = np.zeros((len(phi[0]), 0), np.uint8)
    return Coins(phi, r, no_rho, no_rho, no_rho)


def all_valid_values(relation: Relation) -> Values:
    elements = [Values(block.elements()) for block in relation.blocks]
    picks = _product([next(iter(values.values())) for values in elements])
    chosen = (values.rows(pick) for values, pick in zip(elements, picks, strict=True))
    return Values({name: batch for values in chosen for name, batch in values.items()})


def tiny_statement(
    ciphertexts: int, tape: Tape, *, m: int = 3, n: int = 2, k: int = 2
) -> tuple[Relation, Witness]:
    """The relation of Figure 1 or 2 for two members, with ω = t = 1 and r = 2."""
    scheme, H = GroupSignature(ciphertexts=ciphertexts), tape.matrix(2, m)
    secrets = FixedWeight("s", m, 1).sample(2, tape)["s"]
    # No Goppa code is this short, so this stands in for the group's key.
    gpk: Any = SimpleNamespace(
        params=SimpleNamespace(n=n, k=k, t=1, m=m, r=2, omega=1),
        setup=SimpleNamespace(ell=1),
        G=[tape.matrix(k, n) for _ in range(ciphertexts)],
        H_transposed=H.T,
        y=secrets @ H.T,
    )
    j, unencrypted = tape.bit(), scheme.relation(gpk, [Vector.zeros(n)] * ciphertexts)
    values = Values(unencrypted.sample(1, tape) | {"s": secrets[[j]], **Index(1).values_of([j])})
    _, *c = (side[0] for side in unencrypted.image(values))
    return scheme.relation(gpk, c), values.row(0)


def _product(choices: list[Any]) -> Array:
    return np.indices([len(choice) for choice in choices]).reshape(len(choices), -1)


def _count(transcripts: Iterable[Transcript]) -> Counter[bytes]:
    views: Counter[bytes] = Counter()
    for transcript in transcripts:
        ((challenge, response),) = transcript.responses.items()
        fields = [transcript.commitments[:, i - 1] for i in CHALLENGES if i != challenge]
        for field in attrs.astuple(response, recurse=False)[:2]:
            fields += field.packed if isinstance(field, Values) else [p.view("u1") for p in field]
        rows = np.concatenate(fields, axis=1)
        views.update(rows.view(f"V{rows.shape[1]}").ravel().tolist())
    return views
