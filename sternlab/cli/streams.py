"""The standard streams, which may be closed, or unable to spell what we print."""

import codecs
import ctypes
import io
import os
import re
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress

_SPELLINGS = {
    **{"≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "±": "+/-", "∞": "inf", "√": "sqrt"},
    **{"−": "-", "–": "-", "—": "--", "×": "x", "·": "*", "⋅": "*", "⁄": "/", "⊕": "xor"},
    **{"←": "<-", "→": "->", "↦": "->", "⇒": "=>", "∈": "in", "∉": "not in", "⊥": "bottom"},
    **{"∧": "and", "∨": "or", "¬": "not ", "∪": "U", "∅": "{}", "‖": "||", "∥": "||", "∘": "o"},
    **{"⌈": "ceil(", "⌉": ")", "⌊": "floor(", "⌋": ")", "⟨": "<", "⟩": ">", "⊤": "^T", "′": "'"},
    **{"‘": "'", "’": "'", "“": '"', "”": '"', "─": "-", "│": "|", "•": "*", "§": "Section "},
    **{"λ": "lambda", "✓": "ok", "✗": "x", "≡": "==", "└": "`", "├": "|", "○": "o", "●": "*"},
    **{"∀": "for all", "∃": "exists", "≪": "<<", "≫": ">>"},
    **{"Ĝ": "G^", "ỹ": "y~", "\N{COMBINING TILDE}": "~", "\N{COMBINING MACRON}": "_bar"},
}
_EXPONENT = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱᵏᵐᵀ]+")


def prepare() -> None:
    """After this, printing cannot fail for want of a character, or land in the wrong stream."""
    codecs.register_error("sternlab", _respell)
    # A file that we open must not take the number of a closed stream.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)
    if sys.stderr is None:  # Or `print` would use standard output.
        sys.stderr = open(os.devnull, "w")  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="sternlab")
            if not codecs.lookup(stream.encoding).name.startswith("utf"):
                _lower_exponents(stream)


@contextmanager
def output_to_stderr() -> Iterator[None]:
    """All that is printed meanwhile, by Python, by native code or by a child process."""
    _flush_all()
    kept = os.dup(1)
    try:
        os.dup2(2, 1)
        with redirect_stdout(sys.stderr):
            yield
    finally:
        _flush_all()
        os.dup2(kept, 1)
        os.close(kept)


def close_output() -> None:
    """The result is complete. What a user's thread or exit handler prints is no part of it."""
    for stream in (sys.stdout, sys.stderr):
        try:
            if stream is not None:
                stream.flush()
        except OSError:  # Python would try again as it exits, and change the status.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
            stream.flush()
    if sys.stdout is sys.__stdout__:
        os.dup2(2, 1)


def _flush_all() -> None:
    for stream in (sys.stdout, sys.__stdout__):
        if stream is not None:
            with suppress(OSError):
                stream.flush()
    with suppress(OSError):
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)


def _lower_exponents(stream: io.TextIOWrapper) -> None:
    """Whole, and before encoding: cp1252 has ² and no ⁴, and 2²⁴ must not come out as 2²4."""
    write = stream.write

    def lowered(exponent: re.Match[str]) -> str:
        return "^" + "".join(map(_in_ascii, exponent[0]))

    stream.write = lambda text: write(_EXPONENT.sub(lowered, text))  # type: ignore[method-assign]


def _respell(error: UnicodeError) -> tuple[str | bytes, int]:
    assert isinstance(error, UnicodeEncodeError)
    text, start = error.object, error.start
    if "\udc80" <= text[start] <= "\udcff" and not error.encoding.startswith(("utf-16", "utf-32")):
        return bytes([ord(text[start]) & 0xFF]), start + 1  # From a file's name, as it came.
    return _in_ascii(text[start]), start + 1


def _in_ascii(character: str) -> str:
    """Mathematics is spelt out. Other text is escaped, so that no two names look alike."""
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if greek := re.fullmatch(r"GREEK (\w+) LETTER (\w+)", unicodedata.name(character, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    if unicodedata.decomposition(character).startswith("<"):  # Such as ₂, ℓ and ….
        plain = "".join(_SPELLINGS.get(c, c) for c in unicodedata.normalize("NFKC", character))
        if plain.isascii():
            return plain
    return character.encode("ascii", "backslashreplace").decode()
