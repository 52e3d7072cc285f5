"""Special soundness: any tree of accepted answers to one commitment must give up a witness.

The honest prover's answers test the extractor. Only a cheat's answers test the verifier.
"""

import itertools
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any

from games.protocols.cheats import CHEATS
from games.protocols.cheats.bench import Bench, Ledger, Spent
from games.protocols.cheats.plausibility import Plausible
from games.protocols.findings import Fault
from games.protocols.knowledge import describe_error
from games.protocols.moduli import PUBLIC, constants, public_moduli, some_factors
from games.protocols.subject import Instance, Places, Run, Subject
from games.protocols.trees import Grid, ask, grow, require_witness
from schemes.tape import Tape
from simulators.statistics.values import flatten

CALLS = 36
"""For each trial, each kind of cheat may make this many calls of the protocol's code."""
PATIENCE_SECONDS = 1.0
OTHER_INSTANCES, MAX_MODULI = 16, 5
SMALL_GRID = 16
TRIES_WITH_ABORTS = 200


def special_soundness(subject: Subject, tape: Tape, trials: int) -> tuple[str, dict[str, Any]]:
    starts = [start for i in range(trials) if (start := _rewound(subject, tape.child(i), i == 0))]
    if not starts:
        raise Fault("The honest prover never answered enough challenges for one commitment.")
    others = [subject.instance(tape) for _ in range(OTHER_INSTANCES)]
    instance, runs, _ = starts[0]
    runs = runs + [
        subject.completed(instance, subject.random_places(tape), tape) for _ in range(12)
    ]
    moduli = public_moduli(subject, instance, runs)[:MAX_MODULI]
    sets = _awkward_challenges(subject, instance, moduli, tape.child("sets"), 2 * CALLS * trials)

    is_plausible = Plausible(each.statement for each in [*others, *(s[0] for s in starts)])
    ledger, caller = Ledger(), subject.caller
    for cheat in CHEATS:
        subject.false_witnesses(instance.statement, tape)  # A mistake in it is no refusal.
        ledger.last_call, ledger.last_hang = caller.count + CALLS * trials, caller.hangs + 1
        caller.patience = PATIENCE_SECONDS
        with suppress(Spent):
            for i, start in enumerate(starts):
                coins = tape.child(cheat.__name__, i)
                cheat(Bench(subject, *start, others, is_plausible, moduli, coins, ledger))
        caller.patience = None

    needed = [each.k for each in subject.rounds]
    shape = "×".join(map(str, needed))
    error, figures = describe_error(subject.rounds)
    summary = (
        f"{'A tree of ' * subject.has_rounds}{shape} responses gave a witness in all {len(starts)} "
        f"trials, and for {sets} chosen sets of challenges. Of {ledger.attempts} attempts to "
        f"cheat, the verifier accepted {ledger.accepted}"
        f"{', and each gave a witness' * bool(ledger.accepted)}. {error}"
    )
    details = {"k": needed if subject.has_rounds else needed[0], "trials": trials, "sets": sets}
    return summary, details | {"cheats": ledger.attempts, "accepted": ledger.accepted} | figures


def _rewound(
    subject: Subject, tape: Tape, at_ends: bool
) -> tuple[Instance, list[Run], Grid] | None:
    """An instance, accepted runs from which its witness was extracted, and their challenges."""
    instance, grid = subject.instance(tape), _grid(subject, tape, at_ends)
    for _ in range(TRIES_WITH_ABORTS):
        if runs := ask(subject, _honest(subject, instance, tape.fork()), grid):
            for run in runs:
                subject.require_accepted(instance, run, "honest prover")
            _extract(subject, instance, runs, "the honest prover, rewound")
            return instance, runs, grid
    return None


def _grid(subject: Subject, tape: Tape, at_ends: bool) -> Grid:
    """Every challenge if they are few. Otherwise k in each round, and if `at_ends`, those too."""
    grid = []
    for each in subject.rounds:
        ends = each.ends if at_ends and len(subject.rounds) <= 2 else []
        count = each.size if subject.size <= SMALL_GRID else each.k + len(ends)
        grid.append(each.distinct(count, tape, first=ends))
    return grid


def _honest(subject: Subject, instance: Instance, coins: Tape) -> Any:
    """The prover starts afresh each time, since `respond` may use up its state."""

    @cache
    def answers(places: Places) -> list[Run]:
        run = subject.prove(instance, places, coins.child())
        return [] if run.aborted else [run]

    return answers


def _extract(subject: Subject, instance: Instance, runs: list[Run], source: str) -> None:
    for run in runs[1:]:
        subject.require_repeatable("commit", runs[0], runs[0]._replace(commitment=run.commitment))
    if (tree := grow(subject, runs)) is None:
        raise Fault(
            "Rewound to a later round, the prover changed an earlier response. "
            "In commit() and respond(), draw every coin from the tape, and keep no state."
        )
    require_witness(subject, instance.statement, tree, source)


def _awkward_challenges(
    subject: Subject, instance: Instance, moduli: list[int], tape: Tape, calls: int
) -> int:
    """How many sets were tried. Two challenges may differ by an order, or by a factor of one."""
    last_call, count = subject.caller.count + calls, 0
    numbers = [*moduli, *constants(subject.prover, [*PUBLIC, "instance", "commit", "respond"])]
    numbers += [x for _, x in flatten(instance, strict=False) if isinstance(x, int)][:8]
    numbers += [m - 1 for m in moduli] + [(m - 1) // 2 for m in moduli]
    if any(each.size > SMALL_GRID for each in subject.rounds):
        numbers += [factor for m in moduli for factor in some_factors(m)]
    answers = _honest(subject, instance, tape.fork())
    for grid in _awkward_grids(subject, numbers, tape):
        if subject.caller.count > last_call:
            break
        for _ in range(TRIES_WITH_ABORTS // 10):
            if runs := ask(subject, answers, grid):
                for run in runs:
                    subject.require_accepted(instance, run, "honest prover")
                _extract(subject, instance, runs, "the honest prover, on chosen challenges")
                count += 1
                break
            answers = _honest(subject, instance, tape.fork())
    return count


def _awkward_grids(subject: Subject, numbers: list[int], tape: Tape) -> Iterator[Grid]:
    """The rounds take turns."""
    rounds = subject.rounds
    for sets in itertools.zip_longest(*(each.awkward_sets(numbers, tape) for each in rounds)):
        yield [
            chosen or each.distinct(each.k, tape) for chosen, each in zip(sets, rounds, strict=True)
        ]
