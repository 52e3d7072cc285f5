"""The referee, who stands between a challenger and an adversary.

It keeps honest mistakes from passing as results. It is not a sandbox: an adversary runs in this
process, and can reach anything by inspecting stack frames or modules.
"""

from __future__ import annotations

import itertools
import operator
import pickle
from collections.abc import Callable
from typing import Any, NoReturn, TypeVar

import numpy as np

from schemes.errors import RuleViolation, Stop

Value = TypeVar("Value")
View = list[tuple[str, object]]
"""Everything that the adversary was told, in order."""


def require(holds: bool, rule: str, offence: str) -> None:
    if not holds:
        raise RuleViolation(f"rule broken: {rule} ({offence})")


def as_index(value: Any, members: int) -> int:
    is_integer = isinstance(value, int | np.integer) and not isinstance(value, bool)
    rule = f"an index is an integer from 0 to {members - 1}"
    require(is_integer and 0 <= value < members, rule, f"got {value!r:.40}")
    return operator.index(value)


def as_bytes(value: Any, what: str) -> bytes:
    """A copy, so that a bytearray cannot be changed after the challenger has noted it."""
    is_bytes = isinstance(value, bytes | bytearray | memoryview)
    require(is_bytes, f"a {what} is bytes", f"got {type(value).__name__}")
    return bytes(memoryview(value))


def as_bit(value: Any) -> int:
    is_integer = isinstance(value, int | np.integer | np.bool_)
    require(is_integer and value in (0, 1), "the guess is a bit, 0 or 1", f"got {value!r:.40}")
    return int(value)


def copied(value: Value) -> Value:
    """A copy that shares nothing with the challenger's."""
    copy: Value = pickle.loads(pickle.dumps(value, pickle.HIGHEST_PROTOCOL))
    return copy


_OPEN_ORACLES: dict[int, Callable[..., Any]] = {}
_TICKETS = itertools.count()


class Sealed:
    """An oracle as the adversary holds it: a ticket, with no reference to the challenger."""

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


class _Halt(BaseException):
    """Unwinds the adversary. `except Exception` misses it, and catching it changes nothing."""


class Referee:
    def __init__(self, max_queries: int) -> None:
        self.view: View = []
        self._max_queries, self._queries = max_queries, 0
        self._tickets: list[int] = []
        self._stop: Stop | None = None

    def seal(self, name: str, oracle: Callable[..., Any]) -> Sealed:
        """The oracle, counted against the query budget and with its answers noted in the view."""

        def refereed(*arguments: Any, **keywords: Any) -> Any:
            self._queries += 1
            try:
                if self._queries > self._max_queries:
                    rule = f"the query budget is {self._max_queries}"
                    require(False, rule, f"spent before this call of {name}")
                answer = oracle(*arguments, **keywords)
            except Stop as stop:
                self._halt(stop)
            except Exception as error:
                self._halt(
                    RuleViolation.because_of(error, f"rule broken: a call of {name} must succeed")
                )
            self.view.append((name, answer))
            return answer

        self._tickets.append(ticket := next(_TICKETS))
        _OPEN_ORACLES[ticket] = refereed
        return Sealed(ticket)

    def play(self, adversary: Callable[[Any], Any], game: object) -> Any:
        try:
            output = adversary(game)
        except _Halt:
            pass
        except (Exception, SystemExit) as error:
            rule = "rule broken: the adversary must not raise"
            self._stop = self._stop or RuleViolation.because_of(error, rule)
        finally:
            for ticket in self._tickets:
                del _OPEN_ORACLES[ticket]
        if self._stop:
            raise self._stop
        return output

    def _halt(self, stop: Stop) -> NoReturn:
        self._stop = self._stop or stop
        raise _Halt from None
