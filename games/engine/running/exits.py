"""`os._exit` in a user's code would end our own process, with any status and no word."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

_OUR_PROCESS, _exit_at_once = os.getpid(), os._exit


class HardExit(SystemExit):
    """Raised in place of `os._exit`."""


@contextmanager
def exits_raised() -> Iterator[None]:
    if os._exit is _raise_instead:
        yield
        return
    previous, os._exit = os._exit, _raise_instead
    try:
        yield
    finally:
        os._exit = previous


def _raise_instead(status: int) -> NoReturn:
    if os.getpid() != _OUR_PROCESS:  # This is how a forked child ends.
        _exit_at_once(status)
    raise HardExit(f"os._exit({status}) was called")
