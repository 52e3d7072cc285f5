"""The numbers that a protocol computes with, read from its code and from its messages."""

import inspect
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from types import CodeType
from typing import Any

import numpy as np

from games.engine.running.origins import is_users
from games.protocols.subject import Instance, Run, Subject
from simulators.statistics.values import flatten

PUBLIC = ("verify", "holds", "simulate", "extract")
MAX_OBJECTS = 500


def public_moduli(subject: Subject, instance: Instance, runs: Sequence[Run]) -> list[int]:
    """Likeliest first. A number that only the prover or `instance` uses may be a trapdoor."""
    named = [*constants(subject.outsider, PUBLIC), *(each.size for each in subject.rounds)]
    stated = [x for _, x in flatten(instance.statement, strict=False) if isinstance(x, int)][:8]
    known = {x for x in (*named, *stated) if x > 1}
    votes: Counter[int] = Counter()
    for top in _greatest(runs):
        # A field of values below m is seldom far below it. Paillier's N² is often not named.
        fitting = {m for x in known for m in (x, x * x) if top < m <= 4 * (top + 1)}
        for m in sorted(fitting, key=lambda m: (m not in named, m not in known, m))[:2]:
            votes[m] += 2 if m in named else 1
    fitted = sorted(votes, key=lambda m: (-votes[m], m))
    return [*fitted, *sorted({m for m in named if m > 1} - set(fitted), reverse=True)]


def _greatest(runs: Sequence[Run]) -> list[int]:
    greatest: dict[str, int] = {}
    for run in runs:
        for name, leaf in flatten((run.commitment, run.responses), strict=False):
            if isinstance(leaf, int | tuple) and leaf != ():
                top = max(leaf) if isinstance(leaf, tuple) else leaf
                name = re.sub(r"^((?:\[\d+\]){4}).*", r"\1", name)
                greatest[name] = max(top, greatest.get(name, 0))
    return list(greatest.values())


def constants(protocol: Any, methods: Sequence[str]) -> list[int]:
    """The integers that these methods can reach by name, through the user's own functions."""
    found: dict[int, None] = {}
    queue = [function for name in methods for function in _attributes(protocol, name)]
    seen = set(map(id, queue))
    for thing in queue:
        if isinstance(thing, int | np.integer):
            found[abs(int(thing))] = None
        elif len(queue) < MAX_OBJECTS:
            queue += [x for x in _reached(thing, protocol) if id(x) not in seen]
            seen.update(map(id, queue))
    return list(found)


def _attributes(protocol: Any, name: str) -> list[Any]:
    """What `self.name` is, and what `super().name` may be."""
    homes = [getattr(protocol, "__dict__", {}), *map(vars, type(protocol).__mro__)]
    found = [home[name] for home in homes if name in home]
    return found if found and callable(found[0]) else found[:1]


def _reached(thing: Any, protocol: Any) -> Iterator[Any]:
    if isinstance(thing, property):
        thing = thing.fget
    thing = getattr(thing, "__wrapped__", thing) if callable(thing) else thing
    if inspect.isfunction(thing) and is_users(thing.__code__.co_filename):
        yield from inspect.getclosurevars(thing).nonlocals.values()
        yield from thing.__defaults__ or ()
        for code in _codes(thing.__code__):
            yield from (x for x in code.co_consts if isinstance(x, int) and x > 8)
            for name in code.co_names:
                yield from _attributes(protocol, name) if name != "instance" else ()
                yield thing.__globals__.get(name)
    elif isinstance(thing, tuple) and len(thing) <= 4:
        yield from thing
    elif not callable(thing) and not inspect.ismodule(thing):  # A group or a curve, perhaps.
        yield from (x for x in getattr(thing, "__dict__", {}).values() if isinstance(x, int))


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


def some_factors(n: int) -> list[int]:
    """Those that trial division and a short walk of Pollard's rho find.

    >>> some_factors(4 * 1000003 * 1000033)[:2]
    [2, 1000003]
    """
    found = [p for p in range(2, 1000) if n % p == 0 and all(p % d for d in range(2, p))]
    for p in found:
        while n % p == 0:
            n //= p
    if n > 1 and n.bit_length() <= 128 and pow(2, n - 1, n) != 1:
        slow = fast = 2
        for _ in range(1 << 16):
            slow, fast = (slow * slow + 1) % n, ((fast * fast + 1) ** 2 + 1) % n
            if (factor := math.gcd(slow - fast, n)) > 1:
                return [*found, *sorted([factor, n // factor])]
    return [*found, n]
