"""What an explanation is made of, whatever it is written into. A plain string is a paragraph."""

from __future__ import annotations

import attrs

from sternlab.explaining.procedures import Procedure
from sternlab.explaining.spans import Spans


@attrs.frozen
class Heading:
    text: str


@attrs.frozen
class Formula:
    spans: Spans


@attrs.frozen
class Figure:
    """`versus` names the games to which the lines marked - and + belong."""

    procedures: list[Procedure]
    versus: tuple[str, str] | None = None

    @property
    def has_marks(self) -> bool:
        return any(procedure.is_changed for procedure in self.procedures)

    @property
    def python(self) -> str:
        return "\n\n".join(filter(None, (procedure.python for procedure in self.procedures)))


@attrs.frozen
class Cell:
    """A step in one game: its short docstring, or else the lines that set it apart."""

    content: str | Spans
    is_changed: bool


@attrs.frozen
class Row:
    game: str
    cells: list[Cell]
    rests_on: str


@attrs.frozen
class Table:
    steps: list[str]
    rows: list[Row]


Block = str | Heading | Formula | Figure | Table
