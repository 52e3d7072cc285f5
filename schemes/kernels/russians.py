"""The method of the four Russians: tabulate all sums of four rows, then look them up.

It works on strips of eight words, which fill a cache line. A syndrome of `paper80` has nine, so the
last strip may take a ninth word along, in tables of its own. All of them fit the nearest cache.
"""

from typing import Any

import numpy as np

from schemes.arrays import Words
from schemes.kernels.jit import Integer, U, kernel
from schemes.kernels.lanes import aligned_zeros, intrinsic, prefetch

LINE = 8
TABLES = 16
"""One for each four bits of a word."""
ENTRIES = 16 * TABLES


@kernel
def add_strip(total: Words, left: Words, right: Words, first: Integer, width: Integer) -> None:
    """total ^= left·right, in the `width` words of each row from `first` on."""
    (count, stride), words, place = total.shape, right.ravel(), first
    # The tables, and below them the product.
    lines, ninths = aligned_zeros(ENTRIES + count, LINE), np.zeros(ENTRIES + count, np.uint64)
    # The next eight words of each row of `left`: rows 2^ℓ bits apart would evict each other.
    near = np.zeros((8, count), np.uint64)
    for word in range(left.shape[1]):
        if place + 64 * stride + LINE > words.size:  # `tabulate` would read past the end.
            rest = np.zeros(words.size - place + 128 * stride + LINE, np.uint64)
            for w in range(words.size - place):
                rest[w] = words[place + w]
            words, place = rest, 0
        for table in range(0, ENTRIES, 16):
            tabulate(lines, table, words, place, stride)
            if width > LINE:
                tabulate(ninths, table, words, place + LINE, stride)
            place += 4 * stride
        if word % 8 == 0:
            for i in range(count):
                for w in range(min(8, left.shape[1] - word)):
                    near[w, i] = left[i, U(word + w)]
        if width > LINE:
            for i in range(count):
                prefetch(words, place + LINE * i)
                look_up((lines, ninths), ENTRIES + i, near[U(word % 8), i])
        else:
            for i in range(count):
                look_up((lines,), ENTRIES + i, near[U(word % 8), i])
    for i in range(count):
        for w in range(min(width, LINE)):
            total[i, U(first + w)] ^= lines[U(ENTRIES + i), w]
        if width > LINE:
            total[i, U(first + LINE)] ^= ninths[U(ENTRIES + i)]


def _plain_tabulate(tables: Words, table: int, words: Words, place: int, stride: int) -> None:
    """From row `table` on, the 16 sums of four rows, which lie `stride` apart from `place` on."""
    for digit in range(4):
        known, row = tables[table : table + (1 << digit)], words[place + digit * stride :]
        tables[table + len(known) : table + 2 * len(known)] = known ^ row[: tables[0].size]


def _plain_look_up(arrays: tuple[Words, ...], target: int, bits: np.uint64) -> None:
    """In each array, add to row `target` the entry that four of the bits choose in each table."""
    entries = [16 * table + (int(bits) >> 4 * table & 15) for table in range(TABLES)]
    for tables in arrays:
        tables[target] ^= np.bitwise_xor.reduce(tables[entries])


def _vector_tabulate(
    _typing: Any, tables: Any, table: Any, words: Any, place: Any, stride: Any
) -> Any:
    from numba import types

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        array, table, source, place, stride = arguments
        rows = builder.gep(_rows(context, builder, tables, array), [table])
        start = builder.gep(context.make_array(words)(context, builder, source).data, [place])
        sums: list[Any] = []
        for _ in range(4):
            row = builder.load(builder.bitcast(start, rows.type), align=8)
            sums += [row, *(builder.xor(known, row) for known in sums)]
            start = builder.gep(start, [stride])
        for entry, total in enumerate(sums, 1):
            builder.store(total, builder.gep(rows, [table.type(entry)]), align=8)

    return types.void(tables, table, words, place, stride), generate


def _vector_look_up(_typing: Any, arrays: Any, target: Any, bits: Any) -> Any:
    from numba import types
    from numba.core.cgutils import unpack_tuple

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        values, target, bits = arguments
        each = zip(arrays, unpack_tuple(builder, values), strict=True)
        starts, number = [_rows(context, builder, *array) for array in each], bits.type
        targets = [builder.gep(rows, [target]) for rows in starts]
        totals = [builder.load(place, align=8) for place in targets]
        for table in range(TABLES):
            entry = builder.and_(builder.lshr(bits, number(4 * table)), number(15))
            for i, rows in enumerate(starts):
                place = builder.gep(builder.gep(rows, [number(16 * table)]), [entry])
                totals[i] = builder.xor(totals[i], builder.load(place, align=8))
        for total, place in zip(totals, targets, strict=True):
            builder.store(total, place, align=8)

    return types.void(arrays, target, bits), generate


def _rows(context: Any, builder: Any, kind: Any, array: Any) -> Any:
    """The address of a contiguous array's rows: vectors of LINE words, or single words."""
    from llvmlite import ir  # type: ignore[import-untyped]

    row = ir.VectorType(ir.IntType(64), LINE) if kind.ndim == 2 else ir.IntType(64)
    return builder.bitcast(context.make_array(kind)(context, builder, array).data, row.as_pointer())


tabulate = intrinsic(_vector_tabulate, _plain_tabulate)
look_up = intrinsic(_vector_look_up, _plain_look_up)
