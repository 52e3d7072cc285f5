"""SHAKE128 of many inputs that share a prefix and a length, several at a time."""

import hashlib

import numpy as np

from schemes.arrays import Table, Words, table
from schemes.kernels import keccak

_BLOCK_BYTES = 8 * keccak.RATE
_FEW = 4
"""Fewer inputs than this would leave most lanes idle, so they go to hashlib."""


def shake_rows(prefix: bytes, suffixes: Table, size: int) -> Table:
    """Row i is the first `size` bytes of SHAKE128(prefix ‖ row i of `suffixes`)."""
    count, width = suffixes.shape
    if count < _FEW:
        rows = (hashlib.shake_128(prefix + row.tobytes()).digest(size) for row in suffixes)
        return table(bytearray().join(rows), count, size)
    # What the prefix has beyond whole words moves into each suffix.
    whole, rest = divmod(len(prefix), 8)
    own = np.zeros((count, (rest + width + 7) // 8), np.uint64)
    own.view(np.uint8)[:, :rest] = np.frombuffer(prefix[8 * whole :], np.uint8)
    own.view(np.uint8)[:, rest : rest + width] = suffixes
    columns = shake_columns(prefix[: 8 * whole], own.T, rest + width, (size + 7) // 8)
    return np.ascontiguousarray(columns.T).view(np.uint8)[:, :size]


def shake_columns(prefix: bytes, suffixes: Words, suffix_bytes: int, size: int) -> Words:
    """The same on columns of words, as the kernel holds them. `prefix` is whole words long.

    A suffix is zero after its first `suffix_bytes` bytes, and `size` counts words.
    """
    height, count = suffixes.shape
    if len(prefix) % 8 or height != (suffix_bytes + 7) // 8:
        raise ValueError("the prefix and the suffixes do not fill their words")
    padded = bytearray(prefix + bytes(suffix_bytes) + b"\x1f")
    padded += bytes(-len(padded) % _BLOCK_BYTES)
    padded[-1] |= 0x80
    own = np.zeros((height, count + -count % keccak.WAYS), np.uint64)
    own[:, :count] = suffixes
    outputs = np.empty((size, own.shape[1]), np.uint64)
    keccak.sponge(outputs, np.frombuffer(padded, np.uint64), own, len(prefix) // 8)
    return outputs[:, :count]
