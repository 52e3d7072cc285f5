"""Makes up arguments from their annotations, the constants of the games, and earlier answers."""

from __future__ import annotations

import itertools
import operator
import random
import types
import typing
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from adversaries.generic.edits import flip, xor
from sternlab.auditor.proofs.scripts import Term

_AMOUNTS = ("len", "size", "count", "num", "times", "bits", "bytes", "rounds", "blocks")
_PLAIN = (int, bytes, bool, str)


class Inventor:
    """One script's habits: how often it reuses, mauls and echoes, and how long its bytes are."""

    def __init__(self, constants: Sequence[Any], chance: random.Random, echoes: float) -> None:
        self._chance, self._constants, self._echoes = chance, constants, echoes
        self._integers = [c for c in constants if type(c) is int] or [256]
        self._lengths = [0, 1, 8, 16, 16, 32, *(n for n in self._integers if 0 < n <= 128)]
        self._length = chance.choice(self._lengths)
        self._reuse, self._maul = chance.choice((0.1, 0.5, 0.8)), chance.choice((0.1, 0.3, 0.6))
        self._known: list[tuple[Term, Any]] = []
        self._calls: list[dict[str, tuple[Term, Any]]] = []
        self._legal: dict[str, list[tuple[Term, Any]]] = {}

    def learn(self, term: Term, value: Any, parameter: str | None = None) -> None:
        """A value that the game handed out, or one that it accepted for that parameter."""
        self._known += _pieces(term, value, 3)
        if parameter:
            self._legal.setdefault(parameter, []).append((term, value))
            if isinstance(value, bytes) and self._chance.random() < 0.3:
                self._length = len(value)

    def learn_call(self, arguments: dict[str, tuple[Term, Any]], answer: Term, value: Any) -> None:
        self.learn(answer, value)
        parts = list(_pieces(answer, value, 1))
        self._calls.append(arguments | {term.text: (term, v) for term, v in parts[1:] or parts})

    def echo(self, kinds: Mapping[str, Any]) -> dict[str, Term] | None:
        """Now and then, the arguments and the answer of an earlier call, with a small change."""
        chance = self._chance
        if len(kinds) < 2 or not self._calls or chance.random() < 1 - self._echoes:
            return None
        call = chance.choice(self._calls[-4:])
        fitting = [
            names
            for names in itertools.combinations(list(call)[:8], len(kinds))
            if all(_is(call[n][1], kind) for n, kind in zip(names, kinds.values(), strict=True))
        ]
        if not fitting:
            return None
        likeliest = max(reversed(fitting), key=lambda names: len(kinds.keys() & names))
        parts = [call[name] for name in chance.choice((likeliest, chance.choice(fitting)))]
        return dict(zip(kinds, self._changed(parts), strict=True))

    def output(self, kind: Any) -> Term:
        """A forgery is often an echo. With no annotation, it may be a pair."""
        shape = tuple[Any, Any] if kind in (Any, tuple) else kind
        parts = typing.get_args(shape) if typing.get_origin(shape) is tuple else ()
        echo = ... not in parts and self.echo({str(n): part for n, part in enumerate(parts)})
        return _collected(tuple, list(echo.values())) if echo else self.term(kind, "wins.output")

    def _changed(self, parts: list[tuple[Term, Any]]) -> list[Term]:
        """One part is mauled, or the border between two strings moves."""
        chance, terms = self._chance, [term for term, _ in parts]
        borders = [
            (i, j)
            for (i, (_, a)), (j, (_, b)) in itertools.permutations(enumerate(parts), 2)
            if type(a) is type(b) and isinstance(a, bytes | str) and (a or b)
        ]
        if borders and chance.random() < 0.3:
            i, j = chance.choice(borders)
            joined = Term.of("({} + {})", operator.add, terms[i], terms[j])
            cut = len(parts[i][1]) + chance.choice((-1, 1))
            terms[i] = Term.of(f"{{}}[:{cut}]", lambda a: a[:cut], joined)
            terms[j] = Term.of(f"{{}}[{cut}:]", lambda a: a[cut:], joined)
        else:
            at = chance.randrange(len(parts))
            terms[at] = self._mauled(*parts[at])
        return terms

    def refused(self) -> None:
        if not self._legal:
            self._length = self._chance.choice(self._lengths)

    def term(self, kind: Any, parameter: str) -> Term:
        chance = self._chance
        origin, parts = typing.get_origin(kind) or kind, typing.get_args(kind)
        if origin in (typing.Union, types.UnionType):
            return self.term(chance.choice(parts), parameter)
        if origin is typing.Literal:
            return Term.constant(chance.choice(parts))
        if origin is typing.Annotated:
            return self.term(parts[0], parameter)
        if origin in (None, type(None)):
            return Term.constant(None)
        if origin is Any or origin is object or not isinstance(origin, type):
            return self._anything(parameter)
        name = parameter.rpartition(".")[2]
        if origin is int and (name == "n" or any(word in name for word in _AMOUNTS)):
            small = [n + step for n in self._integers if 0 < n < 300 for step in (-1, 0, 1)]
            return Term.constant(chance.choice([0, 1, 2, 3, 16, 33, *small]))
        known = [(term, value) for term, value in self._known if _is(value, kind)]
        if known and (chance.random() < self._reuse or not _can_make(origin)):
            legal = self._legal.get(parameter) if chance.random() < 0.3 else None
            term, value = chance.choice(legal or known[-chance.choice((3, 10, 1000)) :])
            return self._mauled(term, value) if chance.random() < self._maul else term
        if origin in _PLAIN or origin is float:
            return self._fresh(origin)
        if origin is tuple and parts and parts[-1] is not ...:
            return _collected(tuple, [self.term(part, f"{parameter}[]") for part in parts])
        if _can_make(origin):
            part, count = parts[0] if parts else Any, chance.choice((0, 1, 2, 2, 3, 4))
            items = [self.term(part, f"{parameter}[]") for _ in range(count)]
            return _collected(origin if origin in (tuple, set, frozenset) else list, items)
        return self._anything(parameter)

    def _anything(self, parameter: str) -> Term:
        """With no annotation, what was accepted before shows the type."""
        chance, legal = self._chance, self._legal.get(parameter)
        if legal and chance.random() < 0.8 and type(kind := chance.choice(legal)[1]) in _PLAIN:
            return self.term(type(kind), parameter)
        if self._known and chance.random() < 0.3:
            return chance.choice(self._known)[0]
        if not parameter.endswith("[]") and chance.random() < 0.3:
            return self.term(tuple[Any, Any], parameter)
        return self.term(chance.choice((int, bytes)), parameter)

    def _fresh(self, kind: type) -> Term:
        chance = self._chance
        listed = [constant for constant in self._constants if type(constant) is kind]
        if kind is bool or kind is float:
            return Term.constant(kind(chance.randrange(2)))
        if kind is int:
            near = chance.choice([*self._integers, 256, 2**16, 2**32, 2**64])
            limit = abs(chance.choice(self._integers)) + 1
            options = [chance.randrange(3), chance.randrange(16), near + chance.randrange(-1, 2)]
            options += [chance.randrange(limit), chance.randrange(limit), chance.randrange(-1, 1)]
            return Term.constant(chance.choice([*options, *chance.choices(self._integers, k=2)]))
        size = self._length if chance.random() < 0.8 else chance.choice(self._lengths)
        if listed and chance.random() < 0.2:
            return Term.constant(chance.choice(listed))
        if kind is str:
            return Term.constant("".join(chance.choices("abAB 01|,é", k=chance.randrange(4))))
        size += chance.random() < 0.05
        fill = chance.choice((b"\0", b"\xff", b"a", None, None, None))
        return Term.constant(fill * size if fill else chance.randbytes(size))

    def _mauled(self, term: Term, value: Any) -> Term:
        chance = self._chance
        if isinstance(value, list | tuple) and value:
            at = chance.randrange(len(value))
            items = [_item(term, place) for place in range(len(value))]
            items[at] = self._mauled(items[at], value[at])
            return _collected(list if isinstance(value, list) else tuple, items)
        if type(value) not in (int, bytes, str):
            return term
        others = [t for t, v in self._known if type(v) is type(value)]
        other = chance.choice([*others[-8:], self._fresh(type(value))])
        n, bit = Term.constant(chance.choice(self._integers)), chance.randrange(1 << 12)
        options: list[tuple[Any, ...]]
        if isinstance(value, int):
            options = [
                ("({} + {})", operator.add, term, Term.constant(chance.choice((1, 1, 256)))),
                ("({} - {})", operator.sub, term, Term.constant(1)),
                ("({} + {})", operator.add, term, n),
                ("({} - {})", operator.sub, n, term),
                ("({} ^ {})", operator.xor, term, chance.choice((other, Term.constant(1)))),
                ("({} + {}) % {}", lambda a, b, q: (a + b) % q, term, other, n),
                ("({} * {}) % {}", lambda a, b, q: a * b % q, term, other, n),
            ]
        else:
            cut = chance.choice((1, len(value) // 2, len(value) - 1, self._length))
            zero = Term.constant(b"\0" if isinstance(value, bytes) else " ")
            options = [
                ("({} + {})", operator.add, term, chance.choice((other, zero))),
                ("({} + {})", operator.add, chance.choice((other, zero)), term),
                (f"{{}}[:{cut}]", lambda a: a[:cut], term),
                (f"{{}}[{cut}:]", lambda a: a[cut:], term),
                (f"({{}}[:{cut}] + {{}}[{cut}:])", lambda a, b: a[:cut] + b[cut:], term, other),
            ]
        if isinstance(value, bytes) and value:
            place = Term.constant(chance.choice((0, 8 * len(value) - 8, bit % (8 * len(value)))))
            options += [("flip({}, {})", flip, term, place)] * 2
            options += [("xor({}, {})", xor, term, other)]
        if isinstance(value, str | bytes) and value.isascii():
            options += [("{}.swapcase()", type(value).swapcase, term)] * 2
        return Term.of(*chance.choice(options))


def _can_make(kind: type) -> bool:
    return kind in (*_PLAIN, float, tuple, set, frozenset) or issubclass(list, kind)


def _is(value: Any, kind: Any) -> bool:
    origin, parts = typing.get_origin(kind) or kind, typing.get_args(kind)
    if origin is Any or not isinstance(origin, type) or origin is types.UnionType:
        return True
    if origin in _PLAIN or not isinstance(value, origin):
        return type(value) is origin
    items: Any = value
    if origin is tuple and parts and parts[-1] is not ...:
        return len(items) == len(parts) and all(map(_is, items, parts))
    return not (parts and _can_make(origin)) or all(_is(item, parts[0]) for item in items)


def _item(term: Term, key: Any) -> Term:
    return Term.of("{}[{}]", operator.getitem, term, Term.constant(key))


def _pieces(term: Term, value: Any, depth: int) -> Iterator[tuple[Term, Any]]:
    if value is not None and len(term.text) < 200:
        yield term, value
    if depth and isinstance(value, list | tuple | Mapping):
        for key in list(value if isinstance(value, Mapping) else range(len(value)))[:8]:
            yield from _pieces(_item(term, key), value[key], depth - 1)


def _collected(kind: Callable[[Any], Any], items: list[Term]) -> Term:
    inner = ", ".join(["{}"] * len(items))
    form = {list: f"[{inner}]", tuple: f"({inner},)" if len(items) == 1 else f"({inner})"}
    return Term.of(form.get(kind, f"set([{inner}])"), lambda *values: kind(values), *items)  # type: ignore[call-overload]
