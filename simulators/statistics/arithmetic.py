"""Questions that a modulus suggests."""

from collections.abc import Iterator, Sequence

import numpy as np

from schemes.arrays import Array
from simulators.statistics.columns import Column, integers
from simulators.statistics.events import Events, event, number_events, repeat_events
from simulators.statistics.fields import list_events
from simulators.statistics.values import brief

COSTLY_SAMPLES = 256
"""How many samples get a Jacobi symbol or a power. Those split a set into large parts."""


def residue_events(column: Column, q: int, moduli: Sequence[int]) -> Iterator[Events]:
    name, rows, values, mod = column.name, column.rows, column.values, f"mod {brief(q)}"
    residues = reduced(values, q)
    if (residues != values).any():
        outside = (residues != values).reshape(len(rows), -1).any(axis=1)
        yield event(f"{name} is not reduced {mod}", rows, outside)
        if column.kind == "list":
            yield from list_events(f"{name} {mod}", rows, residues)
        else:
            yield from number_events(f"{name} {mod}", rows, residues)
    if column.kind == "list":
        total = reduced(values.astype(object).sum(axis=1), q)
        yield from number_events(f"the sum of {name}, {mod}", rows, total)
        return
    if residues.dtype != object:
        yield event(f"{name} has a factor in common with {q}", rows, np.gcd(residues, q) > 1)
    chosen = slice(None, None, max(1, len(rows) // COSTLY_SAMPLES))
    few = residues[chosen].tolist()
    if q % 2 and max(few) > q // 4:  # Numbers that are all far smaller are no elements mod q.
        symbols = {x: jacobi(x, q) for x in set(few)}
        symbol = np.array([symbols[x] for x in few])
        yield from number_events(f"the Jacobi symbol of {name} {mod}", rows[chosen], symbol)
    for order in moduli:
        if 2 < order < q // 2 and (q - 1) % order == 0:
            inside = {x: pow(x, order, q) == 1 for x in set(few)}
            words = f"{name} is in the subgroup of order {brief(order)} {mod}"
            yield event(words, rows[chosen], np.array([inside[x] for x in few]))


def residue_pair_events(a: Column, b: Column, q: int) -> Iterator[Events]:
    if a.values.shape != b.values.shape:
        return
    x, y = reduced(a.values, q), reduced(b.values, q)
    if q >> 31:
        x, y = x.astype(object), y.astype(object)
    for sign, result in ("−", x - y), ("+", x + y), ("·", x * y):
        name, result = f"({a.name} {sign} {b.name}) mod {brief(q)}", reduced(result, q)
        if a.kind == "number":
            yield from number_events(name, a.rows, result)
        elif result.dtype != object:
            yield from list_events(name, a.rows, result)
            yield from repeat_events(name, a.rows, Column(name, "list", a.rows, result).codes)


def reduced(values: Array, q: int) -> Array:
    if values.dtype != object and q >> 61 == 0:
        return values % q
    residues = values.astype(object) % q
    return residues if q >> 61 else integers(residues)


def jacobi(a: int, n: int) -> int:
    """The Jacobi symbol (a/n), for odd n.

    >>> [jacobi(a, 7) for a in range(7)]
    [0, 1, 1, -1, 1, -1, -1]
    """
    sign = 1
    while a := a % n:
        twos = (a & -a).bit_length() - 1
        a >>= twos
        if twos % 2 and n & 7 in (3, 5):
            sign = -sign
        if a & n & 2:
            sign = -sign
        a, n = n, a
    return sign if n == 1 else 0
