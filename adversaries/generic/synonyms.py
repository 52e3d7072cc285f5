"""Edits of a message that a padding, a checksum or a text encoding may not tell from it."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterator
from functools import partial

from adversaries.generic.edits import Edit, xor

_PADDINGS: dict[str, Callable[[int], bytes]] = {
    "zeros": bytes,
    "80 and zeros": lambda size: b"\x80" + bytes(size - 1),
    "01 and zeros": lambda size: b"\x01" + bytes(size - 1),
    "PKCS #7": lambda size: bytes([size]) * size,
    "zeros and their count": lambda size: bytes(size - 1) + bytes([size]),
    "spaces": lambda size: b" " * size,
}
_CRC_POLYNOMIALS = {
    "CRC-32": "410671db01",
    "CRC-32C": "f176ec0501",
    "CRC-16/CCITT": "011021",
    "CRC-16/ARC": "034001",
}


def block_paddings() -> Iterator[Edit]:
    for block in (16, 8, 32, 64):
        for name, padding in _PADDINGS.items():
            yield Edit(f"padded to {block} bytes with {name}", partial(_padded, block, padding))
    yield Edit("with 256 zero bytes at the end", lambda data: data + bytes(256))


def checksum_edits(length: int) -> Iterator[Edit]:
    for name, polynomial in _CRC_POLYNOMIALS.items():
        mask = bytes.fromhex(polynomial)
        yield Edit(f"XORed with the polynomial of {name}", partial(_masked, mask))
    for step in (1, 2, 4, 8, 16, 32):
        if 2 * step < length:
            name = f"with 1, −2 and 1 added to bytes 0, {step} and {2 * step}"
            yield Edit(name, partial(_second_difference, step))


def text_edits() -> Iterator[Edit]:
    yield Edit("in capitals", bytes.upper)
    yield Edit("without the spaces around it", bytes.strip)
    yield Edit("with single spaces", lambda data: data.replace(b"  ", b" "))
    yield Edit("with a tab for a space", lambda data: data.replace(b" ", b"\t", 1))
    yield Edit("with LF for CR LF", lambda data: data.replace(b"\r\n", b"\n"))
    yield Edit("with a zero byte and more after it", lambda data: data + b"\0more")
    yield Edit("with its accents decomposed", _decomposed)


def _padded(block: int, padding: Callable[[int], bytes], data: bytes) -> bytes:
    return data + padding(block - len(data) % block)


def _masked(mask: bytes, data: bytes) -> bytes:
    return xor(data, mask)


def _second_difference(step: int, data: bytes) -> bytes:
    """It keeps both sums of Fletcher's and Adler's checksums."""
    changes = {0: 1, step: -2, 2 * step: 1}
    return bytes((byte + changes.get(at, 0)) % 256 for at, byte in enumerate(data))


def _decomposed(data: bytes) -> bytes:
    return unicodedata.normalize("NFD", data.decode(errors="replace")).encode()
