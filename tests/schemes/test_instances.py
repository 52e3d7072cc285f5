"""What the paper builds on the way: identification, ring signatures, verifiable encryption."""

import io

import attrs
import pytest

from schemes import Params, Tape, Vector, identification, mceliece, nizk, ring, stern, verifiable
from schemes.stern import Equation, FixedWeight, Free, Index, Relation

TOY = Params.named("toy")
ONE_OF_FOUR = FixedWeight("m", 4, 1)


def ring_of(size, params="toy"):
    tape = Tape("ring")
    first = identification.keygen(params=params, tape=tape)
    rest = (identification.keygen(params=params, H=first[0].H, tape=tape) for _ in range(size - 1))
    return zip(first, *rest, strict=True)


@pytest.mark.parametrize("params", ["toy", "paper80"])
def test_identification_convinces_for_one_public_key_only(params):
    (alice, bob), (s, _) = ring_of(2, params)
    assert alice.H @ s == alice.y and s.weight == alice.params.omega
    prover = stern.Prover(identification.relation(alice), {"s": s}, rounds=24, tape=Tape(1))
    commitments, challenges = prover.commit(), stern.random_challenges(24, Tape(2))
    transcript = stern.Transcript(commitments, challenges, prover.respond(challenges))
    assert stern.verify(identification.relation(alice), transcript)
    assert not stern.verify(identification.relation(bob), transcript)


def test_a_shared_H_must_fit_the_parameters():
    with pytest.raises(ValueError, match="H has shape"):
        identification.keygen(params="toy", H=Tape(1).matrix(3, 4))


@pytest.mark.parametrize("size", [2, 3, 4, 9])
def test_every_member_of_a_ring_signs(size):
    keys, secrets = ring_of(size)
    for s in secrets:
        signature = ring.sign(keys, s, io.BytesIO(b"m"), tape=Tape(1))
        assert ring.verify(keys, b"m", signature)
        assert not ring.verify(keys, b"", signature)


def test_a_ring_signature_belongs_to_one_list_of_keys():
    (a, b, c, d), secrets = ring_of(4)
    signature = ring.sign([a, b, c], secrets[0], b"m", tape=Tape(1))
    # The last list is what the ring becomes when it is filled to a power of two.
    for other in ([a, b], [a, b, d], [b, a, c], [a, b, c, d], [a, b, c, a]):
        assert not ring.verify(other, b"m", signature)


def test_a_ring_refuses_outsiders_and_keys_that_do_not_match():
    keys, secrets = ring_of(3)
    stranger, _ = identification.keygen(params="toy", tape=Tape(1))
    for members, cause in [
        (keys[1:], "not the secret of any key"),
        (keys[:1], "at least 2"),
        ([keys[0], stranger], "must share"),
    ]:
        with pytest.raises(ValueError, match=cause):
            ring.sign(members, secrets[0], b"m")


@pytest.fixture(scope="module")
def encryption_key():
    return mceliece.keygen(TOY, Tape("key"))


@pytest.mark.parametrize(
    ("condition", "plaintext"),
    [
        (ONE_OF_FOUR, [0, 0, 0, 1]),
        (Free("m", 5), [1, 1, 0, 1, 0]),
        (Index(2, x=None, f="m"), [1, 0, 0, 1]),
    ],
)
def test_a_verifiable_ciphertext_verifies_and_decrypts(encryption_key, condition, plaintext):
    G, sk = encryption_key
    c, proof = verifiable.encrypt(G, Vector(plaintext), condition, params="toy", tape=Tape(1))
    assert verifiable.verify(G, c, condition, proof, params="toy")
    assert list(mceliece.decrypt(sk, c, len(plaintext))) == plaintext


