"""Edits that treat the fields of a signature or a ciphertext as numbers."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator
from functools import partial

from adversaries.generic.edits import Edit, replace, xor
from adversaries.generic.numbers import (
    CURVES,
    AnyField,
    DerField,
    Field,
    Numbers,
    fields,
    is_prime,
    pairs,
    size_of,
)

Change = Callable[[int], int]


def rewritings(sample: bytes, numbers: Numbers) -> Iterator[Edit]:
    """Other ways to write a field, and its negative."""
    for name, q in numbers.with_curves(len(sample)).items():
        for field in fields(sample, q):
            yield _edit(f"x + q, where q is {name}", (field, partial(_linear, 1, q)))
            yield _edit(f"q − x, where q is {name}", (field, partial(_linear, -1, q)))
    if isinstance(next(iter(fields(sample, 3)), None), DerField):
        yield Edit("with its DER length in the long form", lambda d: replace(d, 1, 1, b"\x81"))
        yield Edit("with a zero byte at the end of its DER sequence", _der_with_a_tail)
        yield Edit("with a zero byte before its first DER integer", _der_with_a_zero)


def homomorphisms(sample: bytes, numbers: Numbers) -> Iterator[Edit]:
    """Changes that the usual groups carry through to the message."""
    for name, q in numbers.moduli.items():
        if q % 2 == 0:
            continue
        where = f"modulo {name}"
        factors = {"2": 2, "4": 4}
        if not is_prime(q):  # RSA. A factor near 1 keeps the first bytes of a padding.
            for e in numbers.exponents:
                factors[f"2^{e}"] = pow(2, e, q)
                factors[f"(257/256)^{e}"] = pow(257 * pow(256, -1, q), e, q)
        square = partial(pow, exp=2, mod=q)
        for field in fields(sample, q):
            for label, factor in factors.items():
                yield _edit(f"x·{label} {where}", (field, partial(_times, factor, q)))
            yield _edit(f"x² {where}", (field, square))
        for x, y in pairs(sample, numbers.moduli.values()):
            yield _edit(f"their squares {where}", (x, square), (y, square))
            for g, step in itertools.product([2, 4, *numbers.integers], (1, -1)):
                times_g, formula = partial(_times, g, q), f"x·{hex(g)[:10]} {where}, and y{step:+}"
                yield _edit(formula, (x, times_g), (y, partial(_linear, 1, step)))


def trivial(sample: bytes, numbers: Numbers) -> Iterator[Edit]:
    """Every field as 0, 1, −1 or a modulus, which a verifier must refuse by their range."""
    moduli = numbers.with_curves(len(sample))
    values = {"0": 0, "1": 1}
    for name, q in moduli.items():
        values[name] = q
        if q % 2 and name not in CURVES:
            values[f"one less than {name}"] = q - 1
    for name, value in values.items():
        yield _edit(name, (Field(0, len(sample)), partial(_linear, 0, value)))
    for x, y in pairs(sample, numbers.moduli.values()):
        for (a, first), (b, second) in itertools.product(values.items(), repeat=2):
            if min(first, second) <= 1 or first == second:
                changes = (x, partial(_linear, 0, first)), (y, partial(_linear, 0, second))
                if _fits(x, first) and _fits(y, second):
                    yield _edit(f"{a} and {b}", *changes)


def keyless(sample: bytes, numbers: Numbers) -> Iterator[tuple[int, Edit]]:
    """ElGamal's forgery, with its message: r = gᵃ·y and s = ±r sign a·s, if nothing is hashed."""
    moduli = list(numbers.moduli.values())
    elements = [n for n in numbers.integers if n not in moduli][:3]
    powers = [(0, y) for y in elements]
    powers += [(1, g * y) for y in elements[:2] for g in (*elements, 2, 4, 3, 5) if g != y]
    for (a, power), p, q in itertools.product(powers, filter(is_prime, moduli), moduli):
        if (p - 1) % q:
            continue
        for r, s in ((power % p % q, power % p % q), (power % p, -(power % p) % q)):
            for x, y in pairs(sample, moduli):
                if _fits(x, r) and _fits(y, s):
                    changes = (x, partial(_linear, 0, r)), (y, partial(_linear, 0, s))
                    yield a * s, _edit("a power r of the public numbers, and ±r", *changes)


def completions(a: bytes, b: bytes, c: bytes, numbers: Numbers) -> Iterator[tuple[str, bytes]]:
    """What is to c as b is to a, in each group that they may lie in."""
    yield "XOR", xor(c, a, b)
    yield "XOR", xor(b, a, c)
    yield "bytewise addition", bytes((z + y - x) % 256 for x, y, z in zip(a, b, c, strict=False))
    sizes = {size for size in (len(c), 8, 16, 32) if 0 < size <= len(c)}
    groups = {f"2^{8 * size}": 256**size for size in sorted(sizes)} | numbers.moduli
    for name, q in groups.items():
        for field in fields(c, q - 1):
            if isinstance(field, Field) and field.start not in (0, -field.size):
                continue
            x, y, z = field.get(a), field.get(b), field.get(c)
            yield f"addition modulo {name}", field.put(c, (z + y - x) % q)
            if q % 2 and math.gcd(x, q) == 1:
                yield f"multiplication modulo {name}", field.put(c, z * y * pow(x, -1, q) % q)


def _edit(formula: str, *changes: tuple[AnyField, Change]) -> Edit:
    def apply(data: bytes) -> bytes:
        for field, change in reversed(changes):  # A field that grows moves those after it.
            data = field.put(data, change(field.get(data)))
        return data

    places = " and ".join(f"{field} ({x})" for (field, _), x in zip(changes, "xy", strict=False))
    return Edit(f"with {places} made {formula}", apply)


def _fits(field: AnyField, value: int) -> bool:
    return isinstance(field, DerField) or value <= 1 or 0 <= field.size - size_of(value) <= 16


def _linear(slope: int, constant: int, x: int) -> int:
    return abs(slope * x + constant)


def _times(factor: int, q: int, x: int) -> int:
    return factor * x % q


def _longer(data: bytes, at: int) -> bytes:
    return replace(data, at, at + 1, bytes((byte + 1) % 256 for byte in data[at : at + 1]))


def _der_with_a_tail(data: bytes) -> bytes:
    return _longer(data, 1) + b"\0"


def _der_with_a_zero(data: bytes) -> bytes:
    return replace(_longer(_longer(data, 1), 3), 4, 4, b"\0")
