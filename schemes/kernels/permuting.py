"""Permutations of the bits of packed rows, one permutation for each row."""

import numpy as np

from schemes.arrays import Array, Words
from schemes.kernels.jit import kernel

ONE = np.uint64(1)


@kernel
def gather(rows: Words, permutations: Array) -> Words:
    """result[i] = row[π[i]]."""
    result = np.zeros(rows.shape, np.uint64)
    length = permutations.shape[1]
    for row in range(rows.shape[0]):
        for start in range(0, length, 64):
            word = np.uint64(0)
            for i in range(min(64, length - start)):
                source = np.uint64(permutations[row, start + i])
                bit = (rows[row, source >> np.uint64(6)] >> (source & np.uint64(63))) & ONE
                word |= bit << np.uint64(i)
            result[row, start >> 6] = word
    return result


@kernel
def scatter(rows: Words, permutations: Array) -> Words:
    """result[π[i]] = row[i], which undoes `gather`."""
    result = np.zeros(rows.shape, np.uint64)
    for row in range(rows.shape[0]):
        for i in range(permutations.shape[1]):
            target = np.uint64(permutations[row, i])
            bit = (rows[row, i >> 6] >> np.uint64(i & 63)) & ONE
            result[row, target >> np.uint64(6)] |= bit << (target & np.uint64(63))
    return result


@kernel
def xor_positions(rows: Words, pads: Array) -> Words:
    """result[i] = row[i ⊕ b]. The high bits of b move whole words; the low six act inside them."""
    result = np.empty(rows.shape, np.uint64)
    for row in range(rows.shape[0]):
        pad = np.int64(pads[row])
        for w in range(rows.shape[1]):
            result[row, w] = rows[row, w ^ (pad >> 6)]
        size, mask = np.uint64(32), np.uint64(0xFFFFFFFF)
        while size:
            if np.uint64(pad) & size:
                for w in range(rows.shape[1]):
                    word = result[row, w]
                    result[row, w] = ((word & mask) << size) | ((word >> size) & mask)
            size >>= ONE
            mask ^= mask << size
    return result
