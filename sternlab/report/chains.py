"""A chain of games, with its code and with everything that was measured along it."""

import difflib
import re
from collections.abc import Mapping, Sequence
from functools import cache

import attrs

from adversaries.catalogue import ADVERSARIES
from games.engine.game import is_search
from games.engine.proof import Hop
from games.group.catalogue import PAPER_PROOFS
from sternlab.explaining.chain import Chain
from sternlab.explaining.explanation import Change, changes_between
from sternlab.report.saved import Record

Lines = list[tuple[str, bool]]
"""Lines of code, each with whether the other side lacks it."""


@attrs.frozen
class ChainFigures:
    """`name` begins the ids of its panels. `descriptions` are those of the adversaries."""

    name: str
    code: Chain
    measured: list[Record]
    descriptions: Mapping[str, str]

    @property
    def hops(self) -> Sequence[Hop]:
        return self.code.proof.hops

    @property
    def first(self) -> str:
        return self.hops[0].names[0]

    @property
    def is_search(self) -> bool:
        return is_search(self.hops[0].before)

    @property
    def has_b(self) -> bool:
        return not self.is_search and self.code.has_b

    @property
    def whole(self) -> list[Record]:
        """The runs that went along the whole chain."""
        names = list(self.code.games)
        return [run for run in self.measured if [game.name for game in run.games] == names]

    @property
    def first_shown(self) -> Record | None:
        """The last one whose advantage dies: that is the user's own, if there is such a one."""
        return max(
            reversed(self.whole), key=lambda run: bool(run.advantage_disappears_at), default=None
        )

    @property
    def first_hop_shown(self) -> Hop:
        """A refuted one, or else the one with the largest gap."""

        def interest(hop: Hop) -> tuple[bool, float]:
            measures = [measure for _, measure in self.measures(hop)]
            return any(map(is_refuted, measures)), max(
                (m.gap.estimate for m in measures), default=0
            )

        return max(self.hops, key=interest)

    def measures(self, hop: Hop) -> list[tuple[Record, Record]]:
        """Each run that played the hop, with what it measured there, the largest gap first."""
        found = [(run, m) for run in self.measured if (m := hop_into(run, hop.names[1]))]
        return sorted(found, key=lambda pair: -pair[1].gap.estimate)

    def python(self, hop: Hop) -> list[Change]:
        return changes_between(hop.before, hop.after)

    def anchor(self, game: str) -> str:
        return f"{self.name}-{re.sub(r'[^0-9A-Za-z_]', lambda m: f'-{ord(m[0])}-', game)}"


def chain_figures(runs: Sequence[Record], own: Mapping[str, str]) -> list[ChainFigures]:
    """The paper's chains. `own` has the docstrings of the user's adversaries, by name."""
    builtin = {
        a.name: a.summary.replace("`", "") for a in ADVERSARIES if "cca-anonymity" in a.games
    }
    return [
        ChainFigures(name, _chain(name), [r for r in runs if r.chain == name], builtin | dict(own))
        for name in PAPER_PROOFS
    ]


@cache
def _chain(name: str) -> Chain:
    return Chain(PAPER_PROOFS[name])


def hop_into(run: Record, game: str) -> Record | None:
    return next((hop for hop in run.hops if hop.to == game), None)


def is_refuted(measure: Record) -> bool:
    return bool(measure.get("refutation") or (measure.exact and not measure.exact.holds))


def views(measure: Record) -> str | None:
    """How the views of a hop that was not refuted were found to agree."""
    compared = measure.exact or measure.get("reduction")
    if compared is None or is_refuted(measure):
        return None
    if compared.get("mismatches"):
        methods = {"all coins": "distance 0 over all coins", "samples": "samples of views agree"}
        return methods.get(compared.get("method"))
    if measure.bad_event:
        return f"identical until {measure.bad_event.name}"
    return "identical views" if measure.exact else "the reduction gives both views"


def marked_lines(change: Change) -> tuple[Lines, Lines]:
    lines = list(difflib.ndiff(change.before.splitlines(), change.after.splitlines()))

    def side(sign: str) -> Lines:
        return [(line[2:], line[0] == sign) for line in lines if line[0] in (" ", sign)]

    return side("-"), side("+")
