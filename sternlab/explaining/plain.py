"""Blocks as text for a terminal."""

from __future__ import annotations

import shutil
import textwrap
from collections.abc import Iterable, Iterator

from games.engine.results import WIDTH
from sternlab.explaining.blocks import Block, Cell, Figure, Formula, Heading, Table
from sternlab.explaining.spans import Line, text_of, wrapped

NARROWEST, NARROWEST_CELL = 40, 16


def terminal_width() -> int:
    return max(NARROWEST, min(WIDTH, shutil.get_terminal_size((WIDTH, 0)).columns))


def plain(blocks: Iterable[Block], width: int) -> str:
    return "\n\n".join(filter(None, ("\n".join(_lines(block, width)) for block in blocks)))


def _lines(block: Block, width: int) -> Iterator[str]:
    match block:
        case str(text) | Heading(text):
            yield from textwrap.wrap(text, width, break_on_hyphens=False)
        case Formula(spans):
            yield from _set(Line(0, spans), width)
        case Figure(procedures, versus):
            for i, procedure in enumerate(procedures):
                yield from [""] * bool(i)
                yield from (text[4:] for text in _set(Line(0, procedure.head), width))
                for line in procedure.lines:
                    yield from _set(line, width)
            if versus and block.has_marks:
                key = (
                    f"A line marked - is only in {versus[0]}, and one marked + only in {versus[1]}."
                )
                yield from ("", *_lines(key, width))
        case Table():
            yield from _table(block, width)


def _set(line: Line, width: int) -> Iterator[str]:
    for part in wrapped(line, width - 4):
        yield f"{line.mark}   {'  ' * part.depth}{text_of(part.spans)}"


def _table(table: Table, width: int) -> Iterator[str]:
    """The reasons move below it if they do not fit, and then steps move to further tables."""
    games = ["game", *(row.game for row in table.rows)]
    reasons = [f" {text}" for text in ("rests on", *(row.rests_on for row in table.rows))]
    steps = [_Column(step, [r.cells[i] for r in table.rows]) for i, step in enumerate(table.steps)]
    room = width - max(map(len, games))
    has_reasons = _width(steps, NARROWEST_CELL) + max(map(len, reasons)) <= room
    room -= max(map(len, reasons)) if has_reasons else 0
    while True:
        counts = range(len(steps), 1, -1)
        count = next((n for n in counts if _width(steps[:n], NARROWEST_CELL) <= room), 1)
        some, steps = steps[:count], steps[count:]
        most = next((n for n in range(room, 4, -1) if _width(some, n) <= room), NARROWEST_CELL)
        columns = [games, *(step.drawn(most) for step in some), *([reasons] if has_reasons else [])]
        yield from (*_side_by_side(columns, len(table.rows)), "")
        if not steps:
            break
    key = "[Brackets] mark what differs from the game above."
    if not has_reasons:
        hops = "; ".join(f"{row.game} on {row.rests_on}" for row in table.rows[2:])
        second = table.rows[-1 if len(table.rows) < 2 else 1]
        key += f" The hop into {second.game} rests on {second.rests_on}{hops and '; '}{hops}."
    yield from _lines(key, width)


class _Column:
    """Each cell has a space before it, and room for brackets."""

    def __init__(self, step: str, cells: list[Cell]) -> None:
        self.head, self.cells = step.replace("_", " "), cells
        self.texts = [
            c.content if isinstance(c.content, str) else text_of(c.content) for c in cells
        ]
        longest_word = max(map(len, self.head.split(" ")))
        self.width = max(longest_word + 2, *(len(text) + 3 for text in self.texts))

    def drawn(self, most: int) -> list[str]:
        width = min(most, self.width)
        lines = [f"  {line}" for line in textwrap.wrap(self.head, width - 2)]
        for cell, text in zip(self.cells, self.texts, strict=True):
            text = text if len(text) <= width - 3 else text[: width - 4] + "…"
            lines.append((f" [{text}]" if cell.is_changed else f"  {text}").ljust(width))
        return lines


def _width(columns: list[_Column], most: int) -> int:
    return sum(min(most, column.width) for column in columns)


def _side_by_side(columns: list[list[str]], rows: int) -> Iterator[str]:
    height = max(map(len, columns))
    widths = [max(map(len, column)) for column in columns]
    level = ([""] * (height - len(column)) + column for column in columns)
    for i, cells in enumerate(zip(*level, strict=True)):
        if i == height - rows:
            yield "─" * sum(widths)
        yield "".join(map(str.ljust, cells, widths)).rstrip()
