import itertools

import numpy as np
import pytest
from scipy.stats import binom, binomtest, multinomial

from games import Interval, clopper_pearson, paired_difference


def worst_coverage(interval, trials):
    intervals = [interval(k) for k in range(trials + 1)]
    return min(
        sum(binom.pmf([k for k, i in enumerate(intervals) if p in i], trials, p))
        for p in np.linspace(0, 1, 201)
    )


@pytest.mark.parametrize("trials, alpha", [(1, 0.05), (10, 0.05), (57, 0.01), (200, 1e-6)])
def test_coverage_holds_for_every_rate(trials, alpha):
    assert worst_coverage(lambda k: clopper_pearson(k, trials, alpha), trials) >= 1 - alpha - 1e-12


def test_the_normal_approximation_would_fail_that_test():
    def wald(k):
        radius = 1.96 * (k / 57 * (1 - k / 57) / 57) ** 0.5
        return Interval(k / 57, k / 57 - radius, k / 57 + radius)

    assert worst_coverage(wald, 57) < 0.9


@pytest.mark.parametrize("k", [0, 1, 17, 40])
def test_the_ends_agree_with_scipys_exact_interval(k):
    ours, theirs = clopper_pearson(k, 40, 0.01), binomtest(k, 40).proportion_ci(0.99)
    assert (ours.low, ours.high) == pytest.approx(tuple(theirs), abs=1e-9)


@pytest.mark.parametrize("first, second", [(0, 0), (0.02, 0.02), (0.3, 0.1), (0.5, 0.5), (0.9, 0)])
def test_paired_coverage_holds(first, second):
    cells = [(a, b, 20 - a - b) for a, b in itertools.product(range(21), repeat=2) if a + b <= 20]
    covered = [c for c in cells if first - second in paired_difference(*c[:2], 20, 0.05)]
    assert multinomial.pmf(covered, 20, [first, second, 1 - first - second]).sum() >= 0.95


def test_pairing_is_tighter_than_two_separate_rates():
    separate = clopper_pearson(50, 100, 0.005) - clopper_pearson(50, 100, 0.005)
    assert paired_difference(0, 0, 100, 0.01).high < separate.high / 4


def test_the_absolute_value_of_an_interval():
    assert abs(Interval(-0.1, -0.3, 0.2)) == Interval(0.1, 0, 0.3)
    assert abs(Interval(-0.2, -0.3, -0.1)) == Interval(0.2, 0.1, 0.3)
