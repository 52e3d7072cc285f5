"""A whole game: its main procedure, its oracles, and everything of its own that they call."""

from __future__ import annotations

import ast
from collections.abc import Sequence
from types import FunctionType
from typing import Any

import attrs

from games.engine.game import Game, is_search
from games.engine.oracles import oracles_of
from sternlab.explaining.coins import Coins
from sternlab.explaining.expressions import Expressions, constant
from sternlab.explaining.notation import lines_of
from sternlab.explaining.parameters import parameter_lines, words_of_users_code
from sternlab.explaining.parts import Parts
from sternlab.explaining.plumbing import is_ours
from sternlab.explaining.procedures import Procedure
from sternlab.explaining.reading import Callee, Reader
from sternlab.explaining.rewriting import draws_apart, primed, whole
from sternlab.explaining.spans import Line, Span, Spans, code, form, joined, name
from sternlab.explaining.trees import (
    assignment,
    names_in,
    note,
    parameters_of,
    split_ending,
    variable,
    walk,
    words_in,
)

_NO_SOURCE = (Line(0, (Span("comment", "// Python kept no source: put it in a file or a cell"),)),)
_HOOKS = (
    *("__init__", "__post_init__", "coins", "b", "H", "hash_function"),
    *("require", "bad", "interface"),
)
"""The engine calls these itself, so an override is part of the game though no line names it."""


def procedures_of(
    game: type[Game], title: str, among: Sequence[type[Game]] = (), has_b: bool | None = None
) -> list[Procedure]:
    """The games `among` which it is shown say which parts of our scheme are worth spelling out.

    `has_b` is whether any of them reads the hidden bit, if that is known already.
    """
    games = [*among, game]
    collector = _Collector(game, games)
    has_b = any(map(reads_b, games)) if has_b is None else has_b
    found = [collector.main(title, has_b), *collector.reached()]
    return [*parameter_lines(game, collector.mentioned, games), *found]


def procedures_from(function: FunctionType, title: str) -> list[Procedure]:
    """An adversary, or a bound: a function whose first argument is the game."""
    collector = _Collector(Game, [Game])
    collector.tapes.add("tape")
    collector.visit(Callee(title, function), has_self=True)
    return collector.reached()


def reads_b(game: type[Game]) -> bool:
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
            verdict = form("% = %", output, name("b")) if draws_b else output
            after = [Line(0, form("return %", verdict))]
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
        head = form("% %", (Span("keyword", "Game"),), name(title))
        return Procedure("the main procedure", head, tuple(lines), "main", functions)

    def _setup(self, setup: Callee | None) -> tuple[list[Line], Spans]:
        """Its lines, and what the adversary is given."""
        if setup is None:
            return [], ()
        tree = whole(self.reader, setup)
        match split_ending(tree.body) if tree and not tree.decorator_list else None:
            case lead, ast.Constant(None):
                keys, values = list[ast.expr | None](), list[ast.expr]()
            case lead, ast.Dict(keys, values) if all(keys):
                pass
            case _:
                self.visit(setup)
                call = form("% ← %()", name("given"), name("setup", "call"))
                return [Line(0, call)], name("given")
        assert tree
        taken = words_in(tree) | words_of_users_code([self.game])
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
            call = form("return %(%)", name("wins", "call"), name("output"))
            return name("output"), [Line(0, call)]
        say, output = self._prepared(tree, None), parameters_of(tree)[0]
        match tree.body:
            case [ast.Assign([parts], ast.Name(whole_output)), *rest] if whole_output == output.arg:
                if output.arg not in names_in(rest):
                    return say(parts), lines_of(rest, say)
        return say(output), lines_of(tree.body, say)

    def visit(self, callee: Callee, *, has_self: bool = False) -> None:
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
        is_the_games = caller is None or caller.holder in (self.game, None)
        as_a_symbol = {
            id(n.func)
            for n in walk(tree.body)
            if isinstance(n, ast.Call) and len(n.args) == 2 and note(n.func, "id") == "xor"
        }
        for node in walk([*tree.decorator_list, *tree.body]):
            if is_the_games and isinstance(node, ast.Attribute) and note(node.value, "me"):
                self.mentioned.add(node.attr)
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
