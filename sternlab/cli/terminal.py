"""Results go to standard output; progress and errors go to standard error."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from sternlab.cli import streams

NEGATIVE, BAD_INPUT, FAILURE, INTERRUPTED = 1, 2, 3, 130

postponed: list[Exception] = []
"""What cut a run short. It is reported once the partial result has been printed."""


def print_json(result: dict[str, Any]) -> None:
    print(json.dumps(result, indent=2, allow_nan=False))


def show(result: Any, as_json: bool, *, negative: bool = False, text: str | None = None) -> None:
    """Print a result. Then exit with 130 if it was interrupted, or 1 if its answer is negative."""
    if as_json:
        print_json(result.to_json())
    else:
        print(result if text is None else text)
    if getattr(result, "partial", False):
        sys.exit(INTERRUPTED)
    if negative:
        sys.exit(NEGATIVE)


def say(remark: object) -> None:
    with suppress(OSError):  # The exit status still tells.
        print(f"sternlab: {remark}", file=sys.stderr, flush=True)


def bad_usage(cause: str) -> Exception:
    from schemes.errors import BadInput  # Here, so that --help does not wait for NumPy.

    return BadInput(cause)


@contextmanager
def users_code() -> Iterator[None]:
    """What runs in this block can neither write into the result nor end the process in silence."""
    from games.engine.running.exits import exits_raised

    with streams.output_to_stderr(), exits_raised():
        yield
