"""The forking lemma of Pointcheval and Vaudenay, as a driver for any algorithm."""

from __future__ import annotations

import math
import pickle
from collections.abc import Callable
from typing import Generic, TypeVar

import attrs

from schemes.errors import BadInput, NotDeterministic
from schemes.hashing import DIGEST_BYTES, Oracle
from schemes.tape import Tape, given_or_fresh

Output = TypeVar("Output")
Algorithm = Callable[[Tape, Oracle], tuple[bytes, Output] | None]
"""It returns None if it fails, and otherwise the query that its output hangs on, and the output."""


@attrs.frozen(repr=False)
class Execution(Generic[Output]):
    """One run. `index` is the place among the queries of the one that `output` hangs on."""

    queries: list[bytes]
    answers: list[bytes]
    output: Output | None
    index: int | None


@attrs.frozen
class Rerun:
    """What is kept of a rerun: its cost, and which query its output hung on, if it had one."""

    queries: int
    index: int | None


@attrs.frozen
class ForkTree(Generic[Output]):
    """`branches` starts with the first run, and all of them hang on query number `index`.

    Without an `index`, the first run failed or never asked the query that it named.
    """

    first: Execution[Output]
    branches: list[Execution[Output]]
    reruns: list[Rerun]
    budget: int
    complete: bool

    @property
    def index(self) -> int | None:
        return self.first.index

    @property
    def outputs(self) -> list[Output]:
        return [branch.output for branch in self.branches if branch.output is not None]

    @property
    def executions(self) -> int:
        """The first run, its replay that checks determinism, and the reruns."""
        return 1 if self.index is None else 2 + len(self.reruns)

    @property
    def queries(self) -> int:
        first_runs = self.executions - len(self.reruns)
        return first_runs * len(self.first.queries) + sum(rerun.queries for rerun in self.reruns)


def fork(
    algorithm: Algorithm[Output],
    branches: int = 3,
    *,
    epsilon: float = 1.0,
    guessing: float = 0.0,
    queries: int = 1,
    tape: Tape | None = None,
) -> ForkTree[Output]:
    """Run once; if that succeeds, rewind to its query until `branches` runs hang on it.

    The budget is the paper's 32·Q/(ε − 3^−κ) executions. `epsilon` is the algorithm's chance of
    success and `guessing` is 3^−κ. Q is `queries`, or the most that a run has made if that is more.

    >>> tree = fork(lambda tape, H: (query := tape.read(8), H(query)), branches=4)
    >>> tree.complete, len(set(tree.outputs)), tree.executions
    (True, 4, 5)
    """
    if branches < 1:
        raise BadInput(f"a fork has at least one branch, not {branches}")
    if not 0 <= guessing < epsilon <= 1:
        raise BadInput(f"the budget needs 3^−κ < ε ≤ 1, but they are {guessing} and {epsilon}")
    coins = given_or_fresh(tape).fork()

    def run(known: list[bytes], number: int) -> Execution[Output]:
        return execute(algorithm, coins.child("tape"), known, coins.child("answers", number))

    def budget() -> int:
        return math.floor(32 * queries / (epsilon - guessing))

    first = run([], 0)
    queries = max(queries, len(first.queries))
    if (index := first.index) is None:
        return ForkTree(first, [], [], budget(), complete=False)
    check_replay(first, run(first.answers, 0))
    kept: list[Execution[Output]] = [first]
    reruns: list[Rerun] = []
    while len(kept) < branches and 2 + len(reruns) < budget():
        rerun = run(first.answers[:index], 1 + len(reruns))
        check_queries(first.queries[: index + 1], rerun.queries[: index + 1])
        reruns.append(Rerun(len(rerun.queries), rerun.index))
        queries = max(queries, len(rerun.queries))
        if rerun.index == index:
            kept.append(rerun)
    return ForkTree(first, kept, reruns, budget(), complete=len(kept) == branches)


def execute(
    algorithm: Algorithm[Output], tape: Tape, known: list[bytes], fresh: Tape
) -> Execution[Output]:
    answers: dict[bytes, bytes] = {}

    def oracle(query: bytes) -> bytes:
        if (query := bytes(query)) not in answers:
            place = len(answers)
            answers[query] = known[place] if place < len(known) else fresh.read(DIGEST_BYTES)
        return answers[query]

    query, output = algorithm(tape, oracle) or (None, None)
    asked = list(answers)
    index = asked.index(query) if query in answers else None
    return Execution(asked, list(answers.values()), output, index)


def check_replay(first: Execution[Output], replay: Execution[Output]) -> None:
    check_queries(first.queries, replay.queries)
    if first.index != replay.index or not _same(first.output, replay.output):
        raise _not_deterministic("gave another output")


def check_queries(expected: list[bytes], seen: list[bytes]) -> None:
    if expected != seen:
        agreed = [a == b for a, b in zip(expected, seen, strict=False)]
        raise _not_deterministic(f"differed at query {[*agreed, False].index(False) + 1}")


def _same(first: object, second: object) -> bool:
    """Equal by value or byte for byte. Outputs that allow neither test get the benefit of doubt."""
    try:
        return (first == second) is True or pickle.dumps(first) == pickle.dumps(second)
    except (AttributeError, TypeError, ValueError, pickle.PicklingError):
        return True


def _not_deterministic(symptom: str) -> NotDeterministic:
    return NotDeterministic(
        f"the adversary is not deterministic in its tape: with the same tape and the same answers "
        f"it {symptom}. Draw every coin from the tape (pass it to sign, too), and keep no state"
    )
