"""`sternlab list`: what has a name."""

from __future__ import annotations

import textwrap
from typing import Any

import attrs

from adversaries.catalogue import ADVERSARIES
from games.engine.results import WIDTH, Sheet
from games.engine.version import VERSION
from games.group.catalogue import PROOFS
from games.group.flaws import FLAWS
from schemes.errors import unknown
from schemes.params import PARAMETER_SETS
from sternlab.claims.catalogue import CLAIMS
from sternlab.commands.lookup import GAMES
from sternlab.explaining.glossary import TERMS
from sternlab.explaining.source import prose_of

MOST_NAMES = 16
"""The overview gives only a few examples of a kind that has more."""


@attrs.frozen(repr=False)
class Listing:
    """For each kind of thing, its names with a line on each. An overview prints only names."""

    entries: dict[str, list[tuple[str, str]]]
    is_overview: bool = False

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
        if not self.is_overview:
            return [Sheet(kind.capitalize(), ["", ""], rows) for kind, rows in self.entries.items()]
        rows = [(kind, _some(rows)) for kind, rows in self.entries.items()]
        notes = [
            "`sternlab list games` has a line on each game, and so for any kind, or for `all`.",
            "`sternlab explain NAME` shows one.",
        ]
        return [Sheet("What sternlab knows by name", ["", ""], rows, notes)]


def _some(rows: list[tuple[str, str]]) -> str:
    names = list(dict.fromkeys(name for name, _ in rows))
    shown = names if len(names) <= MOST_NAMES else names[:3]
    more = f" and {len(names) - len(shown)} more" if shown != names else ""
    return textwrap.fill(", ".join(shown) + more, WIDTH - 36, break_on_hyphens=False)


def listing(kind: str | None = None) -> Listing:
    """One kind, such as "games" or "terms", or "all". Without a kind it prints an overview."""
    entries = {
        "games": [(name, prose_of(game)) for name, game in GAMES.items()],
        "proofs": [
            (name, f"The anonymity of the scheme {name}, in {len(proof.hops)} hops.")
            for name, proof in PROOFS.items()
        ],
        "hops": [
            (f"{scheme}/{hop.names[1]}", f"{hop.name} rests on {hop.rests_on}.")
            for scheme, proof in PROOFS.items()
            for hop in proof.hops
        ],
        "adversaries": [
            (a.name, f"[{'anonymity' if len(a.games) > 1 else a.games[0]}] {a.summary}")
            for a in ADVERSARIES
        ],
        "flaws": [(name, prose_of(flaw).split(". ")[0] + ".") for name, flaw in FLAWS.items()],
        "params": [(name, _values_of(name)) for name in PARAMETER_SETS],
        "claims": [(id, f"{claim.place}: {claim.statement}") for id, claim in CLAIMS.items()],
        "terms": [(term.names[0], term.text.split(". ")[0].rstrip(".") + ".") for term in TERMS],
    }
    if kind in (None, "all"):
        return Listing(entries, is_overview=kind is None)
    if kind not in entries:
        raise unknown("kind", kind, [*entries, "all"])
    return Listing({kind: entries[kind]})


def _values_of(name: str) -> str:
    return " ".join(f"{key}={value}" for key, value in attrs.asdict(PARAMETER_SETS[name]).items())


def parameters_in_words(name: str) -> str:
    p = PARAMETER_SETS[name]
    return (
        f"The McEliece code has length n = {p.n} and dimension k = {p.k}, and corrects t = {p.t} "
        f"errors. A member's key has m = {p.m} bits of which ω = {p.omega} are 1, and its syndrome "
        f"has r = {p.r}. A proof has κ = {p.rounds} rounds, with seeds of {p.seed_bits} bits and "
        f"commitments of {p.commit_bits}. `sternlab params {name}` says how hard that is to break."
    )
