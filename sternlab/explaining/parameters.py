"""The class attributes of a game, as the lines that stand above it."""

from __future__ import annotations

from games.engine.game import Game
from games.engine.parameters import declared
from games.group.game import GroupGame
from schemes.params import Params
from sternlab.explaining.expressions import constant
from sternlab.explaining.plumbing import is_ours
from sternlab.explaining.procedures import Procedure
from sternlab.explaining.source import function_in
from sternlab.explaining.spans import Line, Span, Spans, code, form, name, text_of


def parameter_lines(
    game: type[Game], mentioned: set[str], games: list[type[Game]]
) -> list[Procedure]:
    """Those that the lines mention, and those in which the games differ."""
    # Or one that only some of the games read would seem to come and go.
    mentioned = mentioned | words_of_users_code(games)
    lines, values = [], [_declared(one, games[0]) for one in games]
    for key, value in _declared(game, games[0]).items():
        varies = any(other.get(key, value) != value for other in values)
        if varies or (key in mentioned and text_of(value) != "⊥"):
            lines.append(Line(0, form("% = %", name(key), value)))
    head = (Span("keyword", "Parameters"),)
    return [Procedure("the parameters", head, tuple(lines), "main")] if lines else []


def words_of_users_code(games: list[type[Game]]) -> set[str]:
    """The attributes and global names in their methods."""
    classes = {base for game in games for base in game.__mro__ if not is_ours(base)}
    functions = (function_in(member) for base in classes for member in vars(base).values())
    return {word for function in functions if function for word in function.__code__.co_names}


def _declared(game: type[Game], first: type[Game]) -> dict[str, Spans]:
    members = {k: v for base in reversed(game.__mro__) for k, v in vars(base).items()}
    classes = {k: v for k, v in members.items() if isinstance(v, type) and k[0] != "_"}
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
