"""Products, elimination and transposition of packed matrices over F₂."""

import numpy as np

from schemes.arrays import Array, Words
from schemes.kernels.jit import ONE, Integer, U, kernel, lowest_one
from schemes.kernels.russians import LINE, add_strip


@kernel
def trim(words: Words, length: int) -> None:
    """Clear the spare bits of rows of `length` bits that lie end to end."""
    width = (length + 63) >> 6
    for last in range(width - 1, words.size, width):
        words[last] &= ~U(0) >> U(-length & 63)


@kernel
def add_combination(total: Words, selector: Words, rows: Words) -> None:
    """Add to one row the rows that the bits of `selector` choose."""
    for word in range(selector.size):
        bits = selector[word]
        while bits:
            chosen = U(64 * word + lowest_one(bits))
            for w in range(total.size):
                total[w] ^= rows[chosen, w]
            bits &= bits - ONE


@kernel
def add_product(total: Words, left: Words, right: Words) -> None:
    """total ^= left·right. A few rows would not repay the tables of the four Russians."""
    count, width = total.shape
    if count < 8:
        for i in range(count):
            add_combination(total[i], left[i], right)
        return
    first: Integer = np.int64(0)
    while first < width:
        strip = width - first if width - first <= LINE + 1 else LINE
        add_strip(total, left, right, first, strip)
        first += strip


@kernel
def eliminate(rows: Words, order: Array) -> Array:
    """Gauss–Jordan in place, seeking pivots in the columns `order`. Returns the pivot columns.

    It works on a panel of 64 columns, noting which pivot rows each row has taken in. One product
    then brings the whole rows up to date.
    """
    count, width = rows.shape
    pivots, rank = np.zeros(count, np.int64), 0
    for start in range(0, order.size, 64):
        if rank == count:
            break
        columns, top = order[start : start + 64], rank
        panel, taken = _panel(rows, columns), np.zeros(count, np.uint64)
        for place in range(columns.size):
            found = rank
            while found < count and not panel[found] >> U(place) & ONE:
                found += 1
            if found == count:
                continue
            for w in range(width):
                rows[rank, w], rows[found, w] = rows[found, w], rows[rank, w]
            pivot, recipe = panel[found], taken[found]
            panel[found], taken[found] = panel[rank], taken[rank]
            with_pivot = recipe | ONE << U(rank - top)
            for i in range(count):
                has_bit = -(panel[i] >> U(place) & ONE)
                panel[i] ^= pivot & has_bit
                taken[i] ^= with_pivot & has_bit
            panel[rank], taken[rank], pivots[rank] = pivot, recipe, columns[place]
            rank += 1
        add_product(rows, taken.reshape(count, 1), rows[top:rank].copy())
    return pivots[:rank]


@kernel
def _panel(rows: Words, columns: Array) -> Words:
    """The entries of each row in up to 64 columns, as one word."""
    panel, place = np.zeros(rows.shape[0], np.uint64), 0
    while place < columns.size:
        column, run = columns[place], 1
        while place + run < columns.size and columns[place + run] == column + run:
            if (column + run) % 64 == 0:
                break
            run += 1
        for i in range(rows.shape[0]):
            bits = rows[i, U(column >> 6)] >> U(column & 63)
            panel[i] |= (bits & ~U(0) >> U(64 - run)) << U(place)
        place += run
    return panel


@kernel
def null_basis(reduced: Words, pivots: Array, columns: int) -> tuple[Words, Array]:
    """From a reduced echelon form: a solution for each column without a pivot, and the columns."""
    free, is_pivot = np.zeros(columns - pivots.size, np.int64), np.zeros(columns, np.int64)
    for pivot in pivots:
        is_pivot[pivot] = 1
    basis, row = np.zeros((free.size, reduced.shape[1]), np.uint64), 0
    for column in range(columns):
        if not is_pivot[column]:
            basis[row, column >> 6] = ONE << U(column & 63)
            for i in range(pivots.size):
                entry = reduced[i, column >> 6] >> U(column & 63) & ONE
                basis[row, U(pivots[i] >> 6)] |= entry << U(pivots[i] & 63)
            free[row] = column
            row += 1
    return basis, free


@kernel
def transpose(rows: Words, columns: int) -> Words:
    """Transpose in 64×64 tiles, each by swapping ever smaller off-diagonal squares."""
    count = rows.shape[0]
    result = np.zeros((columns, (count + 63) >> 6), np.uint64)
    tile = np.zeros(64, np.uint64)
    for top in range(0, count, 64):
        for left in range(0, columns, 64):
            for i in range(64):
                tile[i] = rows[top + i, left >> 6] if top + i < count else U(0)
            size, mask = 32, U(0xFFFFFFFF)
            while size:
                for pair in range(32):
                    upper = U(pair + (pair & -size))
                    swap = (tile[upper] >> U(size) ^ tile[upper + U(size)]) & mask
                    tile[upper] ^= swap << U(size)
                    tile[upper + U(size)] ^= swap
                size >>= 1
                mask ^= mask << U(size)
            for i in range(min(64, columns - left)):
                result[left + i, top >> 6] = tile[i]
    return result
