"""A proof is a chain of hops, each from one game to the next."""

from __future__ import annotations

import inspect
import numbers
from collections import Counter
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import attrs

from games.engine.game import Game, is_game, is_search
from schemes.errors import BadInput, GameError, calling_line


@attrs.frozen
class Hop:
    """A claim about two games, of one of three kinds.

    `Hop(A, B)`: the adversary's views have one distribution.

    `Hop(A, B, until=name, bound=p)`: the games are identical until that event, whose probability
    is at most p, a number or a function of the game as it ends.

    `Hop(A, B, assumes=X, reduction=R)`: R plays A if its challenger X has b = 0, and B if b = 1,
    or the other way round if `backwards`. Without R the gap is only measured, and X may be a name.

    `reason` says in words what the hop rests on. `coupled` is a subclass of A, or of X, that draws
    the same distribution from coins that line up with the other side's. That is taken on trust,
    and so is that X, if it overrides `coins` to that end, reads none that R reads.
    """

    before: type[Game]
    after: type[Game]
    until: str | None = attrs.field(default=None, kw_only=True)
    bound: float | Callable[[Any], float] | None = attrs.field(default=None, kw_only=True)
    assumes: type[Game] | str | None = attrs.field(default=None, kw_only=True)
    reduction: type[Game] | None = attrs.field(default=None, kw_only=True)
    backwards: bool = attrs.field(default=False, kw_only=True)
    reason: str | None = attrs.field(default=None, kw_only=True)
    coupled: type[Game] | None = attrs.field(default=None, kw_only=True)
    _names: tuple[str, str] | None = attrs.field(default=None, kw_only=True, eq=False, repr=False)
    _line: str = attrs.field(factory=calling_line, kw_only=True, eq=False, repr=False)

    @property
    def names(self) -> tuple[str, str]:
        return self._names or (_name(self.before), _name(self.after))

    @property
    def name(self) -> str:
        return "→".join(self.names)

    @property
    def assumption(self) -> str | None:
        return None if self.assumes is None else _name(self.assumes)

    @property
    def rests_on_nothing(self) -> bool:
        return self.until is None and self.assumes is None

    @property
    def rests_on(self) -> str:
        if self.rests_on_nothing:
            return f"nothing ({self.reason or 'same view'})"
        return self.reason or self.assumption or f"{self.until} being rare"

    @property
    def justification(self) -> str:
        return " ".join((vars(self.after).get("__doc__") or "").split())

    def to_json(self) -> dict[str, str]:
        return {"from": self.names[0], "to": self.names[1], "rests_on": self.rests_on}

    def fault(self, what: str) -> GameError:
        return GameError(f"the hop {self.name} {what}{self._line}")

    def check(self) -> None:
        """Raises if the hop is malformed."""
        games = [self.before, self.after, *filter(None, [self.reduction])]
        for game in (*games, *filter(None, [self.coupled])):
            if not is_game(game):
                raise self.fault(f"takes subclasses of Game, and {_name(game)} is none")
        if len(set(map(is_search, games))) > 1:
            raise self.fault("mixes games that have a method wins with games that do not")
        if self.until is not None and self.assumes is not None:
            raise self.fault("has both until and assumes: make it two hops")
        if not isinstance(self.until, str | None):
            raise self.fault("takes the name of an event as until")
        if self.bound is not None and self.until is None:
            raise self.fault("has a bound, but no event to bound: add until")
        if self.bound is not None and not callable(self.bound):
            self.bound_in(None)
        if not (isinstance(self.assumes, str | None) or is_game(self.assumes)):
            raise self.fault("takes a game or a name as assumes")
        if self.reduction and not (isinstance(self.assumes, type) and not is_search(self.assumes)):
            raise self.fault("has a reduction, so it must assume a game with a hidden bit")
        original = self.assumes if self.reduction else self.before
        if self.coupled and not (isinstance(original, type) and issubclass(self.coupled, original)):
            raise self.fault(f"takes a subclass of {_name(original)} as coupled")

    def bound_in(self, game: Game | None) -> float:
        try:
            bound: Any = self.bound(game) if callable(self.bound) else self.bound
        except Exception as error:
            raise GameError.because_of(error, f"the bound of the hop {self.name} crashed") from None
        if not (isinstance(bound, numbers.Real) and float(bound) >= 0):
            raise self.fault(f"has the bound {bound!r:.30}, which is no probability")
        return float(bound)


@attrs.frozen(init=False, repr=False)
class Proof:
    """Hops that join. With `hides_b` it also claims that the last game's view does not depend on b.

    A malformed proof is refused when it is used, so that one file can hold others beside it.
    """

    hops: tuple[Hop, ...]
    hides_b: bool
    _line: str = attrs.field(eq=False)

    def __init__(self, *hops: Hop, hides_b: bool = False) -> None:
        if all(isinstance(hop, Hop) and is_game(hop.before) and is_game(hop.after) for hop in hops):
            hops = _with_distinct_names(hops)
        self.__attrs_init__(hops, hides_b, calling_line())

    @property
    def games(self) -> dict[str, type[Game]]:
        return games_of(self.hops)

    def check(self) -> None:
        """Raises if the proof is malformed."""
        if not self.hops or not all(isinstance(hop, Hop) for hop in self.hops):
            raise GameError(f"a proof is Proof(Hop(…), Hop(…), …), with a hop or more{self._line}")
        for hop in self.hops:
            hop.check()
        if self.hides_b and is_search(self.hops[-1].after):
            raise GameError(f"hides_b is for games with a bit to guess, not with wins{self._line}")
        for earlier, hop in pairwise(self.hops):
            if earlier.after is not hop.before:
                raise hop.fault(f"does not join the one before, which ends in {earlier.names[1]}")

    def hop_into(self, game: str | type[Game]) -> Hop:
        for hop in self.hops:
            if game in (hop.names[1], hop.after):
                return hop
        names = ", ".join(hop.names[1] for hop in self.hops)
        raise BadInput(f"no hop of the chain ends in {_name(game)!r}: choose from {names}")

    def replacing(self, game: str | type[Game], *hops: Hop) -> Proof:
        """The same proof with `hops` in the place of the one that ends in `game`."""
        place = self.hops.index(self.hop_into(game))
        return Proof(*self.hops[:place], *hops, *self.hops[place + 1 :], hides_b=self.hides_b)

    def __repr__(self) -> str:
        return f"Proof({', '.join(getattr(hop, 'name', repr(hop)) for hop in self.hops)})"


def games_of(hops: tuple[Hop, ...]) -> dict[str, type[Game]]:
    pairs = (zip(hop.names, (hop.before, hop.after), strict=True) for hop in hops)
    return {name: game for pair in pairs for name, game in pair}


def _with_distinct_names(hops: tuple[Hop, ...]) -> tuple[Hop, ...]:
    """Hybrids that one function makes share a name, so the later ones are numbered."""
    names: dict[type[Game], str] = {}
    seen: Counter[str] = Counter()
    for game in dict.fromkeys(game for hop in hops for game in (hop.before, hop.after)):
        seen[name := game.__name__] += 1
        names[game] = name if seen[name] == 1 else f"{name}#{seen[name]}"
    return tuple(attrs.evolve(hop, names=(names[hop.before], names[hop.after])) for hop in hops)


def _name(thing: object) -> str:
    if isinstance(thing, str):
        return thing
    return thing.__name__ if inspect.isclass(thing) else f"{thing!r:.30}"
