"""An abort is seen too, so how often it happens must not tell of the witness."""

import math
from typing import Any

from games.protocols.findings import Refuted
from games.protocols.subject import Instance, Places, Subject
from schemes.tape import Tape
from simulators.statistics.events import log_p_value

INSTANCES, FEW_CHALLENGES = 32, 4


def same_rate_for_every_witness(
    subject: Subject, tape: Tape, runs: int, alpha: float
) -> tuple[str, dict[str, Any]]:
    """Heats pick the instances that abort most and least. Fresh runs of those two then decide."""
    instances = [subject.instance(tape) for _ in range(INSTANCES)]
    challenges: list[Places | None] = [None]
    if subject.size <= FEW_CHALLENGES:
        challenges = [*subject.distinct_places(subject.size, tape)]
    runs = max(INSTANCES, runs // len(challenges))
    for places in challenges:

        def aborts(instance: Instance, count: int, places: Places | None = places) -> int:
            asked = (places or subject.random_places(tape) for _ in range(count))
            return sum(subject.prove(instance, each, tape).aborted for each in asked)

        scores = dict.fromkeys(range(INSTANCES), 0)
        while len(scores) > 2:
            for i in scores:
                scores[i] += aborts(instances[i], runs // len(scores))
            ranked, kept = sorted(scores, key=scores.__getitem__), len(scores) // 4
            scores = {i: scores[i] for i in ranked[:kept] + ranked[-kept:]}
        first, second = (instances[i] for i in scores)
        a, b = aborts(first, runs), aborts(second, runs)
        # Each of two rates may be simulation_error away from the simulator's.
        slack = math.ceil(2 * runs * subject.simulation_error)
        low, high = sorted([a, b])
        if high - slack > low:
            log_p = log_p_value(low + high - slack, low, runs, runs)
            if log_p <= math.log(alpha / len(challenges)):
                raise Refuted(
                    f"How often the prover aborts depends on the witness: {a} of {runs} runs on "
                    f"one instance, and {b} of {runs} on another. "
                    f"A false alarm has probability at most {alpha:.2g}.",
                    ["The first:", *first.show(), "The second:", *second.show()],
                    method="aborts",
                    gap=abs(a - b) / runs,
                )
    words = f" Of {INSTANCES} witnesses, none was seen to abort more often than another."
    return words, {"abort_runs": runs}
