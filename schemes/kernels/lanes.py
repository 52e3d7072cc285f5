"""Steps written on LLVM's vectors, which become whatever instructions the processor has.

Unaided, the compiler vectorises only long rows.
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