def test_the_proof_belongs_to_one_key_ciphertext_and_condition(encryption_key):
    G, _ = encryption_key
    c, proof = verifiable.encrypt(G, Vector([0, 1, 0, 0]), ONE_OF_FOUR, params="toy", tape=Tape(1))
    for statement in [
        (mceliece.keygen(TOY, Tape("other"))[0], c, ONE_OF_FOUR),
        (G, c ^ G[0], ONE_OF_FOUR),
        (G, c[1:], ONE_OF_FOUR),
        (G, c, FixedWeight("m", 4, 2)),
        (G, c, Free("m", 4)),
    ]:
        assert not verifiable.verify(*statement, proof, params="toy")


@pytest.mark.parametrize("plaintext", [[0, 0, 0, 0], [1, 1, 0, 0], [1, 0, 0]])
def test_a_plaintext_outside_the_condition_is_refused(encryption_key, plaintext):
    with pytest.raises(ValueError, match="does not meet the condition"):
        verifiable.encrypt(encryption_key[0], Vector(plaintext), ONE_OF_FOUR, params="toy")


@pytest.fixture(scope="module")
def custom():
    """A relation of a user's own, with two equations and each kind of block."""
    tape = Tape("custom")
    v, u, x = tape.fixed_weight(30, 4), tape.vector(5), Vector.from_support([2], 4)
    A, B, C = tape.matrix(30, 17), tape.matrix(5, 17), tape.matrix(4, 30)
    equations = [
        Equation({"v": A, "u": B}, v @ A ^ u @ B),
        Equation({"v": None, "x": C}, v ^ x @ C),
    ]
    blocks = [FixedWeight("v", 30, 4), Free("u", 5), Index(2, f=None)]
    return Relation(blocks, equations), {"x": x, "v": v, "u": u}


def test_a_proof_belongs_to_one_message_relation_and_parameter_set(custom):
    relation, witness = custom
    proof = nizk.prove(relation, witness, b"m", params="toy", tape=Tape(1))
    first, second = relation.equations
    moved = attrs.evolve(second, target=Vector.zeros(30))
    assert nizk.verify(relation, b"m", proof, params="toy")
    assert not nizk.verify(relation, b"n", proof, params="toy")
    assert not nizk.verify(Relation(relation.blocks, [first, moved]), b"m", proof, params="toy")
    assert not nizk.verify(relation, b"m", proof, params=TOY.replace(rounds=23))


def test_a_prover_cannot_choose_fewer_rounds(custom):
    proof = nizk.prove(*custom, params=TOY.replace(rounds=1), tape=Tape(1))
    assert not nizk.verify(custom[0], b"", proof, params="toy")


def test_a_damaged_proof_is_false_and_no_exception(custom):
    proof = nizk.prove(*custom, params="toy", tape=Tape(1))
    flipped = [proof[:i] + bytes([proof[i] ^ 1]) + proof[i + 1 :] for i in range(0, len(proof), 13)]
    for damaged in [b"", proof[:20], proof[:-1], proof + b"\0", None, "text", *flipped]:
        assert nizk.verify(custom[0], b"", damaged, params="toy") is False


def test_no_proof_comes_from_a_false_witness(custom):
    relation, witness = custom
    with pytest.raises(ValueError, match="does not satisfy"):
        nizk.prove(relation, witness | {"x": Vector.from_support([1], 4)}, params="toy")


def test_a_ballot_holds_for_its_label_only_and_a_repeated_tape_reuses_no_coins():
    (G, _), (other_key, _) = (mceliece.keygen(Params.named("toy"), Tape(i)) for i in (1, 2))
    vote, block = Vector([0, 1]), stern.FixedWeight("m", 2, 1)
    (c, proof), (other_c, _) = (
        verifiable.encrypt(G, vote, block, label=label, params="toy", tape=Tape(3))
        for label in (b"mine", b"yours")
    )
    assert verifiable.verify(G, c, block, proof, label=b"mine", params="toy") and c != other_c
    assert not verifiable.verify(G, c, block, proof, label=b"yours", params="toy")
    assert (
        mceliece.encrypt(G, vote, 5, Tape(3))[2] != mceliece.encrypt(other_key, vote, 5, Tape(3))[2]
    )
