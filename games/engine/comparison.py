"""Whether two views have one distribution: by shared coins, by all coins, or by samples."""

from __future__ import annotations

import hashlib
import pickle
from collections import Counter
from fractions import Fraction
from functools import partial
from typing import Any

import attrs

from games.engine.coins import trial_tape
from games.engine.experiment import Experiment
from games.engine.play import Play
from games.engine.running.tally import Tally
from games.engine.stage import Pair, Side
from games.engine.views import first_difference
from schemes.errors import Stop
from schemes.tape import Tape
from simulators.statistics.enumeration import NotEnumerable, outcomes
from simulators.statistics.samples import compare_samples

SHARED, COUNTED, SAMPLED, NONE = "shared coins", "all coins", "samples", "none"
ALPHA = 1e-6
"""How often samples refute a pair of views that do have one distribution."""

MOST_OUTCOMES, MOST_MESSAGES = 1 << 16, 1 << 20
"""Up to here, coins are few enough to count."""
FIRST_SAMPLES, FEWEST_SAMPLES, MOST_SAMPLES, SAMPLE_BYTES = 80, 256, 4000, 1 << 20
_LONGEST_MESSAGE = 1 << 13


@attrs.frozen
class Comparison:
    """`mismatches` and `first` are about shared coins. `method` is what then settled the matter."""

    mismatches: int = 0
    first: str | None = None
    method: str = SHARED
    holds: bool = True
    distance: Fraction | None = None
    samples: int | None = None
    resolution: float | None = None
    """The gap in one feature that the samples could have missed."""
    feature: str | None = None
    ignores_b: bool = False
    """Whether none of the plays that were counted or sampled read b. They then speak for both."""

    @property
    def verdict(self) -> str:
        if not self.holds:
            return "REFUTED"
        return {SHARED: "identical", COUNTED: "distance 0", SAMPLED: "sampled"}.get(
            self.method, "?"
        )

    @property
    def evidence(self) -> str:
        """For views that differ on shared coins: where they do, and what was made of that."""
        where = f"On shared coins the views first differ in {self.first}."
        if self.method == COUNTED:
            return f"{where} Counting all coins gives the statistical distance {self.distance}."
        if self.method == SAMPLED and not self.holds:
            return f"{where} {self.samples} samples of each side differ too, in {self.feature}."
        if self.method == SAMPLED:
            return (
                f"{where} The coins cannot be shared, so {self.samples} samples of each side were "
                f"compared. No test told them apart; one could have missed a gap of up to "
                f"{self.resolution:.2f} in a feature that it measures, or any gap in another."
            )
        if self.method == NONE:
            return f"{where} They do not repeat with the seed, or time ran out: nothing follows."
        return where

    def to_json(self) -> dict[str, Any]:
        return {
            "holds": self.holds,
            "mismatches": self.mismatches,
            "first_mismatch": self.first,
            "method": self.method,
            "distance": None if self.distance is None else float(self.distance),
            "samples": self.samples,
            "resolution": self.resolution,
            "feature": self.feature,
        }


def compare(pairs: list[Pair], tally: Tally, run: Experiment, *, settle: bool = True) -> Comparison:
    """The weakest outcome among the pairs of one check. Without `settle`, any mismatch fails it."""
    counts = {pair: tally.starting_with(pair.event) for pair in pairs}
    trials = {p: tally.first[p.event + next(iter(found))] for p, found in counts.items() if found}
    mismatches = sum(sum(found.values()) for found in counts.values())
    outcome, done = Comparison(mismatches), set()
    for pair in sorted(trials, key=trials.__getitem__):
        if tally.partial:
            return Comparison(mismatches, f"trial {trials[pair]}", NONE)
        if (pair.simulated, "both bits") in done:
            continue
        try:
            (replay,) = run.gather(partial(_replay, run, pair, trials[pair]), 1, "replay")
            found = Comparison(mismatches, replay.where, holds=False)
            if pair.until and not replay.repeats:
                found = attrs.evolve(found, method=NONE, holds=True)
            elif settle and not pair.until:
                found = _by_distribution(found, pair, replay, run)
        except Stop as stop:  # It came from a sample, which no trial's number brings back.
            stop.trial = None
            raise
        if not found.holds:
            return found
        if found.ignores_b:
            done.add((pair.simulated, "both bits"))
        if outcome.method in (SHARED, COUNTED) and outcome.method != found.method:
            outcome = found
    return outcome


