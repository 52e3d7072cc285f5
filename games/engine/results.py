"""What every result shares: it prints, draws itself in a notebook, and saves as JSON."""

from __future__ import annotations

import base64
import html
import io
import re
import secrets
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import attrs

from games.engine.players import Player
from games.engine.running.tally import Tally
from games.engine.version import VERSION

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WIDTH = 100
RESULT_FORMAT = 1


def given_or_random(seed: int | None) -> int:
    return secrets.randbits(48) if seed is None else int(seed)


def printable(text: str) -> str:
    """Text from a user's file, with nothing in it that a terminal would obey."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "\ufffd", text)


@attrs.frozen(repr=False)
class Sheet:
    """A title, a table and some notes. All of it is plain text, whatever it is written into."""

    title: str
    columns: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    notes: Sequence[str] = ()

    def text(self) -> str:
        from rich import box
        from rich.console import Console
        from rich.table import Table
        from rich.text import Text

        output = io.StringIO()
        console = Console(file=output, width=WIDTH, color_system=None, force_jupyter=False)
        console.print(Text(printable(self.title)))
        if self.rows:
            table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_header=any(self.columns))
            for column in self.columns:
                table.add_column(Text(printable(column)), overflow="fold")
            for row in self.rows:
                table.add_row(*(Text(printable(cell)) for cell in row))
            console.print(table)
        for note in self.notes:
            # A command stays on one line, so that it can be pasted.
            console.print(Text(printable(note)), soft_wrap=note.startswith("$ "))
        return "\n".join(line.rstrip() for line in output.getvalue().rstrip().splitlines())

    def html(self) -> str:
        def cells(tag: str, texts: Sequence[str]) -> str:
            opening = f'<{tag} style="text-align:left">'
            return "<tr>" + "".join(f"{opening}{html.escape(t)}</{tag}>" for t in texts) + "</tr>"

        head = cells("th", self.columns) if any(self.columns) else ""
        body = "".join(cells("td", row) for row in self.rows)
        notes = "<br>".join(map(html.escape, self.notes))
        title = html.escape(self.title).replace("\n", "<br>")
        # Jupyter would typeset whatever stands between two dollar signs.
        opening = '<div class="tex2jax_ignore mathjax_ignore">'
        return f"{opening}<p><b>{title}</b></p><table>{head}{body}</table><p>{notes}</p></div>"

    def __repr__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return self.html()


@attrs.frozen(kw_only=True, slots=False, repr=False)
class Result(ABC):
    seed: int
    partial: bool = False
    """Whether the run was interrupted, so that it has fewer trials than were asked for."""
    command: str | None = None
    """The command line that gives this result again."""

    @abstractmethod
    def _sheet(self) -> Sheet: ...

    @abstractmethod
    def _fields(self) -> dict[str, Any]: ...

    def sheet(self) -> Sheet:
        sheet = self._sheet()
        title = f"PARTIAL, interrupted: {sheet.title}" if self.partial else sheet.title
        origin = f"$ {self.command}" if self.command else f"Seed {self.seed}."
        return attrs.evolve(sheet, title=title, notes=[*sheet.notes, origin])

    def figure(self) -> Figure | None:
        """The result as a Matplotlib figure, if it has anything to plot."""
        return None

    def to_json(self) -> dict[str, Any]:
        shared = {"seed": self.seed, "partial": self.partial, "command": self.command}
        return {"format": RESULT_FORMAT, "version": VERSION, **shared, **self._fields()}

    def __repr__(self) -> str:
        return self.sheet().text()

    def _repr_html_(self) -> str:
        figure = self.figure()
        return self.sheet().html() + ("" if figure is None else _image(figure))


def _image(figure: Figure) -> str:
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=150, facecolor="white")
    source = "data:image/png;base64," + base64.b64encode(png.getvalue()).decode()
    return f'<img src="{source}" alt="A plot of the table above" width="600">'


@attrs.frozen(kw_only=True, slots=False, repr=False)
class AttackResult(Result):
    """A result about one adversary in one setting."""

    adversary: Player
    setting: Any

    @property
    def players(self) -> str:
        setting = str(self.setting)
        if self.setting.to_json()["scheme"]:
            return f"{self.adversary} against {setting}"
        return f"{self.adversary}, with {setting}" if setting else str(self.adversary)

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | self.adversary.to_json() | self.setting.to_json()


@attrs.frozen(kw_only=True, slots=False, repr=False)
class TallyResult(AttackResult):
    """A result that is read off the counts of many trials."""

    confidence: float
    tally: Tally

    @property
    def trials(self) -> int:
        return self.tally.trials

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"confidence": self.confidence, "trials": self.trials}
