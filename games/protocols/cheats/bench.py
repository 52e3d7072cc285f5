"""What a cheat works with, and where it hands in its attempts."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import Any, NamedTuple

import attrs

from games.protocols.calls import Refused
from games.protocols.shapes import MAX_ENTRIES, MISFIT, parts, replaced
from games.protocols.subject import Instance, Places, Run, Subject
from games.protocols.trees import Grid, ask, grow, leaves, require_witness
from schemes.tape import Tape

TREES = 4
"""Trees to extract from, when the accepted answers make more than one."""


class Spent(Exception):
    """The cheat has made all the calls that it may."""


class Prover(NamedTuple):
    """A commitment, and the responses that are ready for a challenge in each round."""

    commitment: Any
    answers: Callable[[Places], Iterable[tuple[Any, ...]]]


@attrs.define
class Ledger:
    attempts: int = 0
    accepted: int = 0
    last_call: int = 0
    last_hang: int = 0


@attrs.frozen
class Bench:
    """`honest` are accepted runs about `instance` with one commitment, and they make a tree."""

    subject: Subject
    instance: Instance
    honest: list[Run]
    grid: Grid
    others: Sequence[Instance]
    is_plausible: Callable[[Any], bool]
    moduli: Sequence[int]
    tape: Tape
    ledger: Ledger

    def other(self) -> Instance:
        return self.others[self.tape.below(len(self.others))]

    def honest_code(self, instance: Instance, coins: Callable[[], Tape] | None = None) -> Prover:
        """It starts afresh for each challenge, since `respond` may use up its state."""
        coins = coins or self.tape.fork().child
        first: list[Run] = []

        @cache
        def answers(places: Places) -> list[tuple[Any, ...]]:
            with suppress(Refused):
                first.append(run := self.subject.prove(instance, places, coins()))
                return [] if run.aborted else [run.responses]
            return []

        answers(tuple(places[0] for places in self.grid))
        return Prover(first[0].commitment, answers) if first else Prover(None, lambda _: [])

    def simulated(self, places: Places, tape: Tape | None = None) -> Run | None:
        with suppress(Refused):
            for _ in range(1 if tape else 20):
                run = self.subject.simulate(self.instance.statement, places, tape or self.tape)
                if run is not None and not run.aborted:
                    return run
        return None

    def check_budget(self) -> None:
        caller = self.subject.caller
        if caller.count > self.ledger.last_call or caller.hangs > self.ledger.last_hang:
            raise Spent

    def charge(self) -> None:
        self.check_budget()
        self.ledger.attempts += 1

    def attempt(
        self,
        source: str,
        prover: Prover,
        statement: Any = None,
        *,
        grid: Grid | None = None,
        always: bool = False,
    ) -> None:
        """Ask the prover. With `always`, one rejection voids the attempt.

        That is for attempts that a sound verifier might accept now and then, because they are
        about something that the protocol was never meant for.
        """
        self.charge()
        statement = self.instance.statement if statement is None else statement

        is_accepted, is_promising, note = partial(self.subject.verify, statement), False, ""

        def accepted(places: Places) -> list[Run]:
            nonlocal is_promising, note
            runs = [Run(prover.commitment, places, each) for each in prover.answers(places)]
            passed = list(filter(is_accepted, runs))
            if runs and not passed:
                if is_promising and (
                    graft := next(filter(is_accepted, self._grafts(runs[0])), None)
                ):
                    passed, note = [graft], ", with a part of one response from an honest run"
                elif always:
                    raise Refused
            is_promising |= bool(passed)
            return passed

        with suppress(Refused, *MISFIT):
            if (runs := ask(self.subject, accepted, grid or self.grid)) and always:
                for _ in range(24 if self.subject.size > len(runs) else 0):
                    accepted(self.subject.random_places(self.tape))
            self.extract(source + note, runs, statement)

    def _grafts(self, run: Run) -> Iterator[Run]:
        """The verifier may check the form of a part, and forget to tie it to the commitment."""
        ours = parts(run.responses[-1]) or []
        for honest in self.honest if 1 < len(ours) <= MAX_ENTRIES else ():
            if honest.places == run.places:
                for i, part in enumerate((parts(honest.responses[-1]) or [])[: len(ours)]):
                    yield run._replace(responses=replaced(run.responses, (-1, i), part))

    def extract(self, source: str, runs: list[Run], statement: Any = None) -> None:
        """From accepted runs. The first tree is made of the earliest ones."""
        statement = self.instance.statement if statement is None else statement
        if (tree := grow(self.subject, runs)) is not None:
            self.ledger.accepted += 1
            require_witness(self.subject, statement, tree, source)
            for _ in range(min(TREES, 2 * (len(runs) - len(list(leaves(tree)))))):
                require_witness(
                    self.subject, statement, grow(self.subject, runs, self.tape), source
                )
