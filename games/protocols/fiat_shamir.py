"""Extraction without interaction: hash for the challenges, and fork the prover at that hash."""

from collections.abc import Sequence
from typing import Any

import attrs

from extractors.forking import fork
from games.protocols.findings import Fault, Refuted
from games.protocols.interface import Transcript
from games.protocols.subject import AnyTranscript, Instance, Subject, read
from schemes.errors import NotDeterministic
from schemes.hashing import Oracle, frame
from schemes.tape import Tape
from simulators.statistics.values import Fields, encode, flatten

BAD_LUCK = 2.0**-30
MAX_ROUNDS, MAX_BRANCHES = 64, 1024


@attrs.frozen
class _Proof:
    fields: Fields
    rounds: list[AnyTranscript] = attrs.field(eq=False)

    def __reduce__(self) -> tuple[Any, ...]:
        """The driver compares pickles too, and a user's values may have none."""
        return bytes, (encode(self.fields),)


def fiat_shamir(subject: Subject, tape: Tape, trials: int) -> tuple[str, dict[str, Any]]:
    rounds, branches = plan(subject.size, subject.k)
    for trial in range(trials):
        coins = tape.child(trial)
        instance = subject.instance(coins)
        proofs = _forked(subject, instance, rounds, branches, coins)
        transcripts = _useful_round(proofs, subject.k)
        subject.require_extraction(instance.statement, transcripts, "forking a Fiat–Shamir prover")
    summary = (
        f"All {trials} forks gave a witness, each from {branches} proofs "
        f"of {rounds} round{'s' * (rounds > 1)} that hang on one query."
    )
    details = {"trials": trials, "rounds": rounds, "branches": branches}
    return summary, details | {"false_alarm": trials * BAD_LUCK}


def plan(size: int, k: int) -> tuple[int, int]:
    """Rounds, so that guessing is BAD_LUCK; and branches, so that no round with k challenges is.

    >>> plan(3, 3), plan(2**256, 2)
    ((52, 4), (1, 2))
    """
    enough = (t for t in range(1, MAX_ROUNDS) if ((k - 1) / size) ** t <= BAD_LUCK)
    rounds = next(enough, MAX_ROUNDS)
    if k <= MAX_BRANCHES:
        short = [1.0] + [0.0] * (k - 1)  # The chance that a round has seen j challenges, for j < k.
        for branches in range(1, MAX_BRANCHES + 1):
            gained = [0.0] + [p * (1 - j / size) for j, p in enumerate(short)]
            short = [p * (j / size) + gained[j] for j, p in enumerate(short)]
            if sum(short) ** rounds <= BAD_LUCK:
                return rounds, branches
    raise Fault(f"Collecting {k} challenges would take a fork of over {MAX_BRANCHES} branches.")


def _forked(
    subject: Subject, instance: Instance, rounds: int, branches: int, tape: Tape
) -> list[_Proof]:
    statement = encode(flatten(instance.statement, strict=False))

    def prover(coins: Tape, H: Oracle) -> tuple[bytes, _Proof]:
        started = [subject.commit(instance, coins.child(i)) for i in range(rounds)]
        query = frame(statement, *(encode(read(first, "commitment")) for first, _ in started))
        hashed, proof = Tape(H(query)), []
        for commitment, state in started:
            challenge = subject.random_challenge(hashed)
            proof.append(Transcript(commitment, challenge, subject.respond(state, challenge)))
            subject.require_accepted(instance, proof[-1], f"prover, in {rounds} parallel round(s)")
        return query, _Proof(read(proof, "proof"), proof)

    try:
        # The budget grows with `queries`, and this prover succeeds every time.
        return fork(prover, branches, queries=branches, tape=tape).outputs
    except NotDeterministic:
        raise Fault(
            "The prover cannot be rewound: with the same tape it made another proof. "
            "In commit() and respond(), draw every coin from the tape, and keep no state."
        ) from None


def _useful_round(proofs: Sequence[_Proof], k: int) -> list[AnyTranscript]:
    for answers in zip(*(proof.rounds for proof in proofs), strict=True):
        distinct = {read(answer.challenge, "challenge"): answer for answer in answers}
        if len(distinct) >= k:
            return list(distinct.values())[:k]
    raise Refuted(f"No round of {len(proofs)} forked proofs was asked {k} distinct challenges.")
