"""Notebooks 4 and 5: `adversary(game)` breaks the anonymity of a scheme with a flaw."""

from functools import partial
from typing import Any

from adversaries import anonymity
from games.engine.experiment import Experiment
from games.engine.game import Game
from games.engine.running.runner import Runner
from games.engine.win_rate import run_game
from games.group.anonymity import CcaAnonymity, CpaAnonymity
from games.group.flaws import TextbookMcEliece
from games.group.setting import Setting, Variant
from schemes.errors import RuleViolation
from schemes.tape import Tape
from sternlab.exercises.checks import Check, expect, not_calling
from sternlab.exercises.flaws import RemembersProofs, ShortPadding

TRIALS = 30
"""A coin wins them all with probability 2⁻³⁰."""


def checks_against(game: type[CpaAnonymity], flaw: Variant) -> list[Check]:
    flawed, real = (Setting(game.scheme, "paper80", flaw=f, fresh_keys=False) for f in (flaw, None))

    def breaks_the_flaw(adversary: Any, tape: Tape) -> str:
        """It always wins against the flawed scheme, at a size where decoding is out of reach."""
        wins = _wins(game, flawed, TRIALS, adversary, tape)
        hint = " It is always wrong: swap its two answers." * (wins == 0)
        expect(wins == TRIALS, f"It won {wins} of {TRIALS} games.{hint}")
        return f"It won all {TRIALS} games."

    def needs_the_flaw(adversary: Any, tape: Tape) -> str:
        """It owes that to the flaw, so it does not always win against the real scheme."""
        try:
            wins = _wins(game, real, TRIALS, adversary, tape)
        except RuleViolation:  # Nobody asked it to cope with another scheme.
            return "It gave no guess there."
        expect(wins < TRIALS, f"It won all {TRIALS} there too: does it look outside `game`?")
        return f"It won {wins} of {TRIALS} there."

    own_work = not_calling(partial(_wins, game, flawed, 1), anonymity)
    return [breaks_the_flaw, needs_the_flaw, own_work]


def _wins(game: type[Game], setting: Setting, trials: int, adversary: Any, tape: Tape) -> int:
    seed = tape.below(1 << 48)
    run = Experiment(adversary, setting, trials=trials, seed=seed, runner=Runner(workers=1))
    result = run_game(game, run)
    if result.partial:
        raise KeyboardInterrupt
    return result.wins


NO_PADDING = checks_against(CpaAnonymity, TextbookMcEliece)
SHORT_PADDING = checks_against(CpaAnonymity, ShortPadding)
REMEMBERED_PROOFS = checks_against(CcaAnonymity, RemembersProofs)
