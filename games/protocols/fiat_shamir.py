"""Extraction without interaction: hash for the challenges, and fork the prover at each hash."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import attrs

from extractors.trees import fork_tree
from games.protocols.findings import Fault, Refuted
from games.protocols.knowledge import describe_grinding
from games.protocols.subject import RETRIES, Instance, Run, Subject, read
from games.protocols.trees import Tree, grow, require_witness
from schemes.errors import NotDeterministic
from schemes.hashing import Oracle, frame
from schemes.tape import Tape
from simulators.statistics.values import Fields, encode, flatten

BAD_LUCK = 2.0**-30
MAX_REPETITIONS, MAX_PROOFS = 64, 4096
FORKS_WITH_ABORTS = 300


@attrs.frozen
class _Proof:
    fields: Fields
    runs: list[Run] = attrs.field(eq=False)

    def __reduce__(self) -> tuple[Any, ...]:
        """The driver compares pickles too, and a user's values may have none."""
        return bytes, (encode(self.fields),)


class _Aborted(Exception):
    """The prover turns out to abort, so the plan for one that does not is void."""


def fiat_shamir(subject: Subject, tape: Tape, trials: int) -> tuple[str, dict[str, Any]]:
    try:
        repetitions, branches = plan([(each.size, each.k) for each in subject.rounds])
        for trial in range(trials):
            _fork_once(subject, repetitions, branches, tape.child(trial))
        retries = ""
    except _Aborted:
        # Parallel runs would all have to finish at once.
        repetitions, branches = 1, [min(2 * each.k, each.k + 2) for each in subject.rounds]
        for trial in range(trials):
            _fork_with_aborts(subject, branches, tape.child("aborts", trial))
        retries = " The prover starts again when it aborts."
    proofs = math.prod(branches)
    shape = f"a tree of {'×'.join(map(str, branches))}" if len(branches) > 1 else str(proofs)
    runs = f"{repetitions} parallel runs" if repetitions > 1 else "one run"
    grinding, figures = describe_grinding(subject.rounds, subject.repetitions)
    summary = f"All {trials} forks gave a witness, each from {shape} proofs of {runs}.{retries}"
    details = {"trials": trials, "rounds": repetitions, "branches": proofs}
    return f"{summary} {grinding}".strip(), details | {"false_alarm": trials * BAD_LUCK} | figures


def plan(rounds: Sequence[tuple[int, int]]) -> tuple[int, list[int]]:
    """Repetitions, so that guessing is BAD_LUCK; and branches, so that finding no tree is.

    Each round is given as its number of challenges, and its k.

    >>> plan([(3, 3)]), plan([(2**256, 2)]), plan([(30, 2), (2, 2)])
    ((52, [4]), (1, [2]), (32, [3, 3]))
    """
    guess = 1 - math.prod(1 - (k - 1) / size for size, k in rounds)
    repetitions = next(t for t in range(1, 65) if guess**t <= BAD_LUCK or t == MAX_REPETITIONS)
    for extra in range(MAX_PROOFS):
        branches = [k + extra for _, k in rounds]
        if math.prod(branches) > MAX_PROOFS or max(branches) > MAX_PROOFS // 4:
            break
        failure = 0.0
        for (size, k), count in reversed(list(zip(rounds, branches, strict=True))):
            failure = _too_few(size, k, count, 1 - failure)
        if failure**repetitions <= BAD_LUCK:
            return repetitions, branches
    raise Fault("Collecting that many challenges would take a fork of too many branches.")


def _too_few(size: int, k: int, branches: int, useful: float) -> float:
    """The chance that the useful branches have fewer than k distinct challenges."""
    short = [1.0] + [0.0] * (k - 1)  # The chance of having seen j challenges, for j < k.
    for _ in range(branches):
        gained = [p * useful * (1 - j / size) for j, p in enumerate(short)]
        kept = [p * (1 - useful + useful * (j / size)) for j, p in enumerate(short)]
        short = [a + b for a, b in zip(kept, [0.0, *gained], strict=False)]
    return sum(short)


def _fork_once(subject: Subject, repetitions: int, branches: list[int], tape: Tape) -> None:
    instance = subject.instance(tape)
    if (tree := _forked(subject, instance, repetitions, branches, 1, tape)) is None:
        raise Refuted("No run of the forked proofs was asked enough distinct challenges.")
    require_witness(subject, instance.statement, tree, "forking a Fiat–Shamir prover")


def _fork_with_aborts(subject: Subject, branches: list[int], tape: Tape) -> None:
    for _ in range(FORKS_WITH_ABORTS):
        instance = subject.instance(tape)
        if tree := _forked(subject, instance, 1, branches, RETRIES, tape):
            return require_witness(
                subject, instance.statement, tree, "forking a Fiat–Shamir prover"
            )
    raise Fault(f"In {FORKS_WITH_ABORTS} forks, the prover never answered enough challenges.")


def _forked(
    subject: Subject,
    instance: Instance,
    repetitions: int,
    branches: list[int],
    attempts: int,
    tape: Tape,
) -> Tree | None:
    def prover(coins: Tape, H: Oracle) -> tuple[list[bytes], _Proof]:
        for attempt in range(attempts):
            if proof := _prove(subject, instance, repetitions, coins.child(attempt), H):
                return proof
        if attempts == 1:
            raise _Aborted
        subject.completed(instance, subject.random_places(coins), coins)
        raise Fault(f"The prover aborted {attempts} proofs in a row.")

    try:
        forked = fork_tree(prover, branches, reruns=8 * max(branches), tape=tape)
    except NotDeterministic:
        raise Fault(
            "The prover cannot be rewound: with the same tape it made another proof. "
            "In commit() and respond(), draw every coin from the tape, and keep no state."
        ) from None
    parallel = zip(*(proof.runs for proof in _proofs(forked or [])), strict=True)
    return next(filter(None, (grow(subject, runs) for runs in parallel)), None)


def _prove(
    subject: Subject, instance: Instance, repetitions: int, coins: Tape, H: Oracle
) -> tuple[list[bytes], _Proof] | None:
    """Each query has the statement and all that was said before."""
    started = [subject.commit(instance, coins.child(i)) for i in range(repetitions)]
    runs = [Run(commitment, (), ()) for commitment, _ in started]
    queries, said = [], encode(flatten(instance.statement, strict=False))
    for each in subject.rounds:
        queries.append(said := frame(said, encode(read([list(run) for run in runs], "proof"))))
        hashed = Tape(H(said))
        for i, (_, state) in enumerate(started):
            commitment, places, responses = runs[i]
            places += (hashed.below(each.size),)
            runs[i] = Run(commitment, places, (*responses, subject.respond(state, places)))
            if runs[i].aborted:
                return None
    for run in runs:
        subject.require_accepted(instance, run, f"prover, in {repetitions} parallel run(s)")
    return queries, _Proof(read(runs, "proof"), runs)


def _proofs(tree: Any) -> Iterator[_Proof]:
    for branch in tree:
        yield from [branch] if isinstance(branch, _Proof) else _proofs(branch)
