"""The referee, who stands between a game and an adversary.

It keeps honest mistakes from passing as results. It is not a sandbox: an adversary runs in this
process, and can reach anything by inspecting stack frames or modules.
"""

from __future__ import annotations

import copy
import itertools
import pickle
from collections.abc import Callable
from typing import Any, NoReturn, TypeVar

from games.engine.oracles import Signature
from games.engine.views import PLAIN, View, brief, snapshot
from schemes.errors import Abort, GameError, RuleViolation, Stop

Value = TypeVar("Value")

_OPEN_ORACLES: dict[int, Callable[..., Any]] = {}
_TICKETS = itertools.count()


def copied(value: Value) -> Value:
    """A copy that shares nothing with the original, if the value can be copied at all."""
    if type(value) in PLAIN:
        return value
    try:
        return pickle.loads(pickle.dumps(value, pickle.HIGHEST_PROTOCOL))
    except Exception:  # Pickling is the quicker, but takes no local classes.
        try:
            return copy.deepcopy(value)
        except Exception:
            return value


class Sealed:
    """An oracle as the adversary holds it: a ticket, with no reference to the game."""

    __slots__ = ("_ticket",)

    def __init__(self, ticket: int) -> None:
        self._ticket = ticket

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        oracle = _OPEN_ORACLES.get(self._ticket)
        if oracle is None:
            raise RuleViolation("rule broken: an oracle serves one trial (this one has ended)")
        return oracle(*arguments, **keywords)

    def __repr__(self) -> str:
        return "<oracle>"


class Halt(BaseException):
    """Unwinds the adversary. `except Exception` misses it, and catching it changes nothing."""


class Referee:
    """`verdict` is what ended the trial early, if anything did."""

    def __init__(self, game: str, max_queries: int, *, record: bool) -> None:
        self.view: View = []
        self.queries: list[object] = []
        self.verdict: Stop | Abort | None = None
        self._game, self._record = game, record
        self._max_queries, self._spent = max_queries, 0
        self._tickets: list[int] = []

    def tell(self, name: str, value: Value) -> Value:
        """The adversary's own copy of the value, which goes into its view."""
        if self._record:
            self.view.append((name, snapshot(value)))
        return copied(value)

    def seal(self, signature: Signature, oracle: Callable[..., Any]) -> Sealed:
        """The oracle, counted against the query budget and with its answers noted in the view."""

        def refereed(*given: Any, **named: Any) -> Any:
            try:
                self._count(signature.name)
                arguments, keywords = signature.checked(given, named)
            except RuleViolation as violation:
                self._halt(violation)
            if self._record:
                self.queries.append(snapshot([*arguments, *keywords.values()]))
            try:
                answer = oracle(*map(copied, arguments), **copied(keywords) if keywords else {})
            except RuleViolation as violation:
                call = f"{signature.name}({', '.join(map(brief, [*given, *named.values()]))})"
                violation.args = (f"{violation.args[0]}, in the call {call}",)
                self._halt(violation)
            except (Stop, Abort) as verdict:
                self._halt(verdict)
            except (Exception, SystemExit) as error:
                heading = f"the oracle {signature.name} of the game {self._game} crashed"
                self._halt(GameError.because_of(error, heading))
            return self.tell(signature.name, answer)

        self._tickets.append(ticket := next(_TICKETS))
        _OPEN_ORACLES[ticket] = refereed
        return Sealed(ticket)

    def run(self, adversary: Callable[[Any], Any], interface: object) -> Any:
        """The adversary's output, which counts only if there is no `verdict`."""
        try:
            return adversary(interface)
        except Halt:
            if self.verdict is None:  # It comes from a game that this one is played inside of.
                raise
        except (Stop, Abort) as verdict:
            self.verdict = self.verdict or verdict
        except (Exception, SystemExit) as error:
            rule = "rule broken: the adversary must not raise"
            self.verdict = self.verdict or RuleViolation.because_of(error, rule)
        return None

    def close(self) -> None:
        while self._tickets:
            del _OPEN_ORACLES[self._tickets.pop()]

    def _count(self, name: str) -> None:
        if self.verdict:
            raise Halt
        self._spent += 1
        if self._spent > self._max_queries:
            budget = f"the query budget is {self._max_queries}"
            raise RuleViolation(f"rule broken: {budget} (spent before this call of {name})")

    def _halt(self, verdict: Stop | Abort) -> NoReturn:
        self.verdict = self.verdict or verdict
        raise Halt from None
