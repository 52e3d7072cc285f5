"""`list` and `explain`: what exists, and what one claim, hop, flaw or adversary is."""

from __future__ import annotations

import difflib
import html
import inspect
import textwrap
from collections.abc import Callable
from typing import Any

import attrs

from adversaries.catalogue import ADVERSARIES
from games.engine.results import WIDTH, Sheet, printable
from games.engine.version import VERSION
from games.group import steps
from games.group.catalogue import PROOFS
from games.group.flaws import FLAWS
from games.group.setting import Setting
from schemes.errors import BadInput, unknown
from schemes.group import GroupSignature
from schemes.params import PARAMETER_SETS
from sternlab.claims.catalogue import CLAIMS
from sternlab.claims.model import Claim
from sternlab.commands.lookup import GAMES, find_flaw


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


@attrs.frozen(repr=False)
class Explanation:
    name: str
    heading: str
    text: str
    changes: list[Change] = attrs.Factory(list)
    source: str = ""
    claim: Claim | None = None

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
        return {"version": VERSION, **fields, "source": self.source, "claim": claim}

    def __repr__(self) -> str:
        parts = [f"{self.name}: {self.heading}", textwrap.fill(self.text, WIDTH)]
        parts += [f"The part `{change.part}` changes:\n{change.diff}" for change in self.changes]
        parts.append(self.source)
        if self.claim:
            parts.append(f"`sternlab check {self.claim.id}` runs this.")
            for role, check in (("The test", self.claim.test), ("The control", self.claim.control)):
                lines = [f"  {runs}\n      expected: {expected}" for runs, expected in check.steps]
                parts.append("\n".join([f"{role}:", *lines]))
        return printable("\n\n".join(filter(None, parts)))

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"


def explain(name: str) -> Explanation:
    """A game such as "cca/G4", a flaw (built in, or FILE.py:CLASS), a claim or an adversary."""
    games = {f"{s}/{n}": game for s, chain in PROOFS.items() for n, game in chain.games.items()}
    if name in games:
        return _game(name, games[name])
    if name in GAMES:
        return Explanation(name, "a game", _prose(GAMES[name]), source=_source(GAMES[name]))
    if name.removeprefix("flaw/") in FLAWS or ":" in name:
        return _flaw(name.removeprefix("flaw/"))
    if claim := CLAIMS.get(name):
        return Explanation(name, f"a claim from {claim.place}", claim.statement, claim=claim)
    if forms := [adversary for adversary in ADVERSARIES if adversary.name == name]:
        text = " ".join(f"In {' and '.join(form.games)}: {form.summary}" for form in forms)
        source = "\n\n".join(_source(form.function) for form in forms)
        return Explanation(name, "an adversary", text, source=source)
    known = [*GAMES, *games, *FLAWS, *CLAIMS, *(adversary.name for adversary in ADVERSARIES)]
    nearest = difflib.get_close_matches(name, known, n=1, cutoff=0)
    raise BadInput(f"nothing is called {name!r}: did you mean {nearest[0]!r}? See `sternlab list`")


def _game(name: str, game: type) -> Explanation:
    scheme, _, number = name.partition("/")
    if number == "G0":
        return Explanation(
            name, "the experiment itself", _prose(game), source=_source(game.__bases__[0])
        )
    hop = PROOFS[scheme].hop_into(number)
    changes = _changes(hop.before, hop.after)
    used = [f for f in (steps.random_key, steps.index_codeword) if f.__name__ in changes[0].after]
    heading = f"the hop {hop.name}, which rests on {hop.rests_on}"
    source = "\n\n".join(map(_source, used))
    return Explanation(name, heading, hop.justification, changes, source, CLAIMS[name])


def _flaw(name: str) -> Explanation:
    flaw = Setting(flaw=find_flaw(name)[0]).flaw
    assert flaw is not None
    changes = _changes(GroupSignature, flaw)
    return Explanation(name, "a flaw", _prose(flaw), changes, claim=CLAIMS.get(f"flaw/{name}"))


def _changes(before: type, after: type) -> list[Change]:
    return [
        Change(part, _source(getattr(before, part)), _source(method))
        for part, method in inspect.getmembers(after, inspect.isfunction)
        if not part.startswith("__") and getattr(before, part, method) is not method
    ]


def _source(function: Callable[..., Any]) -> str:
    return textwrap.dedent(inspect.getsource(function)).rstrip()


def _prose(thing: type) -> str:
    return " ".join((thing.__doc__ or "").split())


@attrs.frozen(repr=False)
class Listing:
    """For each kind of thing, its names with a line on each."""

    entries: dict[str, list[tuple[str, str]]]

    def to_json(self) -> dict[str, Any]:
        return {"version": VERSION} | {
            kind: [{"name": name, "summary": summary} for name, summary in rows]
            for kind, rows in self.entries.items()
        }

    def __repr__(self) -> str:
        return "\n\n".join(sheet.text() for sheet in self._sheets())

    def _repr_html_(self) -> str:
        return "".join(sheet.html() for sheet in self._sheets())

    def _sheets(self) -> list[Sheet]:
        return [Sheet(kind.capitalize(), ["", ""], rows) for kind, rows in self.entries.items()]


def listing(kind: str | None = None) -> Listing:
    """The "games", "adversaries", "flaws", "hops", "params" and "claims", or one kind of them."""
    entries = {
        "games": [(name, _prose(game)) for name, game in GAMES.items()],
        "adversaries": [
            (a.name, f"[{'anonymity' if len(a.games) > 1 else a.games[0]}] {a.summary}")
            for a in ADVERSARIES
        ],
        "flaws": [(name, _prose(flaw).split(". ")[0] + ".") for name, flaw in FLAWS.items()],
        "hops": [
            (f"{scheme}/{hop.after.__name__}", f"{hop.name} rests on {hop.rests_on}.")
            for scheme, chain in PROOFS.items()
            for hop in chain.hops
        ],
        "params": [
            (name, " ".join(f"{key}={value}" for key, value in attrs.asdict(params).items()))
            for name, params in PARAMETER_SETS.items()
        ],
        "claims": [(id, f"{claim.place}: {claim.statement}") for id, claim in CLAIMS.items()],
    }
    if kind is not None and kind not in entries:
        raise unknown("kind", kind, entries)
    return Listing({kind: entries[kind]} if kind else entries)
