"""How much work a protocol can be given. Calls are counted, as a clock would not replay."""

import math
import sys
from collections import Counter
from typing import Any

from games.protocols.subject import Subject
from schemes.tape import Tape
from simulators.statistics.samples import MAX_IN_DEPTH
from simulators.statistics.values import flatten

USUAL_SECONDS = 1.2e-3
"""A protocol that takes this long to prove, simulate and verify gets the usual amount of work."""
CALL_SECONDS, POWER_SECONDS, LIBRARY_POINT_SECONDS = 0.5e-6, 1e-4, 2e-4
"""A function call, a power mod 256 bits, and a multiple of one of pycryptodome's points."""
FIELD_SECONDS = 2e-5
"""What comparing one field adds to a transcript."""


def work_share(subject: Subject) -> float:
    """A power of two, from 1/8 for slow protocols to 4 for quick ones."""
    return 2.0 ** max(-3, min(2, math.floor(math.log2(USUAL_SECONDS / _seconds(subject)))))


def _seconds(subject: Subject) -> float:
    tape, calls = Tape("cost"), Counter[str]()
    instance, places = subject.instance(tape), subject.random_places(tape)

    def once() -> Any:
        run = subject.completed(instance, places, tape.child())
        subject.simulate(instance.statement, places, tape.child())
        subject.verify(instance.statement, run)
        return run

    def count(frame: Any, event: str, called: Any) -> None:
        if event == "c_call":
            calls[called.__name__] += 1
        elif event == "call":
            calls[frame.f_code.co_name] += 1

    run = once()  # It also fills any caches.
    fields = flatten((instance.statement, run.commitment), strict=False)
    compared = len(flatten((instance.witness, run.commitment, run.responses), strict=False))
    profiler = sys.getprofile()
    if profiler is not None and not callable(profiler):
        return USUAL_SECONDS
    sys.setprofile(count)
    try:
        once()
    finally:
        sys.setprofile(profiler)
    bits = max((x.bit_length() for _, x in fields if isinstance(x, int)), default=0)
    power = POWER_SECONDS * max(bits / 2048, (bits / 256) ** 2.6)
    points = LIBRARY_POINT_SECONDS * calls["__imul__"]
    theirs = CALL_SECONDS * calls.total() + power * calls["pow"] + points
    return theirs + FIELD_SECONDS * min(compared, MAX_IN_DEPTH)
