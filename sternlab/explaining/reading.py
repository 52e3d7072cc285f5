"""A game's functions as syntax trees, with a note on each name of what it stands for."""

from __future__ import annotations

import ast
import builtins
import inspect
from functools import cached_property
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, Self

import attrs

from games.engine.game import Game
from games.engine.running.origins import is_users
from games.group.challenger import Challenger
from games.group.game import GroupGame
from games.group.setting import Setting
from sternlab.explaining.plumbing import is_ours, stands_for
from sternlab.explaining.source import enclosed, function_in, is_generated, tree_of
from sternlab.explaining.trees import (
    locals_of,
    mapped,
    note,
    noted,
    substituted,
)

_PLAIN = (bool, int, float, str, bytes, tuple, type(None))
_UNREMARKABLE = {"oracle", "property", "staticmethod", "classmethod", "override"}


@attrs.frozen
class Callee:
    """A function as the game reaches it. `holder` is the class of its `self`, if it has one."""

    title: str
    function: Any
    holder: type | None = None
    owner: type | None = None
    is_replaced: bool = attrs.field(default=False, eq=False)
    """Whether it was reached past an override, by `super()` or by `self.real`."""

    def __deepcopy__(self, memo: object) -> Self:
        return self


class Reader:
    """Follows names as Python would in a trial of `game`, without playing one."""

    def __init__(self, game: type, first: type) -> None:
        """The `first` game of a proof sets the paper's scheme for all of them."""
        self.game, self._first = game, first
        self.is_the_papers = issubclass(game, GroupGame)

    @property
    def scheme(self) -> type | None:
        """The class of `GS`, if the game can replace its parts."""
        return self._built and type(self._built)

    @cached_property
    def _built(self) -> Any:
        game = self._first
        if not (issubclass(self.game, Challenger) and issubclass(game, GroupGame)):
            return None
        setting = Setting(game.scheme, game.params, game.members, game.flaw)
        return setting.build() if setting.has_parts else None

    def method(self, holder: type, name: str, after: type | None = None) -> Callee | None:
        """With `after`, the one that `super()` finds in that class."""
        bases = holder.__mro__[holder.__mro__.index(after) + 1 if after else 0 :]
        owner = next((base for base in bases if name in vars(base)), Game)
        function = function_in(vars(owner).get(name))
        if function is None or owner is Game or is_generated(function, owner):
            return None
        is_machinery = name in vars(Game) or not callable(vars(owner)[name])  # coins, GS, …
        if is_ours(function) and is_machinery and name != "setup":
            return None
        if owner is Challenger and function.__name__ != name and self.scheme:
            return self._real(name, is_replaced=bool(after))
        prefix = "GS" if holder is self.scheme else holder.__name__
        if after:
            title = f"{owner.__name__}.{name}"
        else:
            title = name if holder is self.game else f"{prefix}.{name}"
        return Callee(title, function, holder, owner, bool(after))

    def read(self, callee: Callee, *, has_self: bool = False) -> ast.FunctionDef | None:
        """Without its `self`, and with the values that it took from the function that made it."""
        function, tree = callee.function, tree_of(callee.function)
        if tree is None:
            return None
        _with_plain_defaults(tree, function)
        first = tree.args.posonlyargs or tree.args.args
        me = first.pop(0).arg if first and (has_self or _is_a_method(callee)) else None
        tree.decorator_list = [
            d for d in tree.decorator_list if ast.unparse(d).split(".")[-1] not in _UNREMARKABLE
        ]
        local = locals_of(tree)
        outer = {name: v for name, v in enclosed(function).items() if name not in local}
        substituted(tree, {n: ast.Constant(v) for n, v in outer.items() if type(v) in _PLAIN})
        known = {name: v for name, v in (function.__globals__ | outer).items() if name not in local}
        return self._understood(tree, callee, me, known, local)

    def _understood(
        self, tree: Any, callee: Callee, me: str | None, known: dict[str, Any], local: set[str]
    ) -> Any:
        def understand(node: Any) -> Any:
            noted(node, ours=is_ours(callee.function))
            if isinstance(node, ast.Name):
                is_free = node.id not in known and node.id not in local
                noted(node, me=node.id == me, builtin=is_free and hasattr(builtins, node.id))
            if isinstance(node, ast.Name | ast.Attribute) and isinstance(node.ctx, ast.Load):
                noted(node, callee=self._resolve(node, callee, known))
            if note(node, "attr") == "_numbers" and callee.holder is self.scheme is not None:
                return ast.Set([ast.Constant(i + 1) for i in range(self._built.ciphertexts)])
            if isinstance(node, ast.Call) and (meaning := self._meaning(node)):
                return meaning
            return node

        return mapped(tree, understand)

    def _resolve(self, node: ast.expr, within: Callee, known: dict[str, Any]) -> Callee | None:
        holder = within.holder
        match node:
            case ast.Name(name):
                return _helper(known.get(name), name, within)
            case ast.Attribute(base, name) if note(base, "me") and holder:
                return self._part(name) if holder is self.scheme else self.method(holder, name)
            case ast.Attribute(ast.Call(ast.Name("super"), arguments), name) if holder:
                after = known.get(ast.unparse(arguments[0])) if arguments else within.owner
                return self.method(holder, name, after) if after in holder.__mro__ else None
            case ast.Attribute(ast.Attribute(base, part), name) if note(base, "me") and holder:
                if self.scheme and holder is self.game and part in ("GS", "real"):
                    return self._part(name) if part == "GS" else self._real(name, is_replaced=True)
                return self._of_users_object(inspect.getattr_static(holder, part, None), name)
            case ast.Attribute(ast.Name(base) | ast.Call(ast.Name(base)), name):
                if isinstance(thing := known.get(base), ModuleType):
                    return _helper(vars(thing).get(name), f"{base}.{name}", within)
                if holder and isinstance(thing, type) and thing in holder.__mro__[1:]:
                    below = holder.__mro__[holder.__mro__.index(thing) - 1]
                    is_the_class = isinstance(node.value, ast.Name)
                    return self.method(holder, name, below) if is_the_class else None
                return self._of_users_object(thing, name)
        return None

    def _part(self, name: str) -> Callee | None:
        """`GS` runs the game's method where the game has one, but for the four algorithms."""
        assert self.scheme
        is_step = name in vars(Challenger) and name != "keygen"
        return self.method(self.game if is_step else self.scheme, name)

    def _real(self, name: str, *, is_replaced: bool) -> Callee | None:
        found = self.method(self.scheme, name) if self.scheme else None
        title = f"real.{name}" if is_replaced else name
        return found and attrs.evolve(found, title=title, is_replaced=is_replaced)

    def _of_users_object(self, thing: Any, name: str) -> Callee | None:
        found = self.method(thing if isinstance(thing, type) else type(thing), name)
        return found if found and _is_users(found.function) else None

    def _meaning(self, call: ast.Call) -> ast.expr | None:
        """What stands for a call of the referee's plumbing. `Base.f(self, x)` loses its `self`."""
        callee: Callee | None = note(call.func, "callee")
        if callee and callee.is_replaced and call.args and note(call.args[0], "me"):
            del call.args[0]
        scheme = getattr(self.game, "scheme", None)
        if not (callee and (template := stands_for(callee.function, scheme))):
            return None
        meaning = self._understood(ast.parse(template, mode="eval").body, callee, "self", {}, set())
        names = [name for name in inspect.signature(callee.function).parameters if name != "self"]
        values = dict(zip(names, call.args, strict=False))
        values |= {str(keyword.arg): keyword.value for keyword in call.keywords}
        if template.endswith("(*arguments)"):
            return ast.Call(call.args[0], call.args[1:], [])
        return substituted(meaning, values)


def _is_a_method(callee: Callee) -> bool:
    members = vars(callee.owner).values() if callee.owner else ()
    statics = (member.__func__ for member in members if isinstance(member, staticmethod))
    return callee.owner is not None and callee.function not in statics


def _with_plain_defaults(tree: ast.FunctionDef, function: FunctionType) -> None:
    """In `def f(self, i=i)`, the value is what sets one hybrid apart from the next."""
    for i, value in enumerate(function.__defaults__ or ()):
        if type(value) in _PLAIN and i < len(tree.args.defaults):
            tree.args.defaults[i] = ast.Constant(value)


def _helper(thing: Any, name: str, within: Callee) -> Callee | None:
    """A function is part of the game if it lies beside it. Any other is known by its name alone."""
    if function := function_in(thing):
        files = (f.__code__.co_filename for f in (function, within.function))
        is_beside = len({Path(file).parent for file in files}) == 1
        is_a_step = function.__module__ == "games.group.steps"
        if stands_for(function) or is_a_step or (is_beside and not is_ours(function)):
            return Callee(name, function)
    return None


def _is_users(function: FunctionType) -> bool:
    return function.__module__ == "__main__" or is_users(function.__code__.co_filename)
