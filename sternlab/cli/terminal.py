"""Results go to standard output; progress and errors go to standard error."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


def print_json(result: dict[str, Any]) -> None:
    print(json.dumps(result, indent=2, allow_nan=False))


def show(result: Any, as_json: bool, *, negative: bool = False, text: str | None = None) -> None:
    """Print a result. Then exit with 130 if it was interrupted, or 1 if its answer is negative."""
    if as_json:
        print_json(result.to_json())
    else:
        print(result if text is None else text)
    if getattr(result, "partial", False):
        sys.exit(130)
    if negative:
        sys.exit(1)


def bad_usage(cause: str) -> Exception:
    from schemes.errors import BadInput  # Here, so that --help does not wait for NumPy.

    return BadInput(cause)


@contextmanager
def errors_as_one_line() -> Iterator[None]:
    """Bad input exits with status 2. Any other error is a failure of ours, and exits with 3."""
    try:
        yield
    except Exception as error:
        from schemes.errors import BadInput

        cause, status = str(error), 2
        if isinstance(error, OSError) and error.strerror:
            cause = f"{error.filename}: {error.strerror}" if error.filename else error.strerror
        elif not isinstance(error, BadInput | OSError):
            cause, status = f"internal error ({type(error).__name__}: {error})", 3
        print(f"sternlab: {cause}", file=sys.stderr)
        sys.exit(status)
