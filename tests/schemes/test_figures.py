"""Real signatures, expanded to their rounds, before the verifiers as the paper prints them."""

from functools import cache

import numpy as np
import pytest
from galois import GF2

from schemes import Matrix, Tape, Vector, stern
from schemes.hashing import message_digest
from schemes.stern import indexes, protocol
from schemes.stern.relation import Values
from tests.schemes import figure_verifier as paper
from tests.schemes.groups import SCHEMES, group

MESSAGE = b"as printed"
both_schemes = pytest.mark.parametrize("scheme", SCHEMES)


@cache
def expanded(scheme, members=5, params="toy"):
    gpk, _, gsk = group(scheme, members, params)
    signature = SCHEMES[scheme].sign(gpk, gsk[members - 1], MESSAGE, Tape("figures"))
    ciphertexts, proof = SCHEMES[scheme].decode(gpk, signature)
    statement = SCHEMES[scheme].statement(gpk, message_digest(MESSAGE), ciphertexts)
    return gpk, ciphertexts, proof, SCHEMES[scheme].transcript(statement, proof)


def verifier(gpk, ciphertexts):
    H, A = gpk.H.to_galois(), gpk.y.to_galois().T
    G_hat = [paper.hat(G.to_galois(), gpk.setup.ell) for G in gpk.G]
    c = [ciphertext.to_galois() for ciphertext in ciphertexts]
    weights = (gpk.params.omega, gpk.params.t)
    if len(c) == 1:
        return lambda *round_: paper.figure_1(H, A, G_hat[0], c[0], *weights, *round_)
    return lambda *round_: paper.figure_2(H, A, G_hat, c, *weights, *round_)


def as_printed(gpk, round_):
    """(CMT, Ch, RSP), with the fields of RSP in the figure's order."""
    Ch = int(round_.challenges[0])
    response, numbers = round_.responses[Ch], range(1, len(gpk.G) + 1)

    def one(values, name):
        return values[name][0].to_galois()

    def each(values, name):
        return tuple(one(values, f"{name}{i}") for i in numbers)

    if Ch == 1:
        v, w = response.v, response.w
        RSP = {"b1": one(w, "f").tolist()[1::2], "v_s": one(v, "s"), "w_s": one(w, "s")}
        RSP |= {"v_x": one(v, "x"), "v_f": one(v, "f"), "v_e": each(v, "e"), "w_e": each(w, "e")}
    else:
        pi, b, *sigma = (array[0] for array in response.phi if array.size)
        z = response.z if Ch == 2 else response.y
        RSP = {"b": paper.I2B(int(b[0]), gpk.setup.ell), "pi": pi, "sigma": tuple(sigma)}
        RSP |= {"s": one(z, "s"), "x": one(z, "x"), "u": each(z, "u")}
        RSP |= {"f": one(z, "f"), "e": each(z, "e")}
    RSP |= {f"rho{i}": getattr(response, f"rho{i}").tobytes() for i in (1, 2, 3) if i != Ch}
    return [c.tobytes() for c in round_.commitments[0]], Ch, RSP


def first_round(transcript, Ch):
    return transcript[transcript.challenges.tolist().index(Ch)]


def alterations(field):
    """The field changed a little. A pair is changed on each side in turn."""
    if isinstance(field, tuple):
        return [
            (*field[:i], changed, *field[i + 1 :])
            for i in range(len(field))
            for changed in alterations(field[i])
        ]
    if isinstance(field, bytes | list):
        return [type(field)([field[0] ^ 1, *field[1:]])]
    if isinstance(field, GF2):
        return [field + paper.delta(i, len(field)) for i in (0, len(field) - 1)]
    return [np.roll(field, 1)]


@both_schemes
@pytest.mark.parametrize(
    ("members", "params"), [(2, "toy"), (5, "toy"), (200, "toy"), (16, "high-rate")]
)
def test_every_round_is_accepted(scheme, members, params):
    gpk, ciphertexts, _, transcript = expanded(scheme, members, params)
    accepts = verifier(gpk, ciphertexts)
    assert set(transcript.challenges) == {1, 2, 3}
    assert all(accepts(*as_printed(gpk, round_)) for round_ in transcript)


@both_schemes
@pytest.mark.parametrize("Ch", [1, 2, 3])
def test_a_round_at_the_papers_size_is_accepted(scheme, Ch):
    gpk, ciphertexts, _, transcript = expanded(scheme, 256, "paper80")
    assert verifier(gpk, ciphertexts)(*as_printed(gpk, first_round(transcript, Ch)))


@both_schemes
def test_the_challenges_are_the_hash_of_message_commitments_key_and_ciphertexts(scheme):
    gpk, ciphertexts, proof, transcript = expanded(scheme)
    CMTs = [[c.tobytes() for c in CMT] for CMT in transcript.commitments]
    public = (CMTs, gpk.to_bytes(), ciphertexts, proof.salt)
    assert paper.hash_to_challenges(MESSAGE, *public) == transcript.challenges.tolist()
    assert paper.hash_to_challenges(b"other", *public) != transcript.challenges.tolist()


