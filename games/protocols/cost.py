"""How much work a protocol can be given. Calls are counted, as a clock would not replay."""

import math
from collections import Counter
from collections.abc import Callable
from typing import Any

from games.protocols.calls import profiled
from games.protocols.sampling import FEW_CHALLENGES
from games.protocols.subject import Run, Subject
from schemes.tape import Tape
from simulators.statistics.samples import MAX_IN_DEPTH
from simulators.statistics.values import flatten

USUAL_SECONDS = 1.2e-3
"""A protocol that takes this long to prove, simulate and verify gets the usual amount of work."""
CALL_SECONDS, POWER_SECONDS, LIBRARY_POINT_SECONDS = 0.5e-6, 1e-4, 2e-4
"""A function call, a power mod 256 bits, and a multiple of one of pycryptodome's points."""
FIELD_SECONDS = 2e-5
"""What comparing one field adds to a transcript."""
RUNS_FOR_AN_INSTANCE = 3


def work_share(subject: Subject) -> float:
    """A power of two, from 1/8 for slow protocols to 4 for quick ones."""
    tape = Tape("cost")
    instance, places = subject.instance(tape), subject.random_places(tape)

    def once() -> Run:
        run = subject.completed(instance, places, tape.child())
        subject.simulate(instance.statement, places, tape.child())
        subject.verify(instance.statement, run)
        return run

    run = once()  # It also fills any caches.
    public = flatten((instance.statement, run.commitment), strict=False)
    bits = max((x.bit_length() for _, x in public if isinstance(x, int)), default=0)
    compared = len(flatten((instance.witness, run.commitment, run.responses), strict=False))
    seconds = _seconds(once, bits) + FIELD_SECONDS * min(compared, MAX_IN_DEPTH)
    seconds += _seconds(lambda: subject.instance(tape), bits) / RUNS_FOR_AN_INSTANCE
    if 2 < subject.size <= FEW_CHALLENGES:  # Each of them gets all the samples.
        seconds *= subject.size / 2
    return 2.0 ** max(-3, min(2, math.floor(math.log2(USUAL_SECONDS / seconds))))


def _seconds(work: Callable[[], object], bits: int) -> float:
    calls = Counter[str]()

    def count(frame: Any, event: str, called: Any) -> None:
        if event == "c_call":
            calls[called.__name__] += 1
        elif event == "call":
            calls[frame.f_code.co_name] += 1

    with profiled(count):
        work()
    power = POWER_SECONDS * (bits / 256 + (bits / 256) ** 3) / 2
    points = LIBRARY_POINT_SECONDS * calls["__imul__"]
    return CALL_SECONDS * calls.total() + power * calls["pow"] + points
