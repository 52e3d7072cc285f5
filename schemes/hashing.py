"""Every use of a hash function, each under a label of its own."""

import hashlib
from collections.abc import Callable, Iterable
from typing import BinaryIO

import attrs
import numpy as np

from schemes.arrays import Table, byte_length, byte_strings, table
from schemes.errors import BadInput
from schemes.kernels import sha2

Message = bytes | bytearray | memoryview | BinaryIO
Oracle = Callable[[bytes], bytes]
"""A function from byte strings to DIGEST_BYTES bytes, as H is."""

DIGEST_BYTES = 32
_BYTES_AT_A_TIME = 1 << 16
"""So that the inputs of COM stay in the cache, and are never all in memory at once."""
_MANY, _SHORT = 16, 1024
"""With so many inputs, of at most so many bytes, a call of hashlib for each is the slower way."""


def frame(*fields: bytes) -> bytes:
    """Each field behind its length, so that no two lists of fields give the same bytes."""
    return b"".join([len(field).to_bytes(8, "little") + field for field in fields])


def sha256(data: bytes) -> bytes:
    return hashlib.sha256(data).digest()


def hash_rows(hash: Oracle, fields: list[Table]) -> Table:
    """Row i is the hash of the rows i of all the fields, end to end."""
    count, width = len(fields[0]), sum([field.shape[1] for field in fields])
    if hash is sha256 and count >= _MANY and width <= _SHORT:
        return _sha256_in_lanes(fields, count, width)
    digests, step = bytearray(), 1 + _BYTES_AT_A_TIME // (1 + width)
    for start in range(0, count, step):
        some = fields if step >= count else [field[start : start + step] for field in fields]
        digests += b"".join(map(hash, byte_strings(np.concatenate(some, 1))))
    return table(digests, count, DIGEST_BYTES)


def _sha256_in_lanes(fields: list[Table], count: int, width: int) -> Table:
    padding = b"\x80" + bytes(-(width + 9) % 64) + (8 * width).to_bytes(8, "big")
    messages = np.empty((count, width + len(padding)), np.uint8)
    np.concatenate([*fields, table(padding * count, count, -1)], 1, messages, casting="safe")
    digests = np.empty((count, DIGEST_BYTES), np.uint8)
    sha2.hash_padded(digests.view(np.uint32), messages.view(np.uint32))
    return digests


def expand(prefix: bytes, suffixes: Iterable[bytes], size: int) -> Table:
    """One row of SHAKE128(prefix ‖ suffix) for each suffix."""
    inputs = [prefix + suffix for suffix in suffixes]
    rows = np.empty(len(inputs) * size, np.uint8)
    stream = rows.data
    for i, data in enumerate(inputs):
        stream[i * size : i * size + size] = hashlib.shake_128(data).digest(size)
    return rows.reshape(len(inputs), size)


def message_digest(message: Message) -> bytes:
    """Hash bytes, or a binary file from where it stands to its end, in constant memory."""
    state = hashlib.sha256(frame(b"sternlab/1/message"))
    if isinstance(message, bytes | bytearray | memoryview):
        state.update(message)
    elif hasattr(message, "read") and isinstance(message.read(0), bytes):
        while piece := message.read(1 << 20):
            state.update(piece)
        if piece is None:
            raise BadInput("the message is a non-blocking stream that has not ended")
    else:
        raise TypeError(
            f"a message is bytes or a file opened in binary mode, not {type(message).__name__}"
        )
    return state.digest()


Opening = list[Table]
"""The fields under one commitment of each round, ending in the randomness ρ."""

_COM_LABELS = {i: table(frame(b"sternlab/1/com") + bytes([i]), 1, -1) for i in (1, 2, 3)}


@attrs.frozen
class Com:
    """COM: the first `bits` bits of a hash. The relation fixes every field's length."""

    bits: int = 256
    hash: Oracle = sha256

    @property
    def size(self) -> int:
        return byte_length(self.bits)

    def __call__(self, position: int, opening: Opening) -> Table:
        """c₁, c₂ or c₃ of each round."""
        fields = [_COM_LABELS[position].repeat(len(opening[0]), 0), *opening]
        commitments = hash_rows(self.hash, fields)[:, : self.size].copy()
        if self.bits % 8:
            commitments[:, -1] &= 0xFF >> (-self.bits % 8)
        return commitments
