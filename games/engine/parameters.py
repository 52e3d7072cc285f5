"""The values that a run gives to its games' class attributes."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence, Set
from typing import Any

import attrs

from games.engine.game import Game
from schemes.errors import BadInput

MAX_QUERIES = 100_000


@attrs.frozen(kw_only=True)
class Parameters:
    changes: Mapping[str, Any] = attrs.field(factory=dict, hash=False)
    """Each replaces the class attribute of its name, in every game of the run."""
    kept: Mapping[type, Set[str]] = attrs.field(factory=dict, eq=False)
    """Except these, by the class that declares them."""
    shown: Mapping[str, Any] = attrs.field(factory=dict, hash=False)
    """The parameters as a result records them, changed or not."""
    scheme_name: str | None = None
    params_name: str | None = None
    """The scheme's named set of parameters, whose values are then `params_values`."""
    params_values: Mapping[str, int] = attrs.field(factory=dict, hash=False)
    max_queries: int = MAX_QUERIES
    fresh_keys: bool = True
    warm_up: Callable[[], object] | None = attrs.field(default=None, eq=False)
    users_code: Mapping[str, Any] = attrs.field(factory=dict, eq=False)

    def __attrs_post_init__(self) -> None:
        if self.max_queries < 0:
            raise BadInput(f"the query budget cannot be negative, as {self.max_queries} is")

    @property
    def values(self) -> Mapping[str, Any]:
        return self.changes

    def values_in(self, game: type[Game]) -> Mapping[str, Any]:
        if not self.kept:
            return self.values
        own = {name for base in game.__mro__ for name in self.kept.get(base, ())}
        return {name: value for name, value in self.values.items() if name not in own}

    @property
    def code(self) -> Mapping[str, Any]:
        """What a checkpoint must find unchanged, besides the adversary."""
        return self.users_code

    def prepare(self) -> None:
        """Work that each process does once, and that no trial should be charged for."""
        if self.warm_up:
            self.warm_up()

    def to_json(self) -> dict[str, Any]:
        return {
            "scheme": self.scheme_name,
            "params": self.params_name,
            "parameters": {**self.params_values, **self.shown},
            "members": self.shown.get("members"),
            "flaw": None,
            "max_queries": self.max_queries,
        }

    def __str__(self) -> str:
        shown, name = self.shown, self.params_name
        if name == "custom":
            shown, name = {**self.params_values, **shown}, None
        values = [f"{key}={_short(value)}" for key, value in shown.items()]
        return ", ".join(filter(None, [self.scheme_name, name, *values]))


def declared(holder: object) -> dict[str, Any]:
    """The parameters of a game or a scheme: its public attributes that are not code."""
    kind = holder if isinstance(holder, type) else type(holder)
    found: dict[str, Any] = {}
    for namespace in (*reversed(kind.__mro__), holder):
        found |= getattr(namespace, "__dict__", {})
    return {
        name: value
        for name, value in found.items()
        if not name.startswith("_") and name not in vars(Game) and not _is_code(value)
    }


def departures(games: Sequence[type[Game]], names: Set[str]) -> dict[type, set[str]]:
    """Where a later game sets one of these otherwise than the first game that has it.

    That is what its hop is about, or it means something else there, so no run may overwrite it.
    """
    found: dict[type, set[str]] = {}
    for name in names:
        having = [game for game in games if hasattr(game, name)]
        for base in {base for game in having for base in game.__mro__}:
            first, own = having[0], vars(base).get(name)
            if own is None or base in first.__mro__ or own is getattr(first, name):
                continue
            if (own == getattr(first, name)) is not True:
                found.setdefault(base, set()).add(name)
    return found


def _is_code(value: object) -> bool:
    return callable(value) or hasattr(value, "__get__") or inspect.ismodule(value)


def _short(value: object) -> str:
    text = str(value)
    return text if len(text) <= 20 else f"{text[:8]}…{text[-8:]}"
