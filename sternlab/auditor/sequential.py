"""A test that stops as soon as it is decided."""

from collections.abc import Callable
from statistics import fmean

RATES = (0.65, 0.8, 0.95, 1.0)
MOST_TRIALS = 400
HOPELESS = 0.02


def beats_a_coin(wins: Callable[[int], bool], alpha: float) -> str | None:
    """The score, such as "22 of 22", if trials 0, 1, … are won more often than a coin would.

    We bet on a win in each trial, with equal stakes on each of `RATES`. Against a coin the bets
    are fair, so by Ville's inequality they ever grow by 1/alpha with probability at most alpha.

    >>> beats_a_coin(lambda trial: True, 1e-6), beats_a_coin(lambda trial: trial % 2 == 0, 1e-6)
    ('22 of 22', None)
    """
    won = 0
    for trials in range(1, MOST_TRIALS + 1):
        won += wins(trials - 1)
        if capital(won, trials) >= 1 / alpha:
            return f"{won} of {trials}"
        if capital(won, trials) < HOPELESS:
            break
    return None


def capital(won: int, trials: int) -> float:
    """What the bets have made of 1."""
    return fmean((2 * rate) ** won * (2 - 2 * rate) ** (trials - won) for rate in RATES)
