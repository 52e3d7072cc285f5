"""Sums of short rows in one step. Unaided, the compiler vectorises only long rows.

The steps are written on LLVM's vectors, which become whatever instructions the processor has. They
work on `work`, which is contiguous and LANES words wide, of which `width` count.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from schemes.arrays import Words
from schemes.kernels.jit import Deferred, kernel

LANES = 16
"""Enough words for a syndrome of every named parameter set."""
FEWER_LANES = 9
"""Enough for those of all but `std128`. The sums are bound by their loads, so less is faster."""


@kernel
def aligned_zeros(rows: int, width: int) -> Words:
    """Rows that start on a cache line. A vector that straddles two costs twice as much."""
    words = np.zeros(rows * width + 8, np.uint64)
    start = -np.int64(words.ctypes.data) % 64 // 8
    return words[start : start + rows * width].reshape(rows, width)


def intrinsic(compiled: Any, plain: Any) -> Any:
    """A step written for LLVM, with its twin in plain Python for when Numba is switched off."""

    def build(function: Any) -> Any:
        from numba import config, extending

        return plain if config.DISABLE_JIT else extending.intrinsic(function)

    return Deferred(compiled, build)


def _plain_sum_rows(work: Words, target: int, sources: tuple[int, ...], width: int) -> None:
    work[target] = np.bitwise_xor.reduce(work[list(sources)])


def _sum_rows(_typing: Any, work: Any, target: Any, sources: Any, width: Any) -> Any:
    def emit(builder: Any, at: Any, arguments: Any) -> None:
        from numba.core import cgutils

        total, *rest = (
            builder.load(at(0, row, LANES), align=8)
            for row in cgutils.unpack_tuple(builder, arguments[2])
        )
        for row in rest:
            total = builder.xor(total, row)
        builder.store(total, at(0, arguments[1], LANES), align=8)

    return _for_both_widths(emit, work, target, sources, width)


def _plain_tabulate(
    work: Words, table: int, words: Words, starts: tuple[int, ...], width: int
) -> None:
    """From row `table` on, the 16 sums of four rows. It reads LANES words at each start."""
    for digit, start in enumerate(starts):
        known = work[table : table + (1 << digit)]
        work[table + len(known) : table + 2 * len(known)] = known ^ words[start : start + LANES]


def _tabulate(_typing: Any, work: Any, table: Any, words: Any, starts: Any, width: Any) -> Any:
    def emit(builder: Any, at: Any, arguments: Any) -> None:
        from numba.core import cgutils

        sums: list[Any] = []
        for start in cgutils.unpack_tuple(builder, arguments[3]):
            row = builder.load(at(2, start, 1), align=8)
            sums += [row, *(builder.xor(known, row) for known in sums)]
        for entry, total in enumerate(sums, 1):
            place = builder.add(arguments[1], arguments[1].type(entry))
            builder.store(total, at(0, place, LANES), align=8)

    return _for_both_widths(emit, work, table, words, starts, width)


def _for_both_widths(emit: Callable[[Any, Any, Any], None], *kinds: Any) -> Any:
    """`emit` once for short rows and once for long ones. The last argument chooses between them."""
    from llvmlite import ir  # type: ignore[import-untyped]
    from numba import types

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        def emit_for(lanes: int) -> None:
            def at(argument: int, row: Any, stride: int) -> Any:
                """The address of a row of the array that is this argument, as a vector."""
                kind, value = signature.args[argument], arguments[argument]
                data = context.make_array(kind)(context, builder, value).data
                start = builder.gep(data, [builder.mul(row, row.type(stride))])
                return builder.bitcast(start, ir.VectorType(ir.IntType(64), lanes).as_pointer())

            emit(builder, at, arguments)

        width = arguments[-1]
        with builder.if_else(builder.icmp_signed("<=", width, width.type(FEWER_LANES))) as branches:
            for branch, lanes in zip(branches, (FEWER_LANES, LANES), strict=True):
                with branch:
                    emit_for(lanes)

    return types.void(*kinds), generate


sum_rows = intrinsic(_sum_rows, _plain_sum_rows)
tabulate = intrinsic(_tabulate, _plain_tabulate)
