"""What a run has counted so far, and the checkpoint file that keeps it."""

from __future__ import annotations

import json
import os
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import attrs

from schemes.errors import BadInput

Events = Iterable[str] | Mapping[str, int]
"""What happened in one trial: names, or names with counts."""

CHECKPOINT_FORMAT = 1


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


@attrs.frozen
class Checkpoint:
    path: Path
    experiment: dict[str, Any]

    def load(self) -> Tally:
        if not self.path.exists():
            return Tally()
        theirs, tally = read_checkpoint(self.path)
        ours = json.loads(json.dumps(self.experiment))
        if differing := [key for key in ours | theirs if ours.get(key) != theirs.get(key)]:
            raise BadInput(
                f"{self.path} is the checkpoint of a different experiment "
                f"(it differs in {', '.join(differing)}): give another file"
            )
        return tally

    def save(self, tally: Tally) -> None:
        saved = {
            "sternlab_checkpoint": CHECKPOINT_FORMAT,
            "experiment": self.experiment,
            "trials": tally.trials,
            "counts": tally.counts,
            "first": tally.first,
        }
        draft = self.path.with_name(f".{self.path.name}.draft")
        with draft.open("w", encoding="ascii") as file:
            json.dump(saved, file)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(self.path)


def read_checkpoint(path: Path) -> tuple[dict[str, Any], Tally]:
    try:
        saved = json.loads(path.read_bytes())
        if saved["sternlab_checkpoint"] <= CHECKPOINT_FORMAT:
            tally = Tally(saved["trials"], Counter(saved["counts"]), dict(saved["first"]))
            numbers = [tally.trials, *tally.counts.values(), *map(tally.first.get, tally.counts)]
            if not all(type(number) is int and number >= 0 for number in numbers):
                raise ValueError
            return dict(saved["experiment"]), tally
    except (KeyError, TypeError, ValueError, RecursionError):
        raise BadInput(f"{path} is not a sternlab checkpoint, or is damaged") from None
    raise BadInput(f"{path} is a checkpoint from a newer release: upgrade sternlab")
