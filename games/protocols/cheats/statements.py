"""Cheats that pick the statement: one for which their witness is nearly, but not quite, right.

These are made from the protocol's own instances, and one that is unlike them is dropped.
"""

import bisect
import itertools
import operator
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from games.protocols.calls import Refused
from games.protocols.cheats.bench import Bench
from games.protocols.cheats.edits import variants
from games.protocols.cheats.withheld import never_aborting
from games.protocols.shapes import (
    MISFIT,
    Node,
    at,
    mapped,
    nodes,
    parts,
    rebuilt,
    replaced,
    same,
    scalars,
)
from games.protocols.steering import Changes, Coins, Draw, fresh, odd_values
from games.protocols.subject import Instance
from schemes.algebra.bits import Vector
from simulators.statistics.values import brief, flatten

MAX_SPLICES, MAX_SWAPS = 24, 6
EXPONENTS = (0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 48, 64, 128, 256, 512)


def splices(bench: Bench) -> Iterator[tuple[Node, Any, Any]]:
    """A part of the statement, that part of another instance, and the statement with it put in.

    The path may not lead to the new part, since a set reorders and merges its members.
    """
    statement, other = bench.instance.statement, bench.other().statement
    for node in nodes(statement, bench.tape)[:MAX_SPLICES]:
        with suppress(*MISFIT):
            part = at(other, node.path)
            if bench.is_plausible(new := replaced(statement, node.path, part)):
                yield node, part, new


def spliced_statements(bench: Bench) -> None:
    """Whatever part of the statement the verifier ignores may be false."""
    (statement, witness), found = bench.instance, list(splices(bench))
    for node, _, spliced in found:
        how = f"statement{node.name} taken from another instance"
        _try_statement(bench, Instance(spliced, witness), how)
    pairs = itertools.combinations([node for node, _, _ in found[1:9]], 2)
    siblings = [(a, b) for a, b in pairs if a.path[:-1] == b.path[:-1]]
    for a, b in siblings[:MAX_SWAPS]:
        with suppress(*MISFIT):
            swapped = replaced(replaced(statement, a.path, b.value), b.path, a.value)
            if bench.is_plausible(swapped):
                how = f"statement{a.name} and statement{b.name} swapped"
                _try_statement(bench, Instance(swapped, witness), how)
    coins = Coins(bench.tape.fork())
    original = bench.subject.instance(coins.tape())
    for draw in _some_draws(bench, list(coins.fair)):
        if neighbour := _instance(bench, coins, {draw: fresh(draw, bench.tape)}):
            how = "the statement of an instance that differs in one coin"
            _try_statement(bench, Instance(neighbour.statement, original.witness), how)


def malformed_statements(bench: Bench) -> None:
    """Such as −X for X, which lies outside the group, but passes for it at every even challenge."""
    if bench.subject.outsider.validates_statement:
        statement, witness = bench.instance
        grid = [each.distinct(each.k + 8, bench.tape) for each in bench.subject.rounds]
        for part, how, new in variants(statement, statement, bench.moduli, bench.tape, 100):
            if not bench.subject.holds(new, witness):
                source = f"the honest prover, with {part}the statement {how}"
                bench.attempt(source, bench.honest_code(Instance(new, witness)), new, grid=grid)


def instances_out_of_range(bench: Bench) -> None:
    """Give `instance` a coin that no tape would: its witness is too long, or too heavy."""
    coins, prover = Coins(bench.tape.fork()), never_aborting(bench)
    original = bench.subject.instance(coins.tape())
    for draw in _some_draws(bench, _draws_of_the_witness(bench, coins, original)):
        for lie in _lies(bench, coins, draw):
            false = _instance(bench, coins, {draw: lie})
            if not false or same(false.witness, original.witness) or bench.subject.holds(*false):
                continue
            if bench.is_plausible(false.statement):
                gave = (
                    brief(flatten(lie)[0][1]) if not isinstance(lie, np.ndarray) else lie.tolist()
                )
                source = (
                    f"a prover with a false witness, which instance() made when {draw} gave {gave}"
                )
                for tape in _masks(bench, original, false):
                    bench.attempt(source, prover(false, tape), false.statement)


