"""What an experiment is played against."""

from __future__ import annotations

from typing import Any

import attrs

from schemes.errors import BadInput, integer, unknown
from schemes.group import GroupSignature
from schemes.hashing import Oracle, sha256
from schemes.header import SCHEME_NAMES
from schemes.params import Params
from schemes.tape import Name, Tape

Variant = type[GroupSignature]
"""The scheme with some part replaced: a flaw, or a game of a hybrid argument."""

MAX_QUERIES = 100_000


def _members(value: Any) -> int:
    return integer(value, "members")


def _params(value: str | Params) -> Params:
    return Params.named(value)


@attrs.frozen
class Setting:
    scheme: str = "cca"
    params: Params = attrs.field(default=Params.named("toy"), converter=_params)
    members: int = attrs.field(default=4, converter=_members)
    flaw: Variant | None = None
    max_queries: int = MAX_QUERIES

    def __attrs_post_init__(self) -> None:
        if self.scheme not in SCHEME_NAMES.values():
            raise unknown("scheme", self.scheme, SCHEME_NAMES.values())
        self.params.index_bits(self.members)
        if self.max_queries < 0:
            raise BadInput(f"the query budget cannot be negative, as {self.max_queries} is")
        is_variant = isinstance(self.flaw, type) and issubclass(self.flaw, GroupSignature)
        if self.flaw is not None and not is_variant:
            raise BadInput("a flaw is a subclass of games.GroupSignature")

    def build(self, *variants: Variant, oracle: Oracle = sha256) -> GroupSignature:
        """The scheme under test, with the parts that `variants` replace, the first on top."""
        cls = self.flaw or GroupSignature
        if variants:
            cls = type("Variant", (*variants, cls), {})
        return cls(ciphertexts=1 if self.scheme == "cpa" else 2, oracle=oracle)

    @property
    def flaw_name(self) -> str | None:
        return vars(self.flaw).get("flaw_name", self.flaw.__name__) if self.flaw else None

    def to_json(self) -> dict[str, Any]:
        return {
            "scheme": self.scheme,
            "params": self.params.name,
            "parameters": attrs.asdict(self.params),
            "members": self.members,
            "flaw": self.flaw_name,
            "max_queries": self.max_queries,
        }

    def __str__(self) -> str:
        params = self.params.name
        if params == "custom":
            params = " ".join(f"{k}={v}" for k, v in attrs.asdict(self.params).items())
        flaw = f" with the flaw {self.flaw_name}" if self.flaw else ""
        return f"{self.scheme}{flaw}, {params}, {self.members} members"


class SharedCoins(Tape):
    """A tape that the challenger hands to one call of KeyGen or Sign, and never again.

    Those calls mix their inputs into their coins, against tapes that repeat. On a tape that is
    used once, the result is uniform whatever the inputs, so it may as well not depend on them.
    Then two games share every coin that they do not change.
    """

    __slots__ = ()

    def fork(self, *context: Name) -> Tape:
        return self


def shared_coins(tape: Tape, name: str) -> SharedCoins:
    return SharedCoins(tape.child(name).read(32))
