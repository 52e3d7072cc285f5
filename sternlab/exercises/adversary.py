"""Notebook 4: `adversary(game)` breaks CPA-anonymity when the encryption has no random u."""

from typing import Any

import attrs

from games.engine.experiment import Experiment
from games.engine.running.runner import Runner
from games.engine.win_rate import run_game
from games.group.anonymity import CpaAnonymity
from games.group.flaws import TextbookMcEliece
from games.group.setting import Setting
from schemes.errors import RuleViolation
from schemes.tape import Tape
from sternlab.exercises.checks import Check, expect

TRIALS = 30
"""A coin wins them all with probability 2⁻³⁰."""


def breaks_the_flaw(adversary: Any, tape: Tape) -> str:
    """It always wins against the flawed scheme, at a size where decoding is out of reach."""
    wins = _wins(adversary, Setting("cpa", "paper80", flaw=TextbookMcEliece), tape)
    hint = " It is always wrong: swap its two answers." * (wins == 0)
    expect(wins == TRIALS, f"It won {wins} of {TRIALS} games.{hint}")
    return f"It won all {TRIALS} games."


def needs_the_flaw(adversary: Any, tape: Tape) -> str:
    """It owes that to the flaw, so it does not always win against the real scheme."""
    try:
        wins = _wins(adversary, Setting("cpa", "paper80"), tape)
    except RuleViolation:  # Nobody asked it to cope with another scheme.
        return "It gave no guess there."
    expect(wins < TRIALS, f"It won all {TRIALS} there too: does it look outside `game`?")
    return f"It won {wins} of {TRIALS} there."


def _wins(adversary: Any, setting: Setting, tape: Tape) -> int:
    run = Experiment(
        adversary,
        attrs.evolve(setting, fresh_keys=False),
        trials=TRIALS,
        seed=tape.below(1 << 48),
        runner=Runner(workers=1),
    )
    result = run_game(CpaAnonymity, run)
    if result.partial:
        raise KeyboardInterrupt
    return result.wins


CHECKS: list[Check] = [breaks_the_flaw, needs_the_flaw]
