"""A whole game: its main procedure, its oracles, and everything of its own that they call."""

from __future__ import annotations

import ast
import difflib
import inspect
from collections.abc import Sequence
from functools import lru_cache
from types import FunctionType
from typing import Any, Literal

import attrs

from games.engine.game import Game, is_search
from games.engine.oracles import oracles_of
from games.engine.parameters import declared
from games.group.game import GroupGame
from schemes.params import Params
from sternlab.explaining.coins import Coins
from sternlab.explaining.expressions import Expressions, constant
from sternlab.explaining.notation import lines_of
from sternlab.explaining.parts import Parts
from sternlab.explaining.plumbing import is_ours
from sternlab.explaining.reading import Callee, Reader
from sternlab.explaining.rewriting import draws_apart, primed, whole
from sternlab.explaining.source import prose_of, python_of
from sternlab.explaining.spans import Line, Span, Spans, code, form, joined, name, text_of
from sternlab.explaining.trees import (
    assignment,
    names_in,
    note,
    parameters_of,
    split_ending,
    variable,
    walk,
)

MAIN, PARAMETERS = "the main procedure", "the parameters"
LONGEST_LABEL = 24
_NO_SOURCE = (Line(0, (Span("comment", "// Python kept no source: put it in a file or a cell"),)),)
_HOOKS = ("__init__", "coins", "b", "H", "hash_function", "require", "bad", "interface")
"""The engine calls these itself, so an override is part of the game though no line names it."""


@attrs.frozen
class Procedure:
    title: str
    head: Spans
    lines: tuple[Line, ...]
    role: Literal["main", "oracle", "step", "helper"] = "step"
    functions: tuple[FunctionType, ...] = ()

    @property
    def is_changed(self) -> bool:
        return any(line.mark != " " for line in self.lines)

    @property
    def label(self) -> str | None:
        """Its docstring, if that is short enough for a table."""
        text = prose_of(self.functions[0]).removesuffix(".") if len(self.functions) == 1 else ""
        return text if 0 < len(text) <= LONGEST_LABEL else None

    @property
    def python(self) -> str:
        return "\n\n".join(map(python_of, self.functions))


def procedures_of(
    game: type[Game], title: str, among: Sequence[type[Game]] = ()
) -> list[Procedure]:
    """The games `among` which it is shown say which parts of our scheme are worth spelling out."""
    games = [*among, game]
    collector = _Collector(game, games)
    found = [collector.main(title, any(map(reads_b, games))), *collector.reached()]
    return [*_parameters(game, collector.mentioned, games), *found]


def procedures_from(function: FunctionType, title: str) -> list[Procedure]:
    """An adversary, or a bound: a function whose first argument is the game."""
    collector = _Collector(Game, [Game])
    collector.tapes.add("tape")
    collector.visit(Callee(title, function), has_self=True)
    return collector.reached()


@lru_cache(maxsize=256)
def reads_b(game: Any) -> bool:
    """A function whose source is lost is taken to read it."""
    collector = _Collector(game, [game])
    collector.main("", False)
    return "b" in collector.mentioned or any(p.lines == _NO_SOURCE for p in collector.reached())


