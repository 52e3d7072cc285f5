"""The scheme under audit, and the parameters at which the probes look at it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import attrs

from games.group.setting import Setting
from schemes.group import GroupSignature
from schemes.hashing import Oracle, sha256
from schemes.keys import GroupPublicKey, IssuerKey, ManagerKey
from schemes.params import Params
from schemes.tape import Tape
from sternlab.auditor.probe import honestly

TOY = Params.named("toy")
ODD = TOY.replace(n=61, t=4, m=45, r=21, omega=5, rounds=4, commit_bits=250)
"""No length fills its last byte, and a signature is short enough to try every bit."""
ROOMY = TOY.replace(n=256, t=16, m=256, r=128, omega=24, rounds=6)
"""Every secret has over 80 bits of entropy, so that no two are equal by chance."""
WIDE = TOY.replace(n=128)
"""u has over 80 bits. With the 24 of a large group at `toy`, one key in 10,000 shows the index."""
LONG = TOY.replace(rounds=Params.named("std128").rounds)
"""As many rounds as any named set has."""
TALL = Params.named("paper80").replace(rounds=3)
"""A position in a vector does not fit in a byte."""

TREE = 1025
CROWD = 70_000
"""An index does not fit in two bytes."""

ENOUGH = 3 / 4
"""A seed or a hash falls short if it has less than this share of the bits that are promised."""


class Group(NamedTuple):
    gpk: GroupPublicKey
    gmsk: ManagerKey
    gsk: IssuerKey


@attrs.frozen
class Subject:
    setting: Setting

    def build(self, oracle: Oracle = sha256) -> GroupSignature:
        return self.setting.build(oracle=oracle)

    def at(self, params: Params, members: int | None = None) -> Subject:
        members = members or self.setting.members
        return Subject(attrs.evolve(self.setting, params=params, members=members))

    def with_a_tree(self) -> Subject:
        """A logarithmic scheme has no tree in a small group, so it gets one of two levels."""
        if getattr(self.build(), "logarithmic", False) and self.setting.members < TREE:
            return self.at(self.setting.params, TREE)
        return self

    def group(self, tape: Tape, scheme: GroupSignature | None = None) -> Group:
        with honestly("key generation"):
            keygen = (scheme or self.build()).keygen
            return Group(*keygen(self.setting.members, self.setting.params, tape.fork()))

    @property
    def has_parts(self) -> bool:
        """Whether it is a `GroupSignature`, and not just an object with the four methods."""
        return self.setting.has_parts

    @property
    def claims_cca(self) -> bool:
        scheme: Any = self.build()
        if self.has_parts:
            return bool(scheme.ciphertexts == 2)
        return "cca-anonymity" in getattr(scheme, "claims", ["cca-anonymity"])

    @property
    def anonymity(self) -> str:
        return "cca-anonymity" if self.claims_cca else "cpa-anonymity"

    @property
    def replaces_anything(self) -> bool:
        return self.setting.flaw is not None or not isinstance(self.setting.scheme, str)

    def replaces(self, *parts: str) -> bool:
        """Whether any of these methods is the user's. Costly searches go deeper where one is."""
        owners = [cls for cls in type(self.build()).__mro__ if vars(cls).keys() & set(parts)]
        return any(not cls.__module__.startswith("schemes.") for cls in owners)


def answering(digest: bytes) -> Oracle:
    """An H that gives `digest` at the first point that it is asked about, and hashes elsewhere."""
    chosen: dict[bytes, bytes] = {}

    def oracle(query: bytes) -> bytes:
        if not chosen:
            chosen[query] = digest
        return chosen.get(query) or sha256(query)

    return oracle


def turns(count: int, tape: Tape) -> list[int]:
    """So many zeros and ones each, in random order, so that a counter or a clock tells nothing."""
    return [int(place) % 2 for place in tape.permutation(2 * count)]


class Reached(BaseException):
    """Ends a call at the part that a probe came to see. It holds that part's arguments."""


def stopping(method: Callable[..., Any], *arguments: Any) -> Any:
    """The tap that ends the call."""
    raise Reached(*arguments)


def arguments_reached(call: Callable[..., Any], *arguments: Any) -> tuple[Any, ...]:
    try:
        call(*arguments)
    except Reached as reached:
        return reached.args
    raise LookupError("the scheme does not call the part that this probe watches")
