"""A procedure of pseudocode, and the marks that a hop leaves on its lines."""

from __future__ import annotations

import difflib
from collections.abc import Sequence
from types import FunctionType
from typing import Literal

import attrs

from sternlab.explaining.source import prose_of, python_of
from sternlab.explaining.spans import Line, Spans

LONGEST_LABEL = 24


@attrs.frozen
class Procedure:
    title: str
    head: Spans
    lines: tuple[Line, ...]
    role: Literal["main", "oracle", "step", "helper"] = "step"
    functions: tuple[FunctionType, ...] = ()

    @property
    def is_changed(self) -> bool:
        return any(line.mark != " " for line in self.lines)

    @property
    def label(self) -> str | None:
        """Its docstring, if that is short enough for a table."""
        text = prose_of(self.functions[0]).removesuffix(".") if len(self.functions) == 1 else ""
        return text if 0 < len(text) <= LONGEST_LABEL else None

    @property
    def python(self) -> str:
        return "\n\n".join(map(python_of, self.functions))


def compared(before: list[Procedure], after: list[Procedure]) -> list[Procedure]:
    """The procedures of `after`, with the lines that came and went marked among the others."""
    earlier = {procedure.title: procedure for procedure in before}
    marked = []
    for procedure in after:
        same = (p for p in before if p.functions and p.functions == procedure.functions)
        old = earlier.pop(procedure.title, None) or next(same, None)
        if old is None and procedure.role == "helper":
            old = procedure
        lines = _merged(old.lines if old else (), procedure.lines)
        marked.append(attrs.evolve(procedure, lines=lines))
    gone = [procedure for procedure in earlier.values() if procedure.role == "oracle"]
    return marked + [attrs.evolve(p, lines=_merged(p.lines, ())) for p in gone]


def _merged(old: Sequence[Line], new: Sequence[Line]) -> tuple[Line, ...]:
    lines: list[Line] = []
    for change, a, b, c, d in difflib.SequenceMatcher(None, old, new, False).get_opcodes():
        if change == "equal":
            lines += new[c:d]
        else:
            lines += (attrs.evolve(line, mark="-") for line in old[a:b])
            lines += (attrs.evolve(line, mark="+") for line in new[c:d])
    return tuple(lines)
