"""The impostor runs the scheme itself, under a key of its own and on the coins that it can see.

Whatever comes out the same did not depend on the key, and a difference between two of its
outputs may carry over to the real ones, as that of a linear checksum does.
"""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from adversaries.generic import algebra
from adversaries.generic.attacks import Distinguisher, Forgery, rehearses_well
from adversaries.generic.ciphertexts import revealing
from adversaries.generic.coins import Draws, OpenTape
from adversaries.generic.edits import Edit, flip, xor
from adversaries.generic.oracles import Oracles


class Twin:
    """`make` is the scheme's `sign` or `encrypt`, with a key that the attacker may use."""

    def __init__(self, make: Callable[..., bytes], key: Any, size: int) -> None:
        self._make = partial(make, key)
        sample = self._make(bytes(size), tape := OpenTape(0))
        self._shown = [
            (place, sample.find(coins[::order]), len(coins), order)
            for place, coins in tape.drawn.items()
            for order in (1, -1)
            if len(coins) > 1 and coins[::order] in sample
        ]

    def like(self, output: bytes, message: bytes) -> bytes:
        """The twin's output for the message, on those coins of `output` that stand in it."""
        coins: Draws = {
            at: output[start:][:size][::order] for at, start, size, order in self._shown
        }
        return bytes(self._make(message, OpenTape(0, coins)))


def _own_keys(oracles: Oracles) -> tuple[Any, Any] | None:
    if getattr(oracles.scheme, "fixed_keys", False):  # Those would be the real ones.
        return None
    return oracles.scheme.keygen(oracles.tape.child("own keys"))


def forgeries(oracles: Oracles) -> Iterator[Forgery]:
    if not (keys := _own_keys(oracles)):
        return
    for size in oracles.sizes(16, 0, 40):
        twin = Twin(oracles.scheme.sign, keys[1], size)
        message = oracles.tape.read(size)
        how = "A signature made under another key verifies."
        yield Forgery(message, twin.like(b"", message), how)
        signature, other = oracles.sign(message), flip(message, 0)
        ours = twin.like(signature, message), twin.like(signature, other)
        made_from = {"message": message, "signature": signature}
        for group, forged in algebra.completions(*ours, signature, oracles.numbers):
            how = f"The difference of two signatures under another key carries over, by {group}."
            yield Forgery(other, forged, how, made_from)
        for cut in range(1, min(len(signature), oracles.times(100, 40))):
            how = f"The part of a signature on one side of byte {cut} needs no key."
            yield Forgery(other, signature[:cut] + ours[1][cut:], how, made_from)
            yield Forgery(other, ours[1][:cut] + signature[cut:], how, made_from)


def readings(oracles: Oracles) -> Iterator[Distinguisher]:
    """Of a ciphertext, with no help from the decryption oracle."""
    left, right = (oracles.tape.read(oracles.size(32)) for _ in range(2))
    for way, how in (
        (_by_encrypting, "Anyone can encrypt a guess on a ciphertext's coins, and compare."),
        (_by_decrypting, "A ciphertext decrypts under another key."),
    ):
        guess = partial(way, left, right)
        if rehearses_well(guess, oracles):
            evidence = {"message": left, "ciphertext": oracles.encrypt(left)}
            yield Distinguisher(guess, how, evidence)


def differences(oracles: Oracles) -> Iterator[Distinguisher]:
    for size in oracles.sizes(32, 5):
        if twin := _encrypting_twin(oracles, size):
            message = oracles.tape.read(size)
            name = "XORed with the difference of two that were made without the secret key"
            others = flip(message, 0), flip(message, 8 * max(size - 1, 0))
            tried = [Edit(name, partial(_shifted, twin, message, other)) for other in others]
            yield from revealing(oracles, message, tried)


def _shifted(twin: Twin, message: bytes, other: bytes, ciphertext: bytes) -> bytes:
    return xor(ciphertext, twin.like(ciphertext, message), twin.like(ciphertext, other))


def _encrypting_twin(oracles: Oracles, size: int) -> Twin | None:
    if not getattr(oracles.scheme, "symmetric", False):
        return Twin(oracles.scheme.encrypt, oracles.public, size)
    keys = _own_keys(oracles)
    return Twin(oracles.scheme.encrypt, keys[0], size) if keys else None


def _by_encrypting(left: bytes, right: bytes, oracles: Oracles) -> int:
    agreement = [0, 0]
    if twin := _encrypting_twin(oracles, len(left)):
        for _ in range(8):
            ciphertext = oracles.challenge(left, right)
            for bit, message in enumerate((left, right)):
                agreement[bit] += xor(ciphertext, twin.like(ciphertext, message)).count(0)
    return int(agreement[1] > agreement[0])


def _by_decrypting(left: bytes, right: bytes, oracles: Oracles) -> int:
    ciphertext = oracles.challenge(left, right)
    if keys := _own_keys(oracles):
        with contextlib.suppress(Exception):
            return int(oracles.scheme.decrypt(keys[1], ciphertext) == right)
    return 0