class _Collector:
    def __init__(self, game: type[Game], games: Sequence[type[Game]]) -> None:
        self.reader, self.game = Reader(game, games[0]), game
        self._parts = Parts(self.reader.scheme, games)
        self.oracles = list(oracles_of(game))
        self.tapes: set[str] = set()
        self.mentioned: set[str] = set()
        self._found: dict[Callee, Procedure] = {}

    def main(self, title: str, draws_b: bool) -> Procedure:
        setup, wins = (self.reader.method(self.game, part) for part in ("setup", "wins"))
        lines = [Line(0, form("% ←$ {0,1}", name("b")))] if draws_b else []
        before, given = self._setup(setup)
        output, after = form("%′", name("b")), list[Line]()
        if is_search(self.game):
            output, after = self._wins(wins)
        else:
            after = [
                Line(
                    0,
                    form("return % = %", output, name("b"))
                    if draws_b
                    else form("return %", output),
                )
            ]
        roots = [self.reader.method(self.game, part) for part in (*self.oracles, *_HOOKS)]
        for root in roots:
            if root and (root.title in self.oracles or not is_ours(root.function)):
                self.visit(root)
        has_H = "H" in self.mentioned or (self.reader.is_the_papers and self.oracles)
        names = [*self.oracles, "H"] if has_H else self.oracles
        oracles = joined(", ", (name(oracle, "call") for oracle in names))
        adversary = form("𝓐^%", oracles) if oracles else form("𝓐")
        lines += [*before, Line(0, form("% ←$ %(%)", output, adversary, given)), *after]
        functions = tuple(part.function for part in (setup, wins) if part)
        return Procedure(
            MAIN,
            form("% %", (Span("keyword", "Game"),), name(title)),
            tuple(lines),
            "main",
            functions,
        )

    def _setup(self, setup: Callee | None) -> tuple[list[Line], Spans]:
        """Its lines, and what the adversary is given."""
        if setup is None:
            return [], ()
        tree = whole(self.reader, setup)
        match split_ending(tree.body) if tree and not tree.decorator_list else None:
            case lead, ast.Constant(None):
                keys, values = [], []
            case lead, ast.Dict(keys, values) if all(keys):
                pass
            case _:
                self.visit(setup)
                return [Line(0, form("% ← %()", name("given"), name("setup", "call")))], name(
                    "given"
                )
        assert tree
        taken = names_in(tree.body) | {
            n.attr for n in walk(tree.body) if isinstance(n, ast.Attribute)
        }
        for i, key in enumerate(str(note(key, "value")) for key in keys if key):
            if key not in taken and not isinstance(values[i], ast.Name | ast.Attribute):
                lead.append(assignment(key, values[i]))
                values[i] = variable(key)
        tree.body = [*lead, ast.Return(ast.List(values))]
        say = self._prepared(tree, None)
        *lead, last = tree.body
        given = [say(v) for v in note(note(last, "value"), "elts") if not say.coins.is_tape(v)]
        return lines_of(lead, say), joined(", ", (v for v in given if v != constant(None)))

    def _wins(self, wins: Callee | None) -> tuple[Spans, list[Line]]:
        """What the adversary's output is called, and the lines that judge it."""
        tree = wins and whole(self.reader, wins)
        if not (tree and parameters_of(tree)):
            return name("output"), [
                Line(0, form("return %(%)", name("wins", "call"), name("output")))
            ]
        say, output = self._prepared(tree, None), parameters_of(tree)[0]
        match tree.body:
            case [ast.Assign([parts], ast.Name(whole_output)), *rest] if whole_output == output.arg:
                if output.arg not in names_in(rest):
                    return say(parts), lines_of(rest, say)
        return say(output), lines_of(tree.body, say)

    def visit(self, callee: Callee, *, has_self: bool | None = None) -> None:
        if callee in self._found:
            return
        is_oracle = callee.title in self.oracles and callee.holder is self.game
        is_a_step = callee.holder is not None and callee.holder in (self.game, self.reader.scheme)
        role: Any = "oracle" if is_oracle else "step" if is_a_step else "helper"
        head = form("%(…)", name(callee.title, "call"))
        lost = Procedure(callee.title, head, _NO_SOURCE, role, (callee.function,))
        self._found[callee] = lost
        if tree := whole(self.reader, callee, has_self=has_self):
            say = self._prepared(tree, callee)
            head = form("%(%)", name(callee.title, "call"), _parameter_list(tree, say))
            decorators = [Line(0, code(f"@{ast.unparse(d)}")) for d in tree.decorator_list]
            lines = (*decorators, *(lines_of(tree.body, say) or [Line(0, form("skip"))]))
            self._found[callee] = attrs.evolve(lost, head=head, lines=lines)

    def _prepared(self, tree: ast.FunctionDef, caller: Callee | None) -> Expressions:
        """Also visits what the function calls."""
        coins = Coins(tree, self.tapes, hides_params=self.reader.is_the_papers)
        draws_apart(tree, coins)
        primed(tree)
        as_a_symbol = {
            id(n.func)
            for n in walk(tree.body)
            if isinstance(n, ast.Call) and len(n.args) == 2 and note(n.func, "id") == "xor"
        }
        for node in walk(tree.body):
            if isinstance(node, ast.Attribute) and note(node.value, "me"):
                self.mentioned.update(
                    [node.attr] if not caller or caller.holder in (self.game, None) else []
                )
            if isinstance(node, ast.Call) and any(note(given, "me") for given in node.args):
                helper = note(node.func, "callee")  # It is handed the game, and may read any of it.
                self.mentioned.update(helper.function.__code__.co_names if helper else ())
            callee = note(node, "callee")
            if callee and id(node) not in as_a_symbol and self._parts.are_to_show(callee):
                self.visit(callee)
        return Expressions(tree, coins)

    def reached(self) -> list[Procedure]:
        order = ("oracle", "step", "helper")
        return sorted(self._found.values(), key=lambda procedure: order.index(procedure.role))


