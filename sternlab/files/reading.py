"""From a path, bytes or an open file, armored or not, to a key or a signature."""

import io
import itertools
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO, TypeVar, cast

from schemes.arrays import byte_length
from schemes.errors import FormatError
from schemes.header import (
    HEADER_BYTES,
    MAGIC,
    Kind,
    Setup,
    read_kind,
    read_setup,
    read_version_and_kind,
)
from schemes.keys import Key, key_size, read_key
from schemes.reader import PIECE_BYTES, Reader
from sternlab.files import armor

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | BinaryIO
"""A path, the contents themselves, or a file opened in binary mode. A `str` is always a path."""

SomeKey = TypeVar("SomeKey", bound=Key)

_MAX_PROOF_BYTES = 1 << 32


def load(source: Source, expected: type[SomeKey]) -> SomeKey:
    with contents(source) as file:
        _require(file, expected.kind)
        return cast(SomeKey, read_key(file))


def load_signature(source: Source, setup: Setup) -> bytes:
    """FormatError unless the header and the length could be those of a signature in that group."""
    with contents(source) as file:
        _require(file, Kind.SIGNATURE)
        reader = peek(file)
        version, _ = read_version_and_kind(reader)
        if (theirs := read_setup(reader, version)) != setup:
            raise FormatError(
                f"the signature is for another group ({_summary(theirs)}) "
                f"than this one ({_summary(setup)})"
            )
        if remaining(file) > _longest_signature(setup):
            raise FormatError("the signature has extra bytes")
        return file.read()


@contextmanager
def opened(source: Source) -> Iterator[BinaryIO]:
    """The source as a file, byte for byte. A file that the caller opened stays open."""
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            yield file
    elif isinstance(source, bytes | bytearray | memoryview):
        yield io.BytesIO(bytes(source))
    elif hasattr(source, "read") and isinstance(source.read(0), bytes):
        yield source
    else:
        given = type(source).__name__
        raise TypeError(f"expected a path, bytes or a file opened in binary mode, not {given}")


@contextmanager
def contents(source: Source) -> Iterator[BinaryIO]:
    """The binary encoding as a seekable file. Any FormatError in the block gains the path."""
    try:
        with opened(source) as file:
            if not (first := file.read(PIECE_BYTES)):
                raise FormatError("the file is empty")
            pieces = itertools.chain([first], iter(lambda: file.read(PIECE_BYTES), b""))
            if not is_binary(first):
                yield _gather(armor.decode(pieces))
            elif file.seekable():
                file.seek(-len(first), os.SEEK_CUR)
                yield file
            else:
                yield _gather(pieces)
    except FormatError as error:
        if isinstance(source, str | os.PathLike):
            raise FormatError(f"{os.fspath(source)}: {error}") from None
        raise


def holds_a_key(path: Source) -> bool:
    try:
        with contents(path) as file:
            return read_kind(peek(file)) not in (Kind.SIGNATURE, Kind.PROOF)
    except FormatError:
        return False


def is_binary(start: bytes) -> bool:
    """A letter may open with the word "sternlab" too, but no control character follows it."""
    return MAGIC.startswith(start[: len(MAGIC)]) and min(start[len(MAGIC) : 64], default=0) < 9


def peek(file: BinaryIO) -> Reader:
    """A reader of the header, which leaves the file where it stood."""
    header = file.read(HEADER_BYTES)
    file.seek(-len(header), os.SEEK_CUR)
    return Reader(header)


def remaining(file: BinaryIO) -> int:
    start = file.tell()
    end = file.seek(0, os.SEEK_END)
    file.seek(start)
    return end - start


def _require(file: BinaryIO, expected: Kind) -> None:
    if (kind := read_kind(peek(file))) is not expected:
        raise FormatError(f"expected the {expected!s}, but this is {_with_article(kind)}")


def _gather(pieces: Iterator[bytes]) -> BinaryIO:
    """Memory grows with what arrives, and no further than the header accounts for."""
    gathered, limit = io.BytesIO(), None
    for piece in pieces:
        gathered.write(piece)
        if limit is None and gathered.tell() >= HEADER_BYTES:
            kind, limit = _kind_and_limit(Reader(gathered.getvalue()))
        if limit is not None and gathered.tell() > limit:
            raise FormatError(f"the {kind!s} has extra bytes")
    gathered.seek(0)
    return gathered


def _kind_and_limit(header: Reader) -> tuple[Kind, int]:
    version, kind = read_version_and_kind(header)
    if kind is Kind.PROOF:
        return kind, _MAX_PROOF_BYTES
    setup = read_setup(header, version)
    return kind, _longest_signature(setup) if kind is Kind.SIGNATURE else key_size(kind, setup)


def _longest_signature(setup: Setup) -> int:
    """A generous bound: 256 bytes of seeds and hashes, x, and a byte for each other bit."""
    p = setup.params
    return (p.rounds + 1) * (256 + byte_length(1 << setup.ell) + p.m + 2 * (p.n + p.k))


def _summary(setup: Setup) -> str:
    return f"{setup.scheme}, {setup.params.name}, {setup.members} members"


def _with_article(kind: Kind) -> str:
    return f"an {kind!s}" if kind is Kind.ISSUER_KEY else f"a {kind!s}"