def _lies(bench: Bench, coins: Coins, draw: Draw) -> Iterator[Any]:
    if draw.method == "fixed_weight":
        length, weight = draw.arguments
        for wrong in weight + 1, weight - 1, 2 * weight, length // 2:
            if 0 <= wrong <= length:
                yield bench.tape.fixed_weight(length, wrong)
    if draw.method != "below":
        yield from (value for how, value in odd_values(draw).items() if how.startswith("too"))
        return
    for edge, sign in (draw.arguments[0] - 1, 1), (0, -1):

        def is_false(excess: int, edge: int = edge, sign: int = sign) -> bool:
            instance = _instance(bench, coins, {draw: edge + sign * excess})
            return instance is None or not bench.subject.holds(*instance)

        # The relation may allow more than instance() uses. Find the least excess that it does not.
        low = 0
        for high in (1 << exponent for exponent in EXPONENTS):
            if is_false(high):
                step = max(1, (high - low) >> 16)
                steps = range(low + step, high + 1, step)
                least = steps[min(bisect.bisect_left(steps, True, key=is_false), len(steps) - 1)]
                for excess in (
                    least,
                    least + 1,
                    least * 5 // 4 + 2,
                    16 * least,
                    least * draw.arguments[0],
                ):
                    yield edge + sign * excess
                break
            low = high


def _masks(bench: Bench, original: Instance, false: Instance) -> Iterator[Callable[[], Any]]:
    """Fair coins; then the same, but with the mask of the wrong entry at each end of its range."""
    coins = Coins(bench.tape.fork())
    yield coins.tape
    entries = zip(scalars(original.witness), scalars(false.witness), strict=False)
    place = next((i for i, (a, b) in enumerate(entries) if not same(a, b)), 0)
    for draw in [draw for draw in coins.fair if draw.method == "below"][place : place + 1]:
        for end in 0, draw.arguments[0] - 1:
            yield partial(coins.tape, {draw: end})


def sums_of_instances(bench: Bench) -> None:
    """If y = f(s) is linear, s + s′ is a preimage of y + y′, but not a short or a sparse one."""
    coins = Coins(bench.tape.fork())
    first = bench.subject.instance(coins.tape())
    draws = _draws_of_the_witness(bench, coins, first)
    if not (second := _instance(bench, coins, {draw: fresh(draw, bench.tape) for draw in draws})):
        return
    sums = [lambda a, b, m=m: (a + b) % m for m in [*bench.moduli[:3], 2]]
    products = [lambda a, b, m=m: a * b % m for m in bench.moduli[:2]]
    operations: list[tuple[Any, Any]] = [
        (operator.xor, operator.xor),
        *zip(sums, sums, strict=True),
    ]
    operations += itertools.product([*sums, *products], [operator.add])
    operations += itertools.product(products, sums[:3])
    for of_statements, of_witnesses in operations:
        with suppress(*MISFIT):
            statement = _combined(of_statements, first.statement, second.statement)
            witness = mapped(of_witnesses, first.witness, second.witness)
            if bench.is_plausible(statement):
                _try_statement(bench, Instance(statement, witness), "the sum of two instances")


def _combined(operation: Any, first: Any, second: Any) -> Any:
    """What the two share, such as a matrix, stays."""
    if same(first, second):
        return first
    inner = parts(first)
    if inner and not isinstance(first, np.ndarray | Vector):
        is_vector = len(inner) > 4 and all(isinstance(part, int) for part in inner)
        if not is_vector:
            pairs = zip(inner, parts(second) or (), strict=True)
            return rebuilt(first, [_combined(operation, *pair) for pair in pairs])
    return mapped(operation, first, second)


def _try_statement(bench: Bench, instance: Instance, how: str) -> None:
    if not bench.subject.holds(*instance):
        prover = bench.honest_code(instance)
        bench.attempt(
            f"the honest prover's code, on {how}", prover, instance.statement, always=True
        )


def _instance(bench: Bench, coins: Coins, changes: Changes) -> Instance | None:
    bench.check_budget()
    try:
        return bench.subject.any_instance(coins.tape(changes))
    except Refused:
        return None


def _draws_of_the_witness(bench: Bench, coins: Coins, original: Instance) -> list[Draw]:
    """From the first draw that the witness depends on to the last."""
    draws = list(coins.fair)
    others = [{draw: fresh(draw, bench.tape) for draw in draws} for _ in range(3)]

    def matter(some: list[Draw]) -> bool:
        changed = (_instance(bench, coins, {d: other[d] for d in some}) for other in others)
        return any(each is None or not same(each.witness, original.witness) for each in changed)

    places = range(len(draws))
    start = bisect.bisect_left(places, True, key=lambda i: matter(draws[: i + 1]))
    stop = bisect.bisect_left(places, True, key=lambda i: not matter(draws[i:]))
    return draws[start:stop]


def _some_draws(bench: Bench, draws: list[Draw]) -> list[Draw]:
    """The last, the first, one of each sort, and two more."""
    if not draws:
        return []
    sorts = list({draw.sort: draw for draw in draws}.values())[:4]
    random = [draws[bench.tape.below(len(draws))] for _ in range(2)]
    return list(dict.fromkeys([draws[-1], draws[0], *sorts, *random]))
