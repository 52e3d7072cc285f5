import pytest

from adversaries import information_set_decoding, square_dimension
from adversaries.isd import success_rate
from adversaries.square_code import looks_like_goppa
from schemes import Matrix, Params, Tape, Vector, mceliece
from schemes.algebra.elimination import null_space
from tests.support import fits


@pytest.mark.parametrize("n, r, weight", [(64, 32, 5), (96, 32, 12)])
@pytest.mark.parametrize("p, budget", [(0, 10), (1, 1), (2, 1)])
def test_decoding_succeeds_at_the_predicted_rate_and_is_never_wrong(n, r, weight, p, budget):
    tape, found = Tape(1), 0
    for _ in range(400):
        H = tape.matrix(r, n)
        y = H @ tape.fixed_weight(n, weight)
        e = information_set_decoding(H, y, weight, p=p, budget=budget, tape=tape)
        assert e is None or (e.weight == weight and H @ e == y)
        found += e is not None
    assert fits(found, 400, success_rate(n, r, weight, p=p, budget=budget))


def test_pranges_iterations_at_toy():
    assert 1 / success_rate(64, 32, 5, p=0, budget=1) == pytest.approx(37.9, abs=0.1)
    assert 1 / success_rate(96, 32, 12, p=0, budget=1) == pytest.approx(19.0, abs=0.1)


def test_a_matrix_of_low_rank():
    H = Matrix([[1, 0, 1, 1], [1, 0, 1, 1]])
    options = {"p": 1, "budget": 5, "tape": Tape(1)}
    assert information_set_decoding(H, Vector([1, 0]), 1, **options) is None
    assert information_set_decoding(H, Vector([1, 1]), 1, **options).support in ([0], [2], [3])


def test_the_square_of_the_dual_is_small_only_for_a_high_rate_goppa_key():
    tape = Tape(2)
    high_rate, toy = (mceliece.keygen(Params.named(p), tape)[0] for p in ("high-rate", "toy"))
    assert square_dimension(null_space(high_rate)[0], tape) <= 156
    keys = [high_rate, tape.matrix(232, 256), toy, tape.matrix(34, 64)]
    assert [looks_like_goppa(G, tape) for G in keys] == [True, False, False, False]
