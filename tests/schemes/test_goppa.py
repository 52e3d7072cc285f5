"""Goppa codes, Patterson's decoder, and McEliece on top of them."""

import itertools
import json
from functools import cache

import galois
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from schemes import GoppaCode, Matrix, Params, Tape, Vector, mceliece
from schemes.algebra.elimination import rank
from tests.schemes.reference import GF, polynomial

SHAPES = [(4, 16, 2), (5, 27, 4), (6, 64, 5), (8, 256, 3), (11, 2048, 32), (12, 3488, 64)]
every_shape = pytest.mark.parametrize("shape", SHAPES, ids=str)


@cache
def code_of(shape, name="code"):
    return GoppaCode.random(*shape, Tape(name))


def codeword(code, tape):
    return tape.vector(len(code.generator)) @ code.generator


def is_none_or_a_near_codeword(code, word, error):
    if error is None:
        return True
    corrected = word ^ error
    spanned = corrected.take(code.information_set) @ code.generator
    return error.weight <= code.t and spanned == corrected


@pytest.mark.parametrize("shape", SHAPES[:3], ids=str)
def test_the_code_is_the_kernel_of_the_textbook_parity_check(shape):
    code = code_of(shape)
    F = GF(code.modulus)
    g, a = polynomial(code.polynomial, F), F(code.support)
    assert g.degree == code.t and g.is_irreducible()
    rows = [(a**i / g(a)).vector().T for i in range(code.t)]
    kernel = galois.GF2(np.vstack(rows)).null_space()
    assert np.array_equal(code.generator.to_galois().row_reduce(), kernel)


@settings(max_examples=40)
@given(st.lists(st.integers(0, 15), min_size=2, max_size=6))
def test_a_polynomial_is_accepted_exactly_if_galois_finds_it_irreducible(low):
    arguments = {"modulus": 0b10011, "polynomial": [*low, 1], "support": range(16)}
    if polynomial([*low, 1], GF(0b10011)).is_irreducible():
        assert GoppaCode(**arguments).t == len(low)
    else:
        with pytest.raises(ValueError, match="not irreducible"):
            GoppaCode(**arguments)


def test_every_word_of_a_small_code_decodes_as_exhaustive_search_does():
    code = GoppaCode.random(4, 12, 2, Tape(1))
    words = np.array(list(itertools.product((0, 1), repeat=code.n)))
    messages = np.array(list(itertools.product((0, 1), repeat=len(code.generator))))
    codewords = messages @ np.asarray(code.generator) % 2
    for word in words:
        near = [error.tolist() for error in word ^ codewords if error.sum() <= code.t]
        found = code.decode(word)
        assert ([] if found is None else [list(found)]) == near


@every_shape
def test_errors_up_to_weight_t_are_found(shape):
    code, tape = code_of(shape), Tape(2)
    for weight in [0, 1, 2, code.t - 1, code.t] * 4:
        error = tape.fixed_weight(code.n, weight)
        assert code.decode(codeword(code, tape) ^ error) == error


@pytest.mark.parametrize("shape", [s for s in SHAPES if s[1] == 2 ** s[0]], ids=str)
def test_an_error_at_support_element_0_is_found(shape):
    code, tape = code_of(shape), Tape(3)
    zero = code.support.tolist().index(0)
    others = [i for i in tape.permutation(code.n).tolist() if i != zero]
    for weight in (1, 2, code.t):
        error = Vector.from_support([zero, *others[: weight - 1]], code.n)
        assert code.decode(codeword(code, tape) ^ error) == error


@every_shape
def test_beyond_t_errors_the_answer_is_none_or_a_near_codeword(shape):
    code, other, tape = code_of(shape), code_of(shape, "wrong key"), Tape(4)
    refused = 0
    for _ in range(30):
        for word in (
            codeword(code, tape) ^ tape.fixed_weight(code.n, code.t + 1),
            tape.vector(code.n),
            codeword(other, tape) ^ tape.fixed_weight(code.n, code.t),
        ):
            error = code.decode(word)
            assert is_none_or_a_near_codeword(code, word, error)
            refused += error is None
    assert refused


