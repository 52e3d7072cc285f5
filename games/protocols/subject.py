"""A protocol under test. Every call into its code goes through here, and is checked.

From here on, a three-move protocol is one with a single round.
"""

from __future__ import annotations

import copy
import math
import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from games.protocols.calls import Caller, Refused, fault, raised, wrong_type
from games.protocols.challenges import Round
from games.protocols.findings import Fault, Refuted
from games.protocols.interface import MultiRoundProtocol, SigmaProtocol, Transcript
from schemes.errors import BadInput
from schemes.tape import Tape
from simulators.statistics.values import Fields, Unreadable, flatten, show

AnyProtocol = SigmaProtocol[Any, Any, Any, Any] | MultiRoundProtocol[Any, Any, Any]
Given = AnyProtocol | type[AnyProtocol]
Places = tuple[int, ...]
"""A challenge for each round, by its place."""

RETRIES = 3000
"""A prover that answers once in 100 runs aborts this many in a row with probability 10⁻¹³."""


class Instance(NamedTuple):
    statement: Any
    witness: Any

    def show(self) -> list[str]:
        return [*show(self.statement, "statement"), *show(self.witness, "witness")]


class Run(NamedTuple):
    """A transcript. If it was aborted, its responses are None from that round on."""

    commitment: Any
    places: Places
    responses: tuple[Any, ...]

    @property
    def aborted(self) -> bool:
        return self.responses[-1] is None


class Subject:
    def __init__(self, protocol: Given, timeout: float | None = None) -> None:
        protocol = _instantiate(protocol)
        self.name, self.caller = type(protocol).__name__, Caller(timeout)
        # Two copies, so that a witness which the prover leaves on `self` reaches nobody else.
        self.prover: Any = copy.copy(protocol)
        self.outsider: Any = copy.copy(protocol)
        self.has_rounds = isinstance(protocol, MultiRoundProtocol)
        self.rounds = _rounds(protocol)
        self.size = math.prod(each.size for each in self.rounds)
        self.simulation_error = _rate(protocol.simulation_error, "simulation_error")
        stated = protocol.abort_rate
        self.abort_rate = None if stated is None else float(_rate(stated, "abort_rate"))
        self.repetitions = count = protocol.repetitions
        if count is not None and not (isinstance(count, int) and 1 <= count <= 10_000):
            raise BadInput(f"repetitions is a whole number from 1 to 10,000, not {count!r}")
        self.hides_something = False
        """Whether `view` has returned anything but the transcript itself."""

    def random_places(self, tape: Tape) -> Places:
        return tuple(tape.below(each.size) for each in self.rounds)

    def distinct_places(self, count: int, tape: Tape) -> list[Places]:
        """The ends of the challenge spaces lead."""
        firsts, lasts = (0,) * len(self.rounds), tuple(each.size - 1 for each in self.rounds)
        zeros = tuple(each.ends[-1] for each in self.rounds)
        found = dict.fromkeys([firsts, lasts, zeros][:count])
        while len(found) < min(count, self.size):
            found[self.random_places(tape)] = None
        return list(found)

    def challenge(self, places: Places) -> Any:
        """As the protocol's code takes it."""
        if not self.has_rounds:
            return self.rounds[0].challenges[places[0]]
        return tuple(each.challenges[i] for each, i in zip(self.rounds, places, strict=False))

    def transcript(self, run: Run) -> Transcript[Any, Any]:
        response = run.responses if self.has_rounds else run.responses[0]
        return Transcript(run.commitment, self.challenge(run.places), response)

    def show(self, run: Run) -> list[str]:
        parts = self.transcript(run)._asdict()
        return [line for name, part in parts.items() for line in show(part, name)]

    def any_instance(self, tape: Tape) -> Instance:
        return Instance(*self.caller.pair(self.prover.instance, "(statement, witness)", tape))

    def instance(self, tape: Tape) -> Instance:
        instance = self.any_instance(tape)
        if not self.holds(*instance):
            what = "gave a witness that holds() refuses"
            raise fault(self.prover.instance, what, instance.show())
        return instance

    def holds(self, statement: Any, witness: Any) -> bool:
        try:
            return self.caller.truth(self.outsider.holds, statement, witness)
        except Refused:
            return False

    def commit(self, instance: Instance, tape: Tape) -> Sequence[Any]:
        return self.caller.pair(self.prover.commit, "(commitment, state)", *instance, tape)

    def respond(self, state: Any, places: Places) -> Any:
        return self.caller.call(self.prover.respond, state, self.challenge(places))

    def prove(self, instance: Instance, places: Places, tape: Tape) -> Run:
        commitment, state = self.commit(instance, tape)
        responses: list[Any] = [None] * len(places)
        for i in range(len(places)):
            responses[i] = self.respond(state, places[: i + 1])
            if responses[i] is None:
                break
        return Run(commitment, places, tuple(responses))

    def completed(self, instance: Instance, places: Places, tape: Tape) -> Run:
        """The prover starts again, on new coins, until it answers."""
        for _ in range(RETRIES):
            if not (run := self.prove(instance, places, tape)).aborted:
                return run
        what = (
            f"must give a response, but returned None, which is an abort, {RETRIES} times running"
        )
        lines = [*instance.show(), *show(self.challenge(places), "challenge")]
        raise fault(self.prover.respond, what, lines)

    def verify(self, statement: Any, run: Run) -> bool:
        try:
            return self.caller.truth(self.outsider.verify, statement, self.transcript(run))
        except Refused:
            return False

    def require_accepted(self, instance: Instance, run: Run, whose: str) -> None:
        if not self.verify(instance.statement, run):
            summary = f"The verifier rejected a transcript of the {whose}."
            if isinstance(run.responses[-1], str | bool):
                summary += " If that response is meant as an abort, return None instead."
            raise Refuted(summary, [*instance.show(), *self.show(run)])

    def simulate(self, statement: Any, places: Places, tape: Tape) -> Run | None:
        """None is an abort that shows nothing."""
        method = self.outsider.simulate
        if (output := self.caller.call(method, statement, self.challenge(places), tape)) is None:
            return None
        commitment, response = self.caller.as_pair(method, "(commitment, response)", output)
        if not self.has_rounds or response is None:
            return Run(commitment, places, (response,) * len(places))
        if not isinstance(response, tuple | list) or len(response) != len(places):
            raise wrong_type(method, f"a commitment and {len(places)} responses", response)
        return Run(commitment, places, tuple(response))

    def extract(self, statement: Any, tree: list[Any]) -> Any:
        return self.caller.call(self.outsider.extract, statement, self._transcripts(tree))

    def _transcripts(self, tree: Any) -> Any:
        if isinstance(tree, Run):
            return self.transcript(tree)
        return [self._transcripts(branch) for branch in tree]

    def false_witnesses(self, statement: Any, tape: Tape) -> list[Any]:
        method = self.outsider.false_witnesses
        if not isinstance(witnesses := self.caller.call(method, statement, tape), Iterable):
            raise wrong_type(method, "a list of witnesses", witnesses)
        try:
            return list(witnesses)
        except Exception as error:  # A generator runs only now.
            raise raised(method, error, [statement]) from error

    def view(self, run: Run) -> Fields:
        transcript = self.transcript(run)
        seen = self.caller.call(self.outsider.view, transcript)
        if seen is None:
            raise wrong_type(self.outsider.view, "what the verifier sees", seen)
        self.hides_something |= seen is not transcript
        return read(seen, "" if hasattr(seen, "_fields") or isinstance(seen, Mapping) else "view")

    def features(self, instance: Instance, run: Run) -> Fields:
        method = self.prover.features
        named = self.caller.call(method, *instance, self.transcript(run))
        if not isinstance(named, Mapping):
            raise wrong_type(method, "a dict of numbers", named)
        for number in named.values():
            if not isinstance(number, int | float | np.integer | np.floating | np.bool_):
                raise wrong_type(method, "a dict whose values are int or float", number)
        return flatten(named) if named else ()

    def require_repeatable(self, method: str, first: Run | None, second: Run | None) -> None:
        """Two outputs of `method` from the same coins."""
        a, b = (run and self.transcript(run) for run in (first, second))
        if read(a, "") != read(b, ""):
            what = "gave two results from one tape: draw every coin from it, and keep no state"
            raise fault(getattr(self.prover, method), what, [*show(a, "first"), *show(b, "second")])


