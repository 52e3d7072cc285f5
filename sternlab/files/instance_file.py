"""Instances of syndrome decoding, in the format of decodingchallenge.org.

A line that starts with # names the value below it: n; then `seed` (and k = n/2) or k; then w; then
the k columns of H beyond its identity part, one on each line; then the syndrome.
"""

import re
from pathlib import Path

import attrs

from games.group.problems import SyndromeDecoding
from schemes import Matrix, Vector
from schemes.errors import BadInput
from schemes.sampling import MAX_LENGTH
from sternlab.files.text_encoding import read_text

MAX_FILE_BYTES = 160 << 20
"""Room for the longest code at rate 1/2, saved as UTF-16."""

_NAMES = ("n", "seed", "k", "w", "H", "s")


@attrs.frozen
class _Section:
    line: int
    name: str
    values: list[tuple[int, str]]


def read_instance(path: str | Path) -> SyndromeDecoding:
    text = read_text(path, MAX_FILE_BYTES, "an instance")
    try:
        return parse_instance(text)
    except ValueError as error:
        raise BadInput(f"{path}, {error}") from None


def parse_instance(text: str) -> SyndromeDecoding:
    sections = _sections(text)
    if kind := _other_kind(sections):
        cause = f"this is {kind} instance, and that kind is not supported"
        raise _error(sections["H"].line, f"{cause}: give one of binary syndrome decoding")
    for name in ("n", "w", "H", "s"):
        if name not in sections:
            raise _error(text.rstrip().count("\n") + 1, f"the file ends with no section '# {name}'")
    n = _number(sections["n"], 2, MAX_LENGTH)
    k = _number(sections["k"], 1, n - 1) if "k" in sections else n // 2
    w = _number(sections["w"], 1, n - 1)
    columns, syndrome = _bits(sections["H"], k, n - k), _bits(sections["s"], 1, n - k)
    H = Matrix.stack(Matrix.identity(n - k), *columns).T
    return SyndromeDecoding(H, syndrome[0], w)


def _other_kind(sections: dict[str, _Section]) -> str | None:
    """The site's other challenges have much the same layout."""
    rows = [text for _, text in sections["H"].values] if "H" in sections else []
    if rows and "w" not in sections and "s" not in sections:
        return "a low-weight codeword"
    if sum("2" in row for row in rows) > 1 and not any(row.strip("012") for row in rows):
        return "a ternary"
    if len(rows) == 1 and len(rows[0]) > 2 and "k" not in sections:
        return "a quasi-cyclic"
    return None


def _sections(text: str) -> dict[str, _Section]:
    sections: dict[str, _Section] = {}
    current = None
    for number, line in enumerate((line.strip() for line in text.split("\n")), 1):
        heading = re.match(r"#\s*([A-Za-z]+)\s*(\^.*|\(.*)?$", line)
        name = next((n for n in _NAMES if heading and n.lower() == heading[1].lower()), None)
        if name:
            if name in sections:
                raise _error(number, f"a second section '# {name}'")
            current = sections[name] = _Section(number, name, [])
        elif line and not line.startswith("#"):
            if current is None:
                raise _error(number, f"expected '# n', but found {line[:20]!r}")
            current.values.append((number, line))
    if "seed" in sections:
        _lines(sections["seed"], 1)
    return sections


def _lines(section: _Section, count: int) -> list[tuple[int, str]]:
    found = len(section.values)
    if found != count:
        line = section.values[count][0] if found > count else section.line
        raise _error(line, f"'# {section.name}' should have {count} line(s), but has {found}")
    return section.values


def _number(section: _Section, low: int, high: int) -> int:
    ((line, text),) = _lines(section, 1)
    if not (re.fullmatch("[0-9]{1,9}", text) and low <= int(text) <= high):
        raise _error(line, f"{section.name} should be from {low} to {high}, not {text[:20]!r}")
    return int(text)


def _bits(section: _Section, count: int, length: int) -> list[Vector]:
    for line, text in section.values:
        if stray := re.search("[^01]", text):
            raise _error(line, f"expected only 0 and 1, but found {stray[0]!r}")
        if len(text) != length:
            raise _error(line, f"expected n − k = {length} bits, but found {len(text)}")
    return [Vector([digit == "1" for digit in text]) for _, text in _lines(section, count)]


def _error(line: int, cause: str) -> BadInput:
    return BadInput(f"line {line}: {cause}")
