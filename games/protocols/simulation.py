"""Special honest-verifier zero knowledge: by counting where that is possible, else by sampling."""

from collections import Counter
from fractions import Fraction
from typing import Any

from games.protocols.aborts import same_rate_for_every_witness
from games.protocols.findings import Refuted
from games.protocols.sampling import FEW_CHALLENGES, INSTANCES, sampled
from games.protocols.sides import Sides
from games.protocols.subject import Instance, Places, Subject
from schemes.tape import Tape
from simulators.exact import statistical_distance
from simulators.statistics.enumeration import NotEnumerable, distribution, outcomes
from simulators.statistics.values import Fields, show, show_fields

Passed = tuple[str, dict[str, Any]]


def simulator(subject: Subject, tape: Tape, samples: int, limit: int, alpha: float) -> Passed:
    _require_coins_from_the_tape(subject, tape.child("replay"))
    sides = Sides(subject, tape.child("sides"))
    try:
        summary, details = _exact(sides, tape.child("exact"), limit)
    except NotEnumerable as obstacle:
        summary, details = sampled(sides, tape.child("sampled"), samples, alpha, str(obstacle))
    if sides.prover_aborts and not sides.simulator_aborts:
        words, more = same_rate_for_every_witness(subject, tape.child("aborts"), samples, alpha / 2)
        summary += " The simulator never aborts, so only finished runs were compared." + words
        details |= more
    elif sides.simulator_aborts:
        shown = "with their commitments" if sides.aborts_are_shown else "as showing nothing"
        summary += f" Aborted runs were compared too, {shown}."
    if subject.hides_something:
        summary += " Only what view() returns was compared."
    return summary, details


def _require_coins_from_the_tape(subject: Subject, tape: Tape) -> None:
    """Coins from elsewhere would pass for a single outcome, and so for a leak."""
    instance = subject.instance(tape)
    for i in range(INSTANCES):
        c = subject.random_places(tape)
        subject.require_repeatable(
            "commit", *(subject.prove(instance, c, tape.child(i)) for _ in "ab")
        )
        first, second = (subject.simulate(instance.statement, c, tape.child(i)) for _ in "ab")
        subject.require_repeatable("simulate", first, second)


def _exact(sides: Sides, tape: Tape, limit: int) -> Passed:
    """Case after case, each a challenge and a fresh instance, until `limit` runs are spent."""
    subject = sides.subject
    challenges = subject.distinct_places(min(limit, 1024), tape)
    cases, runs, largest = 0, 0, Fraction(0)
    while cases < max(len(challenges), INSTANCES):
        if runs >= limit and cases >= min(len(challenges), FEW_CHALLENGES):
            break
        instance, places = subject.instance(tape), challenges[cases % len(challenges)]
        distance, spent = _exact_case(sides, instance, places, limit)
        cases, runs, largest = cases + 1, runs + spent, max(largest, distance)
    covered = min(cases, len(challenges))
    which = f"all {covered}" if covered == subject.size else f"{covered} of the"
    summary = (
        f"Exact: distance {'at most ' * bool(largest)}{largest} over every coin, in {cases} cases "
        f"that cover {which} challenges."
    )
    details = {"method": "exact", "distance": str(largest), "cases": cases, "runs": runs}
    return summary, details | {"every_challenge": covered == subject.size}


def _exact_case(
    sides: Sides, instance: Instance, places: Places, limit: int
) -> tuple[Fraction, int]:
    subject = sides.subject

    def views(side: Any) -> list[tuple[Fields | None, int]]:
        return list(outcomes(lambda tape: sides.view(side(instance, places, tape)), limit))

    both = views(sides.real), views(sides.simulated)
    real, simulated = (
        distribution([(view, odds) for view, odds in runs if view is not None]) for runs in both
    )
    if not real or not simulated:
        raise NotEnumerable("one side always aborts")
    distance = statistical_distance(real, simulated)
    if distance > subject.simulation_error and float(distance) != subject.simulation_error:
        challenge = show(subject.challenge(places), "challenge")
        raise Refuted(
            f"Exact: real and simulated transcripts are at distance {distance}, "
            f"and {float(subject.simulation_error):g} is allowed.",
            [*instance.show(), *challenge, *_telling_view(real, simulated)],
            method="exact",
            distance=str(distance),
        )
    return distance, sum(map(len, both))


def _telling_view(real: Counter[Fields], simulated: Counter[Fields]) -> list[str]:
    a, b = real.total(), simulated.total()
    view = max(real + simulated, key=lambda view: abs(real[view] * b - simulated[view] * a))
    return [
        f"The prover gives this view with probability {Fraction(real[view], a)}, "
        f"and the simulator with probability {Fraction(simulated[view], b)}:",
        *(f"  {line}" for line in show_fields(view)),
    ]
