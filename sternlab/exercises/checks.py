"""What a check of an exercise is."""

import sys
from collections.abc import Callable
from types import FrameType, ModuleType
from typing import Any

from schemes.tape import Tape

Check = Callable[[Any, Tape], str]
"""Runs an answer, and returns what it saw or raises `Wrong`. Its docstring is the requirement."""


class Wrong(Exception):
    """Why the answer fails, in words for its author."""


def expect(holds: object, otherwise: str) -> None:
    if not holds:
        raise Wrong(otherwise)


def not_calling(play: Callable[[Any, Tape], object], *ready_made: Any) -> Check:
    """The check that no function or module of `ready_made` runs while `play` tries the answer."""
    files = {thing.__file__ for thing in ready_made if isinstance(thing, ModuleType)}
    codes = [thing.__code__ for thing in ready_made if not isinstance(thing, ModuleType)]

    def own_work(answer: Any, tape: Tape) -> str:
        """It does the work itself."""
        called: list[str] = []

        def watch(frame: FrameType, event: str, _: object) -> None:
            code = frame.f_code
            if event == "call" and (code.co_filename in files or any(code is c for c in codes)):
                called.append(code.co_qualname)

        profiler = sys.getprofile()
        sys.setprofile(watch)
        try:
            play(answer, tape)
        finally:
            sys.setprofile(profiler if callable(profiler) else None)
        if called:
            raise Wrong(f"It leaves the work to the library's {called[0]}. Write that yourself.")
        return "It called none of the library's answers."

    return own_work
