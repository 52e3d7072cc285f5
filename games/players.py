"""An adversary with its name, as results and checkpoints record it."""

from __future__ import annotations

import functools
import hashlib
import inspect
from collections.abc import Callable
from typing import Any

import attrs

from games.setting import Setting


@attrs.frozen
class Player:
    """`budget`, if given, is passed to `function` as the keyword of that name."""

    function: Callable[..., Any]
    name: str
    budget: int | None = None

    @classmethod
    def of(cls, adversary: Callable[..., Any]) -> Player:
        if isinstance(adversary, Player):
            return adversary
        if not callable(adversary):
            raise ValueError(f"an adversary is a function, not {type(adversary).__name__}")
        return cls(adversary, getattr(adversary, "__name__", type(adversary).__name__))

    def __call__(self, game: Any) -> Any:
        return (
            self.function(game) if self.budget is None else self.function(game, budget=self.budget)
        )

    def to_json(self) -> dict[str, Any]:
        return {"adversary": self.name, "budget": self.budget}

    def __str__(self) -> str:
        return self.name if self.budget is None else f"{self.name} (budget {self.budget})"


def describe(kind: str, player: Player, setting: Setting, seed: int, **more: Any) -> dict[str, Any]:
    """What a checkpoint must agree with. An edit to the adversary makes another experiment."""
    code = {"adversary's code": _code(player.function), "flaw's code": _code(setting.flaw)}
    return {"kind": kind, "seed": seed, **player.to_json(), **setting.to_json(), **code, **more}


def _code(thing: Any) -> str | None:
    if isinstance(thing, functools.partial):
        return f"{_code(thing.func)}{thing.args!r}{thing.keywords!r}"
    holder: Any
    for holder in (inspect.getmodule(thing), thing):
        try:
            return hashlib.sha256(inspect.getsource(holder).encode()).hexdigest()
        except (OSError, TypeError):
            continue
    return None
