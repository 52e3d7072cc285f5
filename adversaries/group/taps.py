"""Ways to run a scheme's own code with one part watched or replaced."""

from __future__ import annotations

import copy
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

Scheme = TypeVar("Scheme")


class _Tap(partial[Any]):
    pass


def tapped(scheme: Scheme, **taps: Callable[..., Any]) -> Scheme:
    """A copy in which each named method is `tap(method, *arguments)`.

    >>> from schemes import cpa
    >>> short = tapped(cpa.SCHEME, challenges=lambda method, digest, rounds: method(digest, 2))
    >>> len(short.challenges(bytes(32), 24))
    2
    """
    earlier = {name: tap for name, tap in vars(scheme).items() if isinstance(tap, _Tap)}
    scheme = copy.copy(scheme)
    for name, tap in ({name: old.func for name, old in earlier.items()} | taps).items():
        method = getattr(type(scheme), name).__get__(scheme)
        object.__setattr__(scheme, name, _Tap(tap, method))
    return scheme


def returning(value: Any) -> Callable[..., Any]:
    """The tap that answers in the method's place."""
    return lambda method, *arguments, **keywords: value


def noting(results: list[Any]) -> Callable[..., Any]:
    """The tap that changes nothing, and appends each result to a list."""

    def tap(method: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
        results.append(method(*arguments, **keywords))
        return results[-1]

    return tap


def credulous(method: Callable[..., Any], *arguments: Any) -> Any:
    """The tap on `relation` after which the prover takes any witness for a good one."""
    relation = copy.copy(method(*arguments))
    object.__setattr__(relation, "holds", lambda witness: True)
    return relation
