"""The distributed point function."""

import numpy as np
import pytest

from schemes import FormatError, Matrix, Tape
from schemes.point_function import PointFunction, words_widths
from schemes.stern.indexes import T
from tests.schemes.format_verifier import Bytes
from tests.schemes.log_format_verifier import Tree


def keys(ell, points, seed_bytes=10, seed=0):
    tape, count = Tape(seed), len(points)
    function = PointFunction(ell, tape.read(2 * seed_bytes), np.arange(count))
    k0, k1 = tape.table(count, seed_bytes), tape.table(count, seed_bytes)
    return function, k0, k1, function.generate(np.array(points), k0, k1)


@pytest.mark.parametrize("ell", [1, 2, 3, 5, 6, 7, 9, 10, 11, 16, 17, 18])
@pytest.mark.parametrize("seed_bytes", [1, 7, 8, 16, 32])
def test_the_shares_differ_at_the_point_alone(ell, seed_bytes):
    points = [0, 2**ell - 1, *(Tape(i).below(2**ell) for i in range(9))]
    function, k0, k1, words = keys(ell, points, seed_bytes)
    difference = function.share(0, k0, words) ^ function.share(1, k1, words)
    assert difference == Matrix.units(points, 2**ell)
    assert words.shape == (len(points), sum(words_widths(ell, seed_bytes)))


def agrees_with_the_page(ell, seed_bytes, count):
    """The page's Gen and Eval are on hashlib, one round at a time."""
    points = [Tape(i).below(2**ell) for i in range(count)]
    function, k0, k1, words = keys(ell, points, seed_bytes)
    shares = function.share(1, k1, words)
    for i, point in enumerate(points):
        page = Tree(ell, seed_bytes, function.salt, i)
        assert words[i].tobytes() == page.write(*page.Gen(point, k0[i].tobytes(), k1[i].tobytes()))
        fixes = page.read(Bytes(words[i].tobytes()))
        assert shares[i].to_int() == page.Eval(1, k1[i].tobytes(), *fixes)


@pytest.mark.parametrize("ell", [1, 6, 9, 10, 16, 18])
@pytest.mark.parametrize("seed_bytes", [1, 7, 8, 32])
def test_the_kernels_give_the_bytes_of_the_format(ell, seed_bytes):
    agrees_with_the_page(ell, seed_bytes, 9)


def test_wrong_shapes_never_reach_the_kernels():
    function, k0, k1, words = keys(18, [1, 2, 3])
    points, long = np.arange(3), Tape(0).table(3, 80)
    for cause, call in [
        ("one position of 18 bits", lambda: function.generate(points[:2], k0, k1)),
        ("one position of 18 bits", lambda: function.generate(points << 17, k0, k1)),
        ("one position of 18 bits", lambda: function.share(0, k0, words, -points)),
        ("roots of 10 bytes", lambda: function.generate(points, k0, k1[:2])),
        ("roots of 10 bytes", lambda: function.generate(points, k0, k1[:, :1])),
        ("roots of 10 bytes", lambda: function.share(0, k0[:2], words, points)),
        ("correction words", lambda: function.share(0, k0, words[:2])),
        ("too long", lambda: PointFunction(18, bytes(120), points).generate(points, k0, k1)),
        ("too long", lambda: PointFunction(18, b"", points).generate(points, long, long)),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()


def test_even_equal_roots_give_a_unit_vector():
    """Soundness rests on this: on challenge 1 the prover chooses both roots."""
    function, k0, _, _ = keys(12, range(0, 4096, 500))
    words = function.generate(np.arange(0, 4096, 500), k0, k0)
    difference = function.share(0, k0, words) ^ function.share(1, k0, words)
    assert difference == Matrix.units(range(0, 4096, 500), 4096)


@pytest.mark.parametrize("ell", [3, 12, 18])
def test_a_pad_moves_the_share_across_tiles(ell):
    function, k0, _, words = keys(ell, [1] * 9)
    pads = np.array([Tape(i).below(2**ell) for i in range(9)])
    assert function.share(0, k0, words, pads) == T(pads, function.share(0, k0, words))


def test_a_share_depends_on_the_salt_and_the_round():
    roots, words = np.zeros((2, 10), np.uint8), np.zeros((2, sum(words_widths(11, 10))), np.uint8)
    shares = [PointFunction(11, salt, np.arange(2)).share(0, roots, words) for salt in (b"a", b"b")]
    leaves = {row[i : i + 512] for share in shares for row in share for i in range(0, 2048, 512)}
    assert len(leaves) == 16


def test_spare_bits_are_refused():
    function, k0, _, words = keys(10, [5])
    words[0, 10] |= 0b100
    with pytest.raises(FormatError):
        function.share(0, k0, words)


@pytest.mark.parametrize("point", [0, 2047])
def test_the_words_look_uniform_whatever_the_point(point):
    """Each of 676 bits over 1000 keys: 7 standard deviations are passed once in 10⁸ runs."""
    *_, words = keys(11, [point] * 1000)
    ones = np.unpackbits(words, axis=1, bitorder="little").sum(axis=0, dtype=int)
    spare = range(8 * 20 + 4, 8 * 21)
    assert not ones[spare].any()
    assert (abs(np.delete(ones, spare) - 500) < 7 * 1000**0.5 / 2).all()
