"""Products, elimination and transposition of packed matrices over F₂."""

import numpy as np

from schemes.arrays import Array, Words
from schemes.kernels.jit import kernel

ONE = np.uint64(1)


@kernel
def combine(selector: Words, rows: Words) -> Words:
    """The sum of the rows that the bits of `selector` choose."""
    total = np.zeros(rows.shape[1], np.uint64)
    for word in range(selector.size):
        bits, i = selector[word], 64 * word
        while bits:
            if bits & ONE:
                for w in range(total.size):
                    total[w] ^= rows[i, w]
            bits >>= ONE
            i += 1
    return total


@kernel
def multiply(left: Words, right: Words) -> Words:
    """The method of four Russians: tabulate all sums of a few rows of `right`, then look up."""
    count, width = left.shape[0], right.shape[1]
    step = 8 if count >= 256 else 4
    product = np.zeros((count, width), np.uint64)
    sums = np.zeros((1 << step, width), np.uint64)
    for start in range(0, right.shape[0], step):
        for bit in range(min(step, right.shape[0] - start)):
            for low in range(1 << bit):
                for w in range(width):
                    sums[(1 << bit) + low, w] = sums[low, w] ^ right[start + bit, w]
        for i in range(count):
            choice = (left[i, start >> 6] >> np.uint64(start & 63)) & np.uint64((1 << step) - 1)
            for w in range(width):
                product[i, w] ^= sums[choice, w]
    return product


@kernel
def eliminate(rows: Words, order: Array) -> Array:
    """Gauss–Jordan in place, seeking pivots in the columns `order`. Returns the pivot columns."""
    count, width = rows.shape
    pivots = np.empty(count, np.int64)
    pivot_row = np.empty(width, np.uint64)
    rank = 0
    for column in order:
        if rank == count:
            break
        word, bit = column >> 6, ONE << np.uint64(column & 63)
        found = rank
        while found < count and not rows[found, word] & bit:
            found += 1
        if found == count:
            continue
        for w in range(width):
            pivot_row[w] = rows[found, w]
            rows[found, w] = rows[rank, w]
            rows[rank, w] = pivot_row[w]
        for i in range(count):
            if i != rank and rows[i, word] & bit:
                for w in range(width):
                    rows[i, w] ^= pivot_row[w]
        pivots[rank] = column
        rank += 1
    return pivots[:rank]


@kernel
def transpose(rows: Words, columns: int) -> Words:
    """Transpose in 64×64 tiles, each by swapping ever smaller off-diagonal squares."""
    count = rows.shape[0]
    result = np.zeros((columns, (count + 63) >> 6), np.uint64)
    tile = np.empty(64, np.uint64)
    for top in range(0, count, 64):
        for left in range(0, columns, 64):
            for i in range(64):
                tile[i] = rows[top + i, left >> 6] if top + i < count else np.uint64(0)
            size, mask = 32, np.uint64(0xFFFFFFFF)
            while size:
                for i in range(64):
                    if not i & size:
                        swap = ((tile[i] >> np.uint64(size)) ^ tile[i + size]) & mask
                        tile[i] ^= swap << np.uint64(size)
                        tile[i + size] ^= swap
                size >>= 1
                mask ^= mask << np.uint64(size)
            for i in range(min(64, columns - left)):
                result[left + i, top >> 6] = tile[i]
    return result
