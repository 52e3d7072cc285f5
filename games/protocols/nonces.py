"""The prover's coins, worked backwards from a response, the challenge and the witness.

Many formulas are tried. One that gives the same value for two challenges on the same coins has
undone the challenge, and so has found a coin. The simulator's transcripts must imply coins that
look the same.
"""

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from games.protocols.subject import Instance, Run, Subject
from schemes.tape import Tape
from simulators.statistics.values import brief, flatten

PAIRS, MAX_FIELDS, MAX_NONCES = 6, 12, 16

Values = Mapping[str, Any]
Formula = Callable[[Any, Any, Any, int], Any]

FORMULAS: dict[str, Formula] = {
    "{z} − {c}·{x}": lambda z, c, x, m: z - c * x,
    "{z} + {c}·{x}": lambda z, c, x, m: z + c * x,
    "{z} / {x}^{c}": lambda z, c, x, m: z * pow(x, -c, m),
    "{z} · {x}^{c}": lambda z, c, x, m: z * pow(x, c, m),
}


class Nonce(NamedTuple):
    """`z`, `c` and `x` are names of fields. A modulus of 0 is none."""

    name: str
    formula: Formula
    z: str
    c: str
    x: str
    modulus: int

    def __call__(self, values: Values) -> Any:
        """None where the formula does not apply."""
        try:
            z, c, x = values[self.z], values[self.c], values[self.x]
            if isinstance(c, tuple):
                x = _ring_product(c, x)
                c = 1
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


def find_nonces(
    subject: Subject, instances: Sequence[Instance], moduli: Sequence[int], tape: Tape
) -> list[Nonce]:
    """First those that serve for every witness. In a disjunction, each branch has its own."""
    found: dict[str, Nonce] = {}
    for some in instances, *([instance] for instance in instances[:3]):
        pairs = list(itertools.islice(_rewound(subject, some, tape.fork()), PAIRS))
        for nonce in _candidates(subject, pairs, moduli) if len(pairs) == PAIRS else ():
            if nonce.z not in found and _undoes_the_challenge(nonce, pairs):
                found[nonce.z] = nonce
    return list(found.values())[:MAX_NONCES]


def _undoes_the_challenge(nonce: Nonce, pairs: list[list[Values]]) -> bool:
    """A formula that always gives zero does so too, but has found nothing."""
    agrees = all(None is not nonce(a) == nonce(b) for a, b in pairs)
    return agrees and any(nonce(a) for a, _ in pairs)


def _rewound(subject: Subject, instances: Sequence[Instance], tape: Tape) -> Iterator[list[Values]]:
    for i in range(200 if subject.size > 1 else 0):
        instance = instances[i % len(instances)]
        both = [subject.random_places(tape), subject.random_places(tape)]
        runs = [subject.prove(instance, places, tape.child(i)) for places in both]
        if both[0] != both[1] and not any(run.aborted for run in runs):
            yield [_known(subject, instance, run) for run in runs]


def _known(subject: Subject, instance: Instance, run: Run) -> Values:
    challenge = flatten(subject.challenge(run.places), "challenge")
    return dict(challenge + flatten(instance.witness, "witness", strict=False) + subject.view(run))


def _candidates(
    subject: Subject, pairs: list[list[Values]], moduli: Sequence[int]
) -> Iterator[Nonce]:
    numeric = [name for name, value in pairs[0][0].items() if isinstance(value, int | tuple)]
    secrets = [name for name in numeric if name.startswith("witness")][:MAX_FIELDS]
    moving = [name for name in numeric if any(a.get(name) != b.get(name) for a, b in pairs)]
    responses = [name for name in moving if not name.startswith("challenge")][:MAX_FIELDS]
    # In a proof of a disjunction, the challenge of the true branch is part of the response.
    for c, m in itertools.product(moving[:MAX_FIELDS], [0, *moduli]):
        for z, x, words in itertools.product(responses, secrets, FORMULAS):
            is_costly = "^" in words and (len(responses) > 4 or len(secrets) > 4) and m >> 64
            if z != c and not is_costly:
                name = words.format(z=z, c=c, x=x)
                if m:
                    name = f"({name}) mod {'|challenges|' if m == subject.size else brief(m)}"
                yield Nonce(name, FORMULAS[words], z, c, x, m)


def _ring_product(c: tuple[int, ...], x: tuple[int, ...]) -> tuple[int, ...]:
    """In Z[X]/(Xⁿ + 1).

    >>> _ring_product((0, 1), (2, 3))
    (-3, 2)
    """
    product = [0] * len(c)
    for i, coefficient in enumerate(c):
        if coefficient:
            shifted = [-a for a in x[len(x) - i :]] + list(x[: len(x) - i])
            product = [p + coefficient * a for p, a in zip(product, shifted, strict=True)]
    return tuple(product)
