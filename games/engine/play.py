"""One trial of one game."""

from __future__ import annotations

import inspect
import traceback
from collections.abc import Callable, Mapping, Set
from typing import Any

import attrs

from games.engine.coins import Coins
from games.engine.game import Game, is_search
from games.engine.oracles import oracles_of, signature_of
from games.engine.parameters import Parameters
from games.engine.referee import Halt, Referee
from games.engine.views import View, brief
from schemes.errors import Abort, GameError, RuleViolation, Stop, definition_line
from schemes.tape import Tape

Adversary = Callable[[Any], Any]

DEFAULTS = Parameters()


@attrs.frozen
class Play:
    """How a trial went. After an abort, `output` is None and `aborted` has the cause."""

    output: Any
    won: bool
    aborted: str | None
    game: Any = attrs.field(eq=False, repr=False)
    view: View = attrs.field(eq=False, repr=False)
    """With the verdict of a search game, or the abort, as its last message."""
    queries: list[object] = attrs.field(eq=False, repr=False)
    events: Set[str] = attrs.field(eq=False)
    watched: Set[str] = attrs.field(eq=False, repr=False)
    """The events that the game looked out for, whether they happened or not."""
    given: Set[str] = attrs.field(eq=False, repr=False)
    read_b: bool = attrs.field(eq=False, repr=False)
    bit: int = attrs.field(eq=False, repr=False)
    """What a proof follows from game to game: the guess, or whether a search game was won."""


def play(
    game: type[Game],
    adversary: Adversary,
    tape: Tape,
    parameters: Parameters = DEFAULTS,
    b: int | None = None,
) -> Play:
    """Unless `b` is given, the hidden bit is drawn from the tape like every other coin."""
    return Table(game, Coins(tape, b), parameters).play(adversary)


class Table:
    """A game with its referee. `hash` answers for H, and a reduction has a `challenger`."""

    def __init__(
        self,
        kind: type[Game],
        coins: Coins,
        parameters: Parameters,
        *,
        record: bool = True,
        hash: Callable[[bytes], bytes] | None = None,
        challenger: Table | None = None,
    ) -> None:
        self._name, self._coins, self._challenger = kind.__name__, coins, challenger
        self._referee = Referee(self._name, parameters.max_queries, record=record)
        self._given: dict[str, Any] = {}
        self._game = game = object.__new__(kind)
        self._values = parameters.values_in(kind)
        vars(game).update(self._values, _coins=coins, _events=set(), _watched=set())
        if hash is not None:
            game.hash_function = hash

    def play(self, adversary: Adversary, must_give: Set[str] = frozenset()) -> Play:
        """`must_give` has the names that this adversary was given in another game of its proof."""
        referee, game = self._referee, self._game
        output, won = None, False
        try:
            interface = self._open()
            if missing := sorted(must_give - self._given.keys()):
                raise self._fault(f"gives the adversary no {missing[0]}, unlike the first game")
            output = referee.run(adversary, interface)
            referee.close()
            if referee.verdict is None:
                won = self._judge(output) if is_search(type(game)) else self._guessed(output)
        except Abort as abort:
            referee.verdict = abort
        except Halt:
            if not (self._challenger and self._challenger._referee.verdict):
                raise
        finally:
            referee.close()
            if self._challenger:
                self._challenger._referee.close()
        aborted = self._cause_of_abort()
        if aborted is not None:
            output, won = None, self._wins_without_a_guess()
            referee.view.append(("abort", aborted))
        elif is_search(type(game)):
            referee.view.append(("wins", won))
        seen = referee.view, referee.queries, game._events, game._watched, self._given.keys()
        bit = int(won) if is_search(type(game)) else self._coins.b ^ (not won)
        return Play(output, won, aborted, game, *seen, self._coins.b_was_read, bit)

    def _open(self) -> Any:
        game, referee = self._game, self._referee
        if self._challenger:
            game.challenger = self._challenger._open()
        try:
            self._initialise()
            public = game.setup()
        except (Abort, GameError):
            raise
        except (Exception, SystemExit) as error:
            if traceback.extract_tb(error.__traceback__)[-1].filename == __file__:
                raise self._fault(f"cannot be set up with no arguments ({error})") from None
            raise GameError.because_of(error, f"setup of the game {self._name} crashed") from None
        if not (public is None or isinstance(public, Mapping)):
            returned = f"returns {type(public).__name__} from setup, not a mapping of names"
            raise self._fault(returned, "setup")
        oracles = oracles_of(type(game))
        given = self._given
        given.update(tape=self._coins.adversary, H=referee.seal(_H, lambda query: game.H(query)))
        for name, signature in oracles.items():
            given[name] = referee.seal(signature, getattr(game, name))
        for name, value in sorted((public or {}).items(), key=lambda item: str(item[0])):
            if name in oracles or not isinstance(name, str):
                raise self._fault(f"cannot give out a value under the name {name!r}", "setup")
            given[name] = referee.tell(name, value)
        return game.interface(**given)

    def _initialise(self) -> None:
        """An `__init__`, such as a dataclass has, must not put a default back over a value."""
        game, values = self._game, self._values
        if (initialise := type(game).__init__) is not object.__init__:
            names = inspect.signature(initialise).parameters if values else ()
            initialise(game, **{name: values[name] for name in names if name in values})
            for name in values.keys() - {"scheme"}:
                if vars(game).get(name) is not values[name]:
                    raise self._fault(f"overwrites its parameter {name} in __init__", "__init__")

    def _guessed(self, output: Any) -> bool:
        guess = _plain(output)
        if not isinstance(guess, int) or guess not in (0, 1):
            raise RuleViolation(f"rule broken: the guess is a bit, 0 or 1 (got {brief(output)})")
        b = self._coins.b
        if vars(self._game).get("b", b) is not b:
            raise self._fault("assigns to b, which is the hidden bit: choose another name")
        return guess == b

    def _judge(self, output: Any) -> bool:
        try:
            verdict = _plain(self._game.wins(output))  # type: ignore[attr-defined]
        except (Stop, Abort):
            raise
        except (Exception, SystemExit) as error:
            heading = f"wins of the game {self._name} crashed on the output {brief(output)}"
            raise GameError.because_of(error, heading) from None
        if not isinstance(verdict, int) or verdict not in (0, 1):
            raise self._fault(f"returns {brief(verdict)} from wins, not True or False", "wins")
        return bool(verdict)

    def _wins_without_a_guess(self) -> bool:
        """An abort loses a search game. In a decision game it is as good as a coin."""
        return not is_search(type(self._game)) and self._coins.b == self._game.coins("abort").bit()

    def _cause_of_abort(self) -> str | None:
        """Any other early end of the trial is raised."""
        verdict = self._referee.verdict
        if self._challenger and (theirs := self._challenger._referee.verdict):
            if isinstance(theirs, RuleViolation):
                rule = str(theirs).removeprefix("rule broken: ")
                raise self._fault(f"is a reduction that breaks its challenger's rule: {rule}")
            verdict = theirs
        if isinstance(verdict, Stop):
            raise verdict
        return None if verdict is None else str(verdict) or "no cause given"

    def _fault(self, what: str, method: str | None = None) -> GameError:
        kind = type(self._game)
        place = definition_line(getattr(kind, method) if method else kind)
        return GameError(f"the game {self._name} {what}{place}")


def _plain(value: Any) -> Any:
    """A NumPy scalar as the Python value that it holds."""
    return value.item() if getattr(value, "shape", None) == () else value


def _random_oracle(self: Game, query: bytes) -> None: ...


_H = signature_of("H", [_random_oracle])
