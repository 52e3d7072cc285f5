"""The collider: messages with a pattern, whose ciphertexts repeat where random ones do not.

That one sign shows ECB, a fixed, short or predictable IV, counters that overlap or wrap, and a
hash of the message in the ciphertext.
"""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterator
from functools import partial

import attrs
import numpy as np

from adversaries.generic.attacks import Distinguisher
from adversaries.generic.edits import ByteOrder
from adversaries.generic.oracles import Oracles
from schemes.arrays import Array

WIDTHS = (24, 8)
MARGIN = 4
"""Bytes this near to some that always repeat, such as a header, may repeat by chance."""
MANY = 2000


@attrs.frozen
class Pattern:
    """`next` makes a message from the ciphertexts so far. It is cut or padded to `size`."""

    name: str
    count: int
    size: int
    next: Callable[[list[bytes]], bytes]

    def ciphertexts(self, encrypt: Callable[[bytes], bytes]) -> list[bytes]:
        seen: list[bytes] = []
        for _ in range(self.count):
            seen.append(encrypt(self.next(seen)[: self.size].ljust(self.size, b"\0")))
        return seen


def repeats(oracles: Oracles) -> Iterator[Distinguisher]:
    for pattern in _patterns(oracles):
        patterned = pattern.ciphertexts(oracles.encrypt)
        if not any(len(_repeated(patterned, width)[0]) for width in WIDTHS):
            continue
        control = pattern.ciphertexts(lambda m: oracles.encrypt(oracles.tape.read(len(m))))
        for width in WIDTHS:
            usual = np.unique(_repeated(control, width)[1])
            usual = np.unique(usual[:, None] + np.arange(-MARGIN, MARGIN + 1))
            if found := _first_repeat(patterned, width, usual):
                yield _distinguisher(pattern, patterned, width, usual, *found)
                break


def _patterns(oracles: Oracles) -> Iterator[Pattern]:
    for size in oracles.sizes(64, 1, 15, 1000, oracles.longest):
        yield Pattern("all zeros", 6 if size <= 1000 else 2, size, lambda seen: b"")
    size, message = oracles.size(64), oracles.tape.read(oracles.size(64))
    yield Pattern("the same", 6, size, lambda seen: message)
    for block in (16, 8):
        for order in ("big", "little"):
            yield Pattern("counting up", 16, size, partial(_counting, block, order))
        for at in range(block):  # A counter may stand anywhere in the IV.
            yield Pattern(f"counting up in byte {at}", 6, size, partial(_counting_at, at))
        length = len(oracles.encrypt(bytes(size)))
        starts = {*range(5), *range(max(0, length - block - 36), length - block + 1)}
        for start in sorted(starts):
            part = f"bytes {start} to {start + block - 1} of the last ciphertext"
            for name, predict in _PREDICTIONS.items() if start < 5 else [("", bytes)]:
                follow = partial(_following, start, block, predict)
                yield Pattern(f"made of {name}{part}", 4, size, follow)
    yield Pattern("all zeros", oracles.times(MANY, 40), oracles.size(48), lambda seen: b"")


def _counting(block: int, order: ByteOrder, seen: list[bytes]) -> bytes:
    return b"".join((len(seen) ^ index).to_bytes(block, order) for index in range(4))


def _counting_at(at: int, seen: list[bytes]) -> bytes:
    return bytes(at) + bytes([len(seen) % 2])


def _following(
    start: int, size: int, predict: Callable[[bytes], bytes], seen: list[bytes]
) -> bytes:
    """If the next IV is foreseen, this message cancels it."""
    return predict(seen[-1][start : start + size])[:size] if seen else b""


_PREDICTIONS: dict[str, Callable[[bytes], bytes]] = {
    "": bytes,
    "one more than ": lambda iv: (int.from_bytes(iv) + 1).to_bytes(len(iv) + 1)[1:],
    "the SHA-256 of ": lambda iv: hashlib.sha256(iv).digest(),
}


def _repeated(ciphertexts: list[bytes], width: int) -> tuple[Array, Array]:
    """Each ciphertext and offset at which `width` bytes stand that stand elsewhere too."""
    data = b"".join(ciphertexts) + bytes(width)
    lengths = np.array([len(ciphertext) for ciphertext in ciphertexts])
    which = np.repeat(np.arange(len(lengths)), lengths)
    offset = np.arange(len(which)) - (np.cumsum(lengths) - lengths)[which]
    words = np.ndarray((len(data) - 7,), "<u8", data, strides=(1,))
    windows = np.zeros(len(which), np.uint64)
    for start in range(0, width, 8):
        windows = windows * np.uint64(0x9E3779B97F4A7C15) + words[start : start + len(which)]
    whole = offset + width <= lengths[which]
    _, kind, counts = np.unique(windows[whole], return_inverse=True, return_counts=True)
    again = counts[kind] > 1
    return which[whole][again], offset[whole][again]


def _first_repeat(ciphertexts: list[bytes], width: int, usual: Array) -> tuple[int, int] | None:
    which, offset = _repeated(ciphertexts, width)
    unusual = np.flatnonzero(~np.isin(offset, usual))
    return (int(which[unusual[0]]), int(offset[unusual[0]])) if len(unusual) else None


def _distinguisher(
    pattern: Pattern, seen: list[bytes], width: int, usual: Array, first: int, offset: int
) -> Distinguisher:
    window = seen[first][offset : offset + width]
    places = [(i, c.find(window, offset + 1 if i == first else 0)) for i, c in enumerate(seen)]
    second, other_offset = next(((i, at) for i, at in places if at >= 0), (first, offset))
    shorter = attrs.evolve(pattern, count=min(pattern.count, 4 * max(first, second) + 8))

    def guess(oracles: Oracles) -> int:
        answers = shorter.ciphertexts(lambda m: oracles.challenge(m, oracles.tape.read(len(m))))
        return 0 if _first_repeat(answers, width, usual) else 1

    how = (
        f"Ciphertexts repeat {width} bytes when the messages are {pattern.name}, "
        "and not when they are random."
    )
    evidence = {
        "bytes in each message": pattern.size,
        "repeated bytes": window,
        "where": f"byte {offset} of ciphertext {first}, byte {other_offset} of ciphertext {second}",
        f"ciphertext {first}": seen[first],
        f"ciphertext {second}": seen[second],
    }
    return Distinguisher(guess, how, evidence)
