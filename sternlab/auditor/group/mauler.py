"""The mauler: nothing but the honest pair verifies or opens."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from typing import Any

import attrs

from adversaries.generic import edits
from adversaries.generic.edits import Edit
from adversaries.group.mauling import (
    MESSAGE,
    answer,
    message_edits,
    open_edited,
    reuse_edited,
    stranger,
    stranger_signs,
)
from schemes.algebra.bits import Vector
from schemes.tape import Tape
from sternlab.auditor.group.referee import played, premise
from sternlab.auditor.group.subject import ODD, TOY, Subject
from sternlab.auditor.probe import Effort, Finding, Report, honestly

MESSAGE_LENGTHS = (0, 1, 32, 100, 5000, 70_000, 1_100_000)


class Bench:
    """One honest signature, and the scheme that is asked about edits of it."""

    def __init__(self, subject: Subject, tape: Tape, message: bytes = MESSAGE) -> None:
        self.subject, self.scheme, self.message = subject, subject.build(), message
        self.group, self.asked = subject.group(tape), 0
        self.opens_alone = subject.replaces("open")
        self.signature = self.sign(tape.below(subject.setting.members), tape)

    def sign(self, j: int, tape: Tape) -> bytes:
        with honestly("signing"):
            return self.scheme.sign(self.group.gpk, self.group.gsk[j], self.message, tape.fork())

    def passes(self, message: bytes, signature: bytes) -> str | None:
        """Which of the two algorithms takes the pair, in words."""
        self.asked += 1
        gpk, gmsk, _ = self.group
        if answer(self.scheme.verify, gpk, message, signature):
            return "verifies"
        # The shipped Open starts with the same question, so it is asked less often.
        asks = self.opens_alone or self.asked % 16 == 1
        if asks and answer(self.scheme.open, gpk, gmsk, message, signature) is not None:
            return "opens"
        return None

    def use_honestly(self) -> Finding | None:
        """After this, a cache holds the honest pair. Before it, a cache may hold a refusal."""
        gpk, gmsk, _ = self.group
        with honestly("checking a signature"):
            pair = self.message, self.signature
            if self.scheme.verify(gpk, *pair) and self.scheme.open(gpk, gmsk, *pair) is not None:
                return None
        summary = "An honest signature does not verify, or opens to nobody."
        return premise("correctness", summary, message=self.message, signature=self.signature)


def signatures(subject: Subject, effort: Effort) -> Report:
    """Every kind of edit on one signature, then flips on others, whose rounds fall otherwise."""
    tape, asked = effort.tape, 0
    cost = max(1, subject.setting.params.n * subject.setting.params.rounds // 10_000)
    for number in range(effort.times(4)):
        bench = Bench(subject, tape)
        length, limit = len(bench.signature), effort.times(120, least=24) // cost
        later: Iterable[Edit] = _byte_flips(length, 2 * limit, tape)
        if number == 0:
            later = chain(edits.every_edit(length, limit, tape), _field_edits(bench, tape), later)
        if finding := _maul_signature(bench, edits.flips(length, 8, tape), later, effort):
            return Report("It stopped at the first edit that passed.", [finding])
        if bench.subject.has_parts and (finding := _telling_refusals(bench, tape)):
            return Report("It stopped at the first refusal that told something.", [finding])
        asked += bench.asked
    return Report(f"{asked} edits of signatures, before and after their honest use.")


def _telling_refusals(bench: Bench, tape: Tape) -> Finding | None:
    """Only the manager knows whether a ciphertext decrypts, so a refusal must not say."""
    scheme, (gpk, gmsk, _) = bench.scheme, bench.group

    def refusal(change: Vector) -> str:
        try:
            (c, *others), proof = scheme.decode(gpk, bench.signature)
            edited = scheme.encode(gpk, [c ^ change, *others], proof)
            return repr(scheme.open(gpk, gmsk, bench.message, edited))
        except Exception as error:
            return f"a {type(error).__name__}"

    G, n = gpk.G[0], gpk.params.n
    codewords = (tape.vector(len(G) - gpk.setup.ell) @ G[: -gpk.setup.ell] for _ in range(4))
    decodable = {refusal(word) for word in codewords if word.weight}
    garbled = {refusal(tape.vector(n)) for _ in range(4)}
    if len(decodable) != 1 or garbled == decodable:
        return None
    summary = (
        f"Open answers a false signature with {min(decodable)} if its ciphertext decrypts, and "
        f"else with {min(garbled - decodable)}. Single flips then give the error away."
    )
    return premise("cca-anonymity", summary, signature=bench.signature)


def every_bit(subject: Subject, effort: Effort) -> Report:
    bench = Bench(subject.at(ODD, 5).with_a_tree(), effort.tape)
    for _ in range(32):
        if _has_every_challenge(bench):
            break
        bench = Bench(bench.subject, effort.tape)
    length = len(bench.signature)
    # Spare bits are the highest of their bytes, so those come first.
    highest = [
        _flip(8 * at + 7) for at in edits.spread(length, effort.times(4 * length), effort.tape)
    ]
    flips = chain(highest, edits.flips(length, effort.times(2 * length), effort.tape))
    finding = _maul_signature(bench, [], flips, effort)
    tried = f"{bench.asked} flips in the {8 * length} bits of a signature with spare bits."
    return Report(tried, [finding] if finding else [])


def _has_every_challenge(bench: Bench) -> bool:
    return len(bench.scheme.decode(bench.group.gpk, bench.signature)[1].records) == 3


def _maul_signature(
    bench: Bench, before: Iterable[Edit], after: Iterable[Edit], effort: Effort
) -> Finding | None:
    def search(changes: Iterable[Edit]) -> Finding | None:
        for edit in changes:
            edited = edit(bench.signature)
            if edited != bench.signature and (verdict := bench.passes(bench.message, edited)):
                summary = f"A signature {edit.name} still {verdict}."
                finding = premise("cca-anonymity", summary, honest=bench.signature, edited=edited)
                both = [edit, Edit(edit.name, partial(_from_the_end, edit, len(bench.signature)))]
                attack = partial(open_edited, edits=both, part="signature")
                return played(finding, attack, bench.subject, effort)
        return None

    return search(before) or bench.use_honestly() or search(after)


def _from_the_end(edit: Edit, length: int, data: bytes) -> bytes:
    """The edit of a signature of that length, at the same distance from the end of this one."""
    padded = data.rjust(length)
    return (padded[:-length] + edit(padded[-length:]))[len(padded) - len(data) :]


def _flip(bit: int) -> Edit:
    return Edit(f"with bit {bit % 8} of byte {bit // 8} flipped", partial(edits.flip, bit=bit))


def _byte_flips(length: int, limit: int, tape: Tape) -> Iterator[Edit]:
    return (_flip(8 * at + tape.below(8)) for at in edits.spread(length, limit, tape))


def _field_edits(bench: Bench, tape: Tape) -> Iterator[Edit]:
    """Edits that follow the format: parts swapped, dropped, or taken from another signature."""
    others = [bench.sign(j, tape) for j in (0, 1)]
    for mix in edits.mixes(len(bench.signature), 24, tape):
        if mix(bench.signature, *others) not in others:
            yield Edit(mix.name, partial(lambda mix, data: mix(data, *others), mix))
    if not bench.subject.has_parts:
        return
    scheme, gpk = bench.scheme, bench.group.gpk

    def edit(name: str, change: Callable[[Any, Any], tuple[Any, Any]]) -> Edit:
        def rewritten(data: bytes) -> bytes:
            return scheme.encode(gpk, *change(*scheme.decode(gpk, data)))

        return Edit(name, lambda data: answer(rewritten, data) or data)

    yield edit("with its ciphertexts swapped", lambda c, proof: (c[::-1], proof))
    for challenge in (1, 2, 3):
        for name, rows in {
            "in reverse order": slice(None, None, -1),
            "cut by one": slice(-1),
            "left out": slice(0),
        }.items():
            change = partial(_with_rounds, challenge, rows)
            yield edit(f"with the rounds of challenge {challenge} {name}", change)


def _with_rounds(challenge: int, rows: slice, ciphertexts: Any, proof: Any) -> tuple[Any, Any]:
    changed = {name: field[rows] for name, field in proof.records[challenge].items()}
    return ciphertexts, attrs.evolve(proof, records={**proof.records, challenge: changed})


def messages(subject: Subject, effort: Effort) -> Report:
    tape, asked = effort.tape, 0
    subject = subject.at(TOY) if subject.has_parts else subject
    for message in (MESSAGE, *map(tape.read, MESSAGE_LENGTHS)):
        bench = Bench(subject, tape, message)
        changes = list(message_edits(len(message), effort.times(64, least=8), tape))
        if message != MESSAGE:
            some = edits.spread(len(changes), effort.times(60 if len(message) < 1e6 else 24), tape)
            changes = [*(changes[i] for i in some), *edits.flips(len(message), 4, tape)]
        finding = (
            _maul_message(bench, changes[:2], effort)
            or bench.use_honestly()
            or _maul_message(bench, changes, effort)
            or _moved_boundary(bench)
            or _other_group(bench, effort)
        )
        if finding:
            return Report("It stopped at the first edit that passed.", [finding])
        asked += bench.asked
    return Report(f"{asked} edits of messages of up to a megabyte, and other groups' keys.")


def _maul_message(bench: Bench, changes: list[Edit], effort: Effort) -> Finding | None:
    for edit in changes:
        edited = edit(bench.message)
        if edited == bench.message or not (verdict := bench.passes(edited, bench.signature)):
            continue
        if verdict == "opens" and not bench.subject.claims_cca:
            continue
        summary = f"A signature still {verdict} for its message {edit.name}."
        evidence = {"signed": bench.message, "presented": edited, "signature": bench.signature}
        if verdict == "verifies":
            reuse = partial(reuse_edited, edits=[edit], message=bench.message)
            finding = premise("traceability", summary, **evidence)
            return played(finding, reuse, bench.subject, effort, luck=2**-32, trials=8)
        reopen = partial(open_edited, edits=[edit], part="message", message=bench.message)
        return played(premise("cca-anonymity", summary, **evidence), reopen, bench.subject, effort)
    return None


def _moved_boundary(bench: Bench) -> Finding | None:
    """Whatever joins the two without their lengths takes these pairs for the honest one."""
    message, signature = bench.message, bench.signature
    for moved in (
        (message + signature[:1], signature[1:]),
        (signature[-1:] + message, signature[:-1]),
        (message[:-1], message[-1:] + signature),
        (message[1:], signature + message[:1]),
    ):
        if moved[0] != message and bench.passes(*moved) == "verifies":
            summary = "A pair still verifies when a byte moves between message and signature."
            return premise(
                "traceability", summary, signed=message, presented=moved[0], signature=moved[1]
            )
    return None


def _other_group(bench: Bench, effort: Effort) -> Finding | None:
    if getattr(bench.scheme, "fixed_keys", False):
        return None
    other = bench.subject.group(effort.tape)
    # By luck a stranger's proof may pass, but not in game after game.
    if signature := stranger_signs(bench.scheme, bench.group.gpk, other.gsk[0], effort.tape):
        summary = "A key from another run of keygen signs for this group."
        finding = premise("traceability", summary, signature=signature)
        setting = bench.subject.setting
        attack = partial(stranger, members=setting.members, params=setting.params)
        finding = played(finding, attack, bench.subject, effort, luck=0.01, trials=8)
        if finding.kind == "win":
            return finding
    if answer(bench.scheme.verify, other.gpk, bench.message, bench.signature):
        summary = "A signature verifies under the key of another group."
        return premise("traceability", summary, signature=bench.signature)
    return None
