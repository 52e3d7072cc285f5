"""The result of `explain`."""

from __future__ import annotations

import difflib
import html
import inspect
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

import attrs

from games.engine.results import WIDTH, printable
from games.engine.version import VERSION
from schemes.errors import BadInput
from sternlab.claims.model import Claim
from sternlab.explaining.blocks import Block, Heading
from sternlab.explaining.latex import latex
from sternlab.explaining.plain import plain
from sternlab.explaining.source import function_in, python_of


@attrs.frozen
class Change:
    """One replaced method, as the source that runs before and after."""

    part: str
    before: str
    after: str

    @property
    def diff(self) -> str:
        lines = difflib.ndiff(self.before.splitlines(), self.after.splitlines())
        return "\n".join(line.rstrip() for line in lines if not line.startswith("?"))


def changes_between(before: type, after: type) -> list[Change]:
    changes = []
    for part, member in inspect.getmembers_static(after):
        old, new = function_in(inspect.getattr_static(before, part, None)), function_in(member)
        if old and new and old is not new and not part.startswith("__"):
            changes.append(Change(part, python_of(old), python_of(new)))
    return changes


@attrs.frozen(repr=False)
class Explanation:
    """`blocks` are printed in the place of the Python, which is in `changes` and `source`."""

    name: str
    heading: str
    text: str
    changes: list[Change] = attrs.Factory(list)
    source: str = ""
    claim: Claim | None = None
    blocks: Sequence[Block] = ()
    on_paper: Callable[[], Iterable[Block]] | None = None
    """What LaTeX gets, if that is more than `blocks`."""
    commands: Sequence[str] = ()

    def to_json(self) -> dict[str, Any]:
        changes = [attrs.asdict(change) | {"diff": change.diff} for change in self.changes]
        fields = {"name": self.name, "heading": self.heading, "text": self.text, "changes": changes}
        claim = self.claim and {
            "id": self.claim.id,
            "place": self.claim.place,
            "statement": self.claim.statement,
            "test": self.claim.test.steps,
            "control": self.claim.control.steps,
        }
        code = {"source": self.source, "pseudocode": plain(self.blocks, WIDTH)}
        return {"version": VERSION, **fields, **code, "claim": claim}

    def to_latex(self) -> str:
        """A whole document for pdfLaTeX, on the package cryptocode."""
        if not (blocks := list(self.on_paper() if self.on_paper else self.blocks)):
            kinds = "a game, a hop, a proof or an adversary"
            raise BadInput(f"LaTeX is written for {kinds}, and {self.name} is none")
        title = Heading(f"{self.name.rpartition(':')[2]}: {self.heading}")
        return latex([title, "" if self.text in blocks else self.text, *blocks])

    def to_text(self, width: int = WIDTH) -> str:
        parts = [plain([f"{self.name}: {self.heading}", self.text, *self.blocks], width)]
        if not self.blocks:
            parts += [f"The part `{c.part}` changes:\n{c.diff}" for c in self.changes]
            parts.append(self.source)
        parts += _how_it_is_tried(self.claim, width) if self.claim else []
        parts.append("\n".join(f"$ {command}" for command in self.commands))
        return printable("\n\n".join(filter(None, parts)))

    def __repr__(self) -> str:
        return self.to_text()

    def _repr_html_(self) -> str:
        # Jupyter would typeset whatever stands between two ←$.
        return f'<pre class="tex2jax_ignore mathjax_ignore">{html.escape(repr(self))}</pre>'


def _how_it_is_tried(claim: Claim, width: int) -> Iterator[str]:
    def indented(text: str, depth: int) -> str:
        return textwrap.indent(plain([text], width - depth), " " * depth)

    yield plain([f"`sternlab check {claim.id}` tries this with a test and a control."], width)
    roles = {"The test:": claim.test, "The control, to show that the test can fail:": claim.control}
    for role, check in roles.items():
        lines = [role]
        for runs, steps in groupby(check.steps, key=lambda step: step[0]):
            # A command stays on one line, so that it can be pasted.
            lines.append(f"  $ {runs}" if runs.startswith("sternlab ") else indented(runs, 2))
            lines += (indented(f"Expected: {expected}.", 6) for _, expected in steps)
        yield "\n".join(lines)
