"""The learner: signatures look the same whoever made them, and the same as simulated ones."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from adversaries.group.learning import MESSAGE, learn
from adversaries.group.mauling import answer
from schemes.arrays import Array, table
from simulators import RandomOracle, simulate_signature
from simulators.statistics.samples import Comparison, compare_samples
from sternlab.auditor.group.ideal import Tables, bits_of, compare, in_words, resolution
from sternlab.auditor.group.referee import played, premise
from sternlab.auditor.group.subject import TOY, WIDE, Subject, turns
from sternlab.auditor.probe import Effort, Report, honestly

STRING_BYTES = 64
MANY, FEW = [(1024, (1, 1022)), (4, (0, 1))], [(8, (0, 7)), (4, (1, 2))]
"""The sizes of two groups, and the members who are compared in each."""


def signers(subject: Subject, effort: Effort) -> Report:
    """Between them, the two pairs differ in every digit of the index, and in its parity."""
    tape, alpha = effort.tape, effort.alpha / 12
    params = WIDE if subject.has_parts else subject.setting.params
    count = effort.times(200, least=64)
    pairs = (MANY if subject.has_parts else FEW)[: effort.times(2)]
    tried = f"{count} signatures by each of {2 * len(pairs)} members. {resolution(count, alpha)}"
    for size, members in pairs:
        where = subject.at(params, size)
        scheme, group = where.build(), where.group(tape)
        keys = [group.gsk[j] for j in members]
        sides: tuple[list[bytes], list[bytes]] = [], []
        with honestly("signing"):
            for b in turns(count, tape):
                sides[b].append(scheme.sign(group.gpk, keys[b], MESSAGE, tape.fork()))
        if found := next(_differences(where, group.gpk, sides, alpha), None):
            words = in_words(found, f"by member {members[0]}", f"by member {members[1]}")
            summary = f"Signatures show who made them: {words}."
            counts = zip(members, found.counts, strict=True)
            answers = {f"yes for member {j}": f"{yes} of {asked}" for j, (yes, asked) in counts}
            finding = premise("cpa-anonymity", summary, question=found.feature, **answers)
            guess = partial(_guess, learn(*sides), members)
            return Report(tried, [played(finding, guess, where, effort, trials=200, group=group)])
    return Report(tried)


def _guess(rule: Any, members: tuple[int, int], game: Any) -> int:
    return int(rule(game.challenge(*members, MESSAGE)))


def simulated(subject: Subject, effort: Effort) -> Report:
    subject, tape, alpha = subject.at(TOY), effort.tape, effort.alpha / 5
    count = effort.times(72, least=40)
    if subject.replaces("sign", "prove", "first_move", "witness_rows"):
        raise LookupError("the scheme has a prover of its own, and the simulator follows ours")
    scheme, (gpk, _, gsk) = subject.build(RandomOracle(tape.child("H"))), subject.group(tape)
    real, fake = [], []
    for is_real in turns(count, tape):
        if is_real:
            real.append(scheme.sign(gpk, gsk[1], MESSAGE, tape.fork()))
        else:
            fake.append(simulate_signature(scheme, gpk, MESSAGE, 1, tape.fork()))
    tried = f"{count} real signatures against simulated ones. {resolution(count, alpha)}"
    if found := next(_differences(subject, gpk, (real, fake), alpha), None):
        words = in_words(found, "real ones", "simulated ones")
        summary = f"Simulated signatures are unlike real ones: {words}."
        return Report(tried, [premise("cpa-anonymity", summary, question=found.feature)])
    return Report(tried)


def _differences(
    subject: Subject, gpk: Any, sides: tuple[list[bytes], list[bytes]], alpha: float
) -> Iterator[Comparison]:
    """As bytes, as parsed fields, and round by round: five comparisons."""
    first, second = ([{"the signature": signature} for signature in side] for side in sides)
    if (found := compare_samples(first, second, alpha)).distinguished:
        yield found
    if subject.has_parts:
        decode = subject.build().decode
        decoded = [[answer(decode, gpk, signature) for signature in side] for side in sides]
        if not all(map(all, decoded)):  # Its `sign` wraps what `encode` gives.
            return
        ours, theirs = (_parsed(subject, gpk, side) for side in decoded)
        for axis in sorted(ours.keys() & theirs.keys()):
            if (found := compare(ours[axis], theirs[axis], alpha)).distinguished:
                yield found


def _parsed(subject: Subject, gpk: Any, signatures: list[Any]) -> dict[int, Tables]:
    """A table of the rounds for each challenge, and at 0 one of the signatures."""
    scheme = subject.build()
    rows: Any = defaultdict(lambda: defaultdict(list))
    for ciphertexts, proof in signatures:
        strings = {"the salt": proof.salt, "H's answer": proof.digest}
        strings |= {f"ciphertext {i}": c.to_bytes() for i, c in enumerate(ciphertexts, 1)}
        for name, data in strings.items():
            rows[0][name].append(table(data[:STRING_BYTES].ljust(STRING_BYTES, b"\0"), 1, -1))
            rows[0][f"the length of {name}"].append(np.array([[len(data)]]))
        challenges = np.asarray(scheme.challenges(proof.digest, gpk.params.rounds))
        rows[0]["the challenges"].append(challenges[None].astype(int))
        for challenge, records in proof.records.items():
            for name, field in records.items():
                if name != "commitment":  # `binding/COM` has those, and they are slow to compare.
                    rows[challenge][f"{name} on challenge {challenge}"].append(field)
    return {
        axis: {name: _joined(pieces) for name, pieces in fields.items()}
        for axis, fields in rows.items()
    }


def _joined(pieces: list[Array]) -> Array:
    rows = np.concatenate(pieces)
    return bits_of(rows) if rows.dtype == np.uint8 else rows