def _parameter_list(tree: ast.FunctionDef, say: Expressions) -> Spans:
    given = tree.args
    positional = [*given.posonlyargs, *given.args]
    defaults: dict[ast.arg, Any] = dict(zip(positional[::-1], given.defaults[::-1], strict=False))
    defaults |= zip(given.kwonlyargs, given.kw_defaults, strict=True)
    parts = []
    for parameter in parameters_of(tree):
        if not say.coins.is_unsaid(parameter):
            spans = form("…%" if parameter in (given.vararg, given.kwarg) else "%", say(parameter))
            default = defaults.get(parameter)
            parts.append(form("% = %", spans, say(default)) if default else spans)
    return joined(", ", parts)


def _parameters(game: type[Game], mentioned: set[str], games: list[type[Game]]) -> list[Procedure]:
    """Those that the lines mention, and those in which the games differ."""
    lines, values = [], [_declared(one, games[0]) for one in games]
    for key, value in _declared(game, games[0]).items():
        varies = any(other.get(key, value) != value for other in values)
        if varies or (key in mentioned and text_of(value) != "⊥"):
            lines.append(Line(0, form("% = %", name(key), value)))
    head = (Span("keyword", "Parameters"),)
    return [Procedure(PARAMETERS, head, tuple(lines), "main")] if lines else []


@lru_cache(maxsize=256)
def _declared(game: type[Game], first: type[Game]) -> dict[str, Spans]:
    classes = {k: v for k, v in inspect.getmembers_static(game, inspect.isclass) if k[0] != "_"}
    values = declared(game) | classes
    if issubclass(game, GroupGame) and issubclass(first, GroupGame):
        values |= {key: getattr(first, key) for key in declared(GroupGame)}
    return {key: _value(value) for key, value in values.items() if key != "events"}


def _value(value: object) -> Spans:
    if isinstance(value, Params) and value.name != "custom":
        return code(value.name)
    if isinstance(value, type):
        return name(value.__name__, "call")
    has_no_repr = type(value).__repr__ is object.__repr__
    return name(type(value).__name__, "call") if has_no_repr else constant(value)


def compared(before: list[Procedure], after: list[Procedure]) -> list[Procedure]:
    """The procedures of `after`, with the lines that came and went marked among the others."""
    earlier = {procedure.title: procedure for procedure in before}
    marked = []
    for procedure in after:
        same = (p for p in before if p.functions and p.functions == procedure.functions)
        old = earlier.pop(procedure.title, None) or next(same, None)
        if old is None and procedure.role == "helper":
            old = procedure
        marked.append(
            attrs.evolve(procedure, lines=_merged(old.lines if old else (), procedure.lines))
        )
    gone = [procedure for procedure in earlier.values() if procedure.role == "oracle"]
    return marked + [attrs.evolve(p, lines=_merged(p.lines, ())) for p in gone]


def _merged(old: Sequence[Line], new: Sequence[Line]) -> tuple[Line, ...]:
    lines: list[Line] = []
    for change, a, b, c, d in difflib.SequenceMatcher(None, old, new, False).get_opcodes():
        if change == "equal":
            lines += new[c:d]
        else:
            lines += (attrs.evolve(line, mark="-") for line in old[a:b])
            lines += (attrs.evolve(line, mark="+") for line in new[c:d])
    return tuple(lines)
