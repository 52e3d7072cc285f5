"""Workers on this machine. They start and end with the parent, and print nothing of their own."""

import multiprocessing.resource_tracker
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import loky
import loky.backend.resource_tracker

from games.engine.running import worker

MAX_WORKERS = 1024

_HAS_MASKS = hasattr(signal, "pthread_sigmask")
_watchdog: subprocess.Popen[bytes] | None = None


class LocalPool:
    """loky starts clean processes, needs no `__main__` guard, and keeps them between runs."""

    def __init__(self, workers: int | None) -> None:
        self._workers = workers
        self._executor: Any = None

    def submit(self, *task: Any) -> Future[Any]:
        with _ctrl_c_postponed():
            if self._executor is None:
                self._executor = loky.get_reusable_executor(
                    self._workers, timeout=30, initializer=_start, initargs=_surroundings()
                )
            return self._executor.submit(*task)

    def kill(self) -> None:
        """The next task gets new workers."""
        if self._executor is not None:
            with _ctrl_c_postponed():
                self._executor.shutdown(kill_workers=True)
                self._executor = None


def _surroundings() -> tuple[Any, ...]:
    """Workers that were started in other surroundings are replaced."""
    return os.getpid(), sys.path[:], os.getcwd()


def _start(parent: int, import_path: list[str], folder: str) -> None:
    global _watchdog
    # Ctrl-C reaches every process of the terminal; the parent alone should act on it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if _HAS_MASKS:
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
    script = Path(__file__).with_name("watchdog.py")
    _watchdog = subprocess.Popen(
        [sys.executable, "-P", script, str(parent), str(os.getpid())],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    sys.path[:] = import_path
    os.chdir(folder)
    os.dup2(2, 1)  # What an adversary prints must not mix with the result.
    sys.stdout = sys.stderr
    worker.is_expendable = True


@contextmanager
def _ctrl_c_postponed() -> Iterator[None]:
    """A worker that starts meanwhile inherits the block, and so cannot be interrupted halfway."""
    handler = signal.getsignal(signal.SIGINT)
    is_ours = callable(handler) and threading.current_thread() is threading.main_thread()
    pressed: list[int] = []
    if _HAS_MASKS:
        multiprocessing.resource_tracker.ensure_running()  # Its start would lift the block.
        loky.backend.resource_tracker.ensure_running()
    if is_ours:
        signal.signal(signal.SIGINT, lambda number, _: pressed.append(number))
    if _HAS_MASKS:
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        if _HAS_MASKS:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        if is_ours:
            signal.signal(signal.SIGINT, handler)
        if pressed:
            signal.raise_signal(signal.SIGINT)
