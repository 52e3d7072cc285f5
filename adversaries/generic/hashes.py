"""MD5, SHA-1 and SHA-2, resumed from a digest. No library lets its caller set the state."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache, partial

import attrs

from adversaries.generic.edits import ByteOrder

Words = list[int]


def root(n: int, e: int) -> int:
    """The largest integer whose e-th power is at most n, by Newton's method."""
    x = 1 << -(-n.bit_length() // e)
    while n and (y := ((e - 1) * x + n // x ** (e - 1)) // e) < x:
        x = y
    return x if n else 0


@attrs.frozen
class Hash:
    digest_size: int
    word_size: int
    order: ByteOrder
    rounds: Callable[[Words, Words], Words]

    def padding(self, length: int) -> bytes:
        zeros = (-length - 1 - 2 * self.word_size) % (16 * self.word_size)
        return b"\x80" + bytes(zeros) + (8 * length).to_bytes(2 * self.word_size, self.order)

    def extend(self, digest: bytes, length: int, more: bytes) -> tuple[bytes, bytes]:
        """From H(x) and the length of x: the padding p of x, and H(x ‖ p ‖ more).

        >>> import hashlib
        >>> glue, digest = HASHES["SHA-256"].extend(hashlib.sha256(b"key").digest(), 3, b"!")
        >>> digest == hashlib.sha256(b"key" + glue + b"!").digest()
        True
        """
        glue, state = self.padding(length), self._words(digest)
        words = self._words(more + self.padding(length + len(glue) + len(more)))
        for start in range(0, len(words), 16):
            mixed = self.rounds(state, words[start : start + 16])
            state = [(x + y) % 256**self.word_size for x, y in zip(state, mixed, strict=True)]
        return glue, b"".join(word.to_bytes(self.word_size, self.order) for word in state)

    def _words(self, data: bytes) -> Words:
        size = self.word_size
        return [int.from_bytes(data[i : i + size], self.order) for i in range(0, len(data), size)]


def _left(x: int, by: int, bits: int = 32) -> int:
    x %= 1 << bits
    return (x << by | x >> bits - by) % (1 << bits)


def _md5(state: Words, w: Words) -> Words:
    a, b, c, d = state
    shifts = (7, 12, 17, 22), (5, 9, 14, 20), (4, 11, 16, 23), (6, 10, 15, 21)
    for i in range(64):
        f = (b & c | ~b & d, d & b | ~d & c, b ^ c ^ d, c ^ (b | ~d))[i // 16]
        word = w[(i, 5 * i + 1, 3 * i + 5, 7 * i)[i // 16] % 16]
        total = a + f + int(abs(math.sin(i + 1)) * 2**32) + word
        a, b, c, d = d, (b + _left(total, shifts[i // 16][i % 4])) % 2**32, b, c
    return [a, b, c, d]


def _sha1(state: Words, w: Words) -> Words:
    a, b, c, d, e = state
    for i in range(80):
        w.append(_left(w[i + 13] ^ w[i + 8] ^ w[i + 2] ^ w[i], 1))
        f = (b & c | ~b & d, b ^ c ^ d, b & c | b & d | c & d, b ^ c ^ d)[i // 20]
        constant = math.isqrt((2, 3, 5, 10)[i // 20] << 60)
        a, b, c, d, e = (_left(a, 5) + f + e + constant + w[i]) % 2**32, a, _left(b, 30), c, d
    return [a, b, c, d, e]


@cache
def _cube_roots(bits: int) -> Words:
    primes = [p for p in range(2, 410) if all(p % q for q in range(2, p))]
    return [root(p << 3 * bits, 3) % (1 << bits) for p in primes[: 64 if bits == 32 else 80]]


def _sha2(bits: int, turns: list[tuple[int, int, int]], state: Words, w: Words) -> Words:
    def mix(x: int, which: int) -> int:
        """Σ0 and Σ1 of FIPS 180-4, then σ0 and σ1, which end in a shift."""
        p, q, r = turns[which]
        last = _left(x, bits - r, bits) if which < 2 else x >> r
        return _left(x, bits - p, bits) ^ _left(x, bits - q, bits) ^ last

    a, b, c, d, e, f, g, h = state
    for i, constant in enumerate(_cube_roots(bits)):
        w.append((w[i] + mix(w[i + 1], 2) + w[i + 9] + mix(w[i + 14], 3)) % (1 << bits))
        first = h + mix(e, 1) + (e & f ^ ~e & g) + constant + w[i]
        second = mix(a, 0) + (a & b ^ a & c ^ b & c)
        e, f, g, h = (d + first) % (1 << bits), e, f, g
        a, b, c, d = (first + second) % (1 << bits), a, b, c
    return [a, b, c, d, e, f, g, h]


_TURNS_256 = [(2, 13, 22), (6, 11, 25), (7, 18, 3), (17, 19, 10)]
_TURNS_512 = [(28, 34, 39), (14, 18, 41), (1, 8, 7), (19, 61, 6)]

HASHES = {
    "MD5": Hash(16, 4, "little", _md5),
    "SHA-1": Hash(20, 4, "big", _sha1),
    "SHA-256": Hash(32, 4, "big", partial(_sha2, 32, _TURNS_256)),
    "SHA-512": Hash(64, 8, "big", partial(_sha2, 64, _TURNS_512)),
}
