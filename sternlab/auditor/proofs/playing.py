"""Plays scripts on the two sides of a claim."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

from games.engine.game import is_search
from games.engine.parameters import Parameters
from games.engine.play import Play
from games.engine.stage import Pair, Side
from schemes.errors import GameError, RuleViolation
from schemes.tape import Tape
from simulators.statistics.enumeration import NotEnumerable, outcomes
from simulators.statistics.samples import Comparison, compare_samples
from sternlab.auditor.probe import plain
from sternlab.auditor.proofs.scripts import NO_OUTPUT, Call, Player, Script

Value = TypeVar("Value")

FEW_COINS = 1 << 11
"""Up to so many outcomes, all are counted."""
REPLAYS = 32


class Illegal(Exception):
    """The call broke a rule, or the game's own code cannot take it."""

    def __init__(self, call: Call, error: RuleViolation | GameError) -> None:
        self.call, self.error = call, error


class Stage:
    """It counts what it spends: the calls, and a few more for each game that is set up."""

    def __init__(self, parameters: Parameters, moduli: list[int]) -> None:
        self._parameters, self._moduli = parameters, moduli
        self.spent = 0
        self.example: list[str] = []
        """A view that shows what the last samples differed in."""

    def play(self, side: Side, script: Script, tape: Tape, *, shared: bool = True) -> Play:
        player = Player(script, is_search(side.game))
        self.spent += len(script) + 2
        try:
            if shared:
                return side.on_shared_coins(player, self._parameters, tape)
            return side.as_defined(player, self._parameters, tape, tape.child("own", "X"))
        except (RuleViolation, GameError) as error:
            if player.reached is None:
                raise
            raise Illegal(player.reached, error) from None

    def distance(self, pair: Pair, script: Script) -> Fraction | None:
        """The exact statistical distance of the two views, if their coins are few."""
        try:
            first, second = (self._distribution(side, script) for side in (pair.first, pair.second))
        except NotEnumerable:
            return None
        views = first.keys() | second.keys()
        never = Fraction()
        return sum((abs(first.get(v, never) - second.get(v, never)) for v in views), never) / 2

    def replays(self, pair: Pair, script: Script) -> bool:
        """Whether counting gives the same each time, as it does not with coins besides the tape."""
        for side in (pair.first, pair.second):
            limit = self.spent + FEW_COINS * (len(script) + 2)
            counted = self._distribution(side, script)
            for _ in range(REPLAYS):
                if self._distribution(side, script) != counted:
                    return False
                if self.spent > limit:
                    break
        return True

    def _distribution(self, side: Side, script: Script) -> dict[object, Fraction]:
        def view(tape: Tape) -> object:
            return tuple(self.play(side, script, tape, shared=False).view)

        weights: dict[object, Fraction] = {}
        for (seen, odds), count in Counter(outcomes(view, FEW_COINS)).items():
            weights[seen] = weights.get(seen, 0) + Fraction(count, odds)
        return weights

    def sampled(
        self, pair: Pair, script: Script, count: int, alpha: float, tape: Tape
    ) -> Comparison:
        """The plainest questions come first, so that a difference is put in plain words."""
        plays = [
            [self.play(side, script, coins.child(n), shared=False) for n in range(count)]
            for side, coins in ((pair.first, tape.fork()), (pair.second, tape.fork()))
        ]
        for read in (_outline, _messages):
            first, second = ([read(play) for play in side] for side in plays)
            compared = compare_samples(first, second, alpha / 2, moduli=self._moduli)
            if compared.distinguished:
                break
        side, place = compared.example or (0, 0)
        shown = list(_messages(plays[side][place]).items())
        self.example = [f"{name}: {plain(value)}" for name, value in shown[-8:]]
        return compared


def _outline(play: Play) -> dict[str, object]:
    return {"the number of aborts": int(play.aborted not in (None, NO_OUTPUT))}


def _messages(play: Play) -> dict[str, object]:
    return {f"message {i} ({name})": value for i, (name, value) in enumerate(play.view, 1)}


def legally(test: Callable[[Script], Value], script: Script) -> tuple[Script, Value | None]:
    """The script without the calls that turn out to break a rule, and the test's answer on it."""
    for _ in range(8):
        try:
            return script, test(script)
        except Illegal as illegal:
            script = script.without(illegal.call)
    return script, None


def if_legal(test: Callable[[Script], Value]) -> Callable[[Script], Value | None]:
    def careful(script: Script) -> Value | None:
        try:
            return test(script)
        except Illegal:
            return None

    return careful
