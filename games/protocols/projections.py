"""A response, measured along the witness.

Faulty rejection sampling shifts or stretches the responses in the direction of a short secret.
That is spread thinly over the entries, and an inner product gathers it.
"""

import itertools
import operator
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

MAX_PROJECTIONS, MIN_LENGTH, SHORT = 3, 4, 1 << 16

Values = Mapping[str, Any]


class Projection(NamedTuple):
    """The names of the fields that make up a vector of the transcript, and one of the witness."""

    name: str
    shown: list[str]
    secret: list[str]

    def __call__(self, view: Values, witness: Values) -> dict[str, int]:
        """The size counts too, since a random sign hides a shift."""
        z, x = _entries(view, self.shown), _entries(witness, self.secret)
        if not z or len(z) != len(x):
            return {}
        product = sum(map(operator.mul, z, x))
        return {self.name: product, f"the size of {self.name}": abs(product)}


def find_projections(views: Iterable[Values], witness: Values) -> list[Projection]:
    """Vectors of one length, the longest first.

    >>> [along] = find_projections([{"z[0]": (1, 2), "z[1]": (3, 4)}], {"s": (1, 0, 0, -1)})
    >>> along({"z[0]": (5, 5), "z[1]": (5, 7)}, {"s": (1, 0, 0, -1)})
    {'⟨z, s⟩': -2, 'the size of ⟨z, s⟩': 2}
    """
    found: dict[str, tuple[int, Projection]] = {}
    secrets = [each for each in _vectors(witness) if max(map(abs, each[2])) < SHORT]
    for view in views if secrets else ():
        for (a, shown, z), (b, secret, x) in itertools.product(_vectors(view), secrets):
            if len(z) == len(x) and not a.startswith(("commitment", "challenge")):
                found[f"⟨{a}, {b}⟩"] = len(z), Projection(f"⟨{a}, {b}⟩", shown, secret)
    return [each for _, each in sorted(found.values(), key=lambda p: -p[0])][:MAX_PROJECTIONS]


def _vectors(values: Values) -> list[tuple[str, list[str], list[int]]]:
    """Each list of integers, however nested: its name, its fields and its entries."""
    fields = defaultdict(list)
    for name in values:
        for end in [*(step.start() for step in re.finditer(r"[\[.]", name)), len(name)]:
            fields[name[:end]].append(name)
    found = [(name, inner, _entries(values, inner)) for name, inner in fields.items()]
    return [each for each in found if len(each[2]) >= MIN_LENGTH]


def _entries(values: Values, names: list[str]) -> list[int]:
    """Empty unless all of them are there, and are integers."""
    entries: list[int] = []
    for value in map(values.get, names):
        if not isinstance(value, int | tuple):
            return []
        entries += value if isinstance(value, tuple) else [value]
    return entries
