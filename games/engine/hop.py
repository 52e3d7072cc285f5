"""A hop from one game to the next, and what it rests on."""

from __future__ import annotations

import enum
import inspect
from collections.abc import Sequence

import attrs

from games.group.setting import Variant
from schemes.errors import BadInput


class Reason(enum.Enum):
    UNSEEN_CHANGE = "nothing (same view)"
    ONE_TIME_PAD = "nothing (one-time pad)"
    ZERO_KNOWLEDGE = "zero knowledge"
    SOUNDNESS = "soundness"
    SIMULATION_SOUNDNESS = "simulation soundness"
    DMCE = "DMcE"
    DLPN = "DLPN"


@attrs.frozen
class Hop:
    """`i` is the key or ciphertext that changes. The games are identical until `bad_event`."""

    before: Variant
    after: Variant
    reason: Reason
    i: int | None = None
    bad_event: str | None = None

    @property
    def name(self) -> str:
        return f"{self.before.__name__}→{self.after.__name__}"

    @property
    def rests_on(self) -> str:
        noun = {Reason.DMCE: "key", Reason.DLPN: "ciphertext"}.get(self.reason)
        return f"{self.reason.value}, {noun} {self.i}" if noun else self.reason.value

    @property
    def rests_on_nothing(self) -> bool:
        return self.reason in (Reason.UNSEEN_CHANGE, Reason.ONE_TIME_PAD)

    def to_json(self) -> dict[str, str]:
        return {"from": self.before.__name__, "to": self.after.__name__, "rests_on": self.rests_on}

    @property
    def justification(self) -> str:
        return " ".join((inspect.getdoc(self.after) or "").split())


@attrs.frozen
class Chain:
    """`scheme` also says which experiment G0 is: CCA-anonymity has the opening oracle."""

    scheme: str
    hops: Sequence[Hop]

    @property
    def games(self) -> list[Variant]:
        return list(dict.fromkeys(game for hop in self.hops for game in (hop.before, hop.after)))

    def hop_into(self, game: str) -> Hop:
        for hop in self.hops:
            if hop.after.__name__ == game:
                return hop
        names = ", ".join(hop.after.__name__ for hop in self.hops)
        raise BadInput(f"no hop of the {self.scheme} chain ends in {game!r}: choose from {names}")

    def only(self, *games: str) -> Chain:
        """The hops that end in those games."""
        return Chain(self.scheme, [self.hop_into(game) for game in games])
