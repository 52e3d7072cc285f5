"""Every error that a caller can meet, and two helpers that word the commonest ones."""

from __future__ import annotations

import contextlib
import difflib
import inspect
import operator
import sys
import traceback
from collections.abc import Iterable
from pathlib import Path
from types import FrameType
from typing import Any, Self

PACKAGES = {"adversaries", "extractors", "games", "schemes", "simulators", "sternlab"}
_NOT_THE_USERS = {*PACKAGES, *sys.stdlib_module_names, "attr", "attrs", "numba", "numpy"}


class BadInput(ValueError):
    """The caller's mistake, which the command line reports in one line, with exit status 2."""


class FormatError(BadInput):
    """The bytes are not the encoding of what was expected."""


class InvalidSignature(Exception):
    """A negative answer with its cause. It is no BadInput, since the input was usable."""


class AlreadyAnswered(BadInput):
    """A point was to be programmed after H had taken a value there."""


class NotDeterministic(BadInput):
    """The algorithm has coins or state besides its tape, so it cannot be rewound."""


class ExtractionError(BadInput):
    """The transcripts are not what Lemma 4 asks for."""


class Stop(BadInput):
    """Ends a trial, and with it the run. The runner fills in `trial`, and the command `replay`."""

    trial: int | None = None
    replay: str | None = None
    details: str = ""

    @classmethod
    def because_of(cls, error: BaseException, heading: str) -> Self:
        """Names the error, and the last line of the user's own code that it passed through."""
        if isinstance(error, MemoryError):  # That is the machine's failure, and nobody's mistake.
            raise error
        place = users_line(traceback.walk_tb(error.__traceback__))
        stop = cls(f"{heading} ({type(error).__name__}: {error}{place})")
        stop.details = "".join(traceback.format_exception(error))
        return stop

    def __str__(self) -> str:
        where = "" if self.trial is None else f"trial {self.trial}: "
        replay = f"\nreplay it with: {self.replay}" if self.replay else ""
        return where + super().__str__() + replay


class RuleViolation(Stop):
    """The adversary broke a rule of the game. Such a trial is neither a win nor a loss."""


class GameError(Stop):
    """The game, the proof or the scheme under test is at fault, and not the adversary."""


class WorkerDied(Stop):
    """The process that played a trial ended abruptly."""


class Abort(Exception):
    """A reduction or a game gives up on this trial. It is lost, and counted under its cause."""


def users_line(frames: Iterable[tuple[FrameType, int]]) -> str:
    """Where the last of these frames that is not ours stands, as ", at FILE, line N"."""
    places = [
        f", at {_file_name(frame)}, line {line}"
        for frame, line in frames
        if frame.f_globals.get("__name__", "").partition(".")[0] not in _NOT_THE_USERS
        and not frame.f_code.co_filename.startswith("<attrs")
    ]
    return places[-1] if places else ""


def _file_name(frame: FrameType) -> str:
    """Code that was sent to a worker has lost the name, which its globals still have."""
    path = frame.f_code.co_filename
    return Path(frame.f_globals.get("__file__", path) if path == "<dynamic-code>" else path).name


def calling_line() -> str:
    """The user's line that is running now."""
    return users_line(reversed(list(traceback.walk_stack(sys._getframe()))))


def definition_line(thing: Any) -> str:
    """The user's line that defines a class or a function, if it can be found."""
    if str(getattr(thing, "__module__", "")).partition(".")[0] in _NOT_THE_USERS:
        return ""
    members = vars(thing).values() if isinstance(thing, type) else [thing]
    for code in (member.__code__ for member in members if inspect.isfunction(member)):
        return f", at {Path(code.co_filename).name}, line {code.co_firstlineno}"
    return ""


def unknown(kind: str, name: object, known: Iterable[str]) -> BadInput:
    """The error for a name that does not exist, with the nearest one that does."""
    names = list(known)
    close = difflib.get_close_matches(str(name).lower(), names, n=1)
    hint = f"did you mean {close[0]!r}?" if close else f"choose from {', '.join(names)}"
    return BadInput(f"unknown {kind} {name!r}: {hint}")


def integer(value: Any, name: str) -> int:
    """A Python or NumPy integer as an int. Booleans and floats are mistakes."""
    if not isinstance(value, bool):
        with contextlib.suppress(TypeError):
            return operator.index(value)
    raise TypeError(f"{name} must be an integer, not {type(value).__name__}")
