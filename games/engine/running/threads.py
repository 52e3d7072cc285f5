"""Work in a thread of its own, so that another can watch the clock and stop it."""

import ctypes
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

Value = TypeVar("Value")


def start(work: Callable[[], Value]) -> tuple[threading.Thread, Future[Value]]:
    """The thread is a daemon, since work that hangs must not keep the program alive."""
    outcome: Future[Value] = Future()

    def attempt() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=attempt, daemon=True)
    thread.start()
    return thread, outcome


def throw(thread: threading.Thread, kind: type[BaseException]) -> None:
    """Raises it in that thread, as soon as the thread runs Python code."""
    ident = ctypes.c_ulong(thread.ident or 0)
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ident, ctypes.py_object(kind))
