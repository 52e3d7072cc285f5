"""What identifies an experiment, so that a checkpoint of another one is refused."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import attrs

from games.engine.players import Player
from games.engine.running import first_release
from games.engine.running.identity import Identity, Unidentifiable

_PREFIX = "by value: "


def describe(
    kind: str, player: Player, setting: Any, seed: int, **more: Any
) -> Callable[[], dict[str, Any]]:
    """What a checkpoint must agree with. An edit to the adversary makes another experiment.

    `setting` has `to_json()`; `code`, the objects to identify, each under a label; and `changes`,
    the parameters that were given, of which the JSON shows only numbers and text in full.
    """

    def description() -> dict[str, Any]:
        code = {"adversary's code": player.function, **setting.code}
        for name, value in setting.changes.items():
            if name != "scheme" and type(value) not in (bool, int, float, str):
                code[f"parameter {name}"] = value
        return {
            "kind": kind,
            "seed": seed,
            "adversary": player.name.rpartition(":")[2],  # However its path was spelt.
            "budget": player.budget,
            **setting.to_json(),
            **{label: Fingerprint.of(thing) for label, thing in code.items()},
            **more,
        }

    return description


@attrs.frozen
class Fingerprint:
    text: str
    obstacle: str | None = None
    """Why the thing cannot be identified, if it cannot. Then it matches no checkpoint."""
    matches_older: Callable[[object], bool] = lambda saved: False

    @classmethod
    def of(cls, thing: Any) -> Fingerprint:
        identity = Identity()
        try:
            text = _PREFIX + identity.of(thing).hex()
        except Unidentifiable as error:
            return cls(_PREFIX + "unknown", str(error))
        except RecursionError:
            return cls(_PREFIX + "unknown", "values that are nested too deeply")
        return cls(text, None, lambda saved: first_release.matches(saved, thing, identity))

    @staticmethod
    def is_current(saved: object) -> bool:
        return str(saved).startswith(_PREFIX)

    def matches(self, saved: object) -> bool:
        if self.obstacle:
            return False
        return saved == self.text if self.is_current(saved) else self.matches_older(saved)