def read(value: object, name: str) -> Fields:
    try:
        return flatten(value, name)
    except Unreadable as error:
        raise Fault(
            f"A message cannot be read: {error}. Use numbers, bytes, vectors, arrays and points, "
            "in tuples, lists, dicts or dataclasses, or give the type a __bytes__ method."
        ) from None


def _instantiate(protocol: Any) -> AnyProtocol:
    if isinstance(protocol, type) and issubclass(protocol, SigmaProtocol | MultiRoundProtocol):
        if missing := ", ".join(sorted(protocol.__abstractmethods__)):
            raise BadInput(f"{protocol.__name__} does not define {missing}")
        try:
            return protocol()
        except Exception as error:
            cause = f"{type(error).__name__}: {error}"
            raise BadInput(f"cannot make {protocol.__name__}(): {cause}") from error
    if not isinstance(protocol, SigmaProtocol | MultiRoundProtocol):
        given = getattr(protocol, "__name__", type(protocol).__name__)
        raise BadInput(
            f"a protocol is a subclass of games.protocols.SigmaProtocol or MultiRoundProtocol, or "
            f"an instance of one, and {given} is neither"
        )
    return protocol


def _rounds(protocol: AnyProtocol) -> list[Round]:
    spaces: Any = getattr(protocol, "challenges", None)
    if isinstance(protocol, SigmaProtocol):
        if isinstance(protocol.responses_needed, tuple | list):
            raise BadInput("responses_needed has several entries: subclass MultiRoundProtocol")
        return [Round(spaces, protocol.responses_needed)]
    if not isinstance(spaces, tuple | list) or not spaces:
        raise BadInput("challenges has an entry for each round, such as (range(31), range(2))")
    needed = getattr(protocol, "responses_needed", [2] * len(spaces))
    if not isinstance(needed, tuple | list) or len(needed) != len(spaces):
        raise BadInput(f"responses_needed has a number for each of the {len(spaces)} rounds")
    return [Round(space, needed[i], f"challenges[{i}]") for i, space in enumerate(spaces)]


def _rate(rate: Any, name: str) -> Any:
    if not isinstance(rate, numbers.Real) or not 0 <= float(rate) < 1:
        raise BadInput(f"{name} is at least 0 and below 1, not {rate!r}")
    return rate
