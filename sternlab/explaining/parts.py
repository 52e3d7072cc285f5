"""How much of the group signature a game spells out: the way to each part that is replaced."""

from __future__ import annotations

import inspect
from collections.abc import Sequence
from types import CodeType

from games.group.challenger import Challenger
from sternlab.explaining.plumbing import is_ours
from sternlab.explaining.reading import Callee


class Parts:
    def __init__(self, scheme: type | None, games: Sequence[type]) -> None:
        self._scheme = scheme
        steps = {name: step for name, step in vars(Challenger).items() if inspect.isfunction(step)}
        self._replaced = {
            name
            for game in games
            for name, step in steps.items()
            if issubclass(game, Challenger) and getattr(game, name) is not step
        }
        parts = dict(inspect.getmembers(scheme, inspect.isfunction)) if self._replaced else {}
        self._real = {name: _names_in(part.__code__) for name, part in parts.items()}
        calls = self._real | {
            name: self._calls(name, step.__code__) for name, step in steps.items()
        }
        self._on_the_way = set(self._replaced)
        while more := {n for n in calls if calls[n] & self._on_the_way} - self._on_the_way:
            self._on_the_way |= more

    def _calls(self, name: str, code: CodeType) -> set[str]:
        """A step that turns to `self.real` calls what that part of the scheme does."""
        names = _names_in(code)
        if "real" not in names:
            return names
        return {called for part in (name, *names) for called in self._real.get(part, ())}

    def are_to_show(self, callee: Callee) -> bool:
        """Of any other function that a game calls, the answer is yes."""
        is_the_schemes = self._scheme is not None and callee.holder is self._scheme
        if not ((is_the_schemes or callee.owner is Challenger) and is_ours(callee.function)):
            return True
        name = callee.function.__name__
        if is_the_schemes and callee.title != name:
            return bool(self._real.get(name, set()) & self._on_the_way)
        return name in self._on_the_way


def _names_in(code: CodeType) -> set[str]:
    inner = (constant for constant in code.co_consts if isinstance(constant, CodeType))
    return set(code.co_names).union(*map(_names_in, inner))
