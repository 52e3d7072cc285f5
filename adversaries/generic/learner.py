"""The learner: encryptions of one message against encryptions of random ones, by every test."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from adversaries.generic.attacks import Distinguisher
from adversaries.generic.numbers import Field, Numbers, fields, is_prime, size_of
from adversaries.generic.oracles import Oracles
from simulators.statistics.samples import Comparison, compare_samples

Compare = Callable[..., tuple[Comparison, bytes]]

FEWEST, FEW, MANY = 30, 150, 1500
PROMISING, CONVINCING = 1e-3, 1e-2
"""Levels for the search and for a guess. Neither decides a finding."""


def leaks(oracles: Oracles) -> Iterator[Distinguisher]:
    few, size = oracles.times(FEW, 80), oracles.size(32)
    trials = [(bytes(size), few, False) for size in oracles.sizes(32, 1, 17, 300)]
    trials += [(b"\xff" * size, few, False), (oracles.tape.read(size), few, False)]
    if oracles.numbers.moduli:
        trials += [(oracles.tape.read(size), min(few, FEW) // 2, True)]
    trials += [(bytes(oracles.size(16)), oracles.times(MANY, 100), False)]
    for message, count, as_numbers in trials:
        compare = partial(_compare, message, as_numbers)
        found, example = compare(count, oracles, _in_training(oracles), PROMISING)
        if found.distinguished:
            while count >= 2 * FEWEST and _differ(compare, count // 2, oracles, PROMISING):
                count //= 2
            is_dear = count > FEW or (as_numbers and max(oracles.numbers.moduli.values()) >> 200)
            test = partial(_differ, compare, 3 * count, oracles) if is_dear else None
            (yes, asked), (other_yes, other_asked) = found.counts
            evidence = {
                "the message": message,
                "the question": found.feature,
                "yes for that message": f"{yes} of {asked}",
                "yes for random messages": f"{other_yes} of {other_asked}",
                "a ciphertext of the message": example,
            }
            how = "One question tells the ciphertexts of a chosen message from those of others."
            yield Distinguisher(partial(_guess, compare, 3 * count // 2), how, evidence, test)


def _in_training(oracles: Oracles) -> Callable[[bytes, bytes], bytes]:
    return lambda chosen, other: oracles.encrypt(other)


def _differ(compare: Compare, count: int, oracles: Oracles, alpha: float) -> bool:
    return compare(count, oracles, _in_training(oracles), alpha)[0].distinguished


def _guess(compare: Compare, count: int, oracles: Oracles) -> int:
    return int(compare(count, oracles, oracles.challenge, CONVINCING)[0].distinguished)


def _compare(
    message: bytes,
    as_numbers: bool,
    count: int,
    oracles: Oracles,
    unknown: Callable[[bytes, bytes], bytes],
    alpha: float,
) -> tuple[Comparison, bytes]:
    """The two sides take turns at random, so that a counter in the nonce favours neither."""
    known, other = [], []
    for turn in oracles.tape.permutation(2 * count):
        if turn < count:
            known.append(oracles.encrypt(message))
        else:
            other.append(unknown(message, oracles.tape.read(len(message))))
    moduli, orders = _groups(oracles.numbers) if as_numbers else ([], [])
    read = _reader(known + other, moduli)
    moduli += orders
    return compare_samples([*map(read, known)], [*map(read, other)], alpha, moduli=moduli), known[0]


def _groups(numbers: Numbers) -> tuple[list[int], list[int]]:
    """The moduli and the orders of subgroups. A number below a prime is only an element."""
    odd = [q for q in numbers.moduli.values() if q % 2]
    primes = [q for q in odd if is_prime(q)]
    orders = [q for q in primes if any((p - 1) % q == 0 for p in primes)]
    moduli = [q for q in odd if q in primes or q > max(primes, default=0)]
    return [q for q in moduli if q not in orders], orders


def _reader(ciphertexts: list[bytes], moduli: list[int]) -> Callable[[bytes], dict[str, Any]]:
    if moduli:
        places = {field: None for q in moduli for field in _whole_fields(ciphertexts[0], q)}
        return lambda data: {str(field): field.get(data) for field in places}
    shortest = min(map(len, ciphertexts))
    if shortest == max(map(len, ciphertexts)):
        return lambda data: {"the ciphertext": data}
    return lambda data: {
        "the length": len(data),
        "the ciphertext": data[:shortest],
        f"the last {shortest} bytes": data[len(data) - shortest :],
    }


def _whole_fields(sample: bytes, q: int) -> list[Any]:
    """Those that leave no odd bytes over, if there are any."""
    exact = [
        field
        for field in fields(sample, q)
        if not isinstance(field, Field) or (field.size == size_of(q) and field.order == "big")
    ]
    aligned = [f for f in exact if not isinstance(f, Field) or f.start % f.size == 0]
    return aligned if len(sample) % size_of(q) == 0 else exact
