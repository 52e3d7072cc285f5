"""What a run has counted so far."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import attrs

Events = Iterable[str] | Mapping[str, int]
"""What happened in one trial: names, or names with counts."""


@attrs.frozen
class Kept:
    """What a trial returns in place of events, if its value is wanted whole."""

    value: Any


@attrs.frozen
class Tally:
    """Its size depends on how many kinds of event there are, and not on the number of trials."""

    trials: int = 0
    counts: Counter[str] = attrs.Factory(Counter)
    first: dict[str, int] = attrs.Factory(dict)
    """The first trial in which each event happened."""
    partial: bool = False
    kept: list[Any] = attrs.field(factory=list, repr=False)

    def __getitem__(self, event: str) -> int:
        return self.counts[event]

    def then(self, later: Tally) -> Tally:
        counts, first = self.counts + later.counts, later.first | self.first
        return Tally(self.trials + later.trials, counts, first, kept=self.kept + later.kept)

    def starting_with(self, prefix: str) -> dict[str, int]:
        """The counts of those events, without the prefix, in the order of their first trials."""
        events = sorted((self.first[e], e) for e in self.counts if e.startswith(prefix))
        return {event.removeprefix(prefix): self.counts[event] for _, event in events}
