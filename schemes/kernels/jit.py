"""How kernels are compiled."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba
import numpy as np

Function = TypeVar("Function", bound=Callable[..., object])
Integer = int | np.int64
"""Kernels pass each other np.int64(0), since a literal 0 would compile a second copy."""


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk where some folder allows it."""
    try:
        return cast(Function, numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:  # Numba found nowhere to write: a read-only install with no home.
        return cast(Function, numba.njit(nogil=True)(function))
