"""H and COM depend on every bit of every input."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import attrs
import numpy as np

from adversaries.generic.edits import flip, spread
from adversaries.group.mauling import answer
from adversaries.group.taps import tapped
from schemes.algebra.bits import Matrix, Vector
from schemes.algebra.elimination import rank
from schemes.arrays import Array, Table, byte_strings, split, table
from schemes.hashing import DIGEST_BYTES, Opening, message_digest
from sternlab.auditor.group.collisions import (
    Collision,
    birthday_bits,
    birthday_collision,
    find_collision,
    one_by_one,
)
from sternlab.auditor.group.referee import premise
from sternlab.auditor.group.subject import (
    ENOUGH,
    LONG,
    TOY,
    Subject,
    arguments_reached,
    stopping,
)
from sternlab.auditor.probe import Effort, Finding, Report

MESSAGE = b"I owe you"


class Signed:
    """An honest signature, taken apart."""

    def __init__(self, subject: Subject, effort: Effort) -> None:
        scheme = self.scheme = subject.build()
        self.gpk, _, self.gsk = subject.group(effort.tape)
        signature = scheme.sign(self.gpk, self.gsk[1], MESSAGE, effort.tape.fork())
        self.ciphertexts, self.proof = scheme.decode(self.gpk, signature)
        self.digest = message_digest(MESSAGE)
        self.statement = scheme.statement(self.gpk, self.digest, self.ciphertexts)
        if not scheme.accepts(self.statement, self.proof):
            raise LookupError("the scheme does not verify through `statement` and `accepts`")
        self.commitments = scheme.transcript(self.statement, self.proof).commitments


def _depth(subject: Subject, effort: Effort, usual: int, *parts: str) -> int:
    return effort.times(usual * (16 if subject.replaces(*parts) else 1), least=256)


def _collides(game: str, what: str, collision: Collision) -> Finding:
    return premise(game, f"{what} {collision.how}.", **collision.evidence)


def challenge_hash(subject: Subject, effort: Effort) -> Report:
    birthday = _depth(subject, effort, 16_000, "context", "statement", "sign", "query", "oracle")
    finding = next(_unbound(subject, effort, birthday), None)
    return Report(
        "Flips and swaps in the message's digest, the ciphertexts, the group's key and the "
        f"commitments. A message cut to {birthday_bits(birthday)} bits would collide.",
        [finding] if finding else [],
    )


def _unbound(subject: Subject, effort: Effort, birthday: int) -> Iterator[Finding]:
    tape, signed = effort.tape, Signed(subject.at(TOY), effort)
    scheme, gpk, digest, ciphertexts = signed.scheme, signed.gpk, signed.digest, signed.ciphertexts
    game = "cca-anonymity" if subject.claims_cca else "traceability"
    own_statement, own_sign = subject.replaces("statement"), subject.replaces("sign")

    def context(*inputs: Any) -> bytes:
        if own_statement:
            return scheme.statement(*inputs).context
        return scheme.context(*inputs)

    def apart(data: bytes) -> tuple[bytes, list[Vector]]:
        pieces = (data[at : at + TOY.n // 8] for at in range(32, len(data), TOY.n // 8))
        return data[:32], [Vector.from_int(int.from_bytes(c, "little"), TOY.n) for c in pieces]

    def answer_of_H(statement: Any, commitments: Array) -> bytes:
        return scheme.oracle(scheme.query(statement, signed.proof.salt, commitments))

    def of_inputs(data: bytes) -> bytes:
        statement = attrs.evolve(signed.statement, context=context(gpk, *apart(data)))
        return answer_of_H(statement, signed.commitments)

    inputs = np.frombuffer(digest + b"".join(c.to_bytes() for c in ciphertexts), np.uint8)
    search = partial(find_collision, tape=tape, edits=effort.times(4600, least=400))
    live = _all_but_a_spare_end(of_inputs, inputs.tobytes())
    if found := search(
        one_by_one(of_inputs), inputs, birthday=birthday // 8, pieces=[8, 16], live=live
    ):
        places = np.flatnonzero(np.frombuffer(found.first, "u1") != list(found.second))
        names = {
            "the message's digest" if at < 32 else f"ciphertext {at // 8 - 3}" for at in places
        }
        what = f"H does not bind {' and '.join(sorted(names))}: it is the same for two inputs"
        yield _collides("traceability" if places[0] < 32 else game, what, found)

    # The verifier may hash less than `query` offers it, so it is asked as well.
    for bit in spread(8 * len(inputs), effort.times(192, least=24), tape):
        flipped = inputs.copy()
        flipped[bit // 8] ^= 1 << bit % 8
        statement = attrs.evolve(signed.statement, context=context(gpk, *apart(flipped.tobytes())))
        if live[bit // 8] and answer(scheme.accepts, statement, signed.proof):
            summary = f"A proof stands when bit {bit} of (digest ‖ ciphertexts) changes in H."
            yield premise(game, summary, proved=inputs.tobytes(), accepted=flipped.tobytes())

    for name, other in _other_keys(gpk, effort):
        statement = attrs.evolve(signed.statement, context=context(other, digest, ciphertexts))
        if answer_of_H(statement, signed.commitments) == signed.proof.digest:
            summary = f"H gives the same answer when one bit of {name} in the group's key changes."
            yield premise("traceability", summary, digests_of_the_keys=[gpk.digest, other.digest])

    def of_message(message: bytes) -> bytes:
        if own_sign:
            return arguments_reached(signer.sign, gpk, key, message, tape)[1]
        return context(gpk, message_digest(message), ciphertexts)

    signer, key = tapped(scheme, signing_coins=stopping), signed.gsk[0]
    count = birthday // 8 if own_statement else birthday
    if found := birthday_collision(
        one_by_one(of_message), partial(tape.table, width=12), count, 12
    ):
        yield _collides("traceability", "H is the same for two messages", found)

    for rounds in (signed, Signed(subject.at(LONG), effort)):
        shape, long = rounds.commitments.shape, rounds is not signed

        def of_commitments(data: bytes, rounds: Signed = rounds, shape: Any = shape) -> bytes:
            return answer_of_H(rounds.statement, np.frombuffer(data, np.uint8).reshape(shape))

        edits = _depth(subject, effort, 100 if long else 1200, "query")
        pieces, count = [shape[2], 3 * shape[2]], 0 if long else birthday // 16
        sample = rounds.commitments.ravel()
        found = search(
            one_by_one(of_commitments), sample, edits=edits, birthday=count, pieces=pieces
        )
        if found:
            what = f"H is the same for two lists of commitments, of {shape[2]} bytes each,"
            yield _collides("traceability", what, found)


def _all_but_a_spare_end(hash: Callable[[bytes], bytes], inputs: bytes) -> Array:
    """A mask of the bytes that must count. The message's digest may be cut a little."""
    live, end = np.full(len(inputs), 0xFF, np.uint8), DIGEST_BYTES
    while end > ENOUGH * DIGEST_BYTES and hash(flip(inputs, 8 * end - 1)) == hash(inputs):
        end -= 1
    live[end:DIGEST_BYTES] = 0
    return live


