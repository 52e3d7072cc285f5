"""The interactive protocol, with honest provers, cheating ones and malformed transcripts."""

import attrs
import numpy as np
import pytest

from schemes import Matrix, Tape, Vector, cca, stern
from schemes.algebra.elimination import solve
from schemes.stern import Equation, FixedWeight, Free, Index, Relation, protocol
from schemes.stern.relation import Values
from tests.schemes.groups import group

CHALLENGES = [1, 2, 3, 3, 2, 1]


@pytest.fixture(scope="module")
def instance():
    gpk, _, gsk = group("cca")
    ciphertexts, witness = cca.SCHEME.encrypt_index(gpk, 3, Tape(1))
    return cca.SCHEME.relation(gpk, ciphertexts), {**witness, "s": gsk[3].s}


@pytest.fixture
def honest(instance):
    prover = stern.Prover(*instance, rounds=len(CHALLENGES), tape=Tape(2))
    transcript = stern.Transcript(prover.commit(), CHALLENGES, prover.respond(CHALLENGES))
    assert stern.verify(instance[0], transcript)
    return transcript


def with_field(transcript, challenge, **change):
    response = attrs.evolve(transcript.responses[challenge], **change)
    return attrs.evolve(transcript, responses=transcript.responses | {challenge: response})


def verdicts(relation, witness):
    """On each challenge, for a prover who runs the honest steps on any values."""
    w, coins = Values.repeated(witness, 3), protocol.Coins.draw(relation, 3, Tape(3))
    commitments = protocol.commit(relation, w, coins, stern.Com())
    responses = protocol.respond(relation, w, coins, np.array([1, 2, 3]))
    return [stern.verify(relation, r) for r in stern.Transcript(commitments, [1, 2, 3], responses)]


def test_each_round_of_an_honest_transcript_stands_alone(instance, honest):
    assert [stern.verify(instance[0], round_) for round_ in honest] == [True] * 6


def test_a_prover_without_a_witness_fails_one_challenge_of_three(instance):
    relation, witness = instance
    gpk, _, gsk = group("cca")
    assert verdicts(relation, witness) == [True, True, True]
    assert verdicts(relation, witness | {"s": solve(gpk.H, gpk.y[3])}) == [False, True, True]
    assert verdicts(relation, witness | {"s": gsk[0].s}) == [True, False, True]


def test_x_and_f_must_name_one_index(instance):
    """Member 0 proves its own key beside ciphertexts of member 3."""
    relation, witness = instance
    framing = witness | {"s": group("cca")[2][0].s, "x": Vector.from_support([0], 8)}
    assert verdicts(relation, framing) == [False, True, True]


@pytest.mark.parametrize("ones", [[], [0, 3], [0, 1, 3]])
def test_x_must_be_a_unit_vector(instance, ones):
    relation, witness = instance
    assert not verdicts(relation, witness | {"x": Vector.from_support(ones, 8)})[0]


def test_both_ciphertexts_must_hold_the_same_index():
    gpk, _, gsk = group("cca")
    (c1, _), witness = cca.SCHEME.encrypt_index(gpk, 3, Tape(1))
    c2, coins = cca.SCHEME.ciphertext(2, gpk, 4, Tape(1))
    relation = cca.SCHEME.relation(gpk, [c1, c2])
    assert verdicts(relation, {**witness, **coins, "s": gsk[3].s}) == [True, False, True]


def test_the_prover_answers_once_for_each_commitment(instance):
    prover = stern.Prover(*instance, tape=Tape(4))
    with pytest.raises(ValueError, match="commit first"):
        prover.respond(1)
    first = prover.commit()
    prover.respond(2)
    with pytest.raises(ValueError, match="commit first"):
        prover.respond(3)
    assert not np.array_equal(prover.commit(), first)


@pytest.mark.parametrize("challenges", [[0, 1], [1, 4], [257, 1], [1.5, 2], [], [1], [[1, 2]]])
def test_bad_challenges_are_refused_and_do_not_spend_the_commitment(instance, challenges):
    prover = stern.Prover(*instance, rounds=2, tape=Tape(5))
    commitments = prover.commit()
    with pytest.raises(ValueError, match="challenge"):
        prover.respond(challenges)
    assert stern.verify(instance[0], stern.Transcript(commitments, [1, 2], prover.respond([1, 2])))


def test_the_prover_needs_a_whole_true_witness(instance):
    relation, witness = instance
    for wrong in ({"s": witness["s"]}, witness | {"u1": Vector.zeros(len(witness["u1"]))}):
        with pytest.raises(ValueError, match="does not satisfy"):
            stern.Prover(relation, wrong)


