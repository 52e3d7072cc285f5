import itertools

import pytest

from schemes import Matrix, Tape, Vector, stern
from schemes.hashing import sha256
from schemes.stern.protocol import DEFAULT_COM, Coins
from simulators import simulate, simulate_with_rewinding, simulated_rounds
from tests.relations import STATEMENTS
from tests.support import fits

VERIFIERS = {
    "always 1": lambda commitments: 1,
    "always 2": lambda commitments: 2,
    "always 3": lambda commitments: 3,
    "by hash": lambda commitments: 1 + sha256(commitments.tobytes())[0] % 3,
}


@pytest.mark.parametrize("kind", STATEMENTS)
def test_each_case_answers_exactly_the_other_two_challenges(kind):
    tape = Tape(1)
    relation, _ = STATEMENTS[kind](tape)
    for guess, challenge in itertools.product((1, 2, 3), repeat=2):
        valid, coins = relation.sample(3, tape), Coins.draw(relation, 3, tape)
        transcript = simulated_rounds(relation, guess, valid, coins, challenge, DEFAULT_COM)
        assert stern.verify(relation, transcript) == (guess != challenge)


@pytest.mark.parametrize("verifier", VERIFIERS.values(), ids=VERIFIERS)
def test_a_third_of_the_rounds_abort_and_the_rest_are_accepted(verifier):
    tape = Tape(2)
    relation, _ = STATEMENTS["identification"](tape)
    transcripts = [simulate(relation, verifier, tape=tape) for _ in range(300)]
    kept = [transcript for transcript in transcripts if transcript is not None]
    assert fits(300 - len(kept), 300, 1 / 3)
    assert all(stern.verify(relation, transcript) for transcript in kept)
    assert all(t.challenges[0] == verifier(t.commitments) for t in kept)


def test_rewinding_always_ends_and_two_thirds_need_no_second_try():
    tape = Tape(3)
    relation, _ = STATEMENTS["ring"](tape)
    runs = [simulate_with_rewinding(relation, VERIFIERS["by hash"], tape=tape) for _ in range(300)]
    assert all(stern.verify(relation, transcript) for transcript, _ in runs)
    assert fits(sum(tries == 1 for _, tries in runs), 300, 2 / 3)


@pytest.mark.parametrize("answer", [0, 4, None, [1, 2]])
def test_a_verifier_must_give_one_challenge(answer):
    relation, _ = STATEMENTS["identification"](Tape(4))
    with pytest.raises(ValueError, match="challenge"):
        simulate(relation, lambda commitments: answer, tape=Tape(4))


def test_equations_with_no_solution_are_named():
    equation = stern.Equation({"v": Matrix.zeros(4, 2)}, Vector([1, 0]))
    relation, tape = stern.Relation([stern.FixedWeight("v", 4, 1)], [equation]), Tape(5)
    valid, coins = relation.sample(1, tape), Coins.draw(relation, 1, tape)
    with pytest.raises(ValueError, match="no solution"):
        simulated_rounds(relation, 1, valid, coins, 2, DEFAULT_COM)
