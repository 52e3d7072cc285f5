"""An adversary with its name, as results and checkpoints record it."""

from __future__ import annotations

import functools
import hashlib
import inspect
from collections.abc import Callable, Iterable
from types import CodeType, FunctionType, MethodType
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


def describe(
    kind: str, player: Player, setting: Setting, seed: int, **more: Any
) -> Callable[[], dict[str, Any]]:
    """What a checkpoint must agree with. An edit to the adversary makes another experiment."""
    return lambda: {
        "kind": kind,
        "seed": seed,
        **player.to_json(),
        **setting.to_json(),
        "adversary's code": _code(player.function),
        "flaw's code": _code(setting.flaw),
        **more,
    }


def _code(thing: Any) -> str:
    """The file that defines it, and what tells it from the other functions of that file."""
    try:
        source = inspect.getsource(inspect.getmodule(thing) or thing)
    except (OSError, TypeError):
        source = ""
    return hashlib.sha256((source + _spelled_out(thing, depth=6)).encode()).hexdigest()


def _spelled_out(thing: Any, depth: int) -> str:
    """A text that is the same in every process, which a pickle is not."""
    parts: Iterable[Any]
    if isinstance(thing, FunctionType):
        cells = [cell.cell_contents for cell in thing.__closure__ or ()]
        parts = [thing.__code__, thing.__defaults__, thing.__kwdefaults__, cells]
    elif isinstance(thing, CodeType):
        parts = [thing.co_code, thing.co_names, thing.co_consts]
    elif isinstance(thing, functools.partial):
        parts = [thing.func, thing.args, thing.keywords]
    elif isinstance(thing, MethodType):
        parts = [thing.__func__, thing.__self__]
    elif isinstance(thing, type):
        parts = [value for value in vars(thing).values() if isinstance(value, FunctionType | int)]
    elif isinstance(thing, dict | list | tuple):
        parts = thing.items() if isinstance(thing, dict) else thing
    elif isinstance(thing, set | frozenset):
        parts = sorted(map(repr, thing))
    elif " at 0x" in repr(thing):
        parts = [type(thing), getattr(thing, "__dict__", None)]
    else:
        return repr(thing)
    return f"({','.join(_spelled_out(part, depth - 1) for part in parts)})" if depth else ""
