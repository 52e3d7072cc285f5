"""Notebook 5: a subclass of G7 that leads on to G9. Both of its hops are checked view by view."""

from collections.abc import Iterator
from typing import Any

from adversaries.anonymity import explorer, grinder
from games.engine.stage import Side, pairs_of
from games.engine.views import View, first_difference
from games.group import cca
from games.group.anonymity import CcaGame
from games.group.distinguishers import by_dmce
from games.group.setting import Setting
from schemes.errors import GameError
from schemes.params import Params
from schemes.tape import Tape
from sternlab.exercises.checks import Check, Wrong, expect, not_calling

TRIALS = 4
SETTING = Setting("cca", Params.named("toy").replace(rounds=2))
"""So few rounds that the grinder brings about F₈, which shows which key Open uses."""


def follows_G7(game: Any, tape: Tape) -> str:
    """G7 and your game give the same view until F₈."""
    is_game = isinstance(game, type) and issubclass(game, cca.G7)
    expect(is_game, "Write the game as a subclass of cca.G7, and pass the class.")
    for b in (0, 1):
        yours, earlier = (_views(_honest, tape, Side(one, b)) for one in (game, cca.G7))
        for ours, theirs in zip(yours, earlier, strict=True):
            _expect_same(ours, theirs, "No mismatched signature was opened, yet G7's view")
    return f"The views were identical in {2 * TRIALS} plays without F₈."


def leads_to_G9(game: Any, tape: Tape) -> str:
    """D₁, handed the second key without its secret, plays your game or else G9."""
    for pair in pairs_of(by_dmce(game, cca.G9, key=2)):
        expected = list(_views(_forging, tape, pair.first))
        try:
            played = list(_views(_forging, tape, pair.second))
        except GameError:
            raise Wrong("D₁ cannot answer Open: your game still uses the second secret.") from None
        kind, name = [("Goppa", "your game"), ("random", "G9")][pair.second.problems_b]
        for ours, theirs in zip(played, expected, strict=True):
            _expect_same(ours, theirs, f"D₁ got a {kind} key, yet the view in {name}")
    return f"The views were identical on both sides, in {2 * TRIALS} plays each."


def _open_own_signatures(game: CcaGame) -> None:
    for j in range(game.gpk.members):
        signature = game.scheme.sign(game.gpk, game.gsk[j], b"mine", game.tape)
        game.open(b"mine", signature)
        game.open(b"not mine", signature)


def _honest(game: CcaGame) -> int:
    _open_own_signatures(game)
    return explorer(game)


def _forging(game: CcaGame) -> int:
    _open_own_signatures(game)
    return grinder(game)


def _views(adversary: Any, tape: Tape, side: Side) -> Iterator[View]:
    for trial in range(TRIALS):
        yield side.on_shared_coins(adversary, SETTING, tape.child(trial, side.b)).view


def _expect_same(first: View, second: View, whose: str) -> None:
    if difference := first_difference(first, second):
        raise Wrong(f"{whose} differs at {difference}.")


def _play_once(game: Any, tape: Tape) -> View:
    return next(_views(_forging, tape, Side(game, 0)))


CHECKS: list[Check] = [follows_G7, leads_to_G9, not_calling(_play_once, cca.G8.identify)]
