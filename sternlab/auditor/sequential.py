"""A test that stops as soon as it is decided."""

from collections.abc import Callable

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
    stakes, won = [1 / len(RATES)] * len(RATES), 0
    for trial in range(MOST_TRIALS):
        win = wins(trial)
        won += win
        odds = RATES if win else [1 - rate for rate in RATES]
        stakes = [2 * stake * rate for stake, rate in zip(stakes, odds, strict=True)]
        if sum(stakes) >= 1 / alpha:
            return f"{won} of {trial + 1}"
        if sum(stakes) < HOPELESS:
            break
    return None
