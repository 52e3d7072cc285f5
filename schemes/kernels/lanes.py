"""A sum of short rows in one step. Unaided, the compiler vectorises only long rows."""

from typing import Any

import numpy as np

from schemes.arrays import Words
from schemes.kernels.jit import Deferred, kernel

LANES = 16
"""Enough words for a syndrome of every named parameter set."""
FEWER_LANES = 10
"""Enough for those of all but `std128`. The sums are bound by their loads, so less is faster."""


@kernel
def aligned_zeros(rows: int, width: int) -> Words:
    """Rows that start on a cache line. A vector that straddles two costs twice as much."""
    words = np.zeros(rows * width + 8, np.uint64)
    start = -np.int64(words.ctypes.data) % 64 // 8
    return words[start : start + rows * width].reshape(rows, width)


def _sum_rows(_typing: Any, rows: Any, target: Any, sources: Any, width: Any) -> Any:
    """rows[target] = the sum of rows[i] for each i in the tuple `sources`.

    `rows` is contiguous and LANES words wide, of which `width` count. LLVM turns the vector type
    into whatever instructions the processor has.
    """
    from llvmlite import ir  # type: ignore[import-untyped]
    from numba import types
    from numba.core import cgutils

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])

        def add(lanes: int) -> None:
            vector = ir.VectorType(ir.IntType(64), lanes)

            def address(row: Any) -> Any:
                start = builder.gep(array.data, [builder.mul(row, row.type(LANES))])
                return builder.bitcast(start, vector.as_pointer())

            total = vector(None)
            for row in cgutils.unpack_tuple(builder, arguments[2]):
                total = builder.xor(total, builder.load(address(row), align=8))
            builder.store(total, address(arguments[1]), align=8)

        is_short = builder.icmp_signed("<=", arguments[3], arguments[3].type(FEWER_LANES))
        with builder.if_else(is_short) as (short, long):
            with short:
                add(FEWER_LANES)
            with long:
                add(LANES)

    return types.void(rows, target, sources, width), generate


def _plain_sum_rows(rows: Words, target: int, sources: tuple[int, ...], width: int) -> None:
    rows[target] = np.bitwise_xor.reduce(rows[list(sources)])


def intrinsic(compiled: Any, plain: Any) -> Any:
    """A step written for LLVM, with its twin in plain Python for when Numba is switched off."""

    def build(function: Any) -> Any:
        from numba import config, extending

        return plain if config.DISABLE_JIT else extending.intrinsic(function)

    return Deferred(compiled, build)


sum_rows = intrinsic(_sum_rows, _plain_sum_rows)
