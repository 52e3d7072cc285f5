"""Numbers to measure on transcripts of any shape.

The real and the simulated samples are measured as one pool, and nothing here depends on their
order. So a choice made from the data, such as which fields exist, cannot favour either side.
"""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from schemes.algebra.bits import Bits
from schemes.arrays import Array, byte_length, table
from simulators.statistical import Features
from simulators.statistics.values import Fields, Leaf, brief

MAX_FIELDS, MAX_PAIRED_FIELDS = 200, 16
MAX_BITS, MAX_ENTRIES, MAX_WORDS = 512, 64, 16

Measured = Iterator[tuple[str, Array]]


class Sample(NamedTuple):
    view: Fields
    witness: Fields
    challenge: Any
    own: Fields
    """From the protocol's `features`."""


class Column(NamedTuple):
    """One field of every sample. Where a sample lacks it, the value is zero."""

    name: str
    kind: str
    size: int
    values: list[Any]
    present: list[bool]


def measure(samples: Sequence[Sample], modulus: int) -> Features:
    """`modulus` is the number of challenges, which in many protocols is the order of the group."""
    seen = _columns([sample.view for sample in samples])
    secret = _columns([sample.witness for sample in samples])[:MAX_PAIRED_FIELDS]
    own = _columns([sample.own for sample in samples])
    paired = seen[:MAX_PAIRED_FIELDS]
    measured = [_alone(column) for column in (*own, *seen)]
    for a, b in (*itertools.combinations(paired, 2), *itertools.product(paired, secret)):
        if (a.kind, a.size) == (b.kind, b.size):
            measured.append(_together(a, b, modulus))
    if all(isinstance(sample.challenge, int | np.integer) for sample in samples):
        challenges = [int(sample.challenge) for sample in samples]
        for z, x in itertools.product(paired, secret):
            if z.kind == x.kind == "integer" and z.name != "challenge":
                measured.append(_unmasked(z, x, challenges, modulus))
    features: Features = {}
    for name, numbers in itertools.chain(*measured):
        while name in features:
            name += "′"
        features[name] = numbers.reshape(len(samples), -1)
    return features


def _columns(samples: Sequence[Fields]) -> list[Column]:
    """The commonest fields first."""
    found: defaultdict[tuple[str, str, int], dict[int, Any]] = defaultdict(dict)
    for i, fields in enumerate(samples):
        for name, leaf in fields:
            kind, size, value = _classify(leaf)
            found[name, kind, size][i] = value
    columns, everyone = [], range(len(samples))
    for key in sorted(found, key=lambda key: (-len(found[key]), key))[:MAX_FIELDS]:
        zero = {"list": (0,) * key[2], "word": ""}.get(key[1], 0)
        values = [found[key].get(i, zero) for i in everyone]
        columns.append(Column(*key, values, [i in found[key] for i in everyone]))
    return columns


def _classify(leaf: Leaf) -> tuple[str, int, Any]:
    if isinstance(leaf, int):
        return "integer", 0, int(leaf)
    if isinstance(leaf, float) and leaf == leaf:  # NaN has no place in an order.
        return "real", 0, leaf
    if isinstance(leaf, bytes):
        return "bits", 8 * len(leaf), int.from_bytes(leaf, "little")
    if isinstance(leaf, Bits):
        data = leaf.to_bytes()
        return "bits", 8 * len(data), int.from_bytes(data, "little")
    if isinstance(leaf, tuple) and leaf:
        return "list", len(leaf), leaf
    return "word", 0, brief(leaf)


def _alone(column: Column) -> Measured:
    name, kind, size, values, present = column
    if not all(present):
        shape = {"bits": f"{size // 8} bytes", "list": f"{size} integers"}.get(kind, kind)
        yield f"{name} is present ({shape})", np.array(present)
    if kind == "integer":
        yield from _integer(name, values)
        return
    if kind == "real":
        yield name, np.array(values, float)
    elif kind == "bits":
        yield from _bit_string(name, values, size)
    elif kind == "list":
        entries = _numbers(values)
        yield f"{name}, entry", entries[:, :MAX_ENTRIES]
        yield f"the sum of {name}", _numbers(list(map(sum, values)))
        yield f"the number of fixed points of {name}", (entries == np.arange(size)).sum(axis=1)
    else:
        counts = Counter(value for value in values if value)
        for word in sorted(counts, key=lambda word: (-counts[word], word))[:MAX_WORDS]:
            yield f"{name} is {word}", np.array([value == word for value in values])
    yield _repeats(name, values)


def _together(a: Column, b: Column, modulus: int) -> Measured:
    pairs = list(zip(a.values, b.values, strict=True))
    yield f"{a.name} equals {b.name}", np.array([x == y for x, y in pairs])
    if a.kind in ("integer", "bits"):
        yield from _bit_string(f"{a.name} ⊕ {b.name}", [x ^ y for x, y in pairs], a.size or 64)
    if a.kind == "integer":
        yield f"{a.name} − {b.name}", _numbers([x - y for x, y in pairs])
        for sign, symbol in (-1, "−"), (1, "+"):
            name = f"({a.name} {symbol} {b.name}) mod |challenges|"
            yield name, _numbers([(x + sign * y) % modulus for x, y in pairs])
    if a.kind == "list":
        differing = _numbers(a.values) != _numbers(b.values)
        yield f"the distance from {a.name} to {b.name}", differing.sum(axis=1)


def _unmasked(z: Column, x: Column, challenges: list[int], modulus: int) -> Measured:
    """If the response is z = r ± c·x, one of these is the nonce r."""
    for sign, symbol in (-1, "−"), (1, "+"):
        name = f"{z.name} {symbol} challenge·{x.name}"
        r = [a + sign * c * b for a, c, b in zip(z.values, challenges, x.values, strict=True)]
        yield from _integer(f"({name}) mod |challenges|", [value % modulus for value in r])
        yield from _integer(name, r)


def _integer(name: str, values: list[int]) -> Measured:
    yield name, _numbers(values)
    yield from _bit_string(name, values, max(value.bit_length() for value in values))
    yield _repeats(name, values)


def _bit_string(name: str, values: list[int], size: int) -> Measured:
    if width := min(size, MAX_BITS):
        length, mask = byte_length(width), (1 << width) - 1
        data = b"".join([(value & mask).to_bytes(length, "little") for value in values])
        bits = np.unpackbits(table(data, len(values), length), 1, width, "little")
        yield f"{name}, bit", bits.view(bool)
        yield f"the weight of {name}", np.array([value.bit_count() for value in values])


def _repeats(name: str, values: list[Any]) -> tuple[str, Array]:
    counts = Counter(values)
    return f"{name} occurs more than once", np.array([counts[value] > 1 for value in values])


def _numbers(values: list[Any]) -> Array:
    try:
        return np.array(values, np.int64)
    except OverflowError:
        return np.array(values, object)
