"""Packed vectors, matrices and GF(2^m) against galois."""

import pickle

import galois
import numpy as np
import pytest
from galois import GF2
from hypothesis import given
from hypothesis import strategies as st

from schemes import Matrix, Vector
from schemes.algebra import elimination
from schemes.algebra.field import Field, field, smallest_modulus
from tests.schemes.reference import GF

# Packed code goes wrong at the ends of bytes and of words.
sizes = st.integers(1, 20) | st.sampled_from([31, 32, 33, 63, 64, 65, 127, 128, 129, 200])
few = st.integers(1, 12) | st.sampled_from([63, 64, 65])
MODULI = [0b111, 0b1011, 0b11111, 0b1000011, 0x11B, 0x805, 4105]


@st.composite
def entries(draw, *shape):
    density = draw(st.sampled_from([0.5, 0.5, 0.05, 0.95, 0, 1]))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    return GF2((rng.random([draw(s) if hasattr(s, "map") else s for s in shape]) < density) * 1)


def same(ours, theirs):
    """Equal entries, and equal words: a stray bit past the end would show in those only."""
    return np.array_equal(np.asarray(ours), np.asarray(theirs)) and ours == type(ours)(theirs)


@given(entries(sizes, sizes))
def test_conversions_lose_nothing(A):
    M = Matrix(A)
    assert isinstance(M.to_galois(), GF2) and np.array_equal(M.to_galois(), A)
    assert M.shape == A.shape and same(M[-1], A[-1]) and same(M[::2], A[::2])
    assert Matrix.from_packed(M.packed, M.length) == M == pickle.loads(pickle.dumps(M))


@given(entries(sizes, sizes))
def test_transpose_and_weights(A):
    assert same(Matrix(A).T, A.T)
    assert Matrix(A).weight.tolist() == np.count_nonzero(np.asarray(A), axis=1).tolist()


@given(entries(sizes))
def test_a_vector_reads_like_its_entries(a):
    v, ones = Vector(a), np.flatnonzero(np.asarray(a)).tolist()
    assert list(v) == [v[i] for i in range(len(v))] == a.tolist()
    assert (v.support, v.weight) == (ones, len(ones))
    assert Vector.from_support(ones, len(a)) == v and same(v[1::3], a[1::3])


@given(st.data(), sizes, sizes)
def test_sums(data, rows, columns):
    A, B = (data.draw(entries(rows, columns)) for _ in range(2))
    assert same(Matrix(A) ^ Matrix(B), A + B)
    assert same(Matrix(A) ^ Vector(B[0]), A + B[0])
    assert same(Vector(A[0]) ^ Vector(B[0]), A[0] + B[0])


@given(st.data(), sizes, sizes, sizes)
def test_products(data, rows, inner, columns):
    A, B = data.draw(entries(rows, inner)), data.draw(entries(inner, columns))
    assert same(Matrix(A) @ Matrix(B), A @ B)
    assert same(Vector(A[0]) @ Matrix(B), A[0] @ B)
    assert same(Matrix(A) @ Vector(B[:, 0]), A @ B[:, 0])


@given(st.data(), sizes, sizes, sizes)
def test_joining_stacking_and_taking(data, rows, left, right):
    A, B = data.draw(entries(rows, left)), data.draw(entries(rows, right))
    columns = data.draw(st.lists(st.integers(0, left - 1), min_size=1))
    assert same(Matrix(A).join(Matrix(B)), np.hstack([A, B]))
    assert same(Matrix.stack(Matrix(A.T), Matrix(B.T)), np.vstack([A.T, B.T]))
    assert same(Matrix(A).take(columns), A[:, columns])


@given(entries(few, sizes))
def test_echelon_form_rank_and_null_space(A):
    expected = A.row_reduce()
    leading = [row.index(1) for row in expected.tolist() if 1 in row]
    reduced, pivots = elimination.row_reduce(Matrix(A))
    assert same(reduced, expected) and pivots.tolist() == leading
    assert elimination.rank(Matrix(A)) == len(leading)
    basis, free = elimination.null_space(Matrix(A))
    assert len(basis) == A.shape[1] - len(leading)
    if len(basis):
        assert not np.any(A @ basis.to_galois().T)
        assert basis.take(free) == Matrix.identity(len(free))


@given(st.data(), few)
def test_inverse(data, size):
    A, identity = data.draw(entries(size, size)), GF2.Identity(size)
    invertible = (GF2(np.tril(A, -1)) + identity) @ (GF2(np.triu(A, 1)) + identity)[::-1]
    inverse = elimination.inverse(Matrix(invertible)).to_galois()
    assert np.array_equal(invertible @ inverse, identity)
    A[-1] = A[:-1].sum(axis=0) if size > 1 else 0
    with pytest.raises(ValueError, match="no inverse"):
        elimination.inverse(Matrix(A))


@given(st.data(), st.integers(1, 12), few)
def test_solve_finds_a_solution_exactly_when_there_is_one(data, rows, columns):
    A, y = data.draw(entries(rows, columns)), data.draw(entries(rows))
    solvable = np.linalg.matrix_rank(np.column_stack([A, y])) == np.linalg.matrix_rank(A)
    x = elimination.solve(Matrix(A), Vector(y))
    assert (x is not None) == solvable
    assert x is None or np.array_equal(A @ x.to_galois(), y)


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (lambda: Vector([0, 2]), "0 or 1"),
        (lambda: Vector([[0, 1]]), "dimension"),
        (lambda: Vector([0, 1]) ^ Vector([0, 1, 1]), "cannot add"),
        (lambda: Matrix.zeros(2, 3) @ Matrix.zeros(2, 3), "cannot multiply"),
        (lambda: Vector([1]) @ Matrix.zeros(2, 3), "cannot multiply"),
        (lambda: Matrix.stack(Vector([1]), Vector([1, 0])), "cannot stack"),
        (lambda: Field(0b101), "not irreducible"),
        (lambda: Field(0b11), "degree 2 to 16"),
    ],
)
def test_mistakes_are_named(mistake, cause):
    with pytest.raises(ValueError, match=cause):
        mistake()


@pytest.mark.parametrize("modulus", MODULI)
def test_field_arithmetic(modulus):
    ours, theirs = field(modulus), GF(modulus)
    elements = st.integers(0, ours.size - 1)

    @given(elements, elements)
    def agrees(a, b):
        assert ours.multiply(a, b) == int(theirs(a) * theirs(b))
        assert int(theirs(int(ours.sqrt(a))) ** 2) == a
        assert a == 0 or ours.inverse(a) == int(theirs(a) ** -1)

    agrees()
    with pytest.raises(ZeroDivisionError):
        ours.inverse(0)


@pytest.mark.parametrize("m", range(2, 15))
def test_the_modulus_is_the_smallest_irreducible_one(m):
    first = next(p for p in range(2**m, 2 ** (m + 1)) if galois.Poly.Int(p).is_irreducible())
    assert smallest_modulus(m) == first
