"""The search for two inputs that a hash, or what should be one, does not tell apart."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

import attrs
import numpy as np

from adversaries.generic.edits import spread
from schemes.arrays import Array, Table, byte_strings
from schemes.tape import Tape

Hash = Callable[[Table], Sequence[bytes]]
"""An output for each row of inputs."""

_BYTES_AT_A_TIME = 1 << 21


@attrs.frozen
class Collision:
    """`how` completes "two inputs …"."""

    how: str
    first: bytes
    second: bytes

    @property
    def evidence(self) -> dict[str, bytes]:
        return {"one input": self.first, "the other": self.second}


def one_by_one(function: Callable[[bytes], bytes]) -> Hash:
    return lambda rows: [function(data) for data in byte_strings(rows)]


def find_collision(
    hash: Hash,
    sample: Array,
    tape: Tape,
    *,
    edits: int,
    birthday: int,
    pieces: Sequence[int] = (),
    live: Array | None = None,
) -> Collision | None:
    """Among edits of `sample`, among random inputs, and by linear algebra.

    It flips every bit, up to `edits` of them. It swaps pieces of one byte and of the given sizes,
    or changes two alike, as a sum would overlook. Only the bits set in `live` ever change.
    """
    mask = np.full_like(sample, 0xFF) if live is None else live
    (target,) = hash(sample[None])
    for names, rows in _edited(sample, mask, [1, *pieces], edits, tape):
        for i, output in enumerate(hash(rows)):
            if output == target and (rows[i] != sample).any():
                return Collision(names(i), sample.tobytes(), rows[i].tobytes())

    def draw(count: int) -> Table:
        return sample ^ tape.table(count, len(sample)) & mask

    return _linear(hash, draw) or birthday_collision(hash, draw, birthday, len(sample))


def birthday_collision(
    hash: Hash, draw: Callable[[int], Table], count: int, width: int
) -> Collision | None:
    seen: dict[bytes, bytes] = {}
    step = min(4096, 1 + _BYTES_AT_A_TIME // width)
    for start in range(0, count, step):
        rows = draw(min(step, count - start))
        for data, output in zip(byte_strings(rows), hash(rows), strict=True):
            if (other := seen.setdefault(output, data)) != data:
                return Collision(f"among {len(seen) + 1} random ones", other, data)
    return None


def birthday_bits(count: int) -> int:
    """Among so many inputs, a hash of this many bits collides 99 times in 100."""
    return int(np.log2(max(2, count**2 / 9.2)))


def _edited(
    sample: Array, mask: Array, sizes: list[int], limit: int, tape: Tape
) -> Iterator[tuple[Callable[[int], str], Table]]:
    step = 1 + _BYTES_AT_A_TIME // len(sample)
    live = np.flatnonzero(np.unpackbits(mask, bitorder="little"))
    live = live[spread(len(live), limit, tape)]
    for bits in np.split(live, range(step, len(live), step)):
        rows = np.tile(sample, (len(bits), 1))
        rows[np.arange(len(bits)), bits // 8] ^= (1 << bits % 8).astype(np.uint8)
        yield _naming("that differ in bit {} of byte {}", bits % 8, bits // 8), rows
    generator = np.random.default_rng(tape.below(2**64))
    for size in sizes:
        pairs = _pairs(len(sample) // size, limit // 4, generator) * size
        for some in np.split(pairs, range(step, len(pairs), step)) if len(pairs) else ():
            a, b = (some[:, side, None] + np.arange(size) for side in (0, 1))
            both, place = mask[a] & mask[b], f"the {size}-byte pieces at {{}} and {{}}"
            changes = {"swapped": (sample[a] ^ sample[b]) & both, "changed alike": both & -both}
            for name, change in changes.items():
                rows, numbers = np.tile(sample, (len(some), 1)), np.arange(len(some))[:, None]
                rows[numbers, a] ^= change
                rows[numbers, b] ^= change
                yield _naming(f"with {place} {name}", *some.T), rows


def _naming(words: str, *numbers: Array) -> Callable[[int], str]:
    return lambda i: words.format(*(column[i] for column in numbers))


def _pairs(count: int, limit: int, generator: np.random.Generator) -> Array:
    """All pairs of places, or some at every distance."""
    if count * (count - 1) <= 2 * limit:
        return np.array(list(combinations(range(count), 2)), int).reshape(-1, 2)
    distances = np.resize(np.arange(1, count), limit)
    first = generator.integers(count - distances)
    return np.stack([first, first + distances], axis=1)


def _linear(hash: Hash, draw: Callable[[int], Table]) -> Collision | None:
    """A hash that is affine over F₂ is no hash: Gaussian elimination inverts it."""
    a, b, c = draw(3)
    outputs = hash(np.stack([a, b, c, a ^ b ^ c]))
    total = 0
    for output in outputs:
        total ^= int.from_bytes(output)
    if total or len(set(outputs)) < 4:
        return None
    # Each pivot holds a change of the output, and the change of the input that causes it.
    pivots: dict[int, tuple[int, Array]] = {}
    rows = draw(8 * len(outputs[0]) + 64)
    for row, output in zip(rows, hash(rows), strict=True):
        effect, change = int.from_bytes(output) ^ int.from_bytes(outputs[0]), row ^ a
        while pivot := pivots.get(effect.bit_length()):
            effect, change = effect ^ pivot[0], change ^ pivot[1]
        if effect:
            pivots[effect.bit_length()] = effect, change
        elif change.any():
            how = "found by linear algebra, as it is affine over F₂"
            return Collision(how, a.tobytes(), (a ^ change).tobytes())
    return None
