"""SHAKE128 of many inputs that share a prefix and a length, several at a time."""

import hashlib

import numpy as np

from schemes.arrays import Table, Words, table
from schemes.kernels import keccak

_FEW = 4
"""Fewer inputs than this would leave most lanes idle, so they go to hashlib."""


def shake_rows(prefix: bytes, suffixes: Table, size: int) -> Table:
    """Row i is the first `size` bytes of SHAKE128(prefix ‖ row i of `suffixes`)."""
    count, width = suffixes.shape
    if count < _FEW:
        rows = (hashlib.shake_128(prefix + row.tobytes()).digest(size) for row in suffixes)
        return table(bytearray().join(rows), count, size)
    offset, start = divmod(len(prefix), 8)
    own = np.zeros((count, (start + width + 7) & ~7), np.uint8)
    own[:, start : start + width] = suffixes
    outputs = np.empty((count, (size + 7) // 8), np.uint64)
    keccak.sponge(outputs, padded(prefix + bytes(width)), own.view(np.uint64), offset)
    return outputs.view(np.uint8)[:, :size]


def padded(message: bytes) -> Words:
    """The message with the padding of SHAKE128, in whole blocks."""
    blocks = bytearray(message + b"\x1f" + bytes(-(len(message) + 1) % (8 * keccak.RATE)))
    blocks[-1] |= 0x80
    return np.frombuffer(blocks, np.uint64)
