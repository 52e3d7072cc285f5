"""Keys and signatures as text: Base64 between two marker lines. Both directions stream."""

import binascii
import re
import string
from collections.abc import Iterable, Iterator

from schemes.errors import FormatError
from schemes.header import Kind
from sternlab.files.text_encoding import decode_pieces

MAX_TEXT_AROUND = 1 << 24
"""Characters. Without a limit, an endless source such as /dev/zero would be read for ever."""

_LINE_BYTES = 48
_KEPT = (string.ascii_letters + string.digits + "+/-").encode()
_IGNORED = bytes(set(range(256)) - set(_KEPT))
# The markers as they stand once their spaces are gone, since rewrapping may break them anywhere.
_BEGIN = re.compile(rb"-----BEGINSTERNLAB[A-Z]{0,32}-----")
_END = b"-----ENDSTERNLAB"
_LONGEST_MARKER = 64


def encode(kind: Kind, pieces: Iterable[bytes]) -> Iterator[bytes]:
    label, rest = str(kind).upper(), b""
    yield f"-----BEGIN STERNLAB {label}-----\n".encode()
    for piece in pieces:
        data = rest + piece
        whole = len(data) - len(data) % _LINE_BYTES
        starts, rest = range(0, whole, _LINE_BYTES), data[whole:]
        yield b"".join([binascii.b2a_base64(data[i : i + _LINE_BYTES]) for i in starts])
    if rest:
        yield binascii.b2a_base64(rest)
    yield f"-----END STERNLAB {label}-----\n".encode()


def decode(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """The bytes in the one armored block of a text."""
    texts = decode_pieces(pieces)
    pending = _after_begin(b"", texts)
    if pending is None:
        raise FormatError("the data is not a sternlab key or signature")
    while b"-" not in pending:
        whole = len(pending) & ~3
        yield binascii.a2b_base64(pending[:whole])
        pending = pending[whole:] + _more(texts)
    body, dash, after = pending.partition(b"-")
    after = dash + after
    while len(after) < len(_END):
        after += _more(texts)
    if not after.startswith(_END):
        raise FormatError("the armor is corrupted: its text breaks off before the END line")
    yield _last_bytes(body)
    if _after_begin(after, texts) is not None:
        raise FormatError("the text holds several armored blocks: save each in a file of its own")


def is_in(data: bytes) -> bool:
    return _after_begin(b"", decode_pieces([data])) is not None


def _significant(text: str) -> bytes:
    return text.encode("ascii", errors="ignore").translate(None, _IGNORED)


def _more(texts: Iterator[str]) -> bytes:
    skipped = 0
    for text in texts:
        if kept := _significant(text):
            return kept
        if (skipped := skipped + len(text)) > MAX_TEXT_AROUND:
            break
    raise FormatError("the armor is truncated: it has no END line")


def _after_begin(pending: bytes, texts: Iterator[str]) -> bytes | None:
    """What has been read beyond the next BEGIN line, or None if there is no such line."""
    skipped = 0
    while not (found := _BEGIN.search(pending)):
        if skipped > MAX_TEXT_AROUND or (text := next(texts, None)) is None:
            return None
        skipped += len(text)
        pending = pending[-_LONGEST_MARKER:] + _significant(text)
    return pending[found.end() :]


def _last_bytes(digits: bytes) -> bytes:
    if len(digits) % 4 != 1:
        padded = digits + b"=" * (-len(digits) % 4)
        data = binascii.a2b_base64(padded)
        if binascii.b2a_base64(data, newline=False) == padded:
            return data
    raise FormatError("the armor is corrupted: characters are missing or changed")
