"""Ways to run a scheme's own code with one part watched or replaced."""

from __future__ import annotations

import copy
from collections.abc import Callable
from typing import Any, TypeVar

Scheme = TypeVar("Scheme")


def tapped(scheme: Scheme, **taps: Callable[..., Any]) -> Scheme:
    """A copy in which each named method is `tap(method, *arguments)`.

    >>> from schemes import cpa
    >>> short = tapped(cpa.SCHEME, challenges=lambda method, digest, rounds: method(digest, 2))
    >>> len(short.challenges(bytes(32), 24))
    2
    """
    # A subclass, so that the taps stay in any further object that the scheme makes of itself.
    base = type(scheme)

    def method(name: str) -> Callable[..., Any]:
        return lambda self, *arguments, **keywords: taps[name](
            getattr(super(subclass, self), name), *arguments, **keywords
        )

    subclass: Any = type(base.__name__, (base,), {name: method(name) for name in taps})
    scheme = copy.copy(scheme)
    object.__setattr__(scheme, "__class__", subclass)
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
