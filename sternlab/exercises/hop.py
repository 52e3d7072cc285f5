"""Notebook 5: a subclass of G7 that leads on to G9. Both of its hops are checked view by view."""

from collections.abc import Iterator
from typing import Any

from adversaries.anonymity import explorer, grinder
from games.engine.referee import View
from games.engine.views import first_difference
from games.group import cca
from games.group.anonymity import CcaGame, anonymity
from games.group.problems import dmce_instance
from games.group.setting import Setting, Variant
from schemes.errors import RuleViolation
from schemes.group import KeyPair
from schemes.header import Setup
from schemes.params import Params
from schemes.tape import Tape
from sternlab.exercises.checks import Check, Wrong, expect

TRIALS = 4
SETTING = Setting("cca", Params.named("toy").replace(rounds=2))
"""So few rounds that the grinder brings about F₈, which shows which key Open uses."""


def follows_G7(game: Any, tape: Tape) -> str:
    """G7 and your game give the same view until F₈."""
    is_game = isinstance(game, type) and issubclass(game, cca.G7)
    expect(is_game, "Write the game as a subclass of cca.G7, and pass the class.")
    for ours, theirs in zip(
        _views(_honest, tape, game), _views(_honest, tape, cca.G7), strict=True
    ):
        _expect_same(ours, theirs, "No mismatched signature was opened, yet G7's view")
    return f"The views were identical in {2 * TRIALS} plays without F₈."


def leads_to_G9(game: Any, tape: Tape) -> str:
    """D₁, handed the second key without its secret, plays your game or else G9."""
    for real, target, name in [(True, game, "your game"), (False, cca.G9, "G9")]:
        expected = list(_views(_forging, tape, target))
        try:
            played = list(_views(_forging, tape, _handed_key_2(real), game))
        except RuleViolation:
            raise Wrong("D₁ cannot answer Open: your game still uses the second secret.") from None
        for ours, theirs in zip(played, expected, strict=True):
            kind = "Goppa" if real else "random"
            _expect_same(ours, theirs, f"D₁ got a {kind} key, yet the view in {name}")
    return f"The views were identical on both sides, in {2 * TRIALS} plays each."


def _handed_key_2(real: bool) -> Variant:
    class D1(cca.G7):
        def encryption_key(self, i: int, setup: Setup, tape: Tape) -> KeyPair:
            if i == 2:
                return dmce_instance(setup, real, tape), None
            return super().encryption_key(i, setup, tape)

    return D1


def _honest(game: CcaGame) -> int:
    for j in range(game.gpk.members):
        signature = game.scheme.sign(game.gpk, game.gsk[j], b"mine", game.tape)
        game.open(b"mine", signature)
        game.open(b"not mine", signature)
    return explorer(game)


def _forging(game: CcaGame) -> int:
    _honest(game)
    return grinder(game)


def _views(adversary: Any, tape: Tape, *variants: Variant) -> Iterator[View]:
    for trial in range(TRIALS):
        for b in (0, 1):
            coins = tape.child(trial, b)
            yield anonymity(adversary, SETTING, b, coins, with_opening=True, variants=variants)[1]


def _expect_same(first: View, second: View, whose: str) -> None:
    if difference := first_difference(first, second):
        raise Wrong(f"{whose} differs at {difference[0]}: {difference[1]}.")


CHECKS: list[Check] = [follows_G7, leads_to_G9]
