"""The mauler's edits of a byte string, simplest first.

An edit is a function with a name, so one that worked can be tried again on fresh samples. It may
return its input unchanged, which the caller must skip.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Literal

import attrs

from schemes.tape import Tape

BLOCKS = (16, 8, 32)
ByteOrder = Literal["big", "little"]


@attrs.frozen
class Edit:
    """`name` completes "this signature …". `apply` takes `arity` samples, and edits the first."""

    name: str
    apply: Callable[..., bytes]
    arity: int = 1

    def __call__(self, *samples: bytes) -> bytes:
        return self.apply(*samples[: self.arity])


def xor(first: bytes, *others: bytes) -> bytes:
    """As long as `first`: the others are cut, or padded with zeros.

    >>> xor(b"ab", b"\\x03")
    b'bb'
    """
    size, value = len(first), int.from_bytes(first, "little")
    for other in others:
        value ^= int.from_bytes(other[:size], "little")
    return value.to_bytes(size, "little")


def replace(data: bytes, start: int, stop: int, new: bytes) -> bytes:
    return data[:start] + new + data[stop:]


def flip(data: bytes, bit: int) -> bytes:
    """Bit 0 is the lowest bit of the first byte."""
    at = bit // 8
    return (
        data
        if not 0 <= at < len(data)
        else replace(data, at, at + 1, bytes([data[at] ^ 1 << bit % 8]))
    )


def spread(count: int, limit: int, tape: Tape) -> list[int]:
    """All numbers below `count`; or `limit` of them: both ends, and one from each stretch between.

    >>> spread(3, 8, Tape(0)), len(spread(1000, 8, Tape(0)))
    ([0, 1, 2], 8)
    """
    if count <= limit:
        return list(range(count))
    end = limit // 4
    stretches = limit - 2 * end
    edges = [end + (count - 2 * end) * i // stretches for i in range(stretches + 1)]
    between = [edges[i] + tape.below(edges[i + 1] - edges[i]) for i in range(stretches)]
    return [*range(end), *between, *range(count - end, count)]


def flips(length: int, limit: int, tape: Tape) -> Iterator[Edit]:
    """Every bit, if there are at most `limit`."""
    for bit in spread(8 * length, limit, tape):
        yield Edit(f"with bit {bit % 8} of byte {bit // 8} flipped", partial(flip, bit=bit))


def paddings() -> Iterator[Edit]:
    pads = {"a zero byte": b"\0", "the byte 80": b"\x80", "the byte 01": b"\1"}
    pads |= {"the byte ff": b"\xff", "a space": b" ", "a line feed": b"\n"}
    pads |= {f"{size} zero bytes": bytes(size) for size in (2, 4, *BLOCKS)}
    for name, pad in pads.items():
        yield Edit(f"with {name} at the end", partial(_around, b"", pad))
        yield Edit(f"with {name} in front", partial(_around, pad, b""))
    yield Edit("written twice", lambda data: data + data)


def cuts(length: int, limit: int, tape: Tape) -> Iterator[Edit]:
    yield Edit("cut to nothing", lambda data: b"")
    yield Edit("without its leading zeros", lambda data: data.lstrip(b"\0"))
    yield Edit("without its trailing zeros", lambda data: data.rstrip(b"\0"))
    sizes = {1 + size for size in spread(max(length - 1, 0), limit, tape)}
    for size in sorted(sizes | {size for size in BLOCKS if size < length}):
        amount = "byte" if size == 1 else f"{size} bytes"
        yield Edit(f"without its last {amount}", partial(_slice, 0, -size))
        yield Edit(f"without its first {amount}", partial(_slice, size, None))


def byte_edits(length: int, limit: int, tape: Tape) -> Iterator[Edit]:
    """At each place: a byte set, dropped or inserted."""
    for at in spread(length, limit, tape):
        yield _put(f"with byte {at} set to 00", at, at + 1, b"\0")
        yield _put(f"with byte {at} set to ff", at, at + 1, b"\xff")
        yield _put(f"without byte {at}", at, at + 1, b"")
        yield _put(f"with a zero byte before byte {at}", at, at, b"\0")


def constants(length: int) -> Iterator[Edit]:
    """The whole, or a part at either end, as 0, as 1 or with every bit set."""
    sizes = {length, length // 2, length // 3, *BLOCKS, 4, 12}
    for size in sorted((size for size in sizes if 0 < size <= length), reverse=True):
        values = {"zeros": bytes(size), "ff bytes": b"\xff" * size}
        values |= {"00…01": (1).to_bytes(size), "01…00": (1).to_bytes(size, "little")}
        for start in sorted({0, length - size}):
            for name, value in values.items():
                place = f"bytes {start} to {start + size - 1}"
                yield _put(f"with {place} set to {name}", start, start + size, value)


def block_edits(length: int, limit: int, tape: Tape) -> Iterator[Edit]:
    """Neighbouring blocks swapped or changed alike, and a block dropped or repeated."""
    yield Edit("reversed", lambda data: data[::-1])
    for size in dict.fromkeys((*BLOCKS, length // 2, 4, 1)):
        if not 0 < 2 * size <= length:
            continue
        step = min(size, 4)  # A header or a nonce may shift the blocks.
        starts = {step * i for i in spread((length - 2 * size) // step + 1, limit, tape)}
        for start in sorted(starts | {length - 2 * size}):
            place = f"the {size}-byte blocks at {start} and {start + size}"
            yield Edit(f"with {place} swapped", partial(_swap, start, size))
            yield Edit(f"with the same bit flipped in {place}", partial(_flip_both, start, size))
            place = f"the {size}-byte block at {start}"
            yield _put(f"without {place}", start, start + size, b"")
            yield Edit(f"with {place} repeated", partial(_repeat, start, size))


def mixes(length: int, limit: int, tape: Tape) -> Iterator[Edit]:
    """Edits that take two or three samples."""
    yield Edit("XORed with another", xor, 2)
    yield Edit("XORed with two others", xor, 3)
    yield Edit("followed by another", lambda first, second: first + second, 2)
    for at in spread(max(length - 1, 0), limit, tape):
        yield Edit(f"continued from byte {at + 1} by another", partial(_splice, at + 1), 2)


def arithmetic(
    fields: Iterable[tuple[int, int]], moduli: dict[str, int], order: ByteOrder = "big"
) -> Iterator[Edit]:
    """Each field (start, stop) as an integer x, made x + q, q − x or q, for each named q."""
    for start, stop in fields:
        for name, q in moduli.items():
            if not 0 <= stop - start - (q.bit_length() + 7) // 8 <= 8:
                continue
            place = f"the {order}-endian integer x in bytes {start} to {stop - 1}"
            for formula, sign in (("x + q", 1), ("q − x", -1), ("q", 0)):
                change = partial(_affine, start, stop, order, sign, q)
                yield Edit(f"with {place} made {formula}, where q is {name}", change)


def sweeps(values: int) -> Iterator[Edit]:
    """The first byte and the last through their values: a version, a length or a padding."""
    for value in range(min(values, 256)):
        new = bytes([value])
        yield _put(f"with its first byte set to {new.hex()}", 0, 1, new)
        yield Edit(f"with its last byte set to {new.hex()}", partial(_ending_in, new))


def double_flips(length: int, limit: int, tape: Tape) -> Iterator[Edit]:
    """The same bit in one of two bytes and in any other, where the changes may cancel."""
    for first in (length // 2, length - 1):
        for second in spread(length, limit, tape):
            name = f"with bit 0 flipped in bytes {first} and {second}"
            yield Edit(name, partial(_flip_both, first, second - first))


def chunk_sizes(longest: int) -> list[int]:
    return [1 << power for power in range(3, 15) if 4 << power <= longest]


def chunk_edits(one: int, two: int, trailers: Iterable[int] = (0, 16, 32)) -> Iterator[Edit]:
    """`one` and `two` are the lengths that one chunk and two take, with header and trailer."""
    size = two - one
    for start in (one - trailer for trailer in trailers if 0 < size <= one - trailer):
        place = f"the {size}-byte chunk at {start}"
        yield Edit(f"cut off before {place}", partial(_slice, 0, start))
        yield _put(f"without {place}", start, start + size, b"")
        yield Edit(f"with {place} repeated", partial(_repeat, start, size))
        yield Edit(f"with {place} and the next swapped", partial(_swap, start, size))
        yield Edit(f"continued from {place} by another", partial(_splice, start), 2)


def every_edit(length: int, limit: int, tape: Tape) -> Iterator[Edit]:
    """All edits of one sample that need no modulus: about 2·`limit` + 100 of them at most."""
    yield from paddings()
    yield from flips(length, limit, tape)
    yield from cuts(length, limit // 8 + 2, tape)
    yield from constants(length)
    yield from byte_edits(length, limit // 8 + 1, tape)
    yield from block_edits(length, limit // 96 + 1, tape)


def _put(name: str, start: int, stop: int, new: bytes) -> Edit:
    return Edit(name, lambda data: replace(data, start, stop, new))


def _around(front: bytes, back: bytes, data: bytes) -> bytes:
    return front + data + back


def _slice(start: int, stop: int | None, data: bytes) -> bytes:
    return data[start:stop]


def _swap(start: int, size: int, data: bytes) -> bytes:
    middle, stop = start + size, start + 2 * size
    return replace(data, start, stop, data[middle:stop] + data[start:middle])


def _flip_both(start: int, size: int, data: bytes) -> bytes:
    return flip(flip(data, 8 * start), 8 * (start + size))


def _repeat(start: int, size: int, data: bytes) -> bytes:
    return replace(data, start, start, data[start : start + size])


def _ending_in(new: bytes, data: bytes) -> bytes:
    return data[:-1] + new


def _splice(at: int, first: bytes, second: bytes) -> bytes:
    return first[:at] + second[at:]


def _affine(start: int, stop: int, order: ByteOrder, sign: int, q: int, data: bytes) -> bytes:
    """The field grows if the value no longer fits."""
    value = abs(q + sign * int.from_bytes(data[start:stop], order))
    size = max(stop - start, (value.bit_length() + 7) // 8)
    return replace(data, start, stop, value.to_bytes(size, order))
