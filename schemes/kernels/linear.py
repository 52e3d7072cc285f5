"""Products, elimination and transposition of packed matrices over F₂."""

import numpy as np

from schemes.arrays import Array, Words
from schemes.kernels.jit import ONE, Integer, U, kernel, lowest_one
from schemes.kernels.lanes import LANES, aligned_zeros, sum_rows, tabulate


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
    """total ^= left·right by the four Russians: tabulate all sums of a few rows, then look up."""
    count, width = total.shape
    if count < 8:
        for i in range(count):
            add_combination(total[i], left[i], right)
        return
    for first in range(0, width, LANES):
        _add_strip(total, left, right, first)


@kernel
def _add_strip(total: Words, left: Words, right: Words, first: int) -> None:
    """The words of each row from `first` on, up to LANES of them.

    `work` holds eight tables, each of the sums of `step` rows, the product, and a spare table.
    """
    (count, stride), words = total.shape, right.ravel()
    width, step = min(LANES, stride - first), 8 if count >= 256 else 4
    size = 1 << step
    work, spare = aligned_zeros(8 * size + count + 16, LANES), 8 * size + count
    # The next eight words of each row of `left`: rows 2^ℓ bits apart would evict each other.
    near = np.zeros((8, count), np.int64)
    place = first
    for start in range(0, right.shape[0], 8 * step):
        if place + 8 * step * stride + LANES > words.size:  # `tabulate` would read past the end.
            rest = np.zeros(words.size - place + 16 * step * stride + LANES, np.uint64)
            for w in range(words.size - place):
                rest[w] = words[place + w]
            words, place = rest, 0
        for table in range(0, 8 * size, size):
            for half in range(step // 4):
                starts = place, place + stride, place + 2 * stride, place + 3 * stride
                tabulate(work, spare if half else table, words, starts, width)
                place += 4 * stride
            for entry in range(16, size):
                sum_rows(work, table + entry, (table + (entry & 15), spare + (entry >> 4)), width)
        if start % 512 == 0:
            for i in range(count):
                for w in range(min(8, left.shape[1] - (start >> 6))):
                    near[w, i] = np.int64(left[i, U((start >> 6) + w)])
        for i in range(count):
            bits, row = near[U(start >> 6 & 7), i] >> (start & 63), 8 * size + i
            if step == 4:  # As a constant, the usual step saves half of the instructions.
                sum_rows(work, row, _with_entries(row, bits, np.int64(4)), width)
            else:
                sum_rows(work, row, _with_entries(row, bits, step), width)
    for i in range(count):
        for w in range(width):
            total[i, U(first + w)] ^= work[U(8 * size + i), w]


@kernel
def _with_entries(row: int, bits: Integer, step: Integer) -> tuple[Integer, ...]:
    """`row`, and the entry that `step` bits choose in each of the eight tables."""

    def at(table: int) -> Integer:
        return (table << step) + (bits >> table * step & (1 << step) - 1)

    return row, at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7)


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
