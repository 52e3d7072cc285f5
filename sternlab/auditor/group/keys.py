"""Keys look like their ideals, over many groups and within a large one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from adversaries.generic.edits import spread
from schemes.algebra.bits import Matrix, Vector
from schemes.algebra.elimination import null_space, row_reduce, solve
from schemes.arrays import Array, byte_strings
from schemes.tape import Tape
from sternlab.auditor.group.ideal import (
    Ideal,
    Tables,
    bits_of,
    dimension,
    repeated,
    resolution,
    sparse_fields,
    unlike,
)
from sternlab.auditor.group.referee import premise
from sternlab.auditor.group.subject import CROWD, ENOUGH, ROOMY, TALL, TOY, Group, Subject
from sternlab.auditor.probe import Effort, Finding, Report

MEMBERS, ELL = 5, 3
LIGHT = 5


def codes(subject: Subject, effort: Effort) -> Report:
    """Another basis of a code is no weaker, so only what all its bases share is compared."""
    tape, count = effort.tape, effort.times(200, least=80)
    generator = np.random.default_rng(tape.below(2**64))
    groups = [subject.at(TOY, MEMBERS).group(tape) for _ in range(count)]
    gpks = [group.gpk for group in groups]
    real = [(np.asarray(gpk.H), *map(np.asarray, gpk.G)) for gpk in gpks]
    ideal = [[generator.integers(2, size=M.shape, dtype=np.uint8) for M in key] for key in real]
    sides = []
    for keys in (real, ideal):
        fields = defaultdict(list)
        for H, *Gs in keys:
            for name, value in _invariants(H, Gs, generator):
                fields[name].append(value)
        sides.append({name: np.array(values) for name, values in fields.items()})
    finding = unlike(subject.anonymity, "The public matrices", sides[0], sides[1], effort.alpha / 2)
    finding = finding or _trapdoors(subject.anonymity, groups, effort)
    tried = f"The codes of {count} groups against random ones. {resolution(count, effort.alpha)}"
    return Report(tried, [finding] if finding else [])


def _trapdoors(game: str, groups: list[Group], effort: Effort) -> Finding | None:
    """Whoever knows the polynomial, or the support in its public order, can find the other."""
    secrets = [group.gmsk.sk[0] for group in groups]
    polynomials = np.array([sk.code.polynomial[:-1] for sk in secrets], np.uint8)
    if (has := dimension(bits_of(polynomials))) < ENOUGH * (due := TOY.field_degree * TOY.t):
        summary = f"The Goppa polynomials of {len(groups)} groups span {has} of {due} bits."
        return premise(game, summary, two_of_them=polynomials[:2])
    real = {"the support": np.array([sk.code.support[sk.P] for sk in secrets], int)}
    ideal = {"the support": Ideal(len(groups), effort.tape).permutations(TOY.n)}
    return unlike(game, "The supports of the Goppa codes", real, ideal, effort.alpha / 2)


def _invariants(
    H: Array, Gs: list[Array], generator: np.random.Generator
) -> Iterator[tuple[str, int]]:
    matrices = {"H": H}
    for i, G in enumerate(Gs, 1):
        matrices |= {f"key {i}": G, f"the rows of key {i} that u picks": G[:-ELL]}
    if len(Gs) > 1:
        matrices["the rows of both keys that u picks"] = np.vstack([G[:-ELL] for G in Gs])
    for name, entries in matrices.items():
        # Elimination in a random order finds light words of the code, and of its dual.
        reduced, pivots = row_reduce(Matrix(entries), generator.permutation(entries.shape[1]))
        rest = np.delete(np.asarray(reduced)[: len(pivots)], pivots, axis=1).astype(int)
        yield f"the rank of {name}", len(pivots)
        word, check = (1 + rest.sum(axis=axis).min(initial=999) for axis in (1, 0))
        # A Goppa code has no word of weight up to 2t, as a small random code has: that is no flaw.
        yield f"the lightest word found in {name}, up to {LIGHT},", min(word, LIGHT)
        yield f"the lightest check found on {name}, up to {LIGHT},", min(check, LIGHT)
        if name == "H":
            yield "the weight of H after elimination", rest.sum()
        yield f"the number of distinct columns of {name}", len(set(byte_strings(entries.T)))
        yield f"the number of odd rows of {name}, up to 1,", (entries.sum(axis=1) % 2).max()


def members(subject: Subject, effort: Effort) -> Report:
    tape, alpha, count = effort.tape, effort.alpha / 3, effort.times(500, least=80)
    size = min(CROWD, effort.times(CROWD, least=300))
    tried = f"Members' keys in {count} groups, and in one of {size}. {resolution(count, alpha)}"
    small = subject.at(ROOMY.replace(n=64, t=5), MEMBERS)
    groups = [small.group(tape) for _ in range(count)]
    large = small.at(small.setting.params, size).group(tape)
    across = [[group.gsk[j].s for group in groups] for j in (0, 1, MEMBERS - 1)]
    pairs = [2 * i for i in spread(len(large.gsk) // 2, count, tape)]
    within = [[large.gsk[j + k].s for j in pairs] for k in (0, 1)]
    tall = small.at(ROOMY.replace(n=64, t=5, m=TALL.m), 64).group(tape)
    finding = (
        _shared_syndrome(groups[0])
        or _shared_syndrome(large)
        or _fixed_solution(groups[:6])
        or _not_uniform("Across groups, members' keys", across, alpha, tape)
        or _not_uniform("Within a group, members' keys", within, alpha, tape)
        or _not_uniform("Long keys", [[key.s for key in tall.gsk]], alpha, tape)
        or repeated(subject.anonymity, _encryption_keys(groups))
        or _same_without_a_tape(small)
    )
    return Report(tried, [finding] if finding else [])


def _same_without_a_tape(subject: Subject) -> Finding | None:
    """As a user calls it."""
    groups = [Group(*subject.build().keygen(MEMBERS, subject.setting.params)) for _ in range(2)]
    keys = {"member 0's key": bits_of(Matrix.stack(*(group.gsk[0].s for group in groups)))}
    return repeated("traceability", keys) or repeated(subject.anonymity, _encryption_keys(groups))


def _encryption_keys(groups: list[Group]) -> Tables:
    """Each as its reduced echelon form, which is the same for every basis."""
    forms = [[row_reduce(G)[0].packed.ravel() for G in group.gpk.G] for group in groups]
    return {
        f"the code of key {i}": np.array(rows) for i, rows in enumerate(zip(*forms, strict=True), 1)
    }


def _shared_syndrome(group: Group) -> Finding | None:
    holders: dict[bytes, int] = {}
    for j, syndrome in enumerate(byte_strings(group.gpk.y.packed)):
        if (first := holders.setdefault(syndrome, j)) != j and first < group.gpk.members:
            summary = f"In a group of {group.gpk.members}, member {first}'s key fits index {j} too."
            return premise("traceability", summary, syndrome=syndrome)
    return None


def _fixed_solution(groups: list[Group]) -> Finding | None:
    """A key that fits one index, be it padding, in every group."""
    H, omega = Matrix.stack(*(group.gpk.H for group in groups)), groups[0].gpk.params.omega
    for j in range(len(groups[0].gpk.y)):
        s = solve(H, Vector(np.concatenate([np.asarray(group.gpk.y[j]) for group in groups])))
        if s is not None and s.weight == omega and not len(null_space(H)[0]):
            summary = f"One key fits index {j} of {len(groups)} independent groups."
            return premise("traceability", summary, key=s.to_bytes())
    return None


def _not_uniform(what: str, keys: list[list[Vector]], alpha: float, tape: Tape) -> Finding | None:
    real = {f"key {i}": bits_of(Matrix.stack(*column)) for i, column in enumerate(keys)}
    draw = Ideal(len(keys[0]), tape)
    ideal = {name: draw.fixed_weight(len(keys[0][0]), ROOMY.omega) for name in real}
    ours, theirs = ({**side, **sparse_fields(side, ROOMY.omega)} for side in (ideal, real))
    return repeated("traceability", real) or unlike("traceability", what, theirs, ours, alpha)