def test_control_a_wrong_correction_is_noticed():
    code = code_of(SHAPES[2])
    word = codeword(code, Tape(5)) ^ Vector.from_support([1], code.n)
    assert not is_none_or_a_near_codeword(code, word, Vector.from_support([2], code.n))
    assert not is_none_or_a_near_codeword(code, word, word)


def test_classic_mceliece_ciphertexts_from_another_implementation(shared_data):
    data = json.loads((shared_data / "goppa" / "mceliece348864.json").read_text())
    code = GoppaCode(data["field_modulus"], data["goppa_polynomial"], data["support"])
    assert (code.n, code.t, len(code.generator), len(data["cases"])) == (3488, 64, 2720, 5)
    for case in data["cases"]:
        word = Vector.from_support(case["received_positions"], code.n)
        assert code.decode(word).support == sorted(case["error_positions"])


@pytest.mark.parametrize("kind", [list, tuple, np.array, galois.GF2, lambda w: np.array(w, bool)])
def test_the_word_may_be_any_array(kind):
    code = code_of(SHAPES[0])
    assert code.decode(kind([0, 0, 1] + [0] * 13)).support == [2]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"modulus": 0b1111}, "not irreducible over F₂"),
        ({"polynomial": [1, 1]}, "degree at least 2"),
        ({"polynomial": [1, 8, 1]}, "outside GF"),
        ({"support": [0, 1, 2, 2]}, "repeats"),
        ({"support": [0.5, 1]}, "list of integers"),
    ],
)
def test_a_bad_code_is_refused(change, cause):
    with pytest.raises(ValueError, match=cause):
        GoppaCode(**{"modulus": 0b1011, "polynomial": [1, 1, 1], "support": range(8)} | change)


def test_a_word_of_another_length_is_refused():
    with pytest.raises(ValueError, match="15 bits"):
        code_of(SHAPES[0]).decode([0] * 15)


def test_the_public_matrix_is_S_times_G_prime_times_P():
    params = Params.named("toy")
    G, sk = mceliece.keygen(params, Tape(6))
    P = galois.GF2.Identity(params.n)[:, sk.P]
    assert np.array_equal(G.to_galois(), sk.S.to_galois() @ sk.code.generator.to_galois() @ P)
    assert rank(G) == params.k


def test_no_column_of_the_public_matrix_copies_a_plaintext_bit():
    """A random column has weight 1 with probability k/2^k. Half of a systematic matrix has."""
    G, sk = mceliece.keygen(Params.named("toy"), Tape(6))
    assert (G.T.weight > 1).all()
    assert (sk.code.generator.T.weight == 1).sum() >= len(G)


@pytest.mark.parametrize("name", ["toy", "high-rate", "paper80"])
def test_encryption_is_as_printed_and_decrypts(name):
    params, tape = Params.named(name), Tape(7)
    G, sk = mceliece.keygen(params, tape)
    for plaintext in (Vector([0]), Vector([1] * 24), tape.vector(params.k - 1)):
        c, u, e = mceliece.encrypt(G, plaintext, params.t, tape)
        padded = galois.GF2([*u, *plaintext])
        assert list(c) == (padded @ G.to_galois() + e.to_galois()).tolist()
        assert e.weight == params.t
        assert mceliece.decrypt(sk, c, len(plaintext)) == plaintext


def test_encryption_is_randomized_and_another_key_does_not_decrypt():
    params, tape, plaintext = Params.named("paper80"), Tape(8), Vector([1, 0, 1])
    (G, _), (_, other) = mceliece.keygen(params, tape), mceliece.keygen(params, tape)
    first, second = (mceliece.encrypt(G, plaintext, params.t, tape) for _ in range(2))
    assert all(a != b for a, b in zip(first, second, strict=True))
    assert mceliece.decrypt(other, first[0], 3) is None


def test_a_plaintext_must_leave_room_for_u():
    with pytest.raises(ValueError, match="shorter than k"):
        mceliece.encrypt(Matrix.zeros(4, 8), Vector.zeros(4), 2, Tape(9))
