"""SHA-256 (FIPS 180-4) for WAYS messages at once, one in each lane of a vector."""

from functools import reduce
from operator import xor

import numpy as np

from schemes.arrays import Array
from schemes.kernels.jit import U, kernel
from schemes.kernels.lanewise import WAYS, Row, lanewise

# The constants are the first 32 binary places of the cube and square roots of the first primes.
_PRIMES = [p for p in range(2, 312) if all(p % d for d in range(2, p))]
K = [int(p ** (1 / 3) % 1 * 2**32) for p in _PRIMES]
INITIAL = np.array([int(p ** (1 / 2) % 1 * 2**32) for p in _PRIMES[:8]], ">u4").view("<u4")


def _rotr(word: Row, *amounts: int) -> Row:
    """The word rotated to the right. With several amounts, the XOR of those rotations."""
    return reduce(xor, (word >> n | word << 32 - n for n in amounts))


def _swapped(word: Row) -> Row:
    """Words lie in memory as the standard writes them, with the highest byte first."""
    return _rotr(word, 8) & 0xFF00FF00 | _rotr(word, 24) & 0x00FF00FF


@lanewise
def compress(state: Array, block: Array) -> None:
    """Section 6.2.2. Few words fit the registers, so each W is made only when it is needed."""
    H, W = [_swapped(state[i]) for i in range(8)], []
    a, b, c, d, e, f, g, h = H
    for t in range(64):
        if t < 16:
            W.append(_swapped(block[t]))
        else:
            sigma0 = _rotr(W[t - 15], 7, 18) ^ W[t - 15] >> 3
            sigma1 = _rotr(W[t - 2], 17, 19) ^ W[t - 2] >> 10
            W.append(sigma1 + W[t - 7] + sigma0 + W[t - 16])
        T1 = h + _rotr(e, 6, 11, 25) + (e & f ^ ~e & g) + K[t] + W[t]
        T2 = _rotr(a, 2, 13, 22) + (a & b ^ a & c ^ b & c)
        a, b, c, d, e, f, g, h = T1 + T2, a, b, c, d + T1, e, f, g
    for i, word in enumerate((a, b, c, d, e, f, g, h)):
        state[i] = _swapped(H[i] + word)


@kernel
def hash_padded(digests: Array, messages: Array) -> None:
    """Fill each row of `digests` with the hash of one padded message. Both hold 32-bit words."""
    count, size = messages.shape
    state, block = np.zeros((8, WAYS), np.uint32), np.zeros((16, WAYS), np.uint32)
    for first in range(0, count, WAYS):
        ways = min(WAYS, count - first)
        for w in range(8):
            for way in range(WAYS):
                state[w, way] = INITIAL[w]
        for start in range(0, size, 16):
            for way in range(ways):
                for w in range(16):
                    block[w, way] = messages[U(first + way), U(start + w)]
            compress(state, block)
        for way in range(ways):
            for w in range(8):
                digests[U(first + way), w] = state[w, way]
