"""Writes scripts by playing a game, and leaves out each call that it refuses."""

from __future__ import annotations

import contextlib
import functools
import inspect
import sys
import typing
from collections import Counter
from collections.abc import Callable, Iterator
from random import Random
from typing import Any

from adversaries.generic.numbers import values_named_in
from games.engine.game import Game, is_search
from games.engine.oracles import oracles_of
from games.engine.parameters import Parameters
from games.engine.play import play
from schemes.errors import Abort, RuleViolation
from schemes.tape import Tape
from sternlab.auditor.proofs.inventing import Inventor
from sternlab.auditor.proofs.scripts import ANSWER, OUTPUT, Call, Script, Term, ask, handed_out

SELDOM, MOSTLY = 0.3, 0.9
"""How often a call echoes an earlier one."""
_REFUSED = "the game refused this call"


class Writer:
    """`others` are the games that the scripts will meet too, whose constants are worth trying."""

    def __init__(self, game: type[Game], others: list[type[Game]], parameters: Parameters) -> None:
        self._game, self._parameters = _lenient(game), parameters
        classes = [base for each in (game, *others) for base in each.__mro__[:-2]]
        named = [*parameters.values.values(), *values_named_in(classes)]
        plain = [value for value in named if type(value) in (int, bytes, str)]
        self.constants = [c for c in dict.fromkeys(plain) if type(c) is int or len(c) <= 64]
        self.oracles = {name: dict(_parameters(game, name)) for name in oracles_of(game)}
        if "H" in named:
            self.oracles["H"] = {"query": bytes}
        self._output = [*dict(_parameters(game, "wins")).values(), Any] if is_search(game) else []
        self.accepted: Counter[str] = Counter()

    def random(self, length: int, tape: Tape, echoes: float = SELDOM) -> Script:
        chance = Random(tape.read(16))
        weights = [chance.choice((1, 1, 4, 20)) for _ in self.oracles]

        def choose(inventor: Inventor, place: int) -> tuple[str, dict[str, Term]]:
            (name,) = chance.choices(list(self.oracles), weights)
            kinds = self.oracles[name]
            echo = inventor.echo(kinds)
            return name, echo or {p: inventor.term(k, f"{name}.{p}") for p, k in kinds.items()}

        return self._written(choose, length if self.oracles else 0, chance, tape, echoes)

    def counting(self, names: list[str], model: Script, length: int, tape: Tape) -> Script:
        """The oracles in turn, on arguments that never repeat, shaped like those in `model`."""
        shapes = {call.oracle: call.arguments for call in model.calls}

        def choose(inventor: Inventor, place: int) -> tuple[str, dict[str, Term]]:
            name = names[place * len(names) // length % len(names)]
            shape = shapes.get(name, {})
            return name, {
                p: _counted(place, shape.get(p)) or inventor.term(kind, f"{name}.{p}")
                for p, kind in self.oracles[name].items()
            }

        return self._written(choose, length, Random(tape.read(16)), tape)

    def _written(
        self,
        choose: Callable[[Inventor, int], tuple[str, dict[str, Term]]],
        length: int,
        chance: Random,
        tape: Tape,
        echoes: float = SELDOM,
    ) -> Script:
        inventor, calls = Inventor(self.constants, chance, echoes), list[Call]()

        def author(game: Any) -> None:
            seen = handed_out(game)
            for name, value in seen.items():
                inventor.learn(Term.named(name), value)
            for place in range(2 * length + 6 if length else 0):
                oracle, terms = choose(inventor, place)
                try:
                    arguments = {name: term.value(seen) for name, term in terms.items()}
                except Exception:
                    continue
                calls.append(call := Call(ANSWER.format(len(calls)), oracle, terms))
                answer = ask(game, oracle, arguments)
                if isinstance(answer, str) and answer == _REFUSED:
                    calls.pop()
                    inventor.refused()
                    continue
                self.accepted[oracle] += 1
                for name, term in terms.items():
                    inventor.learn(term, arguments[name], f"{oracle}.{name}")
                seen[call.answer] = answer
                given = {name: (term, arguments[name]) for name, term in terms.items()}
                inventor.learn_call(given, Term.named(call.answer), answer)
                if len(calls) >= length:
                    break
            raise Abort

        with contextlib.suppress(RuleViolation):  # The call is dropped when the script is played.
            play(self._game, author, tape.child("writing"), self._parameters)
        if self._output:
            output = inventor.output(self._output[0])
            calls.append(Call("output", OUTPUT, {"output": output}))
        return Script(tuple(calls))


def _counted(number: int, like: Term | None) -> Term | None:
    try:
        value = like.value({}) if like else 0
    except Exception:
        return None
    if type(value) is bytes and value:
        return Term.constant((number % 256 ** len(value)).to_bytes(len(value)))
    if type(value) is str:
        return Term.constant(str(number))
    return Term.constant(number) if like and type(value) is int else None


def _parameters(game: type[Game], name: str) -> Iterator[tuple[str, Any]]:
    """With the annotations that an override inherits, read where they were written."""
    definitions = [vars(base)[name] for base in game.__mro__ if callable(vars(base).get(name))]
    for parameter in list(inspect.signature(definitions[0]).parameters.values())[1:]:
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            continue
        kind: Any = Any
        for method in reversed(definitions):
            written = getattr(method, "__annotations__", {}).get(parameter.name, kind)
            with contextlib.suppress(Exception):
                module = getattr(sys.modules.get(method.__module__), "__dict__", {})
                names = {**vars(typing), **module, **method.__globals__}
                kind = eval(written, names) if isinstance(written, str) else written
        yield parameter.name + "=" * (parameter.kind is parameter.KEYWORD_ONLY), kind


def _lenient(game: type[Game]) -> type[Game]:
    """The game goes on after a call that breaks a rule, which saves starting again."""

    def forgiving(method: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(method)
        def oracle(*arguments: Any, **keywords: Any) -> Any:
            try:
                return method(*arguments, **keywords)
            except Exception:
                return _REFUSED

        return oracle

    oracles = {name: forgiving(getattr(game, name)) for name in oracles_of(game)}
    return type(game.__name__, (game,), oracles)
