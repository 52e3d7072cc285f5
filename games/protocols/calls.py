"""Calls into a user's code: what went wrong in one, and stopping one that does not end."""

from __future__ import annotations

import inspect
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, wait
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np

from games.engine.running import threads
from games.protocols.findings import Fault
from schemes.tape import Tape
from simulators.statistics.values import show

Output = TypeVar("Output")

TICK_SECONDS, GRACE_SECONDS = 0.05, 1.0


class Raised(Fault):
    """The fault is an exception."""


class Refused(Exception):
    """The code raised, or would not end, on what a cheat gave it."""


class _Overdue(BaseException):
    """Thrown into a call from outside, past any `except Exception` of its own."""


class Caller:
    """Makes the calls, and counts them. `timeout` is in seconds for each."""

    def __init__(self, timeout: float | None = None) -> None:
        self.timeout, self.count, self.hangs = timeout, 0, 0
        self.patience: float | None = None
        """While a cheat is at work: the CPU seconds after which a call counts as a refusal."""
        self._running: Callable[..., Any] | None = None

    def call(self, method: Callable[..., Any], *arguments: Any) -> Any:
        self.count += 1
        self._running = method
        try:
            return method(*arguments)
        except _Overdue:
            if self.patience is None:
                raise self._too_slow(method) from None
            self.hangs += 1
            raise Refused from None
        except (Exception, SystemExit) as error:
            if self.patience is None:
                raise raised(method, error, arguments) from error
            raise Refused(f"{type(error).__name__}: {error}") from None
        finally:
            self._running = None

    def pair(self, method: Callable[..., Any], wanted: str, *arguments: Any) -> Sequence[Any]:
        return self.as_pair(method, wanted, self.call(method, *arguments))

    def as_pair(self, method: Callable[..., Any], wanted: str, output: Any) -> Sequence[Any]:
        if not isinstance(output, tuple) or len(output) != 2:
            raise Refused if self.patience else wrong_type(method, f"a pair {wanted}", output)
        return output

    def truth(self, method: Callable[..., Any], *arguments: Any) -> bool:
        output = self.call(method, *arguments)
        if not isinstance(output, bool | np.bool_):
            raise Refused if self.patience else wrong_type(method, "True or False", output)
        return bool(output)

    def watch(self, work: Callable[[], Output]) -> Output:
        """Do the work in a thread of its own, while this one watches the clock."""
        thread, outcome = threads.start(work)
        try:
            self._watch(thread, outcome)
        finally:
            if not outcome.done():
                threads.throw(thread, KeyboardInterrupt)
        return outcome.result()

    def _watch(self, thread: threading.Thread, outcome: Future[Any]) -> None:
        seen, started, cpu = -1, 0.0, 0.0
        while not wait([outcome], TICK_SECONDS).done:
            method, patience = self._running, self.patience
            if method is None or seen != self.count:
                seen, started, cpu = self.count, time.monotonic(), time.process_time()
                continue
            late = time.monotonic() - started - (self.timeout or float("inf"))
            if late > GRACE_SECONDS:  # It sleeps, or is in native code, or catches everything.
                raise self._too_slow(method)
            if late > 0 or (patience and time.process_time() - cpu > patience):
                threads.throw(thread, _Overdue)

    def _too_slow(self, method: Callable[..., Any]) -> Fault:
        return fault(method, f"did not return within the timeout of {self.timeout or 0:g} s")


@contextmanager
def profiled(note: Callable[[Any, str, Any], None]) -> Iterator[None]:
    """`note` sees each call and return in this thread."""
    before = sys.getprofile()
    sys.setprofile(note)
    try:
        yield
    finally:
        sys.setprofile(before)


def wrong_type(method: Callable[..., Any], wanted: str, output: object) -> Fault:
    kind = f"a tuple of {len(output)}" if isinstance(output, tuple) else type(output).__name__
    return fault(method, f"must return {wanted}, but gave {'None' if output is None else kind}")


def fault(method: Callable[..., Any], what: str, lines: Sequence[str] = ()) -> Fault:
    name, file, line = _definition(method)
    return Fault(f"{name}() {what} ({file}, line {line}).", lines, file=file, line=line)


def raised(method: Callable[..., Any], error: BaseException, arguments: Sequence[Any]) -> Raised:
    name, file, line = _definition(method)
    lines = []
    for frame in traceback.extract_tb(error.__traceback__):
        if frame.filename == file:
            line, lines = frame.lineno or line, [f"in {frame.name}: {frame.line}"]
    for parameter, argument in zip(inspect.signature(method).parameters, arguments, strict=False):
        lines += [] if isinstance(argument, Tape) else show(argument, parameter)
    summary = f"{name}() raised {type(error).__name__}: {error} ({file}, line {line})."
    return Raised(summary, lines, file=file, line=line)


def _definition(method: Callable[..., Any]) -> tuple[str, str, int]:
    name = getattr(method, "__name__", type(method).__name__)
    code = getattr(inspect.unwrap(method), "__code__", None)
    return (name, code.co_filename, code.co_firstlineno) if code else (name, "native code", 0)
