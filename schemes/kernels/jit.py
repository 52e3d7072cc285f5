"""How kernels are compiled."""

import logging
from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property, update_wrapper
from types import FunctionType
from typing import Any, TypeVar, cast

import numpy as np

from schemes.kernels import jit_cache

Function = TypeVar("Function", bound=Callable[..., object])
Integer = int | np.int64
"""Kernels pass each other np.int64(0), since a literal 0 would compile a second copy."""
U = np.uint64
"""Numba tests a signed index for being negative, so hot loops use unsigned ones."""
ONE = U(1)


class Deferred:
    """What `build` makes of a function, made on first use: Numba is slow to load, with SciPy."""

    def __init__(self, function: Any, build: Callable[[Any], Any]) -> None:
        update_wrapper(self, function)
        self._function, self._build = function, build

    @cached_property
    def _built(self) -> Any:
        return self._build(self._function)

    def __call__(self, *arguments: Any) -> Any:
        return self._built(*arguments)

    @property
    def _numba_type_(self) -> Any:
        """Numba asks for this when one kernel calls another."""
        import numba

        return numba.typeof(self._built)


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk where some folder allows it."""
    return cast(Function, Deferred(function, _dispatcher))


def _dispatcher(function: Any) -> Any:
    import numba

    if numba.config.DISABLE_JIT:  # Words wrap around on purpose, and NumPy would warn of that.
        return np.errstate(over="ignore")(function)
    with suppress(ImportError, AttributeError):
        _log_compilations()
    function = _with_intrinsics(function)
    try:
        dispatcher = numba.njit(cache=True, nogil=True)(function)
        jit_cache.guard(dispatcher)
    except Exception:  # There is nowhere to write, or Numba keeps its cache in another way.
        return numba.njit(nogil=True)(function)
    return dispatcher


def _with_intrinsics(function: Any) -> Any:
    """A copy that sees its module's intrinsics as built: Numba knows those only by identity."""
    built = {
        name: value._built
        for name, value in function.__globals__.items()
        if isinstance(value, Deferred) and value._build is not _dispatcher
    }
    names = function.__globals__ | built
    copy = FunctionType(function.__code__, names, None, function.__defaults__, function.__closure__)
    return update_wrapper(copy, function)


@cache
def _log_compilations() -> None:
    """So that the command line can announce the wait, without loading Numba to listen for it."""
    from numba.core import event

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, started: Any) -> None:
            function = started.data["dispatcher"].py_func
            if function.__module__.partition(".")[0] == "schemes":
                logging.getLogger(__name__).info("compiling %s", function.__name__)

        def on_end(self, ended: Any) -> None:
            pass

    event.register("numba:compile", Listener())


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
