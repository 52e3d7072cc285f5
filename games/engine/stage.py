"""The plays that a proof compares, and the pairs of them that it claims to look alike."""

from __future__ import annotations

from collections.abc import Iterator, Set

import attrs

from games.engine.coins import Coins, divided
from games.engine.game import Game
from games.engine.parameters import Parameters
from games.engine.play import Adversary, Play, Table
from games.engine.proof import Hop
from schemes.tape import Tape

LAST = "last"


@attrs.frozen
class Side:
    """A game with its bit. If it is a reduction, its challenger is `problem` with its own bit."""

    game: type[Game]
    b: int
    problem: type[Game] | None = None
    problems_b: int = 0
    coupled: type[Game] | None = None

    def on_shared_coins(
        self,
        adversary: Adversary,
        parameters: Parameters,
        tape: Tape,
        must_give: Set[str] = frozenset(),
    ) -> Play:
        if self.problem is None:
            table = Table(self.coupled or self.game, Coins(tape, self.b), parameters)
        else:
            ours, theirs = divided(tape, self.b, self.problems_b)
            if self.coupled and self.coupled.coins is not self.problem.coins:
                # It picks its own out of the reduction's coins, and answers for their independence.
                ours, theirs = Coins(tape, self.b), Coins(tape, self.problems_b)
            challenger = Table(self.coupled or self.problem, theirs, parameters, record=False)
            table = Table(self.game, ours, parameters, challenger=challenger)
        return table.play(adversary, must_give)

    def as_defined(
        self,
        adversary: Adversary,
        parameters: Parameters,
        tape: Tape,
        problems_tape: Tape,
        adversarys_tape: Tape | None = None,
    ) -> Play:
        """With no coupling to trust."""
        challenger = None
        if self.problem:
            theirs = Coins(problems_tape, self.problems_b)
            challenger = Table(self.problem, theirs, parameters, record=False)
        ours = Coins(tape, self.b, adversary=adversarys_tape)
        return Table(self.game, ours, parameters, challenger=challenger).play(adversary)


@attrs.frozen
class Pair:
    """Two sides whose views have one distribution, or are identical `until` an event."""

    check: str
    first: Side
    second: Side
    until: str | None = None
    simulated: str | None = None
    """The game that a reduction must give."""

    @property
    def event(self) -> str:
        """What a tally calls a trial in which the views differ."""
        return f"mismatch/{self.check}/{self.context(True)}"

    def context(self, with_b: bool) -> str:
        game = f"{self.simulated}, " if self.simulated else ""
        return f"{game}b={self.first.b}, " if with_b and self.check != LAST else game

    def differ(self, first: Play, second: Play) -> bool:
        excused = self.until in first.events or self.until in second.events
        return not excused and first.view != second.view


def pairs_of(hop: Hop) -> Iterator[Pair]:
    for b in (0, 1):
        if hop.assumes is None:
            before = Side(hop.before, b, coupled=hop.coupled)
            yield Pair(hop.name, before, Side(hop.after, b), hop.until)
        elif hop.reduction and isinstance(hop.assumes, type):
            games = list(zip(hop.names, (hop.before, hop.after), strict=True))
            for side, (name, game) in enumerate(reversed(games) if hop.backwards else games):
                reduction = Side(hop.reduction, b, hop.assumes, side, hop.coupled)
                yield Pair(hop.name, Side(game, b), reduction, simulated=name)


def both_bits_of(game: type[Game]) -> Pair:
    return Pair(LAST, Side(game, 0), Side(game, 1))
