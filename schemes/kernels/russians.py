"""The method of the four Russians: tabulate all sums of four rows, then look them up.

It works on strips of eight words, which fill a cache line. A syndrome of `paper80` has nine, so the
last strip may take a ninth word along, in tables of its own. All of them fit the nearest cache.
"""

from collections.abc import Callable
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
    """total ^= left·right, in `width` words of each row from `first` on, nine at the most."""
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
        if width > LINE:  # As in the public key, whose next rows are rarely in a cache.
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
        row_at = _rows(context, builder, tables, array)
        start = builder.gep(context.make_array(words)(context, builder, source).data, [place])
        sums: list[Any] = []
        for _ in range(4):
            row = builder.load(builder.bitcast(start, row_at(table).type), align=8)
            sums += [row, *(builder.xor(known, row) for known in sums)]
            start = builder.gep(start, [stride])
        for entry, total in enumerate(sums, 1):
            builder.store(total, builder.gep(row_at(table), [table.type(entry)]), align=8)

    return types.void(tables, table, words, place, stride), generate


def _vector_look_up(_typing: Any, arrays: Any, target: Any, bits: Any) -> Any:
    from numba import types
    from numba.core.cgutils import unpack_tuple

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        values, target, bits = arguments
        each, number = zip(arrays, unpack_tuple(builder, values), strict=True), bits.type
        tables = [_rows(context, builder, *array) for array in each]
        totals = [builder.load(row_at(target), align=8) for row_at in tables]
        for table in range(TABLES):
            chosen = builder.and_(builder.lshr(bits, number(4 * table)), number(15))
            # Counted in eighths of a row, one offset addresses both arrays without more arithmetic.
            eighths = builder.shl(chosen, number(3))
            for i, row_at in enumerate(tables):
                entry = builder.load(row_at(number(16 * table), eighths), align=8)
                totals[i] = builder.xor(totals[i], entry)
        for total, row_at in zip(totals, tables, strict=True):
            builder.store(total, row_at(target), align=8)

    return types.void(arrays, target, bits), generate


def _rows(context: Any, builder: Any, kind: Any, array: Any) -> Callable[..., Any]:
    """Gives addresses in a contiguous array, whose rows are LINE words or single ones."""
    from llvmlite import ir  # type: ignore[import-untyped]

    words = LINE if kind.ndim == 2 else 1
    data = context.make_array(kind)(context, builder, array).data
    row = (ir.VectorType(ir.IntType(64), LINE) if words > 1 else ir.IntType(64)).as_pointer()
    eighth = ir.IntType(8 * words).as_pointer()

    def row_at(number: Any, eighths: Any = None) -> Any:
        start = builder.gep(builder.bitcast(data, row), [number])
        if eighths is None:
            return start
        return builder.bitcast(builder.gep(builder.bitcast(start, eighth), [eighths]), row)

    return row_at


tabulate = intrinsic(_vector_tabulate, _plain_tabulate)
look_up = intrinsic(_vector_look_up, _plain_look_up)
