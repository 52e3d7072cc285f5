"""The honest user: whoever signs whatever, it verifies and opens to the signer."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import cycle, islice

from adversaries.generic.edits import spread
from adversaries.group.mauling import MESSAGE
from schemes.group import GroupSignature
from schemes.params import Params
from schemes.tape import Tape
from sternlab.auditor.group.referee import premise
from sternlab.auditor.group.subject import LONG, ODD, TOY, Group, Subject
from sternlab.auditor.probe import Effort, Finding, Report, honestly

SIZES = (2, 3, 5, 8, 9, 17, 65, 257, 1000, 4099, 65537)
AWKWARD = (b"", b"\0", b"\xff" * 32, MESSAGE, bytes(64), b"\x80" * 65, bytes(range(256)) * 300)


def once(subject: Subject, effort: Effort) -> Report:
    group = subject.group(effort.tape)
    failure = _failure(subject.build(), subject, group, 0, b"hello", effort.tape)
    return Report("One group, and one signature.", [failure] if failure else [])


def everyone(subject: Subject, effort: Effort) -> Report:
    """One object serves every group, so that whatever it remembers can lead it astray."""
    scheme, tape, count = subject.build(), effort.tape, 0
    for where, signers, signatures in _plan(subject, effort):
        group = where.group(tape, scheme)
        members = spread(where.setting.members, signers, tape)
        for j, message in zip(islice(cycle(members), signatures), _messages(tape), strict=False):
            count += 1
            if failure := _failure(scheme, where, group, j, message, tape):
                return Report(f"It stopped at signature {count}.", [failure])
    return Report(
        f"{count} signatures, in groups of 2 to {max(SIZES)} and with awkward messages. "
        f"One failure in {max(1, round(count / 4.6))} is seen 99 times in 100."
    )


def _plan(subject: Subject, effort: Effort) -> Iterator[tuple[Subject, int, int]]:
    """Each group to make, how many of its members sign, and how many signatures it sees."""
    params, members = subject.setting.params, subject.setting.members
    yield subject, 8, 8
    small = TOY if subject.has_parts else params
    for size in SIZES:
        signers = min(size, effort.times(20 if size < 5000 else 4, least=4))
        yield subject.at(small, size), signers, signers
    if subject.has_parts:
        for other in (ODD, TOY.replace(rounds=1), LONG, Params.named("paper80")):
            yield subject.at(other, 3), 3, 3
    for _ in range(effort.times(50)):
        yield subject.at(small, min(members, 16)), 16, 16


def _messages(tape: Tape) -> Iterator[bytes]:
    """Each comes twice running, so that two members sign it."""
    while True:
        awkward = AWKWARD[tape.below(len(AWKWARD))]
        yield from (awkward, awkward, tape.read(tape.below(100)), tape.read(tape.below(300)))


def _failure(
    scheme: GroupSignature, where: Subject, group: Group, j: int, message: bytes, tape: Tape
) -> Finding | None:
    gpk, gmsk, gsk = group
    with honestly(f"signing as member {j} of {where.setting}"):
        signature = scheme.sign(gpk, gsk[j], message, tape.fork())
    # Half go to another object, as they would between two computers.
    judge = scheme if tape.bit() else where.build()
    with honestly(f"checking a signature by member {j} of {where.setting}"):
        opened = judge.open(gpk, gmsk, message, signature)
        # The shipped Open has verified already.
        asks = opened is None or where.replaces("open")
        verifies = judge.verify(gpk, message, signature) if asks else True
    if verifies and opened == j:
        return None
    fault = f"opens to {'nobody' if opened is None else opened}" if verifies else "does not verify"
    return premise(
        "correctness",
        f"An honest signature by member {j} of {where.setting.members} {fault}.",
        setting=str(where.setting),
        message=message,
        signature=signature,
    )
