"""Signals, so that a write which is stopped can tidy up, and one which is ending can end."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_STOPPING = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]


@contextmanager
def raised() -> Iterator[None]:
    """A signal that would kill the process outright raises SystemExit instead."""

    def leave(number: int, _: object) -> None:
        raise SystemExit(128 + number)

    with _handled([n for n in _STOPPING if signal.getsignal(n) == signal.SIG_DFL], leave):
        yield


@contextmanager
def deferred() -> Iterator[None]:
    """Signals wait until the block is over."""
    waiting: list[int] = []
    try:
        # A handler of None was installed by an embedding program, and could not be put back.
        ours = [number for number in _STOPPING if signal.getsignal(number) is not None]
        with _handled(ours, lambda number, _: waiting.append(number)):
            yield
    finally:
        for number in waiting:
            signal.raise_signal(number)


@contextmanager
def _handled(numbers: list[int], handler: Callable[[int, object], None]) -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        numbers = []  # Python runs handlers in the main thread alone.
    previous = {number: signal.signal(number, handler) for number in numbers}
    try:
        yield
    finally:
        for number, old in previous.items():
            signal.signal(number, old)
