import math
import random

import numpy as np
import pytest

from schemes import Tape
from schemes.errors import BadInput
from simulators.statistics.events import log_p_value
from simulators.statistics.samples import compare_samples

P, Q = 2**127 - 1, 2**61 - 1
BASIS = [random.Random(i).getrandbits(2048) for i in range(40)]


def compare(first, second, count=300, alpha=1e-6, seed=1, **options):
    r = random.Random(seed)
    sides = [[draw(r) for _ in range(count)] for draw in (first, second)]
    return compare_samples(*sides, alpha, **options)


def noise(size):
    return lambda r: r.randbytes(size)


def numbers(count, bound=P):
    return lambda r: tuple(r.randrange(bound) for _ in range(count))


def of_low_rank(r):
    total = 0
    for vector in BASIS:
        total ^= vector * r.getrandbits(1)
    return total.to_bytes(256)


def of_even_weight(r):
    x = r.getrandbits(63)
    return (2 * x + x.bit_count() % 2).to_bytes(8)


def linear(r):
    x, y = numbers(2)(r)
    return x, y, (12345 * x + 777 * y + 5) % P


def anything(r):
    return {
        "mixed": r.choice([None, True, r.getrandbits(90), "é", r.randbytes(r.randrange(20))]),
        "queries": [(r.randrange(4), r.randbytes(2)) for _ in range(r.randrange(5))],
        "vector": Tape(r.getrandbits(64)).vector(12),
        "array": np.array([r.randrange(-3, 4) for _ in range(10)]),
        r.randrange(3): r.random(),
    }


DIFFERENT = {
    "length": (noise(20), lambda r: r.randbytes(20 - (r.random() < 0.2))),
    "missing value": (lambda r: r.randrange(6), lambda r: r.choice([0, 1, 2, 4, 5])),
    "type": (lambda r: 0, lambda r: None),
    "constants": (lambda r: "yes", lambda r: "no"),
    "repeats": (noise(16), lambda r: random.Random(r.randrange(1000)).randbytes(16)),
    "shared piece": (
        noise(64),
        lambda r: r.randbytes(21) + random.Random(r.randrange(500)).randbytes(16) + r.randbytes(27),
    ),
    "copied piece": (noise(50), lambda r: (x := r.randbytes(7)) + r.randbytes(36) + x),
    "equal fields": (numbers(2), lambda r: (x := r.randrange(P), r.choice([x, r.randrange(P)]))),
    "low rank": (noise(256), of_low_rank),
    "one parity": (noise(8), of_even_weight),
    "birthday": (
        lambda r: [("f", y) for y in r.choices(range(256), k=12)],
        lambda r: [("f", y) for y in r.sample(range(256), 12)],
    ),
    "squares": (lambda r: r.randrange(P), lambda r: r.randrange(P) ** 2 % P),
    "linear relation": (numbers(3), linear),
    "tail": (numbers(12, 80), numbers(12, 81)),
}


@pytest.mark.parametrize("kind", DIFFERENT)
def test_each_kind_of_difference_is_seen_and_neither_side_differs_from_itself(kind):
    first, second = DIFFERENT[kind]
    assert compare(first, second, moduli=[P]).distinguished
    assert not compare(second, second, moduli=[P]).distinguished


def test_a_stuck_bit_shows_in_96_samples_and_is_named():
    """That takes about 28 ones on the other side, and fewer have probability below 10⁻⁴."""
    found = compare(
        noise(32), lambda r: (r.getrandbits(256) & ~(1 << 77)).to_bytes(32, "little"), 96
    )
    assert found.distinguished and found.feature == "bit 77 of the sample is 1"
    assert found.counts[1] == (0, 96) and found.example[0] == 0


def test_false_alarms_are_no_commoner_than_alpha():
    """At alpha = 0.1, more than 16 alarms in 40 has probability below 10⁻⁶."""
    found = [compare(anything, anything, 60, 0.1, seed, moduli=[7, Q]) for seed in range(40)]
    assert sum(comparison.distinguished for comparison in found) <= 16


def test_a_gap_of_the_threshold_is_seen():
    gap = compare(lambda r: r.random() < 0.5, lambda r: r.random() < 0.5).threshold
    assert gap < 0.4
    assert compare(lambda r: r.random() < 0.3, lambda r: r.random() < 0.3 + gap).distinguished


def test_too_few_samples_claim_nothing():
    found = compare_samples([1, 2], [3], 1e-6)
    assert (found.distinguished, found.threshold) == (False, 1)


def test_the_tail_is_the_hypergeometric_one():
    tail = sum(math.comb(30, a) * math.comb(50, 20 - a) for a in range(4)) / math.comb(80, 20)
    assert math.exp(log_p_value(20, 3, 30, 50)) == pytest.approx(2 * tail)


@pytest.mark.parametrize("arguments", [([], [1], 0.1), ([1], [1], 0)])
def test_bad_input_is_refused(arguments):
    with pytest.raises(BadInput):
        compare_samples(*arguments)
