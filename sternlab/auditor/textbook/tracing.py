"""The integers that a call computes on its way, read off its frames as they return."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from types import FrameType
from typing import Any, TypeVar

from schemes.errors import PACKAGES

Value = TypeVar("Value")
Trace = dict[str, int]

DEPTH, VISITS = 5, 3


def traced(call: Callable[[], Value]) -> tuple[Value, Trace]:
    """
    >>> square = eval("lambda x: x * x", {})
    >>> traced(lambda: square(1000))
    (1000000, {'x in <lambda>': 1000, 'the result in <lambda>': 1000000})
    """
    trace: Trace = {}
    visits: Counter[str] = Counter()
    depth = 0

    def note(place: str, values: dict[str, Any]) -> None:
        visits[place] += 1
        visit = "" if visits[place] == 1 else f", call {min(visits[place], VISITS)}"
        for name, value in values.items():
            trace.update(_integers(f"{name} in {place}{visit}", value))

    def watch(frame: FrameType, event: str, value: Any) -> None:
        nonlocal depth
        depth += (event == "call") - (event == "return")
        if depth > DEPTH or frame.f_globals.get("__name__", "").partition(".")[0] in PACKAGES:
            return
        if event == "return":
            note(frame.f_code.co_name, {**frame.f_locals, "the result": value})
        elif event == "c_return" and value.__qualname__ == "HASH.digest":
            note(f"a hash of {frame.f_code.co_name}", {"the digest": value()})

    before = sys.getprofile()
    sys.setprofile(watch)
    try:
        return call(), trace
    finally:
        sys.setprofile(before)


def _integers(name: str, value: Any) -> Iterator[tuple[str, int]]:
    if isinstance(value, bytes) and 1 < len(value) <= 128:
        yield name, int.from_bytes(value)
        yield f"{name}, little-endian", int.from_bytes(value, "little")
    elif isinstance(value, int) or type(value).__name__.startswith(("Integer", "mpz")):
        if hasattr(value, "__index__") and (isinstance(value, int) or hasattr(value, "_value")):
            yield name, int(value)
    elif isinstance(value, tuple) and len(value) <= 6:
        for place, part in enumerate(value):
            if not isinstance(part, tuple):
                yield from _integers(f"item {place} of {name}", part)