def test_a_malformed_frame_is_rejected(instance, honest):
    responses, commitments = honest.responses, honest.commitments
    for change in [
        {"commitments": commitments[1:]},
        {"commitments": commitments[:, :2]},
        {"commitments": commitments[:, :, :1]},
        {"commitments": commitments[::-1]},
        {"commitments": None},
        {"challenges": [1, 2, 3]},
        {"challenges": [2, 1, 3, 3, 2, 1]},
        {"responses": {}},
        {"responses": {1: responses[1], 2: responses[2]}},
        {"responses": responses | {4: responses[3]}},
        {"responses": responses | {2: responses[3], 3: responses[2]}},
        {"responses": responses | {1: None}},
        {"responses": responses | {1: responses[1].rows(np.array([0]))}},
    ]:
        assert stern.verify(instance[0], attrs.evolve(honest, **change)) is False, change


@pytest.mark.parametrize(("challenge", "field"), [(1, "w"), (1, "v"), (2, "z"), (3, "y")])
def test_malformed_or_altered_vectors_are_rejected(instance, honest, challenge, field):
    values = getattr(honest.responses[challenge], field)
    broken = [None, Values(), Values(values | {"extra": values["s"]})]
    for name, batch in values.items():
        flipped = batch ^ Vector.from_support([0], batch.length)
        longer = batch.join(Matrix.zeros(2, 64))
        for wrong in (flipped, longer, batch.take(slice(1, None)), batch[:1], batch[0], None):
            broken.append(Values(values | {name: wrong}))
    for wrong in broken:
        assert stern.verify(instance[0], with_field(honest, challenge, **{field: wrong})) is False


@pytest.mark.parametrize("challenge", [2, 3])
def test_malformed_permutations_are_rejected(instance, honest, challenge):
    phi = honest.responses[challenge].phi
    broken = [[], phi[:-1], [*phi, phi[0]], phi[::-1]]
    for i, array in enumerate(phi):
        wrongs = [None, array[:1], array[0], np.ones((2, array.shape[1] + 1), array.dtype)]
        if array.size:
            wrongs += [np.full_like(array, 60_000), array.astype(np.int64), array ^ 1]
        broken += [[*phi[:i], wrong, *phi[i + 1 :]] for wrong in wrongs]
    for wrong in broken:
        assert stern.verify(instance[0], with_field(honest, challenge, phi=wrong)) is False


def test_a_map_that_is_no_permutation_is_rejected_though_it_was_committed_to(instance):
    relation, witness = instance
    coins, w = protocol.Coins.draw(relation, 1, Tape(6)), Values.repeated(witness, 1)
    coins.phi[0][0, 1] = coins.phi[0][0, 0]
    commitments = protocol.commit(relation, w, coins, stern.Com())
    for challenge in (2, 3):
        responses = {challenge: protocol.answer(relation, w, coins, challenge)}
        assert not stern.verify(relation, stern.Transcript(commitments, [challenge], responses))


@pytest.mark.parametrize("challenge", [1, 2, 3])
def test_malformed_randomness_is_rejected(instance, honest, challenge):
    for name in (f"rho{i}" for i in (1, 2, 3) if i != challenge):
        rho = getattr(honest.responses[challenge], name)
        for wrong in (None, b"rho", rho ^ 1, rho[:1], rho[:, 1:], rho[0], rho.astype(int)):
            changed = with_field(honest, challenge, **{name: wrong})
            assert stern.verify(instance[0], changed) is False


def test_the_verifier_uses_its_own_COM(instance):
    short = stern.Com(bits=13)
    prover = stern.Prover(*instance, rounds=6, com=short, tape=Tape(7))
    transcript = stern.Transcript(prover.commit(), CHALLENGES, prover.respond(CHALLENGES))
    assert stern.verify(instance[0], transcript, short)
    assert not stern.verify(instance[0], transcript)


@pytest.mark.parametrize(
    ("blocks", "terms", "cause"),
    [
        ([FixedWeight("v", 4, 1), Free("v", 4)], {"v": None}, "same variable"),
        ([Free("v", 4)], {"v": None}, "not free"),
        ([FixedWeight("v", 4, 1)], {}, "no terms"),
        ([FixedWeight("v", 4, 1)], {"w": None}, "no block names"),
        ([Index(2)], {"x": Matrix.zeros(5, 4)}, "has shape"),
    ],
)
def test_an_ill_formed_relation_is_refused(blocks, terms, cause):
    with pytest.raises(ValueError, match=cause):
        Relation(blocks, [Equation(terms, Vector.zeros(4))])
