"""An adversary with its name, as results and checkpoints record it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import attrs

from schemes.errors import BadInput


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
            raise BadInput(f"an adversary is a function, not {type(adversary).__name__}")
        return cls(adversary, getattr(adversary, "__name__", type(adversary).__name__))

    def __call__(self, game: Any) -> Any:
        return (
            self.function(game) if self.budget is None else self.function(game, budget=self.budget)
        )

    def to_json(self) -> dict[str, Any]:
        return {"adversary": self.name, "budget": self.budget}

    def __str__(self) -> str:
        return self.name if self.budget is None else f"{self.name} (budget {self.budget})"
