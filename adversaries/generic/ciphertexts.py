"""The mauler of ciphertexts: an edit wins if what it decrypts to depends on the message."""

from __future__ import annotations

import hashlib
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from adversaries.generic import algebra, edits
from adversaries.generic.attacks import Distinguisher, rehearses_well
from adversaries.generic.edits import Edit, xor
from adversaries.generic.oracles import Oracles

ATTEMPTS, PATIENCE = 8, 1000
"""How often a guess repeats an edit: usually, and if it works only by luck, as on a padding."""


def _hashed(name: str, data: bytes) -> bytes:
    return hashlib.new(name, data).digest()


_DIGESTS: dict[str, Callable[[bytes], bytes]] = {
    "CRC-32": lambda data: zlib.crc32(data).to_bytes(4),
    "little-endian CRC-32": lambda data: zlib.crc32(data).to_bytes(4, "little"),
    **{
        name: partial(_hashed, name)
        for name in ("sha256", "sha1", "md5", "sha512", "sha3_256", "blake2b", "blake2s")
    },
}


def edited_bytes(oracles: Oracles) -> Iterator[Distinguisher]:
    tape = oracles.tape
    for size, limit in zip(oracles.sizes(32, 5, 300, 5000), (1200, 300, 200, 100), strict=False):
        message, limit = tape.read(size), oracles.times(limit, limit // 4)
        sample = oracles.encrypt(message)
        length = len(sample)
        tried = [
            *edits.every_edit(length, limit, tape),
            *edits.mixes(length, limit // 8, tape),
            *_repairs(sample),
        ]
        if size == oracles.size(32):
            tried += edits.sweeps(oracles.times(256, 16))
            tried += edits.double_flips(length, oracles.times(200, 20), tape)
        yield from revealing(oracles, message, tried)


def edited_paddings(oracles: Oracles) -> Iterator[Distinguisher]:
    """Where the last block is all padding, noise in its place may pass one time in 256."""
    lengths = {size: len(oracles.encrypt(bytes(size))) for size in oracles.sizes(*range(16, 33))}
    full = [size for size in lengths if lengths[size] - lengths.get(size - 1, 0) >= 8]
    if len(lengths) == 1 or len(full) > 1:
        noises = (oracles.tape.read(4) for _ in range(oracles.times(2000, 100)))
        tried = (Edit("with noise in its last block", partial(_ending_masked, n)) for n in noises)
        yield from revealing(oracles, oracles.tape.read(full[-1]), tried)


def _ending_masked(noise: bytes, data: bytes) -> bytes:
    return xor(data[::-1], noise)[::-1]


def edited_numbers(oracles: Oracles) -> Iterator[Distinguisher]:
    """A small message survives a multiplication, and zeros survive a shift."""
    size, numbers = oracles.size(16), oracles.numbers
    half = oracles.tape.read(size - size // 2)
    for message in (half.rjust(size, b"\0"), bytes(size), oracles.tape.read(size)):
        sample = oracles.encrypt(message)
        tried = [*algebra.homomorphisms(sample, numbers), *algebra.rewritings(sample, numbers)]
        yield from revealing(oracles, message, tried[: oracles.times(1000, 300)])


def edited_chunks(oracles: Oracles) -> Iterator[Distinguisher]:
    """A scheme that works in chunks shows their size in the lengths of its ciphertexts."""
    for chunk in edits.chunk_sizes(oracles.longest if oracles.fixed is None else 0):
        one, two = (len(oracles.encrypt(bytes(count * chunk))) for count in (1, 2))
        yield from revealing(oracles, oracles.tape.read(4 * chunk), edits.chunk_edits(one, two))


def revealing(oracles: Oracles, message: bytes, tried: Iterable[Edit]) -> Iterator[Distinguisher]:
    other = xor(b"\xff" * len(message), message)
    sample, again, contrast = map(oracles.encrypt, (message, message, other))
    extras = _extras(oracles, len(message))
    for edit in tried:
        answer = oracles.decrypt(edited := edit(sample, *extras))
        if answer is None:
            continue
        similar = _resembles(answer, message)
        if not similar and answer != oracles.decrypt(edit(again, *extras)):
            continue
        if answer == oracles.decrypt(edit(contrast, *extras)):
            continue
        patience = (ATTEMPTS, PATIENCE) if similar else (ATTEMPTS,)
        guesses = (partial(_guess, edit, message, other, attempts) for attempts in patience)
        if guess := next((guess for guess in guesses if rehearses_well(guess, oracles)), None):
            result = "the same message" if answer == message else "something related to its message"
            evidence = {"message": message, "ciphertext": sample, "edited": edited}
            how = f"A ciphertext {edit.name} decrypts to {result}."
            yield Distinguisher(guess, how, evidence | {"decrypts to": answer})


def _guess(edit: Edit, left: bytes, right: bytes, attempts: int, oracles: Oracles) -> int:
    extras = _extras(oracles, len(left)) if edit.arity > 1 else []
    for attempt in range(attempts):
        answer = oracles.decrypt(edit(oracles.challenge(left, right), *extras))
        if answer is None:
            continue
        if _resembles(answer, left) != _resembles(answer, right):
            return int(_resembles(answer, right))
        for bit, known in enumerate((left, right) if attempt < ATTEMPTS else ()):
            if answer == oracles.decrypt(edit(oracles.encrypt(known), *extras)):
                return bit
    return 1


def _extras(oracles: Oracles, size: int) -> list[bytes]:
    """Encryptions of zeros, which leave the message as it is where ciphertexts add up."""
    return [oracles.encrypt(bytes(size)) for _ in range(2)]


def _resembles(answer: bytes, message: bytes) -> bool:
    """Equal, or alike in five bytes running, or in far more bits than chance would give."""
    size = min(len(answer), len(message))
    differing = int.from_bytes(xor(answer[:size], message)).bit_count()
    if answer == message or 4 * size - differing > 4.5 * (2 * size) ** 0.5:
        return True
    starts = range(0, len(message) - 4, 1 + len(message) // 64)
    return any(message[start : start + 5] in answer for start in starts)


def _repairs(sample: bytes) -> Iterator[Edit]:
    """If the end is a digest of what comes before, with no key, anyone can compute it again."""
    for name, digest in _DIGESTS.items():
        for size in (4, 8, 10, 12, 16, 20, 32, 64):
            for start in (0, 1, 8, 12, 16):
                if digest(sample[start:-size])[:size] == sample[-size:]:
                    for at in (len(sample) - size - 1, start, start + 16):
                        apply = partial(_repaired, digest, start, size, at)
                        yield Edit(f"with byte {at} changed and its {name} computed again", apply)


def _repaired(
    digest: Callable[[bytes], bytes], start: int, size: int, at: int, data: bytes
) -> bytes:
    body = edits.flip(data, 8 * max(at, 0))[:-size]
    return body + digest(body[start:])[:size]
