"""A game is a class, a hybrid is a subclass, and an adversary is a function."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property
from types import SimpleNamespace
from typing import Any, TypeVar

from games.engine.coins import Coins
from schemes.errors import RuleViolation
from schemes.tape import Name, Tape
from simulators.oracle import RandomOracle

Method = TypeVar("Method", bound=Callable[..., Any])


def oracle(method: Method) -> Method:
    """Marks a method of a game that the adversary may call. An override of it is an oracle too.

    The referee holds the adversary to arguments that are annotated as int, bytes or str.
    """
    vars(method)["is_oracle"] = True
    return method


class Game:
    """The challenger of one trial. Class attributes are its parameters.

    The adversary guesses the hidden bit `b`, unless the game has a method `wins(self, output)`.

    >>> import sternlab
    >>> class Leaky(Game):
    ...     @oracle
    ...     def hint(self) -> int:
    ...         return self.b
    >>> sternlab.run(Leaky, lambda game: game.hint(), trials=10, workers=1).wins
    10
    """

    challenger: Any
    """In a reduction: the game that it plays, as an adversary of that game sees it."""

    hash_function: Callable[[bytes], bytes] | None = None
    """If given, it answers for H wherever H is not programmed."""

    _coins: Coins
    _events: set[str]
    _watched: set[str]

    def setup(self) -> Mapping[str, Any] | None:
        """Runs first. What it returns, the adversary gets as attributes."""
        return None

    def coins(self, *name: Name) -> Tape:
        """The tape of that name, read on through the trial. All games of a trial share it."""
        return self._coins.named(name)

    @cached_property
    def b(self) -> int:
        """The hidden bit."""
        return self._coins.bit()

    @cached_property
    def H(self) -> RandomOracle:
        """A random oracle from bytes to 32 bytes, which the game may read and program."""
        return RandomOracle(self.coins("H", "random oracle"), base=self.hash_function)

    def require(self, holds: object, rule: str) -> None:
        """A rule for the adversary. Breaking it ends the run, even if the error is caught."""
        if not holds:
            raise RuleViolation(f"rule broken: {rule}")

    def bad(self, name: str, happened: object = True) -> None:
        """Notes an event, which a hop can name as `until`."""
        self._watched.add(name)
        if happened:
            self._events.add(name)

    def interface(self, **given: Any) -> Any:
        """What the adversary holds: the oracles, `H`, `tape`, and what `setup` returned."""
        return _Interface(**given)


class _Interface(SimpleNamespace):
    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"the game gives no {name!r}, only {', '.join(vars(self))}")


def is_game(thing: object) -> bool:
    return isinstance(thing, type) and issubclass(thing, Game)


def is_search(game: type[Game]) -> bool:
    return getattr(game, "wins", None) is not None
