"""The win rates that theory predicts, from the setting and the work budget."""

import math

import numpy as np

from adversaries import isd
from games.group import flaws
from games.group.setting import Setting


def blind(setting: Setting, budget: int) -> float:
    return 0.5


def never(setting: Setting, budget: int) -> float:
    return 0.0


def always(setting: Setting, budget: int) -> float:
    return 1.0


def decoding_a_ciphertext(p: int, setting: Setting, budget: int) -> float:
    n, k, t = setting.params.n, setting.params.k, setting.params.t
    checks = n - k + setting.params.index_bits(setting.members)
    return (1 + isd.success_rate(n, checks, t, p=p, budget=budget)) / 2


def decoding_a_key(p: int, setting: Setting, budget: int) -> float:
    m, r, omega = setting.params.m, setting.params.r, setting.params.omega
    return isd.success_rate(m, r, omega, p=p, budget=budget)


def grinding(setting: Setting, budget: int) -> float:
    """1 − (1 − (2/3)^κ)^Q, with 3/4 for 2/3 if the challenges are biased."""
    per_round = 3 / 4 if setting.flaw is flaws.BiasedChallenge else 2 / 3
    return -math.expm1(budget * math.log1p(-(per_round**setting.params.rounds)))


def colliding(setting: Setting, budget: int) -> float:
    """A round passes if two lists of Q commitments meet, or else if its challenge is not 2."""
    values = 2.0 ** setting.build().com(setting.params).bits
    sizes = np.arange(budget + 1)
    distinct = (sizes == 0) * 1.0  # The distribution of the first list's size, without repeats.
    for _ in range(budget):
        repeats = distinct * sizes / values
        distinct = repeats + np.roll(distinct - repeats, 1)
    disjoint = float(distinct @ np.clip(1 - sizes / values, 0, 1) ** budget)
    return (1 - disjoint / 3) ** setting.params.rounds


def finding_challenge_2(setting: Setting, budget: int) -> float:
    return 1 - (2 / 3) ** setting.params.rounds / 2


def guessing_a_seed(setting: Setting, budget: int) -> float:
    """With a salt, the guesses aim at the first round with challenge 2. Without, at all of them."""
    bits, rounds = setting.params.seed_bits, setting.params.rounds
    tried = min(1, budget / 2 ** (min(bits, flaws.SHORT_SEED_BITS) if setting.flaw else bits))
    if setting.flaw is flaws.UnsaltedSeeds:
        return 1 - (1 - tried / 3) ** rounds / 2
    return (1 + tried * (1 - (2 / 3) ** rounds)) / 2


def pairing_challenges(setting: Setting, budget: int) -> float:
    """Some round has challenge 1 in exactly one of two signatures."""
    return 1 - (5 / 9) ** setting.params.rounds


def hitting_the_weight(setting: Setting, budget: int) -> float:
    return math.comb(setting.params.m, setting.params.omega) / 2**setting.params.m
