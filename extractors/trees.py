"""Forking at several queries, one below another: the tree that a proof of many rounds needs."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import Any, NamedTuple

from extractors.forking import Execution, check_queries, check_replay, execute
from schemes.errors import BadInput
from schemes.hashing import Oracle
from schemes.tape import Tape, given_or_fresh

Algorithm = Callable[[Tape, Oracle], tuple[Sequence[bytes], Any] | None]
"""It returns None if it fails, and otherwise the query of each round, and its output."""


class _Success(NamedTuple):
    execution: Execution[Any]
    indices: list[int]


def fork_tree(
    algorithm: Algorithm, branches: Sequence[int], *, reruns: int = 1000, tape: Tape | None = None
) -> list[Any] | None:
    """Outputs in nested lists. Those in one list of depth i share all before the i-th answer.

    Each node is rerun until it has its `branches`, or `reruns` times. A rerun counts if it hangs on
    the same queries down to that node, and its own subtree is complete. None is a failure.

    >>> def twice(tape, H):
    ...     first = H(b"start")
    ...     return [b"start", first], (first, H(first))
    >>> tree = fork_tree(twice, [2, 3])
    >>> [(len({a for a, _ in node}), len({b for _, b in node})) for node in tree]
    [(1, 3), (1, 3)]
    """
    if not branches or min(branches) < 1:
        raise BadInput(f"each round has at least one branch, not {list(branches)}")
    coins, numbers = given_or_fresh(tape).fork(), count()

    def run(known: list[bytes]) -> _Success:
        named: list[bytes] = []

        def hanging_on_the_first(tape: Tape, H: Oracle) -> tuple[bytes, Any] | None:
            if (result := algorithm(tape, H)) is None:
                return None
            named.extend(result[0])
            return named[0], result[1]

        fresh = coins.child("answers", next(numbers))
        execution = execute(hanging_on_the_first, coins.child("tape"), known, fresh)
        indices = [execution.queries.index(q) for q in named if q in execution.queries]
        is_in_order = len(indices) == len(branches) and indices == sorted(set(indices))
        return _Success(execution, indices if is_in_order else [])

    def grow(first: _Success, depth: int) -> Any:
        if depth == len(branches):
            return [first.execution.output]
        index, kept = first.indices[depth], grow(first, depth + 1)
        for _ in range(reruns):
            if len(kept) == branches[depth]:
                break
            rerun = run(first.execution.answers[:index])
            check_queries(*(each.execution.queries[: index + 1] for each in (first, rerun)))
            if rerun.indices[: depth + 1] == first.indices[: depth + 1]:
                kept += grow(rerun, depth + 1)
        return [kept] if len(kept) == branches[depth] else []

    if not (first := run([])).indices:
        return None
    check_replay(first.execution, run(first.execution.answers).execution)
    return next(iter(grow(first, 0)), None)
