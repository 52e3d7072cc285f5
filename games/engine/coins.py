"""The coins of one trial, by name."""

from __future__ import annotations

from collections.abc import Callable

from schemes.tape import Name, Tape

Names = tuple[Name, ...]

KEYS = ("keygen",)
"""The coins that stay the same in every trial of a run with fixed keys."""
_RESERVED = [("b",), ("adversary",)]
_DRAWS = [name for name in vars(Tape) if not name.startswith("_")]


def trial_tape(seed: int, number: int) -> Tape:
    return Tape(seed).child("trial", number)


class Coins:
    """One game's way through a trial's tape. `b`, `adversary` and `keys` fix those coins."""

    def __init__(
        self,
        tape: Tape,
        b: int | None = None,
        *,
        adversary: Tape | None = None,
        keys: Tape | None = None,
        source: Callable[[Names], Tape] | None = None,
    ) -> None:
        self.tape, self.b_was_read, self.keys_were_read = tape, False, False
        self._b, self._adversary, self._keys, self._source = b, adversary, keys, source
        self._tapes: dict[Names, Tape] = {}
        self._calls: dict[Names, int] = {}

    def named(self, names: Names) -> Tape:
        if names not in self._tapes:
            self._tapes[names] = self._new(names)
        return self._tapes[names]

    def for_one_call(self, names: Names) -> Tape:
        """For a scheme, which may take a child of its tape and must get a new one in each call."""
        self._calls[names] = number = self._calls.get(names, 0) + 1
        return _OneCall(self.named(names), number)

    def bit(self) -> int:
        self.b_was_read = True
        return self.b

    @property
    def b(self) -> int:
        return self.tape.child("b").bit() if self._b is None else self._b

    @property
    def adversary(self) -> Tape:
        return self._adversary or self.tape.child("adversary")

    def _new(self, names: Names) -> Tape:
        if names == KEYS and self._keys is not None:
            self.keys_were_read = True
            return self._keys
        tape = self._source(names) if self._source else self.tape
        if names in _RESERVED:  # A game's own exponent b must not follow the hidden bit.
            return tape.child("coins", *names)
        return tape.child(*names) if names else tape


class _OneCall(Tape):
    """Reads on through a tape, as a hybrid that draws the same coins itself would."""

    def __init__(self, tape: Tape, number: int) -> None:
        vars(self).update({draw: getattr(tape, draw) for draw in _DRAWS})
        vars(self)["child"] = lambda *names: tape.child("call", number, *names)


def divided(tape: Tape, b: int, challengers_b: int) -> tuple[Coins, Coins]:
    """Coins for a reduction and for its challenger.

    A name goes to whichever asks first, and the other gets fresh coins under it. So the two are
    independent, and yet together they can spend the very coins of the game that they simulate.
    """
    owners: dict[Names, str] = {(): "neither"}  # The unnamed tape leads to all the others.

    def source(who: str) -> Callable[[Names], Tape]:
        return lambda names: (
            tape if owners.setdefault(names, who) == who else tape.child("own", who)
        )

    reduction = Coins(tape, b, source=source("reduction"))
    return reduction, Coins(tape, challengers_b, source=source("challenger"))
