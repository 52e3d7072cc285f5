"""A line of pseudocode as pieces that know their role, but not their medium."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Literal

import attrs

Style = Literal["name", "call", "keyword", "symbol", "code", "comment", "sub", "sup"]

_LETTERS = "alpha beta gamma delta epsilon eta theta kappa mu nu pi rho sigma tau phi psi omega ell"
_GREEK = dict(zip(_LETTERS.split(), "αβγδεηθκμνπρστφψωℓ", strict=True)) | {"lambda_": "λ"}
_UPRIGHT = {"𝓐": "A", "𝓑": "B", "𝓢": "S"}  # Few terminals have these letters.
_SCRIPTS = {
    "sub": dict(zip("0123456789+−", "₀₁₂₃₄₅₆₇₈₉₊₋", strict=True)),
    "sup": dict(zip("0123456789+−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", strict=True)),
}


@attrs.frozen
class Span:
    """A subscript or a superscript has `inner` spans in the place of text."""

    style: Style
    text: str = ""
    inner: Spans = ()


Spans = tuple[Span, ...]


@attrs.frozen
class Line:
    """`mark` is + for a line that a hop adds, and - for one that it takes away."""

    depth: int
    spans: Spans
    mark: str = attrs.field(default=" ", eq=False)


def form(template: str, *parts: Spans) -> Spans:
    """Each % takes a part, as a subscript after _ and a superscript after ^. Words are keywords.

    >>> text_of(form("return %^% ⊕ %", name("g"), name("x"), name("m0")))
    'return g^x ⊕ m₀'
    """
    given, spans = iter(parts), list[Span]()
    for piece in re.findall(r"[_^]?%|[a-z]+|←\$|\d+|.", template):
        if piece == "%":
            spans += next(given)
        elif piece.endswith("%"):
            spans.append(Span("sub" if piece == "_%" else "sup", inner=next(given)))
        else:
            spans.append(Span("keyword" if "a" <= piece[0] <= "z" else "symbol", piece))
    return tuple(spans)


def joined(separator: str, parts: Iterable[Spans]) -> Spans:
    return tuple(s for i, part in enumerate(parts) for s in (form(separator) if i else ()) + part)


def name(text: str, style: Style = "name") -> Spans:
    """A short name's final digits are a subscript, and a Greek letter's name is that letter."""
    if text.endswith("′"):
        return name(text[:-1], style) + form("′")
    numbered = re.fullmatch(r"([A-Za-z]+)_?([0-9]+)", text)
    if numbered and style == "name" and (len(numbered[1]) <= 2 or numbered[1] in _GREEK):
        return form("%_%", name(numbered[1]), form(numbered[2]))
    return (Span(style, _GREEK.get(text, text)),)


def code(text: str) -> Spans:
    return (Span("code", text),)


def text_of(spans: Spans) -> str:
    return "".join(_script(s) if s.inner else _UPRIGHT.get(s.text, s.text) for s in spans)


def _script(span: Span) -> str:
    text, small = text_of(span.inner), _SCRIPTS[span.style]
    if not any(part.style in ("keyword", "code") for part in span.inner):
        text = text.replace(" ", "")
    if set(text) <= small.keys():
        return "".join(small[character] for character in text)
    return "_^"[span.style == "sup"] + (text if len(span.inner) == 1 else f"({text})")


def wrapped(line: Line, width: int) -> list[Line]:
    """A long line goes on, further in, after the least bracketed space of its second half."""
    spans = line.spans
    if 2 * line.depth + len(text_of(spans)) <= width:
        return [line]
    breaks: list[tuple[bool, int, bool, int]] = []
    brackets, column = 0, 2 * line.depth
    for i, span in enumerate(spans):
        if span.style == "symbol":
            brackets += (span.text in "([{") - (span.text in ")]}")
            if span.text == " " and i and (column <= width or not breaks):
                breaks.append((column > width // 2, -brackets, spans[i - 1].text == ",", i))
        column += len(text_of((span,)))
    if not breaks:
        return [line]
    cut = max(breaks)[-1]
    rest = wrapped(Line(line.depth + 2, spans[cut + 1 :], line.mark), width)
    return [attrs.evolve(line, spans=spans[:cut])] + [
        attrs.evolve(more, depth=line.depth + 2) for more in rest
    ]
