"""Results go to standard output; progress and errors go to standard error."""

import json
import sys
from collections.abc import Callable, Iterator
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


@contextmanager
def progress_bar(label: str, total: int) -> Iterator[Callable[[int], None]]:
    """Yields a function to call with each amount done. It draws only on a terminal."""
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import MofNCompleteColumn, Progress

    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(
        *columns,
        console=console,
        transient=True,
        redirect_stdout=False,
        disable=not console.is_terminal,
    ) as bar:
        task = bar.add_task(escape(label), total=total)
        yield lambda amount: bar.advance(task, amount)


@contextmanager
def errors_as_one_line() -> Iterator[None]:
    """Bad input is a ValueError or an OSError: name its cause, and exit with status 2."""
    try:
        yield
    except (ValueError, OSError) as error:
        cause = str(error)
        if isinstance(error, OSError) and error.strerror:
            cause = f"{error.filename}: {error.strerror}" if error.filename else error.strerror
        print(f"sternlab: {cause}", file=sys.stderr)
        sys.exit(2)
