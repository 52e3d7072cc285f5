"""What the paper's games have in common: their parameters, their hash and their rules."""

from functools import cached_property
from typing import Any, TypeVar

from games.engine.game import Game
from games.group.setting import Setting
from schemes.group import GroupSignature
from schemes.hashing import sha256
from schemes.keys import GroupPublicKey, IssuerKey, ManagerKey
from schemes.params import Params
from schemes.tape import Name, Tape

Keys = tuple[GroupPublicKey, ManagerKey, IssuerKey]
Interface = TypeVar("Interface")

_fixed_keys: dict[object, Keys] = {}


class GroupGame(Game):
    """`GS` is the group signature as the challenger runs it."""

    scheme: Any = "cca"
    params = Params.named("toy")
    members = 4
    flaw: Any = None
    hash_function = staticmethod(sha256)

    @cached_property
    def setting(self) -> Setting:
        return Setting(self.scheme, self.params, self.members, self.flaw)

    @cached_property
    def GS(self) -> GroupSignature:
        return self.setting.build(oracle=self.H)

    def coins(self, *name: Name) -> Tape:
        return self._coins.for_one_call(name) if name == ("sign",) else super().coins(*name)

    def keygen(self, tape: Tape) -> Keys:
        """Fixed keys are made once, since those of a large group take long."""
        if self.setting.fresh_keys:
            return self.GS.keygen(self.members, self.params, tape)
        label = type(self), self.setting, tape.child("label").read(32)
        if (keys := _fixed_keys.get(label)) is None:
            _fixed_keys.clear()
            keys = _fixed_keys[label] = self.GS.keygen(self.members, self.params, tape)
        return keys

    def require_member(self, *indexes: int) -> None:
        is_member = all(0 <= j < self.members for j in indexes)
        self.require(is_member, f"an index is an integer from 0 to {self.members - 1}")

    def given_as(self, kind: type[Interface], given: dict[str, Any]) -> Interface:
        """The adversary's own copy of the scheme asks H through the referee."""
        interface = object.__new__(kind)
        vars(interface).update(given, scheme=self.setting.build(oracle=given["H"]))
        return interface
