"""What a check of an exercise is."""

from collections.abc import Callable
from typing import Any

from schemes.tape import Tape

Check = Callable[[Any, Tape], str]
"""Runs an answer, and returns what it saw or raises `Wrong`. Its docstring is the requirement."""


class Wrong(Exception):
    """Why the answer fails, in words for its author."""


def expect(holds: bool, otherwise: str) -> None:
    if not holds:
        raise Wrong(otherwise)
