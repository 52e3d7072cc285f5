"""Protocols of five and seven moves, and what repeating them buys."""

import math
from fractions import Fraction

import pytest

import sternlab
from examples.protocols.five_pass import Quadratic
from games.protocols import (
    MultiRoundProtocol,
    check_fiat_shamir,
    check_simulator,
    check_special_soundness,
)
from games.protocols.knowledge import grinding_bits, repetitions_needed
from tests.games.protocols.toys import Small, failure

ONE = Small()


class Thrice(MultiRoundProtocol):
    """Three of Schnorr's protocols, which commit together and answer in turn."""

    challenges = (range(11), range(3), range(2))

    def instance(self, tape):
        return tuple(zip(*(ONE.instance(tape) for _ in range(3)), strict=True))

    def holds(self, X, x):
        return all(ONE.holds(*pair) for pair in zip(X, x, strict=True))

    def commit(self, X, x, tape):
        return tuple(zip(*(ONE.commit(*p, tape) for p in zip(X, x, strict=True)), strict=True))

    def respond(self, states, challenges):
        return ONE.respond(states[len(challenges) - 1], challenges[-1])

    def verify(self, X, transcript):
        return all(ONE.verify(Y, parts) for Y, *parts in zip(X, *transcript, strict=True))

    def simulate(self, X, challenges, tape):
        runs = [ONE.simulate(Y, c, tape) for Y, c in zip(X, challenges, strict=True)]
        return tuple(zip(*runs, strict=True))

    def extract(self, X, tree):
        partners = tree[1][0][0], tree[0][1][0], tree[0][0][1]
        return [
            ONE.extract(X[i], [[part[i] for part in t] for t in (tree[0][0][0], partner)])
            for i, partner in enumerate(partners)
        ]


def test_seven_moves_pass_and_state_their_knowledge_error():
    details = check_special_soundness(Thrice, trials=8, seed=1).details
    assert details["k"] == [2, 2, 2]
    assert details["knowledge_error"] == pytest.approx(1 - 10 / 11 * 2 / 3 * 1 / 2)
    assert check_simulator(Thrice, max_outcomes=11**3, seed=1).details["distance"] == "0"
    assert "a tree of" in check_fiat_shamir(Thrice, trials=1, seed=1).summary


def test_a_verifier_that_skips_the_middle_round_is_caught():
    class Lax(Thrice):
        def verify(self, X, transcript):
            return all(ONE.verify(X[i], [part[i] for part in transcript]) for i in (0, 2))

    assert "a tree of 8" in failure(check_special_soundness, Lax).summary


def test_the_fork_shows_a_wrong_extractor_its_tree():
    class Wrong(Quadratic):
        def extract(self, v, tree):
            return tree[0][0].response[1][1]

    lines = failure(check_fiat_shamir, Wrong).counterexample
    assert any(line.startswith("challenge 2.2") for line in lines)


def test_grinding_agrees_with_a_plain_search_over_the_split():
    first, second, runs = Fraction(1, 31), Fraction(1, 2), 40

    def cost(wins):
        terms = (first**i * (1 - first) ** (runs - i) * math.comb(runs, i) for i in range(wins, 41))
        return 1 / sum(terms) + (wins < runs) / second ** (runs - wins)

    least = min(map(cost, range(runs + 1)))
    assert grinding_bits([first, second], runs) == pytest.approx(math.log2(least))


def test_one_round_cannot_be_ground_in_parts():
    assert grinding_bits([Fraction(2, 3)], 140) == pytest.approx(140 * math.log2(3 / 2))
    assert repetitions_needed([Fraction(2, 3)]) == 219


def test_the_stated_repetitions_are_costed():
    protocol = Quadratic()
    protocol.repetitions = 135
    details = check_fiat_shamir(protocol, trials=1, seed=1).details
    assert 94 < details["grinding_bits"] < 95 and details["repetitions_needed"] == 184


@pytest.mark.parametrize(
    ("members", "complaint"),
    [
        ({"challenges": range(5)}, "an entry for each round"),
        ({"challenges": (range(5), 2)}, r"challenges\[1\]"),
        ({"responses_needed": 2}, "each of the 3 rounds"),
        ({"abort_rate": 1}, "abort_rate"),
        ({"repetitions": 0}, "repetitions"),
    ],
)
def test_rounds_that_make_no_sense_are_refused(members, complaint):
    with pytest.raises(ValueError, match=complaint):
        sternlab.check_protocol(type("Variant", (Thrice,), members))
