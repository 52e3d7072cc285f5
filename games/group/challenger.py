"""A challenger whose steps a hybrid can replace, one at a time."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Hashable
from functools import cached_property, lru_cache
from typing import Any, Self, cast

from games.group.algorithms import take_algorithms
from games.group.game import GroupGame, Keys
from games.group.setting import ALGORITHMS, Setting, Variant
from games.group.shared_coins import SharedCoins, shared_coins
from schemes import mceliece
from schemes.algebra.bits import Vector
from schemes.errors import GameError
from schemes.group import Ciphertexts, GroupSignature, KeyPair
from schemes.header import Setup
from schemes.keys import GroupPublicKey, ManagerKey
from schemes.stern.proof import Proof, Statement
from schemes.stern.relation import Witness
from schemes.tape import Tape

Encrypted = tuple[Vector, Witness]
"""A ciphertext, and its coins as a part of the witness."""

PARTS = [
    name
    for name, _ in inspect.getmembers(GroupSignature, inspect.isfunction)
    if not name.startswith("_") and name not in (*ALGORITHMS, "coins")
]


class Challenger(GroupGame):
    """`GS` takes each part of the scheme from this game, and `real` has them as they were.

    So a hybrid overrides a step below, or any other part of the scheme under its own name.
    A step's docstring is its cell in the table of `sternlab explain`.
    """

    real: GroupSignature
    _algorithms: Variant

    def first_key(self, setup: Setup, tape: Tape) -> KeyPair:
        """Goppa."""
        return self.real.encryption_key(1, setup, tape)

    def second_key(self, setup: Setup, tape: Tape) -> KeyPair:
        """Goppa."""
        return self.real.encryption_key(2, setup, tape)

    def keep(self, secret_keys: tuple[mceliece.SecretKey, ...]) -> tuple[mceliece.SecretKey, ...]:
        """First."""
        return self.real.keep(secret_keys)

    def first_ciphertext(self, gpk: GroupPublicKey, j: int, tape: Tape) -> Encrypted:
        """McEliece."""
        return self.real.ciphertext(1, gpk, j, tape)

    def second_ciphertext(self, gpk: GroupPublicKey, j: int, tape: Tape) -> Encrypted:
        """McEliece."""
        return self.real.ciphertext(2, gpk, j, tape)

    def prove(self, statement: Statement, witness: Witness, tape: Tape) -> Proof:
        """Real."""
        return self.real.prove(statement, witness, tape)

    def identify(self, gmsk: ManagerKey, ciphertexts: Ciphertexts) -> int | None:
        """From c₁."""
        return self.real.identify(gmsk, ciphertexts)

    def encryption_key(self, i: int, setup: Setup, tape: Tape) -> KeyPair:
        return self.first_key(setup, tape) if i == 1 else self.second_key(setup, tape)

    def ciphertext(self, i: int, gpk: GroupPublicKey, j: int, tape: Tape) -> Encrypted:
        step = self.first_ciphertext if i == 1 else self.second_ciphertext
        return step(gpk, j, tape)

    def keygen(self, tape: Tape) -> Keys:
        return super().keygen(shared_coins(tape) if self.setting.fresh_keys else tape)

    @cached_property
    def GS(self) -> GroupSignature:
        variant, setting = self.as_variant(), self.setting
        if setting.has_parts:
            return self._playing(setting.build(variant, _Remembering, oracle=self.H))
        has_steps = any(getattr(type(self), name) is not step for name, step in _STEPS.items())
        if has_steps or hasattr(self, "_algorithms"):
            game = type(self).__name__
            raise GameError(f"{game} replaces a part of our schemes, and {setting.name} is not one")
        return setting.build()

    @classmethod
    def as_variant(cls) -> Variant:
        """The scheme with this game's steps. Outside a trial, it plays them on no coins."""
        return _variant(cast(Hashable, cls))

    def __init_subclass__(cls) -> None:
        if algorithms := take_algorithms(cls):
            cls._algorithms = algorithms

    def __getattr__(self, name: str) -> Any:
        if name in ("ciphertexts", "oracle", "sign", "verify"):
            return getattr(self.GS, name)
        return object.__getattribute__(self, name)

    def __new__(cls, **scheme: Any) -> Self:
        """Called like a scheme, as in `G4(ciphertexts=2)`, a hybrid gives the challenger's."""
        return cls.as_variant()(**scheme) if scheme else super().__new__(cls)  # type: ignore[return-value]

    def _playing(self, scheme: Any) -> GroupSignature:
        variant = self.as_variant()
        vars(self).update(GS=scheme, real=super(variant, scheme))
        vars(scheme).setdefault("_games", {})[variant] = self
        return scheme


def _as_it_was(part: str) -> Callable[..., Any]:
    return lambda game, *arguments: getattr(game.real, part)(*arguments)


_UNCHANGED = {part: _as_it_was(part) for part in PARTS if part not in vars(Challenger)}
for _part, _method in _UNCHANGED.items():
    setattr(Challenger, _part, _method)  # So that an override can call super().
_NAMED = ("first_key", "second_key", "first_ciphertext", "second_ciphertext")
_STEPS = {name: getattr(Challenger, name) for name in (*PARTS, *_NAMED)}


@lru_cache(maxsize=256)
def _variant(kind: Any) -> Variant:
    def from_the_game(part: str) -> Callable[..., Any]:
        def method(scheme: GroupSignature, *arguments: Any) -> Any:
            if variant not in vars(scheme).get("_games", {}):
                game = object.__new__(kind)
                vars(game).update(_events=set(), _watched=set(), setting=Setting(scheme))
                game._playing(scheme)
            return getattr(vars(scheme)["_games"][variant], part)(*arguments)

        return method

    replaced = [part for part in PARTS if getattr(kind, part) is not _UNCHANGED.get(part)]
    whole = [vars(base)["_algorithms"] for base in kind.__mro__ if "_algorithms" in vars(base)]
    variant = type(kind.__name__, (*whole, GroupSignature), {p: from_the_game(p) for p in replaced})
    return variant


_keys_made: dict[object, KeyPair] = {}


class _Remembering(GroupSignature):
    """All the games of a trial make the same Goppa keys, which are most of the work."""

    def encryption_key(self, i: int, setup: Setup, tape: Tape) -> KeyPair:
        if not isinstance(tape, SharedCoins):
            return super().encryption_key(i, setup, tape)
        below = type(self).__mro__[type(self).__mro__.index(_Remembering) :]
        if (pair := _keys_made.get(label := (below, i, setup, tape.identity))) is None:
            if len(_keys_made) >= 4:
                _keys_made.clear()
            pair = _keys_made[label] = super().encryption_key(i, setup, tape)
        return pair
