"""Our own samplers, which share no code with the scheme, and the comparison with them."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import combinations

import numpy as np

from schemes.algebra.bits import Matrix
from schemes.algebra.elimination import rank
from schemes.arrays import Array, Table, byte_strings
from schemes.tape import Tape
from simulators.statistics.columns import table_column
from simulators.statistics.samples import Comparison, compare_columns
from sternlab.auditor.group.referee import premise
from sternlab.auditor.probe import Finding

Tables = Mapping[str, Array]
"""Named fields with a row for each sample: bits as booleans, or else integers."""


class Ideal:
    """`count` independent uniform draws of whatever is asked for."""

    def __init__(self, count: int, tape: Tape) -> None:
        self.count, self.generator = count, np.random.default_rng(tape.below(2**128))

    def bits(self, length: int) -> Array:
        return self.generator.integers(2, size=(self.count, length), dtype=bool)

    def numbers(self, bound: int, length: int = 1) -> Array:
        return self.generator.integers(bound, size=(self.count, length))

    def permutations(self, length: int) -> Array:
        return self.generator.permuted(np.tile(np.arange(length), (self.count, 1)), axis=1)

    def fixed_weight(self, length: int, weight: int) -> Array:
        return self.permutations(length) < weight


def bits_of(rows: Matrix | Table) -> Array:
    if isinstance(rows, Matrix):
        return np.asarray(rows).astype(bool)
    return np.unpackbits(rows, axis=1, bitorder="little").astype(bool)


def sparse_fields(vectors: Tables, weight: int) -> Tables:
    """More views of vectors of one weight: where their ones lie, and if one is another's shift."""
    fields = {}
    for name, rows in vectors.items():
        fields[f"the ones of {name}"] = np.argsort(~rows, axis=1, kind="stable")[:, :weight]
    for (name, a), (other, b) in combinations(vectors.items(), 2):
        for how, moved in (("a shift", b), ("a reflection", b[:, ::-1])):
            overlaps = np.fft.irfft(np.fft.rfft(a) * np.fft.rfft(moved).conj(), a.shape[1])
            best = overlaps.max(axis=1).round().astype(int)
            fields[f"the best overlap of {name} with {how} of {other}"] = best
    return fields


def dimension(bits: Array) -> int:
    """Of the affine space over F₂ that the rows span."""
    return rank(Matrix(bits ^ bits[0])) if bits.size else 0


def compare(first: Tables, second: Tables, alpha: float) -> Comparison:
    names = [name for name in first if first[name].size]
    pool = [table_column(name, np.concatenate([first[name], second[name]])) for name in names]
    return compare_columns(pool, len(first[names[0]]), len(second[names[0]]), alpha)


def in_words(found: Comparison, first: str, second: str) -> str:
    (a, of_a), (b, of_b) = found.counts
    return f"{found.feature} in {a} of {of_a} {first}, and in {b} of {of_b} {second}"


def unlike(game: str, what: str, real: Tables, ideal: Tables, alpha: float) -> Finding | None:
    """The project's statistical tests, and the rank of all the fields side by side."""
    found = compare(real, ideal, alpha)
    if found.distinguished:
        summary = f"{what} are not uniform: {in_words(found, 'draws', 'ideal ones')}."
        got, usual = (f"{yes} of {asked}" for yes, asked in found.counts)
        return premise(game, summary, question=found.feature, yes_as_drawn=got, yes_if_ideal=usual)
    names = [name for name in real if real[name].dtype == bool]
    if not names:
        return None
    ours, theirs = (np.hstack([side[name] for name in names]) for side in (ideal, real))
    # With sparse vectors, a few rows leave a place empty by chance. Twice the width does not.
    rows = 2 * theirs.shape[1] + 512
    if len(theirs) >= rows and (has := dimension(theirs[:rows])) < (due := dimension(ours[:rows])):
        summary = f"{what} obey linear relations: {rows} draws span {has} dimensions, not {due}."
        return premise(game, summary, fields=names)
    return None


def repeated(game: str, values: Mapping[str, Array]) -> Finding | None:
    """Two equal rows, of one field or of two. Each must have 80 bits of entropy when sound."""
    seen: dict[bytes, tuple[str, int]] = {}
    for name, rows in values.items():
        packed = np.packbits(rows, axis=1, bitorder="little") if rows.dtype == bool else rows
        for i, value in enumerate(byte_strings(packed.view(np.uint8))):
            other, k = seen.setdefault(value, (name, i))
            if (other, k) != (name, i):
                summary = f"A secret repeats: {name} of draw {i} equals {other} of draw {k}."
                return premise(game, summary, value=value)
    return None


def resolution(count: int, alpha: float) -> str:
    """What `compare` sees between two lists of this length, with up to a million questions."""
    gap = np.sqrt(np.log(4e6 / alpha) / count) + np.sqrt(np.log(100) / count)
    return f"A gap of {min(gap, 1):.2f} in any of its questions is seen 99 times in 100."
