"""The learner: it holds every member's key, so it can study signatures whose signer it knows."""

from collections.abc import Callable, Sequence

import numpy as np

from games.group.anonymity import CpaGame
from schemes.arrays import Array

MESSAGE = b"who signed this?"
END_BYTES = 256


def learner(game: CpaGame, *, budget: int = 48) -> int:
    """Sign `budget` times as each of two members, and go by the bit that best tells them apart."""
    members = 0, len(game.gsk) - 1
    first, second = (
        [game.scheme.sign(game.gpk, game.gsk[j], MESSAGE, game.tape) for _ in range(budget)]
        for j in members
    )
    return learn(first, second)(game.challenge(*members, MESSAGE))


def learn(first: Sequence[bytes], second: Sequence[bytes]) -> Callable[[bytes], int]:
    """The rule that says 1 for what looks like the second list.

    >>> learn([b"a0", b"b0"], [b"a1", b"b1"])(b"c1")
    1
    """
    lengths = np.unique([len(signature) for signature in (*first, *second)])

    def bits(signature: bytes) -> Array:
        """Of both ends and of the length, and whether the length passes each that was seen."""
        ends = signature[:END_BYTES].ljust(END_BYTES) + signature[-END_BYTES:].rjust(END_BYTES)
        data = np.frombuffer(ends + len(signature).to_bytes(4), np.uint8)
        return np.concatenate([np.unpackbits(data), len(signature) > lengths])

    rates = [np.mean([bits(signature) for signature in side], axis=0) for side in (first, second)]
    gaps = rates[1] - rates[0]
    best = int(np.abs(gaps).argmax())
    return lambda signature: int(bits(signature)[best] == (gaps[best] > 0))
