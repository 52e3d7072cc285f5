"""Chi-squared tests, each beside a biased control that it must reject at the same sample size.

A uniform source fails one with probability 10⁻⁶. Every control has a noncentrality above 300
(above 1400 where there are more than 120 cells), so it escapes with less than that.
"""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from scipy.stats import chi2, chisquare

from schemes import Params, Tape, cpa, sampling, stern
from schemes.hashing import message_digest, sha256
from schemes.keys import member_secrets
from tests.schemes.groups import group

ALPHA = 1e-6


def uniform(samples, cells):
    counts = list(Counter(samples).values())
    assert len(counts) <= cells and sum(counts) >= 20 * cells
    return chisquare(counts + [0] * (cells - len(counts))).pvalue > ALPHA


def rows(array):
    return map(bytes, np.asarray(array))


def digests(count):
    return (sha256(b"%d" % i) for i in range(count))


def test_challenges_are_uniform_even_to_one_part_in_256():
    challenges = np.concatenate([cpa.SCHEME.challenges(d, 1024) for d in digests(12_000)])
    bytes_modulo_3 = Tape(1).table(1, len(challenges))[0] % 3
    assert chisquare(np.bincount(challenges, minlength=4)[1:]).pvalue > ALPHA
    assert chisquare(np.bincount(bytes_modulo_3)).pvalue < ALPHA


def test_the_challenges_of_one_signature_are_independent():
    challenges = np.array([cpa.SCHEME.challenges(d, 219) for d in digests(4000)])
    assert uniform(rows(challenges[:, [0, 1, 109, 218]]), 81)
    assert not uniform(rows(challenges[:, [0, 1, 109, 0]]), 81)


def test_interactive_challenges_are_uniform():
    assert uniform(stern.random_challenges(6000, Tape(2)).tolist(), 3)
    assert not uniform((Tape(2).table(1, 6000)[0] % 4 % 3).tolist(), 3)


def test_integers_below_a_bound_are_uniform():
    tape = Tape(3)
    assert uniform((tape.below(100) for _ in range(12_000)), 100)
    assert not uniform((tape.read(1)[0] % 100 for _ in range(12_000)), 100)


def test_every_permutation_is_equally_likely():
    count, tape = 24_000, Tape(4)
    coins = tape.table(count, sampling.permutation_bytes(4))
    assert uniform(rows(sampling.permutations(coins, 4)), 24)

    def swap_with_any_place(places):
        order = [0, 1, 2, 3]
        for i, j in enumerate(places):
            order[i], order[j] = order[j], order[i]
        return tuple(order)

    assert not uniform(map(swap_with_any_place, (tape.table(count, 4) % 4).tolist()), 24)


@pytest.mark.parametrize("place", [0, 1377, 2755])
def test_a_long_permutation_sends_a_place_anywhere(place):
    coins = Tape(5).table(2000, sampling.permutation_bytes(2756))
    images = sampling.permutations(coins, 2756)[:, place]
    assert uniform((images // 53).tolist(), 52) and uniform((images % 53).tolist(), 53)
    assert not uniform((images % 2048 // 53).tolist(), 52)


@pytest.mark.parametrize(("length", "weight"), [(7, 1), (7, 3), (7, 6), (10, 3)])
def test_every_fixed_weight_vector_is_equally_likely(length, weight):
    count, cells, tape = 24_000, math.comb(length, weight), Tape(6)
    coins = tape.table(count, sampling.fixed_weight_bytes(weight))
    vectors = sampling.fixed_weight(coins, length, weight)
    assert (vectors.weight == weight).all() and uniform(rows(vectors), cells)
    # The control sorts by keys so short that ties, which favour early places, are common.
    keys = tape.table(count, length) % 4
    favoured = np.sort(np.argsort(keys, axis=1, kind="stable")[:, :weight])
    assert not uniform(rows(favoured), cells)


def test_member_keys_use_every_position_equally():
    p, count = Params.named("paper80"), 2000
    keys = np.asarray(member_secrets(p, bytes(32), range(count)))

    def p_value(ones):
        share = p.omega / p.m
        # The weight is fixed, so the counts are those of sampling without replacement.
        variance = count * share * (1 - share) * p.m / (p.m - 1)
        return chi2.sf(((ones - count * share) ** 2).sum() / variance, p.m - 1)

    ones = keys.sum(axis=0, dtype=int)
    assert p_value(ones) > ALPHA
    ones[-16:] = 0
    assert p_value(ones) < ALPHA


def test_what_signatures_show_of_the_witness_is_uniform():
    """One signer's b₁, π(s) and masked x, as a verifier sees them. The controls are unmasked."""
    scheme, params = cpa.SCHEME, Params.named("toy").replace(m=6, r=3, omega=2, rounds=1024)
    gpk, _, gsk = group("cpa", 4, params)
    shown, masked = [], []
    for seed in range(12):
        ciphertexts, proof = scheme.decode(gpk, scheme.sign(gpk, gsk[2], b"", Tape(seed)))
        statement = scheme.statement(gpk, message_digest(b""), ciphertexts)
        responses = scheme.transcript(statement, proof).responses
        shown += zip(rows(responses[1].w["x"]), rows(responses[1].w["s"]), strict=True)
        masked += zip(rows(responses[2].z["x"]), rows(responses[2].phi[1]), strict=True)
    assert uniform(shown, 4 * 15) and uniform(masked, 16 * 4)
    unpadded = itertools.repeat(bytes([0, 0, 1, 0]))
    assert not uniform(zip(unpadded, (s for _, s in shown), strict=False), 4 * 15)
    assert not uniform(zip(unpadded, (b for _, b in masked), strict=False), 16 * 4)
