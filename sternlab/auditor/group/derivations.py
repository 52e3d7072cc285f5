"""Secrets that are hashes of what is public, or of a few bytes more.

The scheme runs while we listen to `hashlib`. An adversary can repeat any hash whose input it
sees. If a secret survives new coins when only such hashes keep their values, it is no secret.
"""

from __future__ import annotations

import hashlib
import inspect
import threading
import traceback
from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
from itertools import takewhile
from typing import Any, NamedTuple
from unittest import mock

import numpy as np

from schemes.tape import Tape

Secrets = Callable[[Tape], Mapping[str, bytes]]
Place = tuple[object, int]
"""The lines of code that led to a hash, and how often they had done so before."""

GUESSABLE_BYTES = 8
WINDOW = 12
"""So many bytes in a row do not turn up in what is public by chance."""
MOST_GUESSES = 24

_ONE_LISTENER = threading.Lock()


class Leak(NamedTuple):
    name: str
    guessed: int
    """How many bytes decide it, besides those that are public."""
    value: bytes


class Hashed(NamedTuple):
    data: bytes
    digest: bytes


class Run(NamedTuple):
    secrets: Mapping[str, bytes]
    hashes: dict[Place, Hashed]


def derived(secrets: Secrets, view: Callable[[Tape], bytes], tape: Tape) -> Leak | None:
    """`view` gives what the adversary sees when `secrets` are drawn from the same tape."""
    seeds = [tape.read(32) for _ in range(3)]
    runs = [_overheard(secrets, Tape(seed), {}) for seed in seeds]
    views = [_windows(view(Tape(seed))) for seed in seeds]
    first, unknown = runs[0], partial(_unknown_bytes, runs, views)
    narrow = [place for place, size in unknown(None).items() if 0 < size <= GUESSABLE_BYTES]
    for guess in (None, *narrow[:MOST_GUESSES]):
        sizes = unknown(guess)
        held = {at: first.hashes[at].digest for at in sizes if at == guess or not sizes[at]}
        again = [_overheard(secrets, tape.fork(), held).secrets for _ in range(2)]
        for name, value in first.secrets.items():
            if all(other.get(name) == value for other in again):
                return Leak(name, sizes[guess] if guess else 0, value)
    return None


def _unknown_bytes(
    runs: list[Run], views: list[set[bytes]], guess: Place | None
) -> dict[Place, int]:
    """For each hash, how much of its input neither is constant nor can be read or worked out."""
    known, sizes = [set(view) for view in views], {}
    for place in runs[0].hashes:
        if not all(place in run.hashes for run in runs):
            continue
        calls = [run.hashes[place] for run in runs]
        width = max(len(call.data) for call in calls)
        rows = np.array([list(call.data.ljust(width)) for call in calls])
        unseen = np.tile((rows != rows[0]).any(axis=0), (len(calls), 1))
        for row, call, windows in zip(unseen, calls, known, strict=True):
            for at in range(len(call.data)):
                if call.data[at : at + WINDOW] in windows:
                    row[at : at + WINDOW] = False
        sizes[place] = int(unseen.sum(axis=1).max())
        if place == guess or not sizes[place]:
            for call, windows in zip(calls, known, strict=True):
                windows |= _windows(call.digest)
    return sizes


def _windows(data: bytes) -> set[bytes]:
    return {data[at : at + WINDOW] for at in range(len(data) - WINDOW + 1)}


def _overheard(secrets: Secrets, coins: Tape, held: Mapping[Place, bytes]) -> Run:
    """The hashes at the places in `held` have those values. Other threads notice nothing."""
    hashes: dict[Place, Hashed] = {}
    visits: Counter[object] = Counter()
    thread = threading.get_ident()

    def hear(data: bytes, digest: bytes) -> bytes:
        stack = traceback.walk_stack(inspect.currentframe())
        inner = takewhile(lambda at: at[0].f_code is not _overheard.__code__, stack)
        lines = tuple((frame.f_code.co_filename, line) for frame, line in inner)
        visits[lines] += 1
        place = lines, visits[lines]
        if len(held.get(place, b"")) == len(digest):
            digest = held.get(place, digest)
        hashes[place] = Hashed(data, digest)
        return digest

    def start(real: Any, *given: Any, **keywords: Any) -> Any:
        state = real(*given, **keywords)
        if threading.get_ident() != thread:
            return state
        inputs = [x for x in (*keywords.values(), *given) if not isinstance(x, str | int)]
        return _Hash(state, b"".join(map(bytes, inputs)), hear)

    with _ONE_LISTENER:
        names = (*hashlib.algorithms_guaranteed, "new")
        taps: Any = {name: partial(start, getattr(hashlib, name)) for name in names}
        with mock.patch.multiple(hashlib, **taps):
            return Run(secrets(coins), hashes)


class _Hash:
    """A hash object that tells `hear` its input and its digest, and answers what `hear` does."""

    def __init__(self, state: Any, data: bytes, hear: Callable[[bytes, bytes], bytes]) -> None:
        self.state, self.data, self.hear = state, data, hear

    def __getattr__(self, name: str) -> Any:
        return getattr(self.state, name)

    def update(self, data: Any) -> None:
        self.state.update(data)
        self.data += bytes(data)

    def copy(self) -> _Hash:
        return _Hash(self.state.copy(), self.data, self.hear)

    def digest(self, *size: int) -> bytes:
        return self.hear(self.data, self.state.digest(*size))

    def hexdigest(self, *size: int) -> str:
        return self.digest(*size).hex()
