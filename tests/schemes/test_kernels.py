"""The kernels against plain NumPy, at the sizes where they change words, panels or tables."""

import hashlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from schemes import Matrix, Tape, Vector, cca, hashing
from schemes.algebra.elimination import null_space, rank, row_reduce
from schemes.errors import FormatError
from schemes.stern import FixedWeight, Index, sparse
from schemes.stern.indexes import I2B, Encode, T, T_prime

LENGTHS = [0, 1, 7, 8, 63, 64, 65, 130]


def entries(rows, columns, density=0.5):
    return (np.random.default_rng([rows, columns]).random((rows, columns)) < density).astype(int)


def check_product(rows, inner, columns):
    a, b = entries(rows, inner), entries(inner, columns)
    assert Matrix(a) @ Matrix(b) == Matrix(a @ b % 2)
    if rows:
        assert Vector(a[0]) @ Matrix(b) == Vector(a[0] @ b % 2)


@pytest.mark.parametrize("rows", [0, 1, 7, 8, 93])
@pytest.mark.parametrize("inner", [*LENGTHS, 600])
def test_products(rows, inner):
    for columns in (0, 1, 65, 512, 513, 576, 577, 1088, 1100):
        check_product(rows, inner, columns)


@pytest.mark.parametrize("rows", LENGTHS)
@pytest.mark.parametrize("columns", LENGTHS)
def test_transposes_weights_and_spare_bits(rows, columns):
    a = entries(rows, columns)
    assert Matrix(a.T) == Matrix(a).T
    assert Matrix(a).weight.tolist() == a.sum(axis=1).tolist()
    all_set = np.full((rows, (columns + 7) // 8), 255, np.uint8)
    assert Matrix.from_packed(all_set, columns) == Matrix(np.ones_like(a))


@pytest.mark.parametrize("left", LENGTHS)
@pytest.mark.parametrize("right", LENGTHS)
def test_joined_vectors(left, right):
    a, b = entries(1, left)[0], entries(2, right)[1]
    assert Vector(a).join(Vector(b)) == Vector(np.concatenate([a, b]))


def gauss_jordan(matrix, order):
    a, pivots = matrix.copy(), []
    for column in order:
        top = len(pivots)
        if len(candidates := top + np.flatnonzero(a[top:, column])):
            a[[top, candidates[0]]] = a[[candidates[0], top]]
            a[(a[:, column] == 1) & (np.arange(len(a)) != top)] ^= a[top]
            pivots.append(column)
    return a, pivots


@pytest.mark.parametrize("rows", [0, 1, 9, 64, 65, 300])
@pytest.mark.parametrize("columns", [0, 1, 64, 129, 700])
@pytest.mark.parametrize("density", [0.02, 0.5])
def test_elimination(rows, columns, density):
    a, natural = entries(rows, columns, density), np.arange(columns)
    shuffled = np.random.default_rng(0).permutation(columns)
    for order in (natural, natural[5:], shuffled, shuffled[: columns // 3], natural.repeat(2)):
        reduced, pivots = row_reduce(Matrix(a), order)
        expected, expected_pivots = gauss_jordan(a, order)
        assert (reduced, pivots.tolist()) == (Matrix(expected), expected_pivots)
    basis, free = null_space(Matrix(a))
    assert columns - len(basis) == rank(Matrix(a)) == len(gauss_jordan(a, natural)[1])
    assert basis.take(free) == Matrix.identity(len(basis))
    assert not (Matrix(a) @ basis.T).words.any()


@pytest.mark.parametrize("rows", [0, 1, 9])
@pytest.mark.parametrize("length", LENGTHS[1:])
def test_permutations(rows, length):
    block, a = FixedWeight("v", length, 1), entries(rows, length)
    phi = block.permutations(Tape(0).table(rows, block.coin_bytes))
    permuted = block.permute(phi, {"v": Matrix(a)})
    assert permuted["v"] == Matrix(np.take_along_axis(a, phi, axis=1))
    assert block.unpermute(phi, permuted)["v"] == Matrix(a)


@pytest.mark.parametrize("ell", [1, 5, 6, 7, 9])
def test_indexes(ell):
    j = np.arange(1 << ell)
    b, x = np.random.default_rng(0).permutation(j), entries(len(j), len(j))
    digits = j[:, None] >> np.arange(ell)[::-1] & 1
    assert [I2B(i, ell) for i in j] == list(Matrix(digits))
    assert Encode(j, ell) == Matrix(np.dstack([1 - digits, digits]).reshape(len(j), -1))
    assert T(b, Matrix(x)) == Matrix(np.take_along_axis(x, j ^ b[:, None], axis=1))
    assert T_prime(b, Encode(j, ell)) == Encode(j ^ b, ell)
    assert Index(ell).indexes_of(Index(ell).values_of(b)).tolist() == b.tolist()


@pytest.mark.parametrize("position", [-1, 64])
def test_positions_out_of_range_never_reach_memory(position):
    with pytest.raises(IndexError):
        Matrix.units([position], 64)
    with pytest.raises(ValueError, match="pad"):
        T([position], Matrix.zeros(1, 64))


@pytest.mark.parametrize(("length", "weight"), [(1, 1), (5, 5), (7, 1), (9, 2), (10, 3)])
def test_sparse_vectors_have_exactly_one_encoding(length, weight):
    vectors, size = FixedWeight("v", length, weight).elements()["v"], sparse.size(length, weight)
    decoded = {}
    for number in range(min(256**size, 1 << 12)):
        data = number.to_bytes(size, "little")
        try:
            decoded[data] = sparse.decode(np.frombuffer(data, np.uint8)[None], length, weight)[0]
        except FormatError:
            continue
    assert decoded == dict(zip(map(bytes, sparse.encode(vectors, weight)), vectors, strict=True))


@pytest.mark.parametrize("low", range(9))
def test_low_bits_are_read_back_wherever_a_word_ends(low):
    length, weight = 64 << low, 64
    vectors = FixedWeight("v", length, weight).sample(9, Tape(low))["v"]
    assert sparse.decode(sparse.encode(vectors, weight), length, weight) == vectors


@pytest.mark.parametrize("weight", [0, 2, 4, 200])
def test_sparse_encoding_refuses_other_weights(weight):
    with pytest.raises(ValueError, match="weight 3"):
        sparse.encode(Tape(0).fixed_weight(200, weight).repeat(2), 3)


@pytest.mark.parametrize("rounds", [0, 1, 7])
@pytest.mark.parametrize("width", [0, 5, 30_000, 100_000])
def test_commitments_do_not_depend_on_how_rounds_are_batched(rounds, width):
    field, label = Tape(0).table(rounds, width), hashing.frame(b"sternlab/1/com") + b"\2"
    expected = [hashlib.sha256(label + 2 * row.tobytes()).digest() for row in field]
    assert list(map(bytes, hashing.Com()(2, [field, field]))) == expected


def test_threads_that_share_keys_get_the_same_signatures():
    gpk, gmsk, gsk = cca.keygen(16, "toy", Tape(0))

    def sign_and_open(j):
        signature = cca.sign(gpk, gsk[j], b"", Tape(j))
        return signature, cca.open(gpk, gmsk, b"", signature)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(sign_and_open, range(16))) == list(map(sign_and_open, range(16)))
