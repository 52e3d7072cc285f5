"""A tape that shows what a scheme drew from it, and on which some draws can be forced."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Self

from schemes.tape import Name, Tape

Draws = dict[tuple[bytes, int], bytes]
"""Each draw under its place: which tape of the family, and how far into it."""


class OpenTape(Tape):
    """
    >>> first = OpenTape(7)
    >>> _ = first.child("nonce").read(2)
    >>> OpenTape(7, dict.fromkeys(first.drawn, b"ab")).child("nonce").read(2)
    b'ab'
    """

    __slots__ = ("_forced", "drawn")

    def __init__(self, seed: Name, forced: Mapping[tuple[bytes, int], bytes] | None = None) -> None:
        super().__init__(seed)
        self.drawn: Draws = {}
        self._forced = forced or {}

    def child(self, *names: Name) -> Self:
        child = super().child(*names)
        child.drawn, child._forced = self.drawn, self._forced
        return child

    def read(self, size: int) -> bytes:
        place = self._key, self._draws
        value = super().read(size)
        if len(self._forced.get(place, b"")) == size:
            value = self._forced.get(place, value)
        self.drawn[place] = value
        return value
