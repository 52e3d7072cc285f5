"""Blocks as a document on the package cryptocode.

Its body needs no other package, so that it can be pasted into a paper or a frame of Beamer. Each
procedure is a box of its own, which shrinks if the line is too short for it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

import attrs

from sternlab.explaining.blocks import Block, Cell, Figure, Formula, Heading, Table
from sternlab.explaining.procedures import Procedure
from sternlab.explaining.spans import Line, Spans, code, form, name, text_of, wrapped
from sternlab.explaining.tex import escaped, math, text

LINE_CHARACTERS, BOX_LINES = 76, 16
TABLE_CHARACTERS, TABLE_COLUMNS, TABLE_ROWS = 84, 8, 24

_PREAMBLE = r"""% Written by sternlab explain. To paste the body elsewhere, load cryptocode there.
\documentclass{article}
\usepackage[margin=2.5cm]{geometry}
\usepackage{amssymb}
\usepackage{cryptocode}
\begin{document}
\begingroup
\providecommand{\mathbb}{\mathbf}
\ifdefined\frametitle\scriptsize\pcsetargs{codesize=\scriptsize}\fi % Smaller in Beamer."""
_FIT = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"
_ROOM = r"\hsize=2\paperwidth\linewidth=\hsize"
"""A procedure is set at its natural width before it is shrunk."""
_FLOOR = r"\vadjust{\hrule height 0pt}"
"""A procedure hangs below its line, and Beamer breaks a frame without counting what hangs."""
_GONE = r"\colorbox{black!12}{$\color{black!60}%s$}"

Item = TypeVar("Item")


def latex(blocks: Iterable[Block]) -> str:
    body = [f"{{\\raggedright {tex}\\par}}\\smallskip" for block in blocks for tex in _set(block)]
    return "\n\n".join([_PREAMBLE, *body, "\\endgroup\n\\end{document}"])


def _set(block: Block) -> Iterator[str]:
    match block:
        case str(words) if words:
            yield text(words)
        case Heading(words):
            yield rf"\bigskip\pagebreak[2]\textbf{{{text(words)}}}\nopagebreak"
        case Formula(spans):
            for line in _short(Line(0, spans)):
                yield rf"\nopagebreak{_FIT}{{$\qquad {_line(line)}$}}"
        case Figure(procedures, versus):
            boxes = [box for procedure in procedures for box in _boxes(procedure)]
            yield "\\smallskip\\lineskip=2ex\n" + "\\hskip 2em\n".join(boxes)
            if versus and block.has_marks:
                before, after = map(text, versus)
                key = f"Grey lines are only in {before}, and boxed lines only in {after}."
                yield rf"\nopagebreak\textit{{{key}}}"
        case Table():
            yield from _tables(block)


def _boxes(procedure: Procedure) -> Iterator[str]:
    """A box does not break between pages, so a long procedure goes on in further ones."""
    head, *more = wrapped(Line(0, procedure.head), LINE_CHARACTERS)
    lines = [part for line in (*more, *procedure.lines) for part in _short(line)]
    for i, some in enumerate(_batches(lines, BOX_LINES)):
        title = f"${math(head.spans)}$" + ", continued" * bool(i)
        body = " \\\\\n".join(f"  {_line(line)}" for line in some)
        yield f"{_FIT}{{{_ROOM}%\n\\procedure{{{title}}}{{\n{body}}}}}{_FLOOR}"


def _short(line: Line) -> list[Line]:
    """Even a long name or piece of code breaks."""
    most = LINE_CHARACTERS - 16
    spans: Spans = ()
    for span in line.spans:
        for i, piece in enumerate(_batches(span.text, most) or [""]):
            spans += (*form(" " * bool(i)), attrs.evolve(span, text=str(piece)))
    return wrapped(attrs.evolve(line, spans=spans), LINE_CHARACTERS)


def _line(line: Line) -> str:
    tex = math(line.spans)
    tex = {"+": rf"\pcbox{{{tex}}}", "-": _GONE % tex}.get(line.mark, tex)
    return r"\pcind " * line.depth + ("{}" + tex if tex.startswith(("[", "*")) else tex)


def _tables(table: Table) -> Iterator[str]:
    for places in _batches(range(len(table.steps)), TABLE_COLUMNS) or [range(0)]:
        most = TABLE_CHARACTERS // max(2, len(places))
        head = ["game", *(_stacked(table.steps[i]) for i in places), "rests on"]
        for rows in _batches(table.rows, TABLE_ROWS):
            lines = [" & ".join(head) + r" \\ \hline"]
            for row in rows:
                cells = (_cell(row.cells[i], most) for i in places)
                game, reason = math(name(_cut(row.game, 24))), escaped(_cut(row.rests_on, 32))
                lines.append(" & ".join([f"${game}$", *cells, reason]) + r" \\")
            opening = (
                rf"\renewcommand{{\arraystretch}}{{1.3}}\begin{{tabular}}{{{'l' * len(head)}}}"
            )
            yield "\n".join([f"{_FIT}{{{opening}", *lines, r"\end{tabular}}"])
    yield r"\nopagebreak\textit{A box marks what differs from the game above.}"


def _stacked(step: str) -> str:
    words = _cut(step, 32).replace("_", " ").split(" ", 1)
    return r"\shortstack[l]{" + r"\\".join(rf"\strut\textsf{{{escaped(w)}}}" for w in words) + "}"


def _cell(cell: Cell, most: int) -> str:
    if isinstance(cell.content, str):
        tex = escaped(cell.content)
    else:
        spans = cell.content
        fitting = max(n for n in range(len(spans) + 1) if len(text_of(spans[:n])) <= most)
        shown = spans[:fitting] or code(text_of(spans)[:most])
        tex = f"${math(shown + form('…' * (fitting < len(spans))))}$"
    return rf"\fbox{{{tex}}}" if cell.is_changed else tex


def _cut(words: str, most: int) -> str:
    return words if len(words) <= most else words[: most - 1] + "…"


def _batches(items: Sequence[Item], size: int) -> list[Sequence[Item]]:
    return [items[start : start + size] for start in range(0, len(items), size)]
