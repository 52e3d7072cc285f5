"""A sum of short rows in one step. Unaided, the compiler vectorises only long rows."""

from typing import Any

import numpy as np

from schemes.arrays import Words
from schemes.kernels.jit import Deferred, kernel

LANES = 16
"""Enough words for a syndrome of every named parameter set."""


@kernel
def aligned_zeros(rows: int, width: int) -> Words:
    """Rows that start on a cache line. A vector that straddles two costs twice as much."""
    words = np.zeros(rows * width + 8, np.uint64)
    start = -np.int64(words.ctypes.data) % 64 // 8
    return words[start : start + rows * width].reshape(rows, width)


def _sum_rows(_typing: Any, rows: Any, target: Any, sources: Any) -> Any:
    """rows[target] = the sum of rows[i] for each i in the tuple `sources`.

    `rows` is contiguous, and LANES words wide. LLVM turns the vector type into whatever
    instructions the processor has.
    """
    from llvmlite import ir  # type: ignore[import-untyped]
    from numba import types
    from numba.core import cgutils

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector = ir.VectorType(ir.IntType(64), LANES)
        array = context.make_array(signature.args[0])(context, builder, arguments[0])

        def address(row: Any) -> Any:
            start = builder.gep(array.data, [builder.mul(row, row.type(LANES))])
            return builder.bitcast(start, vector.as_pointer())

        total = vector(None)
        for row in cgutils.unpack_tuple(builder, arguments[2]):
            total = builder.xor(total, builder.load(address(row), align=8))
        builder.store(total, address(arguments[1]), align=8)

    return types.void(rows, target, sources), generate


def _intrinsic(function: Any) -> Any:
    from numba.extending import intrinsic

    return intrinsic(function)


sum_rows: Any = Deferred(_sum_rows, _intrinsic)
