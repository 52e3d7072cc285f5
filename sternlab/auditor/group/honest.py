"""The honest user: whoever signs whatever, it verifies and opens to the signer."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import cycle, islice

from adversaries.generic.edits import spread
from adversaries.group.mauling import MESSAGE
from schemes.errors import BadInput, GameError
from schemes.group import GroupSignature
from schemes.params import Params
from schemes.tape import Tape
from sternlab.auditor.group.referee import premise
from sternlab.auditor.group.subject import LONG, ODD, TOY, TREE, Subject
from sternlab.auditor.probe import Effort, Finding, Report, honestly, one_in

SIZES = (2, 3, 5, 8, 9, 17, 65, 257, 1000, 4099, 65537)
AWKWARD = (b"", b"\0", b"\xff" * 32, MESSAGE, bytes(64), b"\x80" * 65, bytes(range(256)) * 300)


def once(subject: Subject, effort: Effort) -> Report:
    failure = _failure(subject, subject.build(), 1, 1, effort.tape)
    return Report("One group, and one signature.", [failure] if failure else [])


def everyone(subject: Subject, effort: Effort) -> Report:
    """One object serves every group, so that whatever it remembers can lead it astray."""
    scheme, count = subject.build(), 0
    for where, signers, signatures in _plan(subject, effort):
        try:
            failure = _failure(where, scheme, signers, signatures, effort.tape)
        except GameError:
            if where.setting.params == ODD:  # Nobody promised that it runs at these.
                continue
            raise
        if failure:
            return Report("It stopped at the first failure.", [failure])
        count += signatures
    return Report(
        f"{count} signatures, in groups of many sizes and with awkward messages. "
        f"One failure in {one_in(count)} is seen 99 times in 100."
    )


def _plan(subject: Subject, effort: Effort) -> Iterator[tuple[Subject, int, int]]:
    """Each group to make, how many of its members sign, and how many signatures it sees."""
    yield subject, 8, effort.times(8, least=2)
    small = TOY if subject.has_parts else subject.setting.params
    for size in SIZES if subject.has_parts and effort.scale > 0.5 else SIZES[:7]:
        signers = min(size, effort.times(17 if size < 1000 else 4, least=4))
        yield subject.at(small, size), signers, signers
    if subject.has_parts:
        yield subject.at(ODD, 3), 3, effort.times(12, least=3)
        yield subject.at(LONG, 3), 3, 3
        yield subject.at(Params.named("paper80"), 3), 3, effort.times(2)
    for _ in range(effort.times(52)):
        yield subject.at(small, min(subject.setting.members, TREE)), 16, 16


def _messages(tape: Tape) -> Iterator[bytes]:
    """Awkward ones come twice running, so that two members sign them."""
    while True:
        awkward = AWKWARD[tape.below(len(AWKWARD))]
        yield from (awkward, awkward, tape.read(tape.below(100)), tape.read(tape.below(300)))


def _failure(
    where: Subject, scheme: GroupSignature, signers: int, signatures: int, tape: Tape
) -> Finding | None:
    gpk, gmsk, gsk = where.group(tape, scheme)
    size, opens_alone = where.setting.members, where.replaces("open")
    members = islice(cycle(spread(size, signers, tape)), signatures)
    # Some go to another object, as they would between two computers.
    judges = cycle([scheme, where.build(), scheme])
    for j, message, judge in zip(members, _messages(tape), judges, strict=False):
        with honestly(f"signing as member {j} of {size}", message=message):
            signature = scheme.sign(gpk, gsk[j], message, tape.fork())
        if not isinstance(signature, bytes | bytearray):
            raise BadInput(f"sign must return bytes, not {type(signature).__name__}")
        doing = f"checking a signature by member {j} of {size}"
        with honestly(doing, message=message, signature=signature):
            opened = judge.open(gpk, gmsk, message, signature)
            # The shipped Open answers only after it has verified.
            verified = opened is not None and not opens_alone
            verifies = verified or judge.verify(gpk, message, signature)
        if not verifies or opened != j:
            fault = f"opens to {'nobody' if opened is None else opened}"
            return premise(
                "correctness",
                f"An honest signature by member {j} {fault if verifies else 'does not verify'}.",
                setting=str(where.setting),
                message=message,
                signature=signature,
            )
    return None
