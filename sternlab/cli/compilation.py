"""Numba compiles the kernels on their first use, which takes seconds and should not look stuck."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

NOTICE = "Compiling the kernels, which takes some seconds. Later runs reuse them if they can."


@contextmanager
def announced() -> Iterator[None]:
    """Say so once, on standard error, if a kernel is compiled rather than read from the cache."""
    log, announcer = logging.getLogger("schemes.kernels.jit"), _Announcer()
    level, propagate = log.level, log.propagate
    log.addHandler(announcer)
    log.setLevel(logging.INFO)
    log.propagate = False
    try:
        yield
    finally:
        log.removeHandler(announcer)
        log.setLevel(level)
        log.propagate = propagate


class _Announcer(logging.Handler):
    has_spoken = False

    def emit(self, record: logging.LogRecord) -> None:
        if not self.has_spoken:
            self.has_spoken = True
            with suppress(OSError):
                print(NOTICE, file=sys.stderr, flush=True)
