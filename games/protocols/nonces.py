"""The prover's coins, worked backwards from a response, the challenge and the witness.

Many formulas are tried. One that gives the same value for two challenges on the same coins has
undone the challenge, and so has found a coin. The simulator's transcripts must imply coins that
look the same.
"""

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from games.protocols.calls import Raised
from games.protocols.steering import Coins, odd_values
from games.protocols.subject import Instance, Places, Subject
from schemes.tape import Tape
from simulators.statistics.values import brief, flatten

PAIRS, TRIES, MAX_FIELDS, MAX_NONCES = 12, 400, 12, 16
FIXED = " on fixed coins"

Values = Mapping[str, Any]
Formula = Callable[[Any, Any, Any, int], Any]

FORMULAS: dict[str, Formula] = {
    "{z} − {c}·{x}": lambda z, c, x, m: z - c * x,
    "{z} + {c}·{x}": lambda z, c, x, m: z + c * x,
    "{z} / {x}^{c}": lambda z, c, x, m: z * pow(x, -c, m),
    "{z} · {x}^{c}": lambda z, c, x, m: z * pow(x, c, m),
}
AGAINST_FIXED_COINS: dict[str, Formula] = {
    "{z} − {x}": lambda z, c, x, m: z - x,
    "{z} / {x}": lambda z, c, x, m: z * pow(x, -1, m),
}
"""However the challenge meets the witness, it does so alike in another run of the prover."""


class Nonce(NamedTuple):
    """`z`, `c` and `x` are names of fields. A modulus of 0 is none."""

    name: str
    formula: Formula
    z: str
    c: str | None
    x: str
    modulus: int

    def __call__(self, values: Values) -> Any:
        """None where the formula does not apply."""
        try:
            z, c, x = values[self.z], values[self.c] if self.c else 1, values[self.x]
            if isinstance(z, tuple):
                return tuple(self._one(a, c, b) for a, b in zip(z, x, strict=True))
            return self._one(z, c, x)
        except (KeyError, TypeError, ValueError):
            return None

    def _one(self, z: int, c: int, x: int) -> int | None:
        if not (isinstance(z, int) and isinstance(c, int) and isinstance(x, int)):
            raise TypeError
        value = self.formula(z, c, x, self.modulus)
        return value % self.modulus if self.modulus else value


class Insider:
    """What someone who has the witness knows of a run, beside its transcript."""

    def __init__(self, subject: Subject, instance: Instance) -> None:
        self.subject, self.instance = subject, instance
        self.witness = dict(flatten(instance.witness, "witness", strict=False))
        self.on_fixed_coins = lru_cache(1024)(self._on_fixed_coins)
        self._coins = Coins(Tape("fixed"))
        with suppress(Raised):
            subject.commit(instance, self._coins.tape())
        # In the middle of its range, a mask is zero, and causes no abort.
        numbers = [draw for draw in self._coins.fair if draw.method == "below"]
        self._middles = {draw: odd_values(draw)["middle"] for draw in numbers}

    def knows(self, places: Places, with_fixed_coins: bool = True) -> dict[str, Any]:
        known = dict(flatten(self.subject.challenge(places), "challenge")) | self.witness
        return known | self.on_fixed_coins(places) if with_fixed_coins else known

    def _on_fixed_coins(self, places: Places) -> dict[str, Any]:
        with suppress(Raised):
            run = self.subject.prove(self.instance, places, self._coins.tape(self._middles))
            if not run.aborted:
                return {name + FIXED: value for name, value in self.subject.view(run)}
        return {}


def find_nonces(insiders: Sequence[Insider], moduli: Sequence[int], tape: Tape) -> list[Nonce]:
    """First those that serve for every witness. In a disjunction, each branch has its own."""
    found: dict[str, Nonce] = {}
    for some in insiders, *([insider] for insider in insiders[:3]):
        pairs = list(itertools.islice(_rewound(some, tape.fork()), PAIRS))
        size = some[0].subject.size
        for nonce in _candidates(pairs, moduli, size) if 2 * len(pairs) >= PAIRS else ():
            if nonce.z not in found and _undoes_the_challenge(nonce, pairs):
                found[nonce.z] = nonce
    return list(found.values())[:MAX_NONCES]


def _undoes_the_challenge(nonce: Nonce, pairs: list[list[Values]]) -> bool:
    """A formula that always gives zero does so too, but has found nothing."""
    agrees = all(None is not nonce(a) == nonce(b) for a, b in pairs)
    return agrees and any(nonce(a) for a, _ in pairs)


def _rewound(insiders: Sequence[Insider], tape: Tape) -> Iterator[list[Values]]:
    subject = insiders[0].subject
    for i in range(TRIES if subject.size > 1 else 0):
        insider = insiders[i % len(insiders)]
        both = [subject.random_places(tape), subject.random_places(tape)]
        runs = [subject.prove(insider.instance, p, tape.child(i)) for p in both]
        if both[0] != both[1] and not any(run.aborted for run in runs):
            yield [insider.knows(run.places) | dict(subject.view(run)) for run in runs]


def _candidates(pairs: list[list[Values]], moduli: Sequence[int], size: int) -> Iterator[Nonce]:
    def nonce(words: str, formula: Formula, z: str, c: str | None, x: str, m: int) -> Nonce:
        name = words.format(z=z, c=c, x=f"its value{FIXED}" if c is None else x)
        if m:
            name = f"({name}) mod {'|challenges|' if m == size else brief(m)}"
        return Nonce(name, formula, z, c, x, m)

    numeric = [name for name, value in pairs[0][0].items() if isinstance(value, int | tuple)]
    secrets = [name for name in numeric if name.startswith("witness")][:MAX_FIELDS]
    moving = [name for name in numeric if any(a.get(name) != b.get(name) for a, b in pairs)]
    moving = [name for name in moving if not name.endswith(FIXED)]
    responses = [name for name in moving if not name.startswith("challenge")][:MAX_NONCES]
    is_wide = len(responses) > 4 or len(secrets) > 4
    # In a proof of a disjunction, the challenge of the true branch is part of the response.
    for c, m in itertools.product(moving[:MAX_FIELDS], [0, *moduli]):
        for z, x, words in itertools.product(responses[:MAX_FIELDS], secrets, FORMULAS):
            if z != c and not ("^" in words and is_wide and m >> 64):
                yield nonce(words, FORMULAS[words], z, c, x, m)
    for z, m, words in itertools.product(responses, [0, *moduli], AGAINST_FIXED_COINS):
        yield nonce(words, AGAINST_FIXED_COINS[words], z, None, z + FIXED, m)
