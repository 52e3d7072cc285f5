"""The bound that a proof derives: one term for each hop that costs something."""

from __future__ import annotations

from typing import Any

import attrs

from games.engine.intervals import Interval
from games.engine.proof import Hop


@attrs.frozen
class Term:
    symbol: str
    meaning: str
    """In words, or the name of the hop that it pays for."""
    measured: Interval | None = None
    stated: float | None = None

    def to_json(self) -> dict[str, Any]:
        measured = self.measured and self.measured.to_json()
        return attrs.asdict(self, recurse=False) | {"measured": measured}


@attrs.frozen
class Bound:
    """`left` is at most the sum of `terms`."""

    left: Term
    terms: list[Term]

    @property
    def formula(self) -> str:
        return f"{self.left.symbol} ≤ {' + '.join(term.symbol for term in self.terms) or 0}"

    def to_json(self) -> dict[str, Any]:
        terms = [term.to_json() for term in self.terms]
        return {"formula": self.formula, "left": self.left.to_json(), "terms": terms}


def term_of(hop: Hop) -> Term | None:
    if hop.until:
        stated = None if hop.bound is None or callable(hop.bound) else hop.bound_in(None)
        return Term(f"Pr[{hop.until}]", hop.name, stated=stated)
    if hop.assumption:
        by = f"({hop.reduction.__name__})" if hop.reduction else ""
        return Term(f"ε[{hop.assumption}]{by}", hop.name)
    return None


def advantage_in(game: str) -> Term:
    return Term(f"Adv[{game}]", "|Pr[win] − ½|")


def winning(game: str) -> Term:
    return Term(f"Win[{game}]", "Pr[win]")


def gap_between(first: str, last: str) -> Term:
    return Term(f"Gap[{first}, {last}]", "end to end")
