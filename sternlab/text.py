"""Text as editors and mail clients leave it. Every text file that we read comes through here."""

import codecs
from pathlib import Path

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
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), _unmarked(data))
    text = data.decode(encoding, errors="replace").replace("\ufeff", "").rstrip("\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: str | Path) -> str:
    return decode_text(Path(path).read_bytes())


def _unmarked(data: bytes) -> str:
    even_zeros, odd_zeros = data[0::2].count(0), data[1::2].count(0)
    if 4 * max(even_zeros, odd_zeros) <= len(data):
        return "utf-8"
    return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
