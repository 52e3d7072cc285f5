"""What special soundness promises: the knowledge error, and the cost of forging by grinding."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from games.protocols.challenges import Round

SECURITY_BITS = 128
MAX_REPETITIONS = 10_000


def luck(rounds: Sequence[Round]) -> list[Fraction]:
    """In each round, a prover without a witness may be ready for k − 1 of the challenges."""
    return [Fraction(each.k - 1, each.size) for each in rounds]


def knowledge_error(chances: Sequence[Fraction]) -> Fraction:
    """It needs luck in any one round.

    >>> knowledge_error([Fraction(1, 4), Fraction(1, 2)])
    Fraction(5, 8)
    """
    return 1 - math.prod((1 - chance for chance in chances), start=Fraction(1))


def grinding_bits(chances: Sequence[Fraction], repetitions: int) -> float:
    """log₂ of the hashes that forge a Fiat–Shamir proof of that many parallel runs.

    This is the attack of Kales and Zaverucha. The forger hashes again and again until the first
    challenges are lucky in some of the runs, keeps them, and goes on to the next round with the
    rest. The costs of the rounds add up, where those of an interactive cheat would multiply.
    """
    cost = np.full(repetitions + 1, np.inf)  # The natural log, for each number of runs left.
    cost[0] = -np.inf
    log_factorial = np.cumsum(np.log(np.maximum(np.arange(repetitions + 1), 1)))
    useful = [chance for chance in chances if chance]
    for i, chance in reversed(list(enumerate(useful))):
        lucky, unlucky, later = _log(chance), _log(1 - chance), cost.copy()
        if i == len(useful) - 1:
            cost[1:] = -lucky * np.arange(1, repetitions + 1)
            continue
        for left in range(1, repetitions + 1) if i else [repetitions]:
            wins = np.arange(left + 1)
            exactly = log_factorial[left] - log_factorial[wins] - log_factorial[left - wins]
            exactly += wins * lucky + (left - wins) * unlucky
            at_least = np.logaddexp.accumulate(exactly[::-1])[::-1]
            cost[left] = np.logaddexp(-at_least, later[left - wins]).min()
    return float(cost[repetitions] / math.log(2))


def repetitions_needed(chances: Sequence[Fraction]) -> int | None:
    """The fewest at which grinding costs 2¹²⁸."""
    low, high = 0, 1
    while grinding_bits(chances, high) < SECURITY_BITS - 1e-9:
        if high > MAX_REPETITIONS:
            return None
        low, high = high, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        if grinding_bits(chances, middle) < SECURITY_BITS - 1e-9:
            low = middle
        else:
            high = middle
    return high


def describe_error(rounds: Sequence[Round]) -> tuple[str, dict[str, Any]]:
    error = knowledge_error(luck(rounds))
    spelled = str(error) if error.denominator < 10**4 else f"2^{_log(error) / math.log(2):.1f}"
    return f"The knowledge error is then {spelled}.", {"knowledge_error": float(error)}


def describe_grinding(rounds: Sequence[Round], stated: int | None) -> tuple[str, dict[str, Any]]:
    chances = luck(rounds)
    if not any(chances):
        return "", {}
    bits = -_log(knowledge_error(chances)) / math.log(2)
    enough = math.ceil(SECURITY_BITS / bits - 1e-9) if bits * MAX_REPETITIONS > SECURITY_BITS else 0
    if not (count := stated or enough):
        return f"Forging costs under 2^{SECURITY_BITS} even with {MAX_REPETITIONS} repetitions.", {}
    cost, needed = grinding_bits(chances, count), repetitions_needed(chances)
    words = f"With {count} repetition{'s' * (count > 1)}, forging takes 2^{cost:.1f} hashes"
    if len(rounds) > 1:
        words += f" by grinding a round at a time, against 2^{count * bits:.1f} tries in person"
    if needed and needed != count:
        words += f"; 2^{SECURITY_BITS} takes {needed}"
    return words + ".", {"repetitions": count, "grinding_bits": cost, "repetitions_needed": needed}


def _log(chance: Fraction) -> float:
    return math.log(chance.numerator) - math.log(chance.denominator)
