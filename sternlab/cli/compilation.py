"""Numba compiles the kernels on their first use, which takes seconds and should not look stuck."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

NOTICE = "Compiling the kernels, which takes some seconds. Later runs reuse them if they can."


@contextmanager
def announced() -> Iterator[None]:
    """Say so once, on standard error, if a kernel is compiled rather than read from the cache."""
    if len(sys.argv) < 2 or "--help" in sys.argv:  # Help must not wait for Numba to load.
        yield
        return
    from numba.core import event

    class Announcer(event.Listener):  # type: ignore[misc]
        has_spoken = False

        def on_start(self, started: Any) -> None:
            package = started.data["dispatcher"].py_func.__module__.partition(".")[0]
            if package == "schemes" and not self.has_spoken:
                self.has_spoken = True
                print(NOTICE, file=sys.stderr, flush=True)

        def on_end(self, ended: Any) -> None:
            pass

    with event.install_listener("numba:compile", Announcer()):
        yield
