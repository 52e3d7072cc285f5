"""What kernels need to work on vectors and cache lines.

Unaided, the compiler vectorises only long rows. So some steps are written on LLVM's vectors, which
become whatever instructions the processor has.
"""

from typing import Any

import numpy as np

from schemes.arrays import Words
from schemes.kernels.jit import Deferred, kernel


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


def _prefetch(_typing: Any, words: Any, place: Any) -> Any:
    """Ask for the cache line of a word that is needed soon. It may lie past the array's end."""
    from llvmlite import ir  # type: ignore[import-untyped]
    from numba import types

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(words)(context, builder, arguments[0]).data
        address, number = builder.gep(data, [arguments[1]]), ir.IntType(32)
        address = builder.bitcast(address, ir.IntType(8).as_pointer())
        kind = ir.FunctionType(ir.VoidType(), [address.type, number, number, number])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
        builder.call(hint, [address, number(0), number(2), number(1)])  # To read, keep, as data.

    return types.void(words, place), generate


prefetch = intrinsic(_prefetch, lambda words, place: None)
