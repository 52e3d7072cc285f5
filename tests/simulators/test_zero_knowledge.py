import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from schemes import Tape, stern
from simulators import compare_transcripts, exact_distance, simulated_rounds, subjects
from simulators.exact import all_coins, all_valid_values, statistical_distance, tiny_statement
from tests.relations import STATEMENTS

BROKEN = [
    {"prover": subjects.skips_a_permutation},
    {"prover": subjects.reuses_a_mask},
    {"simulator": subjects.has_the_wrong_weight},
]


def test_every_coin_is_enumerated_once():
    relation, _ = tiny_statement(1, Tape(1))
    coins = all_coins(relation)
    rows = np.concatenate([*(p.view("u1") for p in coins.phi), *coins.r.packed], axis=1)
    assert len(np.unique(rows, axis=0)) == len(rows) == math.factorial(3) * 2 * 2 * 2**10
    assert len(all_valid_values(relation)["s"]) == 3 * 2 * 2 * 2


def test_the_distance_is_exact():
    assert statistical_distance(Counter("aab"), Counter("abbc")) == Fraction(5, 12)


def test_figure_1_is_simulated_exactly():
    assert exact_distance(*tiny_statement(1, Tape(2), m=2)) == {1: 0, 2: 0, 3: 0}


def test_a_relation_of_ones_own_is_simulated_exactly():
    M, v = Tape(3).matrix(4, 2), Tape(3).fixed_weight(4, 2)
    relation = stern.Relation([stern.FixedWeight("v", 4, 2)], [stern.Equation({"v": M}, v @ M)])
    assert exact_distance(relation, {"v": v}) == {1: 0, 2: 0, 3: 0}


@pytest.mark.parametrize(
    "broken, expected",
    [
        # The identity is one permutation of two, and it shows one of two places for s's one.
        (BROKEN[0], dict.fromkeys((1, 2, 3), Fraction(1, 2))),
        # Two bits of r_e are fixed by r_s. On challenge 1 they are permuted, which hides a little.
        (BROKEN[1], {2: Fraction(3, 4), 3: Fraction(3, 4)}),
        (BROKEN[2], {1: 1, 3: 0}),
    ],
)
def test_broken_parties_are_at_the_distance_worked_out_by_hand(broken, expected):
    statement = tiny_statement(1, Tape(4), m=2)
    assert exact_distance(*statement, challenges=expected, **broken) == expected


def test_a_simulator_without_its_third_case_is_caught_by_its_commitments():
    def without_case_3(relation, guess, *rest):
        return simulated_rounds(relation, min(guess, 2), *rest)

    # Stand-ins that happen to be witnesses escape, so the distance is short of 1/2.
    distances = exact_distance(*tiny_statement(1, Tape(5), m=2), simulator=without_case_3)
    assert distances[1] == distances[3] == 0 < distances[2]


def test_a_large_relation_is_refused():
    with pytest.raises(ValueError, match="too many to enumerate"):
        exact_distance(*STATEMENTS["identification"](Tape(6)))


@pytest.mark.parametrize("kind", STATEMENTS)
def test_samples_do_not_tell_real_from_simulated(kind):
    tape = Tape(7)
    assert not compare_transcripts(*STATEMENTS[kind](tape), samples=500, tape=tape).distinguished


@pytest.mark.parametrize("broken", BROKEN)
def test_samples_catch_each_broken_party(broken):
    tape = Tape(8)
    statement = STATEMENTS["figure 1"](tape)
    assert compare_transcripts(*statement, samples=100, tape=tape, **broken).distinguished
