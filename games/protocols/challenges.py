"""The challenges of one round. The checks name a challenge by its place in the list."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from schemes.errors import BadInput
from schemes.tape import Tape
from simulators.statistics.values import Unreadable, flatten

LISTED = 1 << 12
"""A space up to this size is read whole."""
EVERY_SET = 1000


class Round:
    """`size` challenges, of which the extractor needs `k`."""

    def __init__(self, challenges: Any, k: Any, name: str = "challenges") -> None:
        self.challenges, self.size, self.k = challenges, _count(challenges, name), k
        if not isinstance(k, int) or not 1 <= k <= self.size:
            raise BadInput(f"responses_needed is from 1 to the number of challenges, not {k!r}")

    def distinct(self, count: int, tape: Tape, *, first: Sequence[int] = ()) -> list[int]:
        """Places at random, after those given."""
        places = dict.fromkeys(first[:count])
        while len(places) < min(count, self.size):
            places[tape.below(self.size)] = None
        return list(places)

    @property
    def ends(self) -> list[int]:
        """Mistakes gather at the first challenge, at the last, and at zero."""
        places = [0, self.size - 1]
        if isinstance(self.challenges, range) and 0 in self.challenges:
            places.append(-self.challenges.start // self.challenges.step)
        return list(dict.fromkeys(places))

    def awkward_sets(self, numbers: Sequence[int], tape: Tape) -> Iterator[list[int]]:
        """Sets of k that an extractor may be unable to use. If there are few sets, all of them."""
        if self.size <= LISTED and math.comb(self.size, self.k) <= EVERY_SET:
            for places in itertools.combinations(range(self.size), self.k):
                yield [places[i] for i in tape.permutation(self.k)]
            return
        if self.size <= LISTED:
            yield from self._alike(tape)
        steps = [*numbers, self.size - 1, self.size // 2, 1, 2, 3]
        steps += [1 << j for j in reversed(range(self.size.bit_length())) if j < 20 or j % 8 == 0]
        for step in dict.fromkeys(step for step in steps if 0 < step < self.size):
            count = min(self.k, (self.size - 1) // step + 1)
            start = tape.below(self.size - (count - 1) * step)
            yield self.distinct(self.k, tape, first=range(start, self.size, step)[:count])
        for total in self.size - 1, self.size, *numbers:  # c and −c
            place = tape.below(min(self.size, total + 1))
            if total - place < self.size:
                yield self.distinct(self.k, tape, first=[place, total - place])

    def _alike(self, tape: Tape) -> Iterator[list[int]]:
        """Challenges with parts: those that agree in one part, or in all parts but one."""
        listed = [_parts(challenge) for challenge in self.challenges]
        for i in range(min(max(map(len, listed)), 32)):
            for agree_in_it in True, False:
                groups = defaultdict(list)
                for place in map(int, tape.permutation(self.size)):
                    parts = listed[place]
                    key = parts[i : i + 1] if agree_in_it else parts[:i] + parts[i + 1 :]
                    groups[key].append(place)
                ordered = sorted(groups.values(), key=len, reverse=True)
                for start in range(min(len(ordered), 4)):
                    yield list(itertools.chain(*ordered[start:], *ordered[:start]))[: self.k]


def _parts(challenge: Any) -> tuple[Any, ...]:
    leaves = [leaf for _, leaf in flatten(challenge)]
    return leaves[0] if len(leaves) == 1 and isinstance(leaves[0], tuple) else tuple(leaves)


def _count(challenges: Any, name: str) -> int:
    if not isinstance(challenges, Sequence):
        raise BadInput(f"{name} is a range, tuple or list, not {type(challenges).__name__}")
    if isinstance(challenges, range) and challenges:  # len() overflows at 2⁶³.
        return (challenges[-1] - challenges[0]) // challenges.step + 1
    size = challenges.__len__()
    if not size:
        raise BadInput(f"{name} is empty")
    if size <= LISTED:
        try:
            if len({flatten(challenge, "a challenge") for challenge in challenges}) < size:
                raise BadInput(f"{name} lists one of them twice")
        except Unreadable as error:
            raise BadInput(f"{error}, which cannot be read") from None
    return size
