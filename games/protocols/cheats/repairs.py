"""A cheat that changes one number of the statement, and makes up for it in a response.

It works where the commitment does not bind that part of the response.
"""

import itertools
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from games.protocols.cheats.bench import Bench, Prover
from games.protocols.cheats.statements import splices
from games.protocols.shapes import MISFIT, Path, at, nodes, replaced
from games.protocols.subject import Instance, Places, Run

MAX_SPLICES, MAX_NUMBERS = 2, 24

Repair = Callable[[int, int], int]
"""From a number in a response and a challenge, the number to send."""


def repaired_responses(bench: Bench) -> None:
    subject, witness = bench.subject, bench.instance.witness
    numbers = [
        (node, new, false)
        for node, new, false in splices(bench)
        if isinstance(node.value, int) and isinstance(new, int)
    ]
    for node, new, false in numbers[::-1][:MAX_SPLICES]:
        if subject.holds(false, witness):
            continue
        honest = bench.honest_code(Instance(false, witness))
        asked = (run.places for run in bench.honest[::-1])
        runs = (Run(honest.commitment, p, each) for p in asked for each in honest.answers(p))
        if (rejected := next((r for r in runs if not subject.verify(false, r)), None)) is None:
            continue
        parts = [n for n in nodes(rejected.responses, bench.tape) if isinstance(n.value, int)]
        repairs = _repairs(node.value, new, bench.moduli[:2])
        for repair, part in itertools.product(repairs, parts[:MAX_NUMBERS]):
            bench.charge()
            mend = partial(_mended, bench, part.path, repair)
            if subject.verify(false, mend(rejected)):
                source = (
                    f"a prover who takes statement{node.name} from another instance, and makes up "
                    f"for it in response{part.name if subject.has_rounds else part.name[3:]}"
                )
                prover = Prover(honest.commitment, partial(_both, honest, mend))
                bench.attempt(source, prover, false, always=True)


def _repairs(old: int, new: int, moduli: Any) -> Iterator[Repair]:
    """The difference may count once, or once for each unit of the challenge."""
    yield lambda z, c: z ^ old ^ new
    for m, (a, b), scaled in itertools.product(moduli, [(old, new), (new, old)], [True, False]):
        yield partial(_added, a - b, m, scaled)
        yield partial(_multiplied, a, b, m, scaled)


def _added(step: int, m: int, scaled: bool, z: int, c: int) -> int:
    return (z + step * (c if scaled else 1)) % m


def _multiplied(a: int, b: int, m: int, scaled: bool, z: int, c: int) -> int:
    return z * pow(a * pow(b, -1, m), c if scaled else 1, m) % m


def _mended(bench: Bench, path: Path, repair: Repair, run: Run) -> Run:
    """The run as it was, if it has no such part."""
    c = bench.subject.rounds[0].challenges[run.places[0]]
    with suppress(*MISFIT):
        new = repair(at(run.responses, path), c[0] if isinstance(c, tuple) else c)
        return run._replace(responses=replaced(run.responses, path, new))
    return run


def _both(honest: Prover, mend: Callable[[Run], Run], places: Places) -> Iterator[tuple[Any, ...]]:
    for responses in honest.answers(places):
        yield mend(Run(honest.commitment, places, responses)).responses
        yield responses
