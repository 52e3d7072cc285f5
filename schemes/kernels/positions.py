"""Between packed rows and the positions of their ones."""

import numpy as np

from schemes.arrays import Array, Words
from schemes.kernels.jit import ONE, U, count_ones, kernel, lowest_one


@kernel
def weights(rows: Words) -> Array:
    result = np.zeros(rows.shape[0], np.int64)
    for row in range(rows.shape[0]):
        for word in rows[row]:
            result[row] += count_ones(word)
    return result


@kernel
def set_units(zeros: Words, positions: Array, length: int) -> None:
    for row in range(positions.size):
        if not 0 <= positions[row] < length:
            raise IndexError("the one of a unit vector lies outside it")
        zeros[row, positions[row] >> 6] = ONE << U(positions[row] & 63)


@kernel
def set_pairs(zeros: Words, indexes: Array, ell: int) -> None:
    """Pair i of each row gets its one at digit i of the row's index, counted from the highest."""
    for row in range(indexes.size):
        for i in range(ell):
            zeros[row, i >> 5] |= ONE << U((2 * i & 63) + (indexes[row] >> ell - 1 - i & 1))


@kernel
def read_pairs(rows: Words, ell: int) -> Array:
    """The number whose digits, the highest first, are the second entries of the first ℓ pairs."""
    indexes = np.zeros(rows.shape[0], np.int64)
    for row in range(rows.shape[0]):
        for i in range(min(ell, 32 * rows.shape[1])):
            digit = rows[row, i >> 5] >> U(2 * i + 1 & 63) & ONE
            indexes[row] = 2 * indexes[row] + np.int64(digit)
    return indexes


@kernel
def write_sparse(zeros: Words, rows: Words, weight: int, low: int) -> bool:
    """Elias–Fano, with `low` bits of each position written out. False if a weight is wrong."""
    for row in range(rows.shape[0]):
        i = 0
        for w in range(rows.shape[1]):
            word = rows[row, w]
            while word:
                if i == weight:
                    return False
                position = 64 * w + lowest_one(word)
                for digit in range(low):
                    place = i * low + digit
                    zeros[row, U(place >> 6)] |= U(position >> digit & 1) << U(place & 63)
                place = weight * low + (position >> low) + i
                zeros[row, U(place >> 6)] |= ONE << U(place & 63)
                word &= word - ONE
                i += 1
        if i != weight:
            return False
    return True


@kernel
def read_sparse(
    zeros: Words, codes: Words, length: int, weight: int, low: int
) -> tuple[bool, bool]:
    """Undo `write_sparse`. Tells whether all weights are right, and all positions in order."""
    ordered = True
    for row in range(codes.shape[0]):
        i, previous = 0, -1
        for w in range(weight * low >> 6, codes.shape[1]):
            word = codes[row, w] & ~U(0) << U(max(0, weight * low - 64 * w))
            while word:
                if i == weight:
                    return False, ordered
                position = 64 * w + lowest_one(word) - weight * low - i
                word &= word - ONE
                # The low bits may lie across two words.
                first, last, shift = U(i * low >> 6), U((i + 1) * low >> 6), U(i * low & 63)
                digits = codes[row, first] >> shift | codes[row, last] << ONE << U(63) - shift
                position = position << low | int(digits & U((1 << low) - 1))
                if previous < position < length:
                    zeros[row, position >> 6] |= ONE << U(position & 63)
                else:
                    ordered = False
                i, previous = i + 1, position
        if i != weight:
            return False, ordered
    return True, ordered


@kernel
def add_positions(totals: Array, rows: Words, start: int) -> None:
    """XOR into each total the positions of its row's ones, counted from `start`.

    `start` is a multiple of the rows' length, which is a power of two. Each one in a row's upper
    half adds the same high bit, so only their parity counts. Then the two halves can be added up.
    """
    work = np.zeros(rows.shape[1], np.uint64)
    for row in range(rows.shape[0]):
        total, half, words = 0, rows.shape[1] >> 1, rows[row]
        while half:
            upper = U(0)
            for w in range(half):
                upper ^= words[U(half + w)]
            for w in range(half):
                work[U(half + w)] = words[w] ^ words[U(half + w)]
            total ^= 64 * half * (count_ones(upper) & 1)
            half, words = half >> 1, work[half:]
        folded = words[0]
        total ^= start * (count_ones(folded) & 1)
        while folded:
            total ^= lowest_one(folded)
            folded &= folded - ONE
        totals[row] ^= total
