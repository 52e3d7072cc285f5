import attrs
import numpy as np
import pytest

from extractors import Collision, ExtractionError, extract
from schemes import Tape, stern
from schemes.stern import protocol
from schemes.stern.relation import Values
from tests.relations import STATEMENTS


def answers(relation, w, challenges, com=protocol.DEFAULT_COM, seed=1):
    coins = protocol.Coins.draw(relation, len(challenges[0]), Tape(seed))
    commitments = protocol.commit(relation, w, coins, com)
    return [
        stern.Transcript(commitments, ch, protocol.respond(relation, w, coins, np.array(ch)))
        for ch in challenges
    ]


@pytest.mark.parametrize("kind", STATEMENTS)
def test_three_responses_in_any_round_and_order_give_the_witness(kind):
    relation, witness = STATEMENTS[kind](Tape(2))
    transcripts = answers(relation, Values.repeated(witness, 3), [[1, 3, 3], [1, 2, 1], [2, 2, 2]])
    assert extract(relation, transcripts) == witness


@pytest.mark.parametrize("kind", STATEMENTS)
def test_a_keyless_prover_yields_a_real_collision(kind):
    relation, _ = STATEMENTS[kind](Tape(3))
    com = stern.Com(hash=lambda data: bytes(32))
    transcripts = answers(relation, relation.sample(1, Tape(4)), [[1], [2], [3]], com)
    found = extract(relation, transcripts, com)
    assert isinstance(found, Collision) and found.position == 1
    assert found.holds_for(com) and not found.holds_for(stern.Com())


def test_anything_else_is_a_clear_error():
    relation, witness = STATEMENTS["figure 1"](Tape(5))
    w = Values.repeated(witness, 1)
    one, two, three = answers(relation, w, [[1], [2], [3]])
    (elsewhere,) = answers(relation, w, [[3]], seed=2)
    for transcripts, cause in [
        ([one, two], "three transcripts, not 2"),
        ([one, two, two], "no round was asked all three"),
        ([one, two, elsewhere], "transcript 3 has other commitments"),
        ([one, attrs.evolve(two, commitments=elsewhere.commitments), three], "2 is not accepted"),
    ]:
        with pytest.raises(ExtractionError, match=cause):
            extract(relation, transcripts)
