"""Stops a probe when one call of its target takes too long.

The limit is on a call and not on the probe, so that a large budget never looks like a hang. The
probe runs in a thread, and the watchdog looks at its stack: no call needs to be wrapped.
"""

from __future__ import annotations

import sys
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import wait
from types import FrameType
from typing import TypeVar

from games.engine.running import threads
from games.engine.running.worker import die_if_stuck
from schemes.errors import PACKAGES, users_line

Value = TypeVar("Value")

_CALLERS = {*PACKAGES, *sys.stdlib_module_names, "attr", "attrs"} - {"schemes"}
_OUR_LIBRARIES = {"galois", "numpy", "scipy"}
_LOADERS = {"importlib", "numba"}


class Hang(Exception):
    """`evidence` has the call, its bytes, and the line of the user's code that it had reached."""

    def __init__(self, call: FrameType, place: str) -> None:
        code, values = call.f_code, call.f_locals
        after_the_key = code.co_varnames[2 : code.co_argcount]
        arguments = {name: values.get(name) for name in after_the_key}
        self.evidence = {"call": code.co_name + place} | {
            name: value for name, value in arguments.items() if isinstance(value, bytes)
        }


def watched(task: Callable[[], Value], timeout: float) -> Value:
    die_if_stuck(timeout)
    thread, outcome = threads.start(task)
    call, since = None, time.monotonic()
    try:
        while not wait([outcome], min(timeout / 4, 0.25)).done:
            die_if_stuck(timeout)  # Native code that keeps the lock would stop this loop too.
            stack = _stack(thread)
            current = _call_of_the_target(stack)
            if current is None or current is not call:
                call, since = current, time.monotonic()
            elif time.monotonic() - since > timeout:
                raise Hang(current, users_line(stack))
    finally:
        die_if_stuck(None)
        if not outcome.done():
            threads.throw(thread, SystemExit)
    return outcome.result()


def _stack(thread: threading.Thread) -> list[tuple[FrameType, int]]:
    """Outermost first."""
    frame = sys._current_frames().get(thread.ident or 0)
    return list(traceback.walk_stack(frame))[::-1] if frame else []


def _call_of_the_target(stack: list[tuple[FrameType, int]]) -> FrameType | None:
    """The outermost frame that is not the audit's own work. Compiling and importing are free."""
    packages = [frame.f_globals.get("__name__", "").partition(".")[0] for frame, _ in stack]
    if _LOADERS.intersection(packages):
        return None
    for (frame, _), package in zip(stack, packages, strict=True):
        if package not in _CALLERS:
            return None if package in _OUR_LIBRARIES else frame
    return None
