import itertools
from fractions import Fraction

import pytest

from schemes import Tape
from simulators.statistics.enumeration import NotEnumerable, distribution, outcomes


def probabilities(algorithm, limit=1000):
    weights = distribution(list(outcomes(algorithm, limit)))
    return {output: Fraction(weight, weights.total()) for output, weight in weights.items()}


@pytest.mark.parametrize(
    ("draw", "count"),
    [
        (lambda tape: tape.below(7), 7),
        (lambda tape: tape.bit(), 2),
        (lambda tape: tape.read(1), 256),
        (lambda tape: tape.table(1, 1).tobytes(), 256),
        (lambda tape: tape.vector(3), 8),
        (lambda tape: tape.matrix(2, 3), 64),
        (lambda tape: tape.fixed_weight(6, 3), 20),
        (lambda tape: tape.fixed_weight(4, 0), 1),
        (lambda tape: tape.permutation(4).tobytes(), 24),
    ],
)
def test_each_draw_is_uniform_on_what_a_real_tape_gives(draw, count):
    # 25 draws for each value miss one with probability below 256·e⁻²⁵.
    tape = Tape(1)
    sampled = {draw(tape) for _ in range(25 * count)}
    assert probabilities(draw) == dict.fromkeys(sampled, Fraction(1, count))


def test_later_draws_may_depend_on_earlier_ones():
    found = probabilities(lambda tape: tape.below(1 + tape.below(3)))
    assert found == {0: Fraction(11, 18), 1: Fraction(5, 18), 2: Fraction(2, 18)}


def test_a_child_repeats_itself_and_a_fork_does_not():
    def bits(tape):
        a, again, b = (tape.child(name).bit() for name in "aab")
        assert a == again
        return a, b, tape.fork().bit(), tape.fork().bit(), tape.bit()

    assert probabilities(bits) == dict.fromkeys(
        itertools.product((0, 1), repeat=5), Fraction(1, 32)
    )


def rejection_sampling(tape):
    while True:
        try:
            if value := tape.below(3):
                return value
        except Exception:
            continue


@pytest.mark.parametrize(
    "algorithm",
    [
        lambda tape: tape.below(1001),
        lambda tape: tape.read(32),
        lambda tape: (tape.child("a").below(3), tape.child("a").below(4)),
        rejection_sampling,
    ],
)
def test_it_gives_up_where_it_cannot_be_exact(algorithm):
    with pytest.raises(NotEnumerable):
        probabilities(algorithm)
