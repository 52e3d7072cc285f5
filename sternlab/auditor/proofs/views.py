"""Looks for a script on which two views differ that a proof claims to be alike."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import partial
from typing import Any

import attrs

from games.engine.play import Play
from games.engine.stage import Pair
from games.engine.views import first_difference
from schemes.errors import BadInput, GameError
from schemes.tape import Tape
from sternlab.auditor.probe import Effort, Finding, Report, one_in
from sternlab.auditor.proofs.playing import REPLAYS, Illegal, Stage, if_legal, legally
from sternlab.auditor.proofs.scripts import NO_OUTPUT, Script
from sternlab.auditor.proofs.writing import MOSTLY, SELDOM, Writer

SHARED_CALLS, SAMPLED_CALLS = 20_000, 60_000
LENGTHS = (1, 2, 3, 4, 6, 4, 8, 12, 3, 6, 20, 5, 10, 40)
FEW, MANY = 90, 7000
"""The samples of each script, and the calls in the samples of the first two."""
PROMISING, CONFIRMATIONS = 1e-3, 3


@attrs.frozen
class Mismatch:
    pair: Pair
    script: Script
    tape: Tape


class Search:
    def __init__(self, name: str, pairs: list[Pair], writer: Writer, stage: Stage) -> None:
        self._name, self._pairs, self._writer, self._stage = name, pairs, writer, stage
        self._scripts, self._confirmations = 0, 0
        self._counted, self._resolutions = 0, dict[str | None, list[float]]()
        self._read_b = False

    def run(self, effort: Effort) -> Report:
        mismatches: list[Mismatch] = []
        for found in self._on_shared_coins(effort):
            if isinstance(found, Finding):
                return Report(self._tried(mismatches), [found])
            mismatches.append(found)
            if found.pair.until and (finding := self._without_the_event(found)):
                return Report(self._tried([]), [finding])
        # A reduction makes two claims, and each gets samples of its own.
        for game in dict.fromkeys(pair.simulated for pair in self._pairs if not pair.until):
            limit = self._stage.spent + effort.times(SAMPLED_CALLS)
            for mismatch in self._varied([m for m in mismatches if m.pair.simulated == game]):
                if finding := self._by_distribution(mismatch, effort):
                    return Report(self._tried(mismatches), [finding])
                if self._stage.spent > limit:
                    break
        rarest = f" It would see a difference that one script in {one_in(self._scripts)} shows."
        return Report(self._tried(mismatches) + ("" if mismatches else rarest))

    def _on_shared_coins(self, effort: Effort) -> Iterator[Mismatch | Finding]:
        for script in scripts(self._writer, effort.tape):
            self._scripts += 1
            tape = effort.tape.child("coins", self._scripts)
            for pair in self._pairs:
                if pair.first.b and not self._read_b:
                    continue
                try:
                    script, difference = legally(partial(self._difference, pair, tape), script)
                except GameError:
                    if (crash := self._crash(pair, tape, script)) is None:
                        raise
                    yield crash
                    return
                if difference:
                    yield Mismatch(pair, script, tape)
            if self._stage.spent > effort.times(SHARED_CALLS) and self._scripts >= 20:
                return

    def _difference(self, pair: Pair, tape: Tape, script: Script) -> str | None:
        plays, failures = [], []
        for side in (pair.first, pair.second):
            try:
                plays.append(self._stage.play(side, script, tape))
            except Illegal as illegal:
                failures.append(illegal)
        if len(failures) == 1 and self._is_a_crash(failures[0], plays[0], pair):
            raise failures[0].error
        if failures:
            raise min(failures, key=lambda illegal: script.calls.index(illegal.call))
        self._read_b |= any(play.read_b for play in plays)
        return first_difference(plays[0].view, plays[1].view) if pair.differ(*plays) else None

    def _is_a_crash(self, failure: Illegal, other: Play, pair: Pair) -> bool:
        """The game is at fault if the call has the declared types, and the other side answered."""
        kinds = self._writer.oracles.get(failure.call.oracle)
        is_typed = kinds is not None and Any not in kinds.values()
        answered = other.aborted in (None, NO_OUTPUT) and pair.until not in other.events
        return isinstance(failure.error, GameError) and is_typed and answered

    def _crash(self, pair: Pair, tape: Tape, script: Script) -> Finding | None:
        def error_of(script: Script) -> GameError | None:
            try:
                legally(partial(self._difference, pair, tape), script)
            except GameError as error:
                return error
            return None

        script = script.shrunk(error_of, 200)
        if not (script and (error := error_of(script))):
            return None
        summary = f"One side of {self._name} answers these calls, but {error}."
        return Finding(self._name, summary, {"calls": script.lines()}, "crash")

    def _without_the_event(self, found: Mismatch) -> Finding | None:
        pair, tape = found.pair, found.tape
        for side in (pair.first, pair.second):
            plays = (self._stage.play(side, found.script, tape) for _ in range(REPLAYS))
            if len({tuple(play.view) for play in plays}) > 1:
                raise BadInput("a game has coins besides self.coins, so none can be shared")
        differs = if_legal(partial(self._difference, pair, tape))
        script = found.script.shrunk(differs, 400)
        summary = f"On shared coins the views differ, though the event {pair.until} did not happen."
        return self._finding(pair, script, summary, {"first difference": differs(script)})

    def _varied(self, mismatches: list[Mismatch]) -> Iterator[Mismatch]:
        """A change of variables makes nearly every script a mismatch, and hides the real ones.

        It seldom changes the shape of a view, so those that do come first. Then come, in turns, a
        mismatch cut down to its cause, and scripts as they are.
        """
        misshapen = (m for m in mismatches if self._misshapen(m, m.script))
        first = (
            attrs.evolve(m, script=m.script.shrunk(partial(self._misshapen, m), 100))
            for m in itertools.islice(misshapen, 4)
        )
        whole = [m for m in mismatches if 2 < len(m.script) <= 12]
        longer = [m for m in mismatches if 12 < len(m.script) <= 40][:2]
        turns = itertools.zip_longest(map(self._cut_down, mismatches), whole, whole[::-1], longer)
        seen = set()
        for mismatch in filter(None, itertools.chain(first, itertools.chain.from_iterable(turns))):
            if (key := (mismatch.pair, *mismatch.script.lines())) not in seen:
                seen.add(key)
                yield mismatch

    def _misshapen(self, found: Mismatch, script: Script) -> bool | None:
        def differ(script: Script) -> bool:
            sides = found.pair.first, found.pair.second
            first, second = (self._stage.play(side, script, found.tape).view for side in sides)
            return _shape(tuple(first), {}) != _shape(tuple(second), {})

        return if_legal(differ)(script)

    def _cut_down(self, found: Mismatch) -> Mismatch:
        differs = if_legal(partial(self._difference, found.pair, found.tape))
        return attrs.evolve(found, script=found.script.shrunk(differs, 40))

    def _by_distribution(self, found: Mismatch, effort: Effort) -> Finding | None:
        pair, stage, tape = found.pair, self._stage, effort.tape
        script, distance = legally(partial(stage.distance, pair), found.script)
        if distance == 0 or (distance and if_legal(partial(stage.replays, pair))(script)):
            self._counted += 1
            return self._counted_finding(pair, script) if distance else None
        counts = [FEW]
        if len(self._resolutions.get(pair.simulated, ())) < 2:
            counts.append(effort.times(MANY) // (len(script) + 2))
        for count in counts:
            sample = partial(stage.sampled, pair, count=max(count, FEW), alpha=PROMISING, tape=tape)
            script, tested = legally(sample, script)
            if tested is None or tested.distinguished:
                break
        if tested is None or self._confirmations == CONFIRMATIONS:
            return None
        self._resolutions.setdefault(pair.simulated, []).append(tested.threshold)
        if not tested.distinguished:
            return None
        self._confirmations += 1
        limit = stage.spent + effort.times(SAMPLED_CALLS) // 2
        script = script.shrunk(
            if_legal(lambda s: stage.spent < limit and sample(s).distinguished), 30
        )
        if if_legal(lambda s: stage.distance(pair, s) and stage.replays(pair, s))(script):
            return self._counted_finding(pair, script)
        fresh = partial(sample, count=4 * tested.samples, alpha=effort.alpha / CONFIRMATIONS)
        tested = if_legal(fresh)(script)
        if not (tested and tested.distinguished):
            return None
        rates = " against ".join(f"{yes} of {asked}" for yes, asked in tested.counts)
        summary = "One question about the answers to these calls tells the two games apart."
        more: dict[str, object] = {"the question": tested.feature, "yes in fresh samples": rates}
        more |= {"answers with a yes": stage.example}
        return self._finding(pair, script, summary, more)

    def _counted_finding(self, pair: Pair, script: Script) -> Finding:
        distance = if_legal(partial(self._stage.distance, pair))
        script = script.shrunk(distance, 40)
        summary = f"Counting all coins puts the views at the distance {distance(script)}."
        return self._finding(pair, script, summary, {})

    def _finding(
        self, pair: Pair, script: Script, summary: str, more: dict[str, object]
    ) -> Finding:
        evidence: dict[str, object] = {"calls": script.lines()}
        if pair.simulated:
            summary = f"The reduction does not give the view of {pair.simulated}. {summary}"
        if self._read_b and pair.first.b == pair.second.b:
            evidence["b"] = pair.first.b
        return Finding(self._name, summary, evidence | more, "premise")

    def _tried(self, mismatches: list[Mismatch]) -> str:
        tried = f"Made-up scripts of calls, played on shared coins: {self._scripts}."
        sampled = self._resolutions.values()
        if mismatches:
            tried += f" Views that differed: {len(mismatches)}. Scripts with all coins counted: "
            tried += f"{self._counted}. Scripts sampled: {sum(map(len, sampled))}."
        if sampled:
            tried += f" The largest sample would see a gap of {max(map(min, sampled)):.2f}."
        if missed := [name for name in self._writer.oracles if not self._writer.accepted[name]]:
            tried += f" NOT TESTED: no made-up call of {', '.join(missed)} was accepted."
        return tried


def _shape(value: object, seen: dict[object, int]) -> object:
    """Types, lengths, truth values, and which long values are equal."""
    if isinstance(value, tuple):
        return tuple(_shape(part, seen) for part in value)
    if isinstance(value, bytes):
        return len(value), seen.setdefault(value, len(seen)) if len(value) > 2 else None
    if type(value) is int:
        return seen.setdefault(value, len(seen)) if value >> 20 else "small"
    return value


def scripts(writer: Writer, tape: Tape) -> Iterator[Script]:
    """Mostly short ones. Now and then each oracle is asked a long run of different questions."""
    model = Script()
    for number, length in enumerate(itertools.cycle(LENGTHS)):
        echoes = MOSTLY if number % 3 == 2 else SELDOM
        script = writer.random(length, tape.child("script", number), echoes)
        usable = [call for call in script.calls if not any(t.uses for t in call.arguments.values())]
        model = Script((*usable, *model.calls)[-200:])
        yield script
        if number in (15, 45):
            for name in writer.oracles:
                yield writer.counting([name], model, 30 if number == 15 else 300, tape.fork())
