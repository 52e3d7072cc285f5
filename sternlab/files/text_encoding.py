"""Text as editors and mail clients leave it. Every text file that we read comes through here."""

import codecs
import itertools
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from schemes.errors import BadInput

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode_text(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, marked or not, with every line ending turned into a newline.

    All that carries meaning in our files is ASCII, so a comment in another code page does no harm.
    """
    text = data.decode(_encoding(data), errors="replace").replace("\ufeff", "").rstrip("\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: str | Path, limit: int = 1 << 26, what: str = "such a file") -> str:
    return decode_text(read_at_most(path, limit, what))


def read_at_most(path: str | Path, limit: int, what: str) -> bytes:
    """A pipe or a device does not tell its size, so it is read until it is seen to be too long."""
    with open(path, "rb") as file:
        if os.fstat(file.fileno()).st_size <= limit and len(data := file.read(limit + 1)) <= limit:
            return data
    raise BadInput(f"{path}: the file is too large: {what} has at most {limit >> 20} MiB")


def decode_pieces(pieces: Iterable[bytes]) -> Iterator[str]:
    """A long text, in the encoding that its first piece shows. Line endings stay as they are."""
    rest = iter(pieces)
    first = next(rest, b"")
    return codecs.iterdecode(itertools.chain([first], rest), _encoding(first), errors="replace")


def _encoding(data: bytes) -> str:
    return next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked(data)


def _unmarked(data: bytes) -> str:
    """The zero bytes of ASCII characters give away the width and the byte order."""
    zeros = [data[i::4].count(0) for i in range(4)]
    if 4 * sum(zeros) <= len(data):
        return "utf-8"
    width = 32 if 8 * min(zeros[1], zeros[2]) > len(data) else 16
    return f"utf-{width}-{'be' if zeros[0] > zeros[3] else 'le'}"
