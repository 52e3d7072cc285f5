"""k-special soundness: any k accepted answers to one commitment must give up a witness.

The honest prover's answers test the extractor. Only a cheat's answers test the verifier.
"""

import copy
import dataclasses
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import attrs

from games.protocols.subject import AnyTranscript, Instance, Raised, Subject
from schemes.tape import Tape

Attempts = Iterator[tuple[str, list[AnyTranscript]]]

MAX_SPLICED_PARTS = 8


def special_soundness(subject: Subject, tape: Tape, trials: int) -> tuple[str, dict[str, Any]]:
    attempts = accepted = 0
    for trial in range(trials):
        coins = tape.child(trial)
        instance = subject.instance(coins)
        challenges = subject.distinct_challenges(subject.k, coins, ends=trial == 0)
        honest = _rewound(subject, instance, challenges, coins.child("honest"))
        for transcript in honest:
            subject.require_repeatable("commit", honest[0].commitment, transcript.commitment)
            subject.require_accepted(instance, transcript, "honest prover")
        subject.require_extraction(instance.statement, honest, "the honest prover, rewound")
        for source, transcripts in _cheats(subject, instance, honest, coins.child("cheats")):
            attempts += 1
            if _accepts(subject, instance.statement, transcripts):
                accepted += 1
                subject.require_extraction(instance.statement, transcripts, source)
    summary = (
        f"{subject.k} responses gave a witness in all {trials} trials. Of {attempts} attempts to "
        f"cheat, the verifier accepted {accepted}{', and each gave a witness' * bool(accepted)}."
    )
    return summary, {"k": subject.k, "trials": trials, "cheats": attempts, "accepted": accepted}


def _rewound(
    subject: Subject, instance: Instance, challenges: list[Any], tape: Tape
) -> list[AnyTranscript]:
    """The prover starts afresh each time, since `respond` may use up its state."""
    return [subject.prove(instance, challenge, tape.child()) for challenge in challenges]


def _cheats(
    subject: Subject, instance: Instance, honest: list[AnyTranscript], tape: Tape
) -> Attempts:
    statement, challenges = instance.statement, [transcript.challenge for transcript in honest]
    for witness in (subject.instance(tape).witness, *subject.false_witnesses(statement, tape)):
        if (
            answers := _with_false_witness(subject, statement, witness, challenges, tape)
        ) is not None:
            yield "a prover with a false witness", answers
    with suppress(Raised):  # That is for the simulator's own check to report.
        simulated = subject.simulate(statement, challenges[0], tape.child("simulator"))
        repeated = [simulated._replace(challenge=challenge) for challenge in challenges]
        yield "one simulated response, given to every challenge", repeated
    place = tape.below(len(honest))
    ours, foreign = honest[place], subject.prove(instance, challenges[place], tape.child("other"))
    for what, response in _splices(ours.response, foreign.response):
        spliced = [*honest[:place], ours._replace(response=response), *honest[place + 1 :]]
        yield f"the honest prover, with {what}response {place + 1} taken from another run", spliced


def _with_false_witness(
    subject: Subject, statement: Any, witness: Any, challenges: list[Any], tape: Tape
) -> list[AnyTranscript] | None:
    try:
        if subject.holds(statement, witness):
            return None
        return _rewound(subject, Instance(statement, witness), challenges, tape.child("false"))
    except Raised:  # A prover may refuse to work from a false witness.
        return None


def _splices(ours: Any, foreign: Any) -> Iterator[tuple[str, Any]]:
    yield "", foreign
    if isinstance(ours, list | tuple) and type(foreign) is type(ours) and len(foreign) == len(ours):
        make = getattr(ours, "_make", type(ours))
        for i in range(min(len(ours), MAX_SPLICED_PARTS)):
            yield f"part [{i}] of ", make([*ours[:i], foreign[i], *ours[i + 1 :]])
    elif type(foreign) is type(ours):
        for name in _shared_parts(ours, foreign)[:MAX_SPLICED_PARTS]:
            spliced = copy.copy(ours)
            if isinstance(ours, dict):
                spliced[name] = foreign[name]
            else:  # The class may be frozen.
                object.__setattr__(spliced, name, getattr(foreign, name))
            yield f"part {name!r} of ", spliced


def _shared_parts(ours: Any, foreign: Any) -> list[Any]:
    if isinstance(ours, dict):
        return [key for key in ours if key in foreign]
    if dataclasses.is_dataclass(ours):
        return [field.name for field in dataclasses.fields(ours)]
    return list(attrs.fields_dict(type(ours))) if attrs.has(type(ours)) else []


def _accepts(subject: Subject, statement: Any, transcripts: list[AnyTranscript]) -> bool:
    try:
        return all(subject.verify(statement, transcript) for transcript in transcripts)
    except Raised:  # A verifier may raise on a response that was meant for another challenge.
        return False
