"""Permutations of the bits of packed rows, one permutation for each row."""

import numpy as np

from schemes.arrays import Array, Words
from schemes.kernels.jit import ONE, U, kernel, lowest_one

LOW_BITS = U(0x0101010101010101)


@kernel
def permute(result: Words, rows: Words, permutations: Array) -> None:
    """result[i] = row[π[i]].

    A byte moves faster than a bit, so each row is spread to one byte a bit and then packed again.
    """
    octets, result_octets = rows.view(np.uint8), result.view(np.uint8)
    spread, moved = np.zeros(octets.shape[1], np.uint64), np.zeros(octets.shape[1], np.uint64)
    source, target = spread.view(np.uint8), moved.view(np.uint8)
    for row in range(rows.shape[0]):
        for i in range(spread.size):
            one_in_each_byte = U(octets[row, i]) * LOW_BITS & U(0x8040201008040201)
            spread[i] = one_in_each_byte + U(0x7F) * LOW_BITS >> U(7) & LOW_BITS
        pi = permutations[row]
        for i in range(pi.size):
            target[i] = source[pi[i]]
        for i in range(moved.size):
            result_octets[row, i] = _packed(moved[i])


@kernel
def unpermute(result: Words, rows: Words, permutations: Array) -> None:
    """result[π[i]] = row[i]. A store at a random place is slow, so only the ones move."""
    result_octets, length = result.view(np.uint8), permutations.shape[1]
    moved = np.zeros(result_octets.shape[1], np.uint64)
    target = moved.view(np.uint8)
    for row in range(rows.shape[0]):
        pi = permutations[row]
        for w in range(rows.shape[1]):
            word = rows[row, w] & ~U(0) >> U(max(0, 64 * w + 64 - length))
            while word:
                target[pi[U(64 * w + lowest_one(word))]] = 1
                word &= word - ONE
        for i in range(moved.size):
            result_octets[row, i], moved[i] = _packed(moved[i]), 0


@kernel
def _packed(bytes_of_one_bit: np.uint64) -> np.uint64:
    return bytes_of_one_bit * U(0x0102040810204080) >> U(56)


@kernel
def xor_positions(result: Words, rows: Words, pads: Array, length: int) -> None:
    """result[i] = row[i ⊕ b], where `result` may be `rows` itself.

    The high bits of b move whole words, and the low six act inside them.
    """
    moved = np.empty(rows.shape[1], np.uint64)
    for row in range(rows.shape[0]):
        if not 0 <= pads[row] < length:
            raise ValueError("T_b needs a pad of ℓ bits for each row")
        pad = U(pads[row])
        for w in range(moved.size):
            moved[U(w) ^ pad >> U(6)] = rows[row, w]
        size, mask = U(32), U(0xFFFFFFFF)
        while size:
            if pad & size:
                for w in range(moved.size):
                    moved[w] = (moved[w] & mask) << size | moved[w] >> size & mask
            size >>= ONE
            mask ^= mask << size
        for w in range(moved.size):
            result[row, w] = moved[w]


@kernel
def swap_pairs(result: Words, rows: Words, pads: Array, ell: int) -> None:
    """Swap pair i of each row where digit i of its pad, counted from the highest, is 1."""
    for row in range(rows.shape[0]):
        for w in range(rows.shape[1]):
            word, chosen = rows[row, w], U(0)
            for i in range(32 * w, min(32 * w + 32, ell)):
                chosen |= U(pads[row] >> ell - 1 - i & 1) << U(2 * i & 63)
            result[row, w] = word ^ ((word ^ word >> ONE) & chosen) * U(3)
