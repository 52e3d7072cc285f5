"""Maulers: they edit an honest message or signature, in the hope that the pair still passes."""

from __future__ import annotations

import hashlib
import unicodedata
import zlib
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any

from adversaries.generic.edits import Edit, every_edit
from games.group.anonymity import CcaGame
from games.group.traceability import TraceabilityGame
from schemes.hashing import message_digest
from schemes.params import Params
from schemes.tape import Tape

MESSAGE = " Pay 0100 € to Zoë,\r\n\tand  keep the rest.\0 \n".encode()
"""Any tidying of text changes it."""


def message_edits(length: int, limit: int, tape: Tape) -> Iterator[Edit]:
    yield from every_edit(length, limit, tape)
    for tidy in (bytes.lower, bytes.upper, bytes.strip):
        yield Edit(f"after {tidy.__name__}()", tidy)
    yield Edit("with single spaces", lambda data: b" ".join(data.split()))
    yield Edit("with bare line feeds", lambda data: data.replace(b"\r\n", b"\n"))
    yield Edit("with its accents apart", _decomposed)
    yield Edit("replaced by its digest", message_digest)
    for name in ("sha256", "sha512", "sha3_256", "blake2b", "blake2s", "sha1", "md5"):
        yield Edit(f"replaced by its {name} hash", _hashed(name))
    yield Edit("with a change that keeps its CRC-32", _same_checksum)


def _decomposed(data: bytes) -> bytes:
    return unicodedata.normalize("NFD", data.decode(errors="replace")).encode()


def _hashed(name: str) -> Callable[[bytes], bytes]:
    return lambda data: hashlib.new(name, data).digest()


def _same_checksum(data: bytes) -> bytes:
    """Add a multiple of the CRC's polynomial."""
    multiple = b"\1" + (zlib.crc32(b"\1") ^ zlib.crc32(b"\0")).to_bytes(4, "little")
    return bytes(a ^ b for a, b in zip(data, multiple, strict=False)) + data[len(multiple) :]


def answer(call: Callable[..., Any], *arguments: Any) -> Any:
    """A `verify` or an `open` that raises has refused."""
    try:
        return call(*arguments)
    except Exception:
        return None


def open_edited(game: CcaGame, edits: Iterable[Edit], part: str, message: bytes = MESSAGE) -> int:
    """Ask Open about the challenge with each edit of one part, "message" or "signature"."""
    honest = {"message": message, "signature": game.challenge(0, 1, message)}
    for edit in edits:
        pair = honest | {part: edit(honest[part])}
        if pair != honest and (j := game.open(pair["message"], pair["signature"])) is not None:
            return int(j == 1)
    return 0


def reuse_edited(
    game: TraceabilityGame, edits: Iterable[Edit], message: bytes = MESSAGE
) -> tuple[bytes, bytes]:
    """Have a message signed, and return an edit of it for which the signature verifies."""
    signature = game.sign(0, message)
    for edit in edits:
        other = edit(message)
        if other != message and answer(game.scheme.verify, game.gpk, other, signature):
            return other, signature
    return message, b""


def stranger_signs(scheme: Any, gpk: Any, key: Any, tape: Tape) -> bytes:
    """A signature for this group by a key that is not of it, or no bytes if that fails."""
    signature = answer(scheme.sign, gpk, key, MESSAGE, tape.fork())
    return signature if signature and answer(scheme.verify, gpk, MESSAGE, signature) else b""


def stranger(game: TraceabilityGame, members: int, params: Params) -> tuple[bytes, bytes]:
    """Make a group of one's own, and sign with one of its keys."""
    _, _, gsk = game.scheme.keygen(members, params, game.tape.fork())
    return MESSAGE, stranger_signs(game.scheme, game.gpk, gsk[0], game.tape)


def editor(game: CcaGame, *, budget: int = 200) -> int:
    """Ask Open about `budget` edits of the challenge: padded, cut, or with a bit flipped."""
    length = len(game.scheme.sign(game.gpk, game.gsk[0], MESSAGE, game.tape))
    edits = every_edit(length, budget // 2, game.tape)
    return open_edited(game, islice(edits, budget), "signature")


def message_editor(game: TraceabilityGame, *, budget: int = 64) -> tuple[bytes, bytes]:
    """Present an honest signature for edits of its message, with `budget` bits flipped in turn."""
    return reuse_edited(game, message_edits(len(MESSAGE), budget, game.tape))
