"""Looks for a script that makes a hop's event more likely than its bound allows."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator
from functools import partial

import attrs

from games.engine.intervals import clopper_pearson
from games.engine.proof import Hop
from games.engine.stage import Pair
from schemes.tape import Tape
from sternlab.auditor.probe import Effort, Finding, Report
from sternlab.auditor.proofs.playing import Stage, if_legal, legally
from sternlab.auditor.proofs.scripts import Script
from sternlab.auditor.proofs.views import scripts
from sternlab.auditor.proofs.writing import MOSTLY, Writer

SEARCH_CALLS, FINAL_TRIALS, FINALISTS = 25_000, 1600, 2
FORGERS = 800
"""Short scripts that get one trial each, since a forgery is hard to write but always works."""
Entry = tuple[Pair, Script]


@attrs.frozen
class Rate:
    """`bound` is the largest that the hop gave in any of the trials."""

    events: int
    trials: int
    bound: float

    @property
    def excess(self) -> float:
        """In standard deviations, roughly."""
        allowed = min(self.bound, 1) * self.trials
        return (self.events - allowed) / math.sqrt(allowed * (1 - min(self.bound, 1)) + 0.5)

    def is_above(self, alpha: float) -> bool:
        return clopper_pearson(self.events, self.trials, alpha).low > self.bound


def exceed(hop: Hop, pairs: list[Pair], writer: Writer, stage: Stage, effort: Effort) -> Report:
    tape = effort.tape

    def rate(pair: Pair, trials: int, script: Script) -> Rate:
        events, bound, coins = 0, 0.0, tape.fork()
        for trial in range(trials):
            watcher = after = stage.play(pair.second, script, coins.child(trial))
            if hop.until not in after.watched:
                before = stage.play(pair.first, script, coins.child(trial))
                watcher = before if hop.until in before.watched else after
            events += hop.until in watcher.events
            bound = max(bound, hop.bound_in(watcher.game))
            if bound >= 1:
                return Rate(events, trial + 1, bound)
        return Rate(events, trials, bound)

    def best(entries: list[Entry], keep: int, trials: int) -> list[Entry]:
        scored = []
        for pair, script in entries:
            script, measured = legally(partial(rate, pair, _trials(trials, script)), script)
            if measured and measured.events and measured.bound < 1:
                scored.append((measured.excess, (pair, script)))
        return [entry for _, entry in sorted(scored, key=lambda score: -score[0])[:keep]]

    entries: list[Entry] = []
    for number, script in enumerate(_candidates(writer, tape), 1):
        entries += best([(pairs[number % len(pairs)], script)], 1, 10)
        if stage.spent > effort.times(SEARCH_CALLS):
            break
    forgers: list[Entry] = []
    for count in range(1, effort.times(FORGERS) + 1):
        pair = pairs[count % len(pairs)]
        script = writer.random((1, 2, 3, 4, 6)[count % 5], tape.fork(), MOSTLY)
        script, once = legally(partial(rate, pair, 1), script)
        if once and once.events and once.bound < 1:
            forgers.append((pair, script))
    met = len(entries) + len(forgers)
    tried = f"{number + count} made-up scripts, of which {met} met the event {hop.until}."
    entries = best(forgers[:60], 4, 10) + entries
    trials = effort.times(FINAL_TRIALS, 200)
    for pair, script in best(best(entries[:60], 8, trials // 40), FINALISTS, trials // 8):
        measure = if_legal(partial(rate, pair, _trials(trials, script)))
        alpha = effort.alpha / FINALISTS / 2
        if not ((measured := measure(script)) and measured.is_above(alpha)):
            continue
        quick = if_legal(partial(rate, pair, _trials(trials // 8, script)))
        small = script.shrunk(partial(_is_far_above, quick), 16)
        if (again := measure(small)) and again.is_above(alpha):
            script, measured = small, again
        summary = (
            f"The event {hop.until} happened in {measured.events} of {measured.trials} fresh "
            f"trials, though its bound is {measured.bound:.3g}."
        )
        return Report(tried, [Finding(hop.name, summary, {"calls": script.lines()}, "premise")])
    return Report(f"{tried} The likeliest were measured to about ±{2.5 / trials**0.5:.2f}.")


def _trials(usual: int, script: Script) -> int:
    """A long script gets fewer."""
    return max(4, usual * 24 // max(24, len(script)))


def _is_far_above(measure: Callable[[Script], Rate | None], script: Script) -> bool:
    measured = measure(script)
    return measured is not None and measured.is_above(1e-4)


def _candidates(writer: Writer, tape: Tape) -> Iterator[Script]:
    """Events such as collisions want many different queries, of one oracle or of two."""
    made_up = scripts(writer, tape)
    first = list(itertools.islice(made_up, 14))
    yield from first
    calls = [call for script in first for call in script.calls]
    model = Script(tuple(c for c in calls if not any(t.uses for t in c.arguments.values())))
    orders = [
        *itertools.permutations(writer.oracles, 1),
        *itertools.permutations(writer.oracles, 2),
    ]
    for length in (2, 4, 8, 12, 16, 24, 32, 64, 128, 300):
        for names in orders[: 9 if length <= 32 else 3]:
            yield writer.counting(list(names), model, length, tape.fork())
        yield from itertools.islice(made_up, 8)
    yield from made_up
