"""A script is an adversary written down: calls whose arguments may use earlier answers."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import attrs

from schemes.errors import Abort

OUTPUT = "return"
"""In a search game, the name of a last call that stands for the adversary's output."""
NO_OUTPUT = "no output"

ANSWER = "\0{}\0"
"""The name of an answer, until it is printed. No `repr` of an argument holds a zero byte."""
_ANSWER = re.compile(ANSWER.format(r"\d+"))


@attrs.frozen
class Term:
    """An argument. It is computed from what the game has handed out, under the names in `uses`."""

    text: str
    value: Callable[[Mapping[str, Any]], Any]
    uses: frozenset[str] = frozenset()

    @classmethod
    def constant(cls, value: Any) -> Term:
        text = repr(value)
        if type(value) is bytes and len(value) > 2 and len(set(value)) == 1:
            text = f"({value[:1]!r} * {len(value)})" if value[0] else f"bytes({len(value)})"
        return cls(text, lambda seen: value)

    @classmethod
    def named(cls, name: str) -> Term:
        return cls(name, lambda seen: seen[name], frozenset([name]))

    @classmethod
    def of(cls, form: str, function: Callable[..., Any], *parts: Term) -> Term:
        """`form` has a pair of braces for each part."""
        return cls(
            form.format(*(part.text for part in parts)),
            lambda seen: function(*(part.value(seen) for part in parts)),
            frozenset().union(*(part.uses for part in parts)),
        )


@attrs.frozen
class Call:
    answer: str
    oracle: str
    arguments: Mapping[str, Term]

    def __str__(self) -> str:
        arguments = ", ".join(term.text for term in self.arguments.values())
        if self.oracle == OUTPUT:
            return f"return {arguments}"
        return f"{self.answer} = game.{self.oracle}({arguments})"


class Player:
    """Plays a script. After a trial that ended badly, `reached` is the call that ended it."""

    def __init__(self, script: Script, searches: bool) -> None:
        self._script, self._searches = script, searches
        self.reached: Call | None = None

    def __call__(self, game: Any) -> Any:
        seen = handed_out(game)
        for call in self._script.calls:
            try:
                arguments = {name: term.value(seen) for name, term in call.arguments.items()}
            except Exception:  # An earlier answer has another form this time, such as None.
                continue
            self.reached = call
            if call.oracle == OUTPUT:
                return arguments["output"]
            seen[call.answer] = ask(game, call.oracle, arguments)
        if self._searches:
            raise Abort(NO_OUTPUT)
        return 0


def ask(game: Any, oracle: str, arguments: Mapping[str, Any]) -> Any:
    """A name that ends in = is that of a keyword."""
    named = {name[:-1]: value for name, value in arguments.items() if name.endswith("=")}
    others = [value for name, value in arguments.items() if not name.endswith("=")]
    return getattr(game, oracle)(*others, **named)


def handed_out(game: Any) -> dict[str, Any]:
    given = getattr(game, "__dict__", {}).items()
    return {f"game.{name}": v for name, v in given if name != "tape" and not callable(v)}


@attrs.frozen
class Script:
    calls: tuple[Call, ...] = ()

    def __len__(self) -> int:
        return len(self.calls)

    def lines(self) -> list[str]:
        """With the answers numbered from 1, however many calls were dropped."""
        names = {call.answer: f"a{number}" for number, call in enumerate(self.calls, 1)}
        lines = [_ANSWER.sub(lambda found: names[found[0]], str(call)) for call in self.calls]
        return lines or ["(no calls)"]

    def without(self, *calls: Call) -> Script:
        """Nor with the calls that need their answers."""
        gone, kept = {call.answer for call in calls}, []
        for call in self.calls:
            if call.answer in gone or any(term.uses & gone for term in call.arguments.values()):
                gone.add(call.answer)
            else:
                kept.append(call)
        return Script(tuple(kept))

    def shrunk(self, still: Callable[[Script], object], tries: int) -> Script:
        """Drops halves, then quarters, down to single calls; then simplifies the arguments."""
        script, failed = self, set()
        while tries > 0:
            for smaller in script._smaller():
                if (text := tuple(smaller.lines())) in failed:
                    continue
                tries -= 1
                if still(smaller):
                    script = smaller
                    break
                failed.add(text)
                if tries <= 0:
                    break
            else:
                break
        return script

    def _smaller(self) -> Iterator[Script]:
        size = len(self)
        while size:
            for start in reversed(range(0, len(self), size)):
                yield self.without(*self.calls[start : start + size])
            size //= 2
        for place, call in enumerate(self.calls if len(self) <= 12 else ()):
            for name, term in call.arguments.items():
                for simple in _simpler(term):
                    changed = attrs.evolve(call, arguments={**call.arguments, name: simple})
                    yield Script((*self.calls[:place], changed, *self.calls[place + 1 :]))


def _simpler(term: Term) -> Iterator[Term]:
    try:
        value = None if term.uses else term.value({})
    except Exception:
        return
    if type(value) is int:
        yield from (Term.constant(small) for small in (0, 1) if small < abs(value))
    elif type(value) is bytes and any(value):
        yield Term.constant(bytes(len(value)))
    if value is not None and Term.constant(value).text != term.text:
        yield Term.constant(value)