def _other_keys(gpk: Any, effort: Effort) -> Iterator[tuple[str, Any]]:
    def changed(matrix: Matrix) -> Matrix:
        matrix = Matrix.stack(matrix)
        matrix.words[effort.tape.below(len(matrix)), 0] ^= np.uint64(1)
        return matrix

    yield "the matrix H", attrs.evolve(gpk, H=changed(gpk.H))
    yield "the syndromes", attrs.evolve(gpk, y=changed(gpk.y))
    for i, G in enumerate(gpk.G):
        keys = (*gpk.G[:i], changed(G), *gpk.G[i + 1 :])
        yield f"encryption key {i + 1}", attrs.evolve(gpk, G=keys)


@attrs.frozen
class _Noting:
    """COM, with a note of all that it is given."""

    com: Any
    given: dict[int, list[Opening]]

    def __getattr__(self, name: str) -> Any:
        return getattr(self.com, name)

    def __call__(self, position: int, opening: Opening) -> Table:
        self.given.setdefault(position, []).append(opening)
        return self.com(position, opening)


def commitments(subject: Subject, effort: Effort) -> Report:
    subject, tape = subject.at(TOY), effort.tape
    scheme, (gpk, _, gsk) = subject.build(), subject.group(tape)
    given: dict[int, list[Opening]] = {}
    noted = tapped(scheme, com=lambda com, params: _Noting(com(params), given))
    for j in range(4):
        noted.sign(gpk, gsk[j % len(gsk)], MESSAGE, tape.fork())
    if not given:
        raise LookupError("the scheme does not commit through `com`")
    birthday = _depth(subject, effort, 8000, "com")
    for position, openings in given.items():
        com = partial(scheme.com(gpk.params), position)
        if finding := _weak_commitment(f"c{'₀₁₂₃'[position]}", com, openings, birthday, effort):
            return Report("It stopped at the first weakness.", [finding])
    return Report(
        "Flips and swaps in all that each commitment holds, and the rank of its values. "
        f"One of {birthday_bits(birthday)} bits would collide."
    )


def _weak_commitment(
    name: str, com: Callable[[Opening], Table], openings: list[Opening], count: int, effort: Effort
) -> Finding | None:
    widths, tape = [field.shape[1] for field in openings[0]], effort.tape
    rows = np.concatenate([np.concatenate(opening, axis=1) for opening in openings])
    live = np.bitwise_or.reduce(rows ^ rows[0], axis=0)

    def hash(inputs: Table) -> list[bytes]:
        return byte_strings(com(split(inputs, widths)))

    edits = effort.times(6000, least=600)
    if found := find_collision(
        hash, rows[0], tape, edits=edits, birthday=count, pieces=[2, 8], live=live
    ):
        what = (
            f"COM does not bind: {name}, with fields of {widths} bytes, is the same for two inputs"
        )
        return _collides("traceability", what, found)
    # Whichever field changes, be it the data or ρ, the whole commitment must change with it.
    moved = []
    for number, places in enumerate(split(np.arange(sum(widths))[None], widths)):
        mask = np.zeros_like(live)
        mask[places] = live[places]
        if np.bitwise_count(mask).sum() < 64:
            continue
        outputs = hash(rows[0] ^ tape.table(TOY.commit_bits + 64, len(mask)) & mask)
        values = table(b"".join(outputs), len(outputs), -1)
        bits = rank(Matrix.from_packed(values ^ values[0], 8 * values.shape[1]))
        if bits < ENOUGH * TOY.commit_bits:
            summary = (
                f"As its field {number} changes, {name} spans {bits} bits, where the parameters "
                f"ask for {TOY.commit_bits}."
            )
            return premise("traceability", summary, commitments=outputs[:2])
        moved.append(np.bitwise_or.reduce(values ^ values[0], axis=0))
    if (
        moved
        and (
            bare := np.flatnonzero(np.bitwise_or.reduce(moved) & ~np.bitwise_and.reduce(moved))
        ).size
    ):
        summary = f"COM does not hide: byte {bare[0]} of {name} depends on only some of its fields."
        return premise("cpa-anonymity", summary, such_bytes=bare)
    return None
