"""Cheats that prepare different responses for different challenges."""

import itertools
import operator
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from games.protocols.cheats.bench import Bench, Prover
from games.protocols.shapes import MISFIT, mapped, parts, rebuilt
from games.protocols.subject import Instance, Places, Run
from games.protocols.trees import Grid

MAX_PARTS, MAX_MIXTURES = 4, 32


def one_response_for_all(bench: Bench) -> None:
    """A verifier may ignore the challenge, or some of its bits, or wave one challenge through."""
    subject = bench.subject
    for places in _some_places(bench):
        if run := bench.simulated(places):
            grid = [
                [place, *(p for p in row if p != place)]
                for place, row in zip(places, bench.grid, strict=True)
            ]
            bench.attempt(
                "one simulated response, given to every challenge", _fixed(run), grid=grid
            )
    if len(subject.rounds) == 1:
        sets = subject.rounds[0].awkward_sets(bench.moduli, bench.tape)
        for chosen in itertools.islice(sets, 40):
            if run := bench.simulated((chosen[0],)):
                source = "one simulated response, given to related challenges"
                bench.attempt(source, _fixed(run), grid=[chosen])
    bench.attempt("the honest prover of another statement", bench.honest_code(bench.other()))


def mixed_provers(bench: Bench) -> None:
    """Each part of the commitment comes from one of several provers, and any of them may answer.

    So a prover that can answer some challenges joins forces with one that can answer others.
    """
    statement, tape = bench.instance.statement, bench.tape
    coins, places = tape.fork(), _some_places(bench)
    hinted = bench.subject.false_witnesses(statement, tape)[:2]
    false = [
        bench.honest_code(Instance(statement, witness), coins.child)
        for witness in (bench.other().witness, *hinted)
    ]
    simulators = [_fixed(run) for each in places if (run := bench.simulated(each))]
    honest = bench.honest_code(bench.instance, coins.child)
    for pair in itertools.product(false, simulators):
        _mix(bench, "a prover with a false witness, joined with the simulator", pair)
    for other in (*false, bench.honest_code(bench.instance), *simulators[:2]):
        _mix(bench, "the honest prover, joined with another", (honest, other))


def joined_simulators(bench: Bench) -> None:
    """Each challenge may open a different part of the commitment, and nothing tie them together."""
    tape, coins = bench.tape, bench.tape.fork()
    grid = [each.distinct(each.k, tape) for each in bench.subject.rounds]
    places = list(itertools.islice(itertools.product(*grid), 3))
    alike = [_fixed(run) for each in places if (run := bench.simulated(each, coins.child()))]
    apart = [_fixed(run) for each in places if (run := bench.simulated(each))]
    for group in alike, apart:
        _mix(bench, "runs of the simulator for different challenges, joined", group, grid)


def _some_places(bench: Bench) -> list[Places]:
    every = list(itertools.islice(itertools.product(*bench.grid), 64))
    return [every[i] for i in bench.tape.permutation(len(every))[:4]]


def _fixed(run: Run) -> Prover:
    return Prover(run.commitment, lambda _: [run.responses])


def _mix(bench: Bench, source: str, provers: Sequence[Prover], grid: Grid | None = None) -> None:
    def answers(places: Places) -> list[tuple[Any, ...]]:
        whole = [responses for prover in provers for responses in prover.answers(places)]
        # In each round, another prover may speak.
        return (
            list(itertools.islice(itertools.product(*zip(*whole, strict=True)), 9)) if whole else []
        )

    if len(provers) > 1:
        with suppress(*MISFIT):
            for commitment in _commitments([prover.commitment for prover in provers]):
                bench.attempt(source, Prover(commitment, answers), grid=grid)


def _commitments(given: list[Any]) -> Iterator[Any]:
    inner = [parts(commitment) or [] for commitment in given]
    if 1 < len(inner[0]) <= MAX_PARTS:
        for choice in itertools.islice(itertools.product(*zip(*inner, strict=True)), MAX_MIXTURES):
            yield rebuilt(given[0], choice)
    else:
        yield from given
        if half := len(inner[0]) // 2:
            yield rebuilt(given[0], inner[0][:half] + inner[1][half:])
    # The union of two graphs contains a copy of each.
    if isinstance(given[0], set | frozenset):
        yield given[0] | given[1]
    elif len(inner[0]) > MAX_PARTS:
        if isinstance(inner[0][0], tuple) and len(inner[0][0]) == 2:
            yield rebuilt(given[0], sorted({*inner[0], *inner[1]}))
        yield mapped(operator.or_, *given[:2])