@both_schemes
@pytest.mark.parametrize("Ch", [1, 2, 3])
def test_altering_any_field_or_opened_commitment_is_rejected(scheme, Ch):
    gpk, ciphertexts, _, transcript = expanded(scheme)
    accepts = verifier(gpk, ciphertexts)
    CMT, _, RSP = as_printed(gpk, first_round(transcript, Ch))
    for name, field in RSP.items():
        for changed in alterations(field):
            assert not accepts(CMT, Ch, RSP | {name: changed}), name
    verdicts = [accepts(changed, Ch, RSP) for changed in alterations(tuple(CMT))]
    assert verdicts == [position == Ch for position in (1, 2, 3)]


@both_schemes
def test_only_challenge_2_depends_on_the_ciphertext(scheme):
    gpk, ciphertexts, _, transcript = expanded(scheme)
    other = [*ciphertexts[:-1], ciphertexts[-1] ^ Vector.from_support([3], gpk.params.n)]
    accepts = verifier(gpk, other)
    verdicts = [accepts(*as_printed(gpk, first_round(transcript, Ch))) for Ch in (1, 2, 3)]
    assert verdicts == [True, False, True]


@pytest.mark.parametrize(
    ("scheme", "heavy"), [("cpa", "s"), ("cpa", "e1"), ("cca", "s"), ("cca", "e1"), ("cca", "e2")]
)
def test_both_verifiers_check_each_weight(scheme, heavy):
    """The commitments are honest, so nothing but the weight can reject."""
    gpk, _, gsk = group(scheme)
    ciphertexts, witness = SCHEMES[scheme].encrypt_index(gpk, 3, Tape(1))
    witness = {**witness, "s": gsk[3].s}
    relation = SCHEMES[scheme].relation(gpk, ciphertexts)
    coins = protocol.Coins.draw(relation, 1, Tape(2))
    wrong = witness[heavy] ^ Vector.from_support([0], len(witness[heavy]))
    for vector, expected in [(witness[heavy], True), (wrong, False)]:
        w = Values.repeated({**witness, heavy: vector}, 1)
        commitments = protocol.commit(relation, w, coins, stern.Com())
        round_ = stern.Transcript(commitments, [1], {1: protocol.answer(relation, w, coins, 1)})
        assert verifier(gpk, ciphertexts)(*as_printed(gpk, round_)) is expected
        assert stern.verify(relation, round_) is expected


def test_example_1_as_printed():
    b = [1, 0, 1, 0]
    assert paper.I2B(6, 4) == [0, 1, 1, 0]
    assert paper.Encode(6, 4).tolist() == [1, 0, 0, 1, 0, 1, 1, 0]
    assert paper.B2I([1, 1, 0, 0]) == 12
    assert paper.T(b, paper.delta(6, 16)).tolist() == paper.delta(12, 16).tolist()
    assert paper.T_prime(b, paper.Encode(6, 4)).tolist() == [0, 1, 0, 1, 1, 0, 1, 0]


def test_example_1_in_the_scheme():
    b, f = Vector([1, 0, 1, 0]), indexes.Encode([6], 4)
    assert list(indexes.I2B(6, 4)) == [0, 1, 1, 0]
    assert list(f[0]) == [1, 0, 0, 1, 0, 1, 1, 0]
    assert indexes.B2I(indexes.I2B(6, 4) ^ b) == 12
    assert indexes.T([indexes.B2I(b)], Matrix.units([6], 16)) == Matrix.units([12], 16)
    moved = indexes.T_prime([indexes.B2I(b)], f)
    assert list(moved[0]) == [0, 1, 0, 1, 1, 0, 1, 0] == list(indexes.Encode([12], 4)[0])


@pytest.mark.parametrize("ell", [1, 2, 5, 6, 7, 9])
def test_T_moves_any_vector_as_printed(ell):
    tape = Tape(ell)
    pads = [0, 2**ell - 1, *(tape.below(2**ell) for _ in range(6))]
    x = tape.matrix(len(pads), 2**ell)
    for pad, before, after in zip(pads, x, indexes.T(pads, x), strict=True):
        assert list(after) == paper.T(paper.I2B(pad, ell), before.to_galois()).tolist()


@pytest.mark.parametrize("ell", [1, 2, 7, 16, 17, 24])
def test_T_prime_moves_any_vector_as_printed(ell):
    tape = Tape(ell)
    pads = [0, 2**ell - 1, *(tape.below(2**ell) for _ in range(6))]
    f = tape.matrix(len(pads), 2 * ell)
    for pad, before, after in zip(pads, f, indexes.T_prime(pads, f), strict=True):
        assert list(after) == paper.T_prime(paper.I2B(pad, ell), before.to_galois()).tolist()
