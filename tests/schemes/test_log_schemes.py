"""The logarithmic schemes as their users meet them, and under the simulator and the extractor."""

import attrs
import numpy as np
import pytest

from extractors import extract_from_signer
from schemes import Params, Tape, cca, cca_log, cpa_log, load_key
from schemes.algebra.bits import Matrix
from schemes.algebra.elimination import solve
from schemes.catalogue import scheme_named
from schemes.errors import BadInput
from schemes.log_group import LogGroupSignature
from schemes.stern import Block, FixedWeight
from schemes.stern.indexes import I2B
from simulators import RandomOracle, simulate_signature, with_oracle
from simulators.signatures import Bluff
from sternlab.parameters import formulas

TOY = Params.named("toy")
NAMES = ["cpa-log", "cca-log"]
TREE = 1500
"""Members enough for a tree of two levels, with padding."""


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("members", [2, 5, 64, 512, 513, TREE, 70_000])
def test_a_signature_verifies_and_opens_to_its_signer(name, members):
    scheme = scheme_named(name)
    gpk, gmsk, gsk = (load_key(key.to_bytes()) for key in scheme.keygen(members, TOY, Tape(1)))
    assert gpk.setup.scheme == name
    for j in {0, members // 2, members - 1}:
        signature = scheme.sign(gpk, gsk[j], b"m", Tape(j))
        assert scheme.open(gpk, gmsk, b"m", signature) == j
        assert not scheme.verify(gpk, b"n", signature)


@pytest.mark.parametrize("seed_bits", [8, 56, 64, 80, 256])
def test_any_length_of_seed_works(seed_bits):
    gpk, gmsk, gsk = cpa_log.keygen(TREE, TOY.replace(seed_bits=seed_bits), Tape(2))
    assert cpa_log.open(gpk, gmsk, b"", cpa_log.sign(gpk, gsk[77], b"", Tape(2))) == 77


def test_keygen_refuses_a_public_key_that_would_not_fit():
    with pytest.raises(BadInput, match="the limit is 4 GiB"):
        cca_log.keygen(2**24, TOY.replace(m=16384, r=16000))


@pytest.mark.parametrize("rounds", [1, 2])
def test_a_challenge_need_not_occur(rounds):
    gpk, _, gsk = cpa_log.keygen(513, TOY.replace(rounds=rounds), Tape(2))
    for i in range(30):
        assert cpa_log.verify(gpk, b"", cpa_log.sign(gpk, gsk[i], b"", Tape(i)))


def test_the_scheme_is_a_property_of_the_group():
    gpk, _, gsk = cca_log.keygen(4, TOY, Tape(3))
    with pytest.raises(BadInput, match="uses the cca-log scheme, not cca"):
        cca.sign(gpk, gsk[0], b"")
    other, _, keys = cca.keygen(4, TOY, Tape(3))
    assert not cca_log.verify(gpk, b"", cca.sign(other, keys[0], b""))


@pytest.mark.parametrize("name", NAMES)
def test_the_formula_gives_the_length(name):
    scheme = scheme_named(name)
    gpk, _, gsk = scheme.keygen(TREE, TOY, Tape(4))
    signature = scheme.sign(gpk, gsk[0], b"", Tape(4))
    challenges = scheme.challenges(scheme.decode(gpk, signature)[1].digest, TOY.rounds)
    shares = tuple(np.bincount(challenges, minlength=4)[1:])
    assert formulas.signature_bits(gpk.setup, shares) == pytest.approx(8 * len(signature))


@pytest.mark.parametrize(("ell", "kilobytes"), [(8, 58), (16, 68), (24, 80)])
def test_the_mean_size_at_paper80(ell, kilobytes):
    setup = cca_log.SCHEME.group_setup("paper80", 2**ell)
    assert formulas.signature_bits(setup) / 8000 <= kilobytes


def test_a_member_cannot_encrypt_another_index():
    class Framing(type(cpa_log.SCHEME)):
        def ciphertext(self, i, gpk, j, tape):
            return super().ciphertext(i, gpk, j + 1, tape)

        def witness_rows(self, statement, witness):
            lax = attrs.evolve(statement.relation, equations=statement.relation.equations[:1])
            return super().witness_rows(attrs.evolve(statement, relation=lax), witness)

    gpk, _, gsk = cpa_log.keygen(TREE, TOY.replace(rounds=40), Tape(6))
    assert not cpa_log.verify(gpk, b"", Framing(ciphertexts=1).sign(gpk, gsk[8], b"", Tape(6)))


@pytest.mark.parametrize("name", NAMES)
def test_a_simulated_signature_needs_the_programmed_oracle(name):
    gpk, gmsk, _ = scheme_named(name).keygen(TREE, TOY, Tape(7))
    scheme = with_oracle(name, RandomOracle(Tape(7)))
    signature = simulate_signature(scheme, gpk, b"m", 1234, Tape(7))
    assert scheme.open(gpk, gmsk, b"m", signature) == 1234
    assert not scheme_named(name).verify(gpk, b"m", signature)


def test_a_bluff_answers_every_challenge_but_its_guess():
    scheme = cpa_log.SCHEME
    gpk, _, _ = scheme.keygen(TREE, TOY.replace(rounds=2), Tape(8))
    statement = scheme.statement(gpk, b"", [Tape(8).vector(TOY.n)])
    bluff = Bluff.prepare(scheme, statement, np.array([2, 3]), Tape(8))
    passed = {}
    for digest in (Tape(i).read(32) for i in range(200)):
        challenges = scheme.challenges(digest, 2)
        opened = scheme.transcript(statement, bluff.answer(digest, challenges)).commitments
        passed[tuple(challenges)] = (opened == bluff.commitments).all()
    assert passed == {(a, b): a != 2 and b != 3 for a in (1, 2, 3) for b in (1, 2, 3)}


def test_the_simulator_accepts_a_key_of_low_rank():
    gpk, _, _ = cpa_log.keygen(TREE, TOY, Tape(8))
    gpk = attrs.evolve(gpk, G=(Matrix.zeros(TOY.k, TOY.n),))
    scheme = with_oracle("cpa-log", RandomOracle(Tape(8)))
    signature = simulate_signature(scheme, gpk, b"", [Tape(8).vector(TOY.n)], Tape(8))
    assert scheme.verify(gpk, b"", signature)


@pytest.mark.parametrize("name", NAMES)
def test_the_extractor_finds_a_witness_of_the_papers_relation(name):
    gpk, _, gsk = scheme_named(name).keygen(TREE, TOY.replace(rounds=64), Tape(9))
    made = []

    def signer(scheme, tape):
        made.append(scheme.sign(gpk, gsk[1100], b"m", tape))
        return b"m", made[-1]

    witness = extract_from_signer(gpk, signer, tape=Tape(9))
    assert witness["s"] == gsk[1100].s and witness["x"].support == [1100]
    ell, (c, *_) = gpk.setup.ell, scheme_named(name).decode(gpk, made[0])[0]
    G1, G2 = gpk.G[0][:-ell], gpk.G[0][-ell:]
    assert solve(G1.T, c ^ witness["e1"] ^ I2B(1100, ell) @ G2) is not None


def test_blocks_that_compare_equal_keep_their_own_encodings():
    class Encoded(FixedWeight):
        encoded_bytes = property(lambda self: like.encoded_bytes.fget(self))

        def encode(self, values):
            return like.encode(self, values)

        def decode(self, packed):
            return like.decode(self, packed)

    class Variant(LogGroupSignature):
        def key_block(self, params):
            return Encoded("s", params.m, params.omega)

    scheme, sizes = Variant(ciphertexts=1), set()
    gpk, _, gsk = scheme.keygen(20, TOY, Tape(1))
    for like in (FixedWeight, Block):  # noqa: B007  The block's methods read it.
        signature = scheme.sign(gpk, gsk[0], b"m", Tape(2))
        assert scheme.verify(gpk, b"m", signature)
        sizes.add(len(signature))
    assert len(sizes) == 2
