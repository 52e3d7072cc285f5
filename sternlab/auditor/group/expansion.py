"""What seeds and H's answer expand to: uniform, independent, and from all of their bits."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from adversaries.generic.edits import flip, spread
from adversaries.group.lying import Story
from adversaries.group.taps import tapped
from schemes.arrays import Array, Table, byte_strings
from schemes.params import Params
from schemes.stern.relation import Values
from schemes.tape import Tape
from sternlab.auditor.group.collisions import birthday_bits, find_collision
from sternlab.auditor.group.ideal import Ideal, Tables, bits_of, resolution, unlike
from sternlab.auditor.group.referee import at_least, premise
from sternlab.auditor.group.subject import CROWD, ENOUGH, LONG, TALL, TOY, Subject
from sternlab.auditor.probe import Effort, Finding, Report

Expansion = Callable[[bytes, Array, Table], Tables]
"""From the salt, the rounds' numbers and their seeds."""


INDEX = "the index that φ({}) shows"


def challenges(subject: Subject, effort: Effort) -> Report:
    scheme, tape, alpha = subject.build(), effort.tape, effort.alpha / 4
    count = effort.times(12_000 if subject.replaces("challenges") else 4000, least=600)
    tried = f"The challenges of {count} answers of H. {resolution(count, alpha)}"
    for rounds, size in ((TOY.rounds, count), (LONG.rounds, count // 4)):
        digests = byte_strings(tape.table(size, 32))
        real = np.array([scheme.challenges(digest, rounds) for digest in digests]).astype(int)
        if real.shape[1] < rounds:
            summary = f"H gives {real.shape[1]} challenges, where the parameters ask for {rounds}."
            return Report(tried, [premise("traceability", summary, challenges=real[0])])
        ideal = 1 + Ideal(size, tape).numbers(3, real.shape[1])
        sides = _challenge_fields(real), _challenge_fields(ideal)
        finding = (
            _rare(real, alpha)
            or unlike("traceability", "The challenges", *sides, alpha)
            or _deaf_challenges(partial(scheme.challenges, rounds=rounds), rounds, digests[:2])
        )
        if finding:
            return Report(tried, [finding])
    return Report(tried)


def _challenge_fields(rows: Array) -> Tables:
    return {"the challenges": rows, "which are 1": rows == 1, "which are 2": rows == 2}


def _rare(rows: Array, alpha: float) -> Finding | None:
    """All rounds together show a far smaller bias than any one of them.

    A cheater prepares for the two likeliest challenges. A bias that would not double its chance in
    the longest proof, such as that of a byte modulo 3, is no finding.
    """
    passes = 2 / 3 * 2 ** (1 / LONG.rounds)
    for challenge in (1, 2, 3):
        count = int((rows == challenge).sum())
        if at_least(rows.size - count, rows.size, passes) < alpha / 3:
            summary = f"Challenge {challenge} has a share of {count / rows.size:.3f}, not a third."
            return premise("traceability", summary, count=count, of=rows.size)
    return None


def _deaf_challenges(
    of: Callable[[bytes], Array], rounds: int, digests: list[bytes]
) -> Finding | None:
    honest = [of(digest).tolist() for digest in digests]
    heard = [bit for bit in range(256) if [of(flip(d, bit)).tolist() for d in digests] != honest]
    if len(heard) < ENOUGH * min(rounds * np.log2(3), TOY.seed_bits):
        summary = f"{rounds} challenges depend on {len(heard)} bits of H's answer."
        return premise("traceability", summary, those_bits=heard)
    return None


class Expansions:
    """The two expansions of a scheme, on the relations that its own signing gives them."""

    def __init__(self, subject: Subject, tape: Tape) -> None:
        self.scheme, (gpk, _, gsk) = subject.build(), subject.group(tape)
        self.params: Params = gpk.params
        self.truth = Story.of(self.scheme, gpk, 1, gsk[1].s, tape)
        self.relations: dict[str, Any] = {}

        def note(name: str, method: Any, relation: Any, *arguments: Any) -> Any:
            self.relations[name] = relation
            return method(relation, *arguments)

        taps = {name: partial(note, name) for name in ("permutations", "permuted_masks")}
        tapped(self.scheme, **taps).sign(gpk, gsk[1], b"", tape.fork())
        # Equal errors show whether two of them are permuted alike.
        self.witness = dict(self.truth.witness)
        self.witness.update({name: self.witness["e1"] for name in self.witness if name == "e2"})

    def permutations(self, salt: bytes, rounds: Array, seeds: Table) -> Tables:
        """φ, and what challenge 1 shows of a fixed witness under it."""
        relation = self.relations["permutations"]
        phi, rho = self.scheme.permutations(relation, salt, rounds, seeds)
        w = Values.repeated({name: self.witness[name] for name in relation.variables}, len(seeds))
        shown = relation.permute(phi, w)
        fields = {f"φ({name})": bits_of(shown[name]) for name in shown if name not in ("x", "f")}
        if "x" in shown:
            fields[INDEX.format("x")] = np.asarray(shown["x"]).argmax(axis=1)[:, None]
        if "f" in shown:
            digits = np.asarray(shown["f"])[:, 1::2]
            fields[INDEX.format("f")] = digits @ 2 ** np.arange(digits.shape[1])[::-1, None]
        for block, array in zip(relation.blocks, phi, strict=True):
            name = next(iter(block.variables))
            if f"φ({name})" in fields and _are_permutations(array):
                fields[f"the permutation of {name}"] = array.astype(int)
        return {**fields, "ρ₁": bits_of(rho)}

    def masks(self, salt: bytes, rounds: Array, seeds: Table) -> Tables:
        v, rho = self.scheme.permuted_masks(self.relations["permuted_masks"], salt, rounds, seeds)
        return {**{f"the mask of {name}": bits_of(v[name]) for name in v}, "ρ₂": bits_of(rho)}

    def ideal(self, real: Tables, tape: Tape) -> Tables:
        ideal, p = Ideal(len(next(iter(real.values()))), tape), self.params
        fields = {name: ideal.bits(rows.shape[1]) for name, rows in real.items()}
        for name, length in (("s", p.m), ("e1", p.n), ("e2", p.n)):
            pi = ideal.permutations(length)
            if f"φ({name})" in real:
                fields[f"φ({name})"] = np.asarray(self.witness[name]).astype(bool)[pi]
            if f"the permutation of {name}" in real:
                fields[f"the permutation of {name}"] = pi
        index = ideal.numbers(len(self.truth.gpk.y))
        fields |= {name: index for name in map(INDEX.format, "xf") if name in real}
        return fields


def _are_permutations(rows: Array) -> bool:
    return rows.shape[1] > 8 and bool((np.sort(rows, axis=1) == np.arange(rows.shape[1])).all())


def uniformity(subject: Subject, effort: Effort) -> Report:
    """With the salt and the round held still, so that only the secret seed can supply chance."""
    tape, alpha, count = effort.tape, effort.alpha / 8, effort.times(2400, least=400)
    tried = f"The permutations and masks of {count} seeds. {resolution(count, alpha)}"
    plan = [(TOY, 4, count), (TOY, 1025, count // 3), (TALL, 4, 64), (TOY, CROWD, 128)]
    for params, members, size in plan if effort.scale > 0.5 else plan[:2]:
        parts = Expansions(subject.at(params, members), tape)
        salt, rounds = tape.read(2 * params.seed_bytes), np.full(size, tape.below(params.rounds))
        for name, expand in (("permutations", parts.permutations), ("masks", parts.masks)):
            real = expand(salt, rounds, tape.table(size, params.seed_bytes))
            if members > 4:  # Only the index is new in a larger group.
                real = {k: v for k, v in real.items() if k.endswith((" x", " f", " shows", "(s)"))}
            if not real:
                continue
            ideal = parts.ideal(real, tape)
            if finding := unlike(subject.anonymity, f"The {name}", real, ideal, alpha):
                return Report(tried, [finding])
    return Report(tried)


def dependence(subject: Subject, effort: Effort) -> Report:
    parts = Expansions(subject.at(TOY), effort.tape)
    deep = subject.replaces("expand", "permutations", "permuted_masks")
    birthday = effort.times(96_000 if deep else 6000, least=256)
    findings = (
        finding
        for name, expand in (("permutations", parts.permutations), ("masks", parts.masks))
        for finding in _deaf(subject.anonymity, name, expand, birthday, effort)
    )
    finding = next(findings, None)
    return Report(
        "Each bit of the seeds and of the salt, and the round's number, in both expansions. "
        f"A seed cut to {birthday_bits(birthday)} bits would collide.",
        [finding] if finding else [],
    )


def _deaf(game: str, name: str, expand: Expansion, count: int, effort: Effort) -> Iterator[Finding]:
    tape, bits = effort.tape, TOY.seed_bits
    salt, seed = tape.read(2 * TOY.seed_bytes), tape.table(1, TOY.seed_bytes)

    def of_seeds(seeds: Table) -> Tables:
        return expand(salt, np.zeros(len(seeds), int), seeds)

    def whole(fields: Tables) -> list[bytes]:
        rows = np.hstack([field for field in fields.values() if field.dtype == bool])
        return byte_strings(np.packbits(rows, axis=1))

    honest = of_seeds(seed)
    flipped = of_seeds(seed ^ np.packbits(np.eye(bits, dtype=bool), axis=1, bitorder="little"))
    for field, rows in flipped.items():
        live = np.flatnonzero((rows != honest[field]).any(axis=1))
        if rows.shape[1] >= 32 and len(live) < ENOUGH * bits:
            summary = f"Of the {bits} bits of its seed, {field} depends on {len(live)}."
            yield premise(game, summary, seed=seed.tobytes(), those_bits=live)
    found = find_collision(
        lambda seeds: whole(of_seeds(seeds)), seed[0], tape, edits=600, birthday=count, pieces=[8]
    )
    if found:
        yield premise(game, f"The {name} are the same for two seeds {found.how}.", **found.evidence)

    places = spread(8 * len(salt), effort.times(256, least=64), tape)
    salted = (whole(expand(flip(salt, bit), np.zeros(1, int), seed)) for bit in places)
    if (heard := sum(output != whole(honest) for output in salted)) < len(places) / 4:
        summary = f"Of {len(places)} bits of the salt, the {name} depend on {heard}"
        summary += ", so one guess at a seed has many signatures for targets."
        yield premise(game, summary, salt=salt, seed=seed.tobytes())
    by_round = whole(expand(salt, np.arange(LONG.rounds), seed.repeat(LONG.rounds, axis=0)))
    if again := [i for i, output in enumerate(by_round) if output in by_round[:i]]:
        summary = f"One seed gives the same {name} in rounds {by_round.index(by_round[again[0]])}"
        summary += f" and {again[0]}, so one guess at it has several targets."
        yield premise(game, summary, salt=salt, seed=seed.tobytes())
