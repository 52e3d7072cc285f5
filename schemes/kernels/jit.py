"""How kernels are compiled."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba
import numpy as np

Function = TypeVar("Function", bound=Callable[..., object])
Integer = int | np.int64
"""Kernels pass each other np.int64(0), since a literal 0 would compile a second copy."""
U = np.uint64
"""Numba tests a signed index for being negative, so hot loops use unsigned ones."""
ONE = U(1)


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk where some folder allows it."""
    try:
        return cast(Function, numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:  # Numba found nowhere to write: a read-only install with no home.
        return cast(Function, numba.njit(nogil=True)(function))


@kernel
def count_ones(word: np.uint64) -> int:
    """The compiler knows this loop, and makes it one instruction where the processor has one."""
    count = 0
    while word:
        word &= word - ONE
        count += 1
    return count


@kernel
def lowest_one(word: np.uint64) -> int:
    return count_ones(~word & word - ONE)
