"""A chain of games, with its code and with everything that was measured along it."""

import difflib
from collections.abc import Mapping, Sequence

import attrs

from adversaries.catalogue import ADVERSARIES
from games.engine.proof import Hop
from games.group.catalogue import PROOFS
from sternlab.commands.explain import Change, Explanation, explain
from sternlab.report.saved import Hybrids

Lines = list[tuple[str, bool]]
"""Lines of code, each with whether the other side lacks it."""


@attrs.frozen
class ChainFigures:
    scheme: str
    hops: list[tuple[Hop, Explanation]]
    measured: list[Hybrids]
    descriptions: Mapping[str, str]

    @property
    def whole(self) -> list[Hybrids]:
        """The runs that went along the whole chain."""
        names = list(PROOFS[self.scheme].games)
        return [run for run in self.measured if [game.name for game in run.games] == names]

    @property
    def first_shown(self) -> Hybrids | None:
        """The last one whose advantage dies: that is the user's own, if there is such a one."""
        return max(
            reversed(self.whole), key=lambda run: bool(run.advantage_disappears_at), default=None
        )


def chain_figures(runs: Sequence[Hybrids], own: Mapping[str, str]) -> list[ChainFigures]:
    """`own` has the docstrings of the user's adversaries, by name."""
    builtin = {
        a.name: a.summary.replace("`", "") for a in ADVERSARIES if "cca-anonymity" in a.games
    }
    return [
        ChainFigures(
            scheme,
            [(hop, explain(f"{scheme}/{hop.after.__name__}")) for hop in chain.hops],
            [run for run in runs if run.chain == scheme],
            builtin | dict(own),
        )
        for scheme, chain in PROOFS.items()
    ]


def marked_lines(change: Change) -> tuple[Lines, Lines]:
    lines = list(difflib.ndiff(change.before.splitlines(), change.after.splitlines()))

    def side(sign: str) -> Lines:
        return [(line[2:], line[0] == sign) for line in lines if line[0] in (" ", sign)]

    return side("-"), side("+")