@attrs.frozen
class _Replay:
    trial: int
    where: str
    repeats: bool
    size: int


def _replay(run: Experiment, pair: Pair, trial: int, _: int) -> _Replay:
    first, second, first_again, second_again = (
        side.on_shared_coins(run.player, run.setting, trial_tape(run.seed, trial))
        for side in (pair.first, pair.second) * 2
    )
    read_b = first.read_b or second.read_b
    difference = first_difference(first.view, second.view) or "a message that did not come again"
    repeats = (first.view, second.view) == (first_again.view, second_again.view)
    where = f"trial {trial}, {pair.context(read_b)}{difference}"
    return _Replay(trial, where, repeats, len(pickle.dumps(_cut(tuple(first.view)))))


def _by_distribution(found: Comparison, pair: Pair, replay: _Replay, run: Experiment) -> Comparison:
    if replay.repeats:
        if counted := _counted(found, pair, run, None):
            return counted
        # One choice of the adversary's coins can refute the claim, but says nothing of the others.
        if (counted := _counted(found, pair, run, replay.trial)) and not counted.holds:
            return counted
    enough = max(FEWEST_SAMPLES, min(MOST_SAMPLES, SAMPLE_BYTES // replay.size), run.trials)
    samples: list[tuple[object, object, bool]] = []
    for count in (FIRST_SAMPLES, min(enough, 5 * MOST_SAMPLES)):
        task = partial(_sample, run, pair, len(samples))
        samples += run.gather(task, count - len(samples), f"samples of {pair.check}")
        first, second, read_b = map(list, zip(*samples, strict=True))
        tested = compare_samples(first, second, ALPHA / 2)
        found = attrs.evolve(found, method=SAMPLED, samples=count, ignores_b=not any(read_b))
        if tested.distinguished:
            return attrs.evolve(found, feature=tested.feature)
    return attrs.evolve(found, holds=True, resolution=tested.threshold)


def _counted(
    found: Comparison, pair: Pair, run: Experiment, trial: int | None
) -> Comparison | None:
    """The exact statistical distance, with the adversary's coins as in `trial` if that is given."""
    sides = run.gather(partial(_distribution, run, pair, trial), 2, "counting coins")
    if None in sides:
        return None
    (first, second), read_b = zip(*sides, strict=True)
    distance = sum((abs(first[view] - second[view]) for view in first | second), Fraction()) / 2
    return attrs.evolve(
        found, method=COUNTED, holds=distance == 0, distance=distance, ignores_b=not any(read_b)
    )


def _distribution(run: Experiment, pair: Pair, trial: int | None, which: int) -> Any:
    side, messages, read_b = (pair.first, pair.second)[which], 0, False

    def view(tape: Tape) -> object:
        nonlocal messages, read_b
        fixed = None if trial is None else trial_tape(run.seed, trial).child("adversary")
        played = side.as_defined(run.player, run.setting, tape, tape.child("own", "X"), fixed)
        read_b |= played.read_b
        if (messages := messages + len(played.view)) > MOST_MESSAGES:
            raise NotEnumerable
        return tuple(played.view), tuple(played.queries), played.bit

    try:
        runs = Counter(outcomes(view, MOST_OUTCOMES))
    except NotEnumerable:
        return None
    weights: Counter[object] = Counter()
    for (seen, odds), count in runs.items():
        weights[seen] += Fraction(count, odds)  # type: ignore[assignment]
    return weights, read_b


def _sample(run: Experiment, pair: Pair, start: int, number: int) -> tuple[object, object, bool]:
    def play(side: Side, which: int) -> Play:
        tape = Tape(run.seed).child("sample", which, start + number)
        return side.as_defined(run.player, run.setting, tape, tape.child("own", "X"))

    def view(played: Play) -> object:
        told = {f"message {i} ({name})": _cut(v) for i, (name, v) in enumerate(played.view, 1)}
        asked = {f"query {i}": _cut(query) for i, query in enumerate(played.queries, 1)}
        return {**told, **asked, "the output": played.bit}

    first, second = play(pair.first, 0), play(pair.second, 1)
    return view(first), view(second), first.read_b or second.read_b


def _cut(value: object) -> object:
    """Of a long message, such as a large key, its start, its length and its hash."""
    if isinstance(value, bytes) and len(value) > _LONGEST_MESSAGE:
        return value[:_LONGEST_MESSAGE], len(value), hashlib.sha256(value).digest()
    return tuple(map(_cut, value)) if isinstance(value, tuple) else value
