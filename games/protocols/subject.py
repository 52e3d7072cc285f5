"""A protocol under test. Every call into its code goes through here, and is checked."""

from __future__ import annotations

import copy
import inspect
import numbers
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from games.protocols.findings import Fault, Refuted
from games.protocols.interface import SigmaProtocol, Transcript
from schemes.errors import BadInput
from schemes.tape import Tape
from simulators.statistics.values import Fields, Unreadable, flatten, show

AnyProtocol = SigmaProtocol[Any, Any, Any, Any]
AnyTranscript = Transcript[Any, Any]

LISTED_CHALLENGES = 1 << 12
"""A space up to this size is searched for repeated entries."""


class Instance(NamedTuple):
    statement: Any
    witness: Any

    def show(self) -> list[str]:
        return [*show(self.statement, "statement"), *show(self.witness, "witness")]


class Raised(Fault):
    """The fault is an exception."""


class Subject:
    def __init__(self, protocol: AnyProtocol | type[AnyProtocol]) -> None:
        protocol = _instantiate(protocol)
        self.name = type(protocol).__name__
        # Two copies, so that a witness which the prover leaves on `self` reaches nobody else.
        self._prover, self._outsider = copy.copy(protocol), copy.copy(protocol)
        self._challenges: Any = getattr(protocol, "challenges", None)
        self.size = _count(self._challenges)
        self.k, self.simulation_error = protocol.responses_needed, protocol.simulation_error
        if not isinstance(self.k, int) or not 1 <= self.k <= self.size:
            raise BadInput(
                f"responses_needed is from 1 to the number of challenges, not {self.k!r}"
            )
        error: Any = self.simulation_error
        if not isinstance(error, numbers.Real) or not 0 <= float(error) < 1:
            raise BadInput(f"simulation_error is at least 0 and below 1, not {error!r}")
        self.hides_something = False
        """Whether `view` has returned anything but the transcript itself."""

    def random_challenge(self, tape: Tape) -> Any:
        return self._challenges[tape.below(self.size)]

    def distinct_challenges(self, count: int, tape: Tape, *, ends: bool = False) -> list[Any]:
        """With `ends`, the first and the last lead: mistakes gather at zero and at the top."""
        places = dict.fromkeys([0, self.size - 1][:count] if ends else [])
        while len(places) < min(count, self.size):
            places[tape.below(self.size)] = None
        return [self._challenges[place] for place in places]

    def instance(self, tape: Tape) -> Instance:
        instance = Instance(*_pair(self._prover.instance, "(statement, witness)", tape))
        if not self.holds(*instance):
            what = "gave a witness that holds() refuses"
            raise _fault(self._prover.instance, what, instance.show())
        return instance

    def holds(self, statement: Any, witness: Any) -> bool:
        return _truth(self._outsider.holds, statement, witness)

    def commit(self, instance: Instance, tape: Tape) -> tuple[Any, Any]:
        commitment, state = _pair(self._prover.commit, "(commitment, state)", *instance, tape)
        return commitment, state

    def respond(self, state: Any, challenge: Any) -> Any:
        if (response := _call(self._prover.respond, state, challenge)) is None:
            raise _fault(self._prover.respond, "must return a response, but returned None")
        return response

    def prove(self, instance: Instance, challenge: Any, tape: Tape) -> AnyTranscript:
        commitment, state = self.commit(instance, tape)
        return Transcript(commitment, challenge, self.respond(state, challenge))

    def verify(self, statement: Any, transcript: AnyTranscript) -> bool:
        return _truth(self._outsider.verify, statement, transcript)

    def require_accepted(self, instance: Instance, transcript: AnyTranscript, whose: str) -> None:
        if not self.verify(instance.statement, transcript):
            lines = [*instance.show(), *show_transcript(transcript)]
            raise Refuted(f"The verifier rejected a transcript of the {whose}.", lines)

    def simulate(self, statement: Any, challenge: Any, tape: Tape) -> AnyTranscript:
        method = self._outsider.simulate
        commitment, response = _pair(method, "(commitment, response)", statement, challenge, tape)
        return Transcript(commitment, challenge, response)

    def require_extraction(
        self, statement: Any, transcripts: Sequence[AnyTranscript], source: str
    ) -> None:
        found = _call(self._outsider.extract, statement, list(transcripts))
        if found is None or not self.holds(statement, found):
            lines = [*show(statement, "statement"), *show(transcripts[0].commitment, "commitment")]
            for i, (_, challenge, response) in enumerate(transcripts, 1):
                lines += [*show(challenge, f"challenge {i}"), *show(response, f"response {i}")]
            raise Refuted(
                f"The extractor found no witness in {len(transcripts)} accepted transcripts with "
                f"one commitment. They came from {source}.",
                [*lines, *show(found, "extracted")],
            )

    def false_witnesses(self, statement: Any, tape: Tape) -> list[Any]:
        method = self._outsider.false_witnesses
        if not isinstance(witnesses := _call(method, statement, tape), Iterable):
            raise _wrong_type(method, "a list of witnesses", witnesses)
        try:
            return list(witnesses)
        except Exception as error:  # A generator runs only now.
            raise _raised(method, error, [statement]) from error

    def view(self, transcript: AnyTranscript) -> Fields:
        seen = _call(self._outsider.view, transcript)
        if seen is None:
            raise _wrong_type(self._outsider.view, "what the verifier sees", seen)
        self.hides_something |= seen is not transcript
        return read(seen, "" if hasattr(seen, "_fields") or isinstance(seen, Mapping) else "view")

    def features(self, instance: Instance, transcript: AnyTranscript) -> Fields:
        method = self._prover.features
        named = _call(method, *instance, transcript)
        if not isinstance(named, Mapping):
            raise _wrong_type(method, "a dict of numbers", named)
        for number in named.values():
            if not isinstance(number, int | float | np.integer | np.floating | np.bool_):
                raise _wrong_type(method, "a dict whose values are int or float", number)
        return flatten(named) if named else ()

    def require_repeatable(self, method: str, first: object, second: object) -> None:
        """Two outputs of `method` from the same coins."""
        if read(first, "output") != read(second, "output"):
            lines = [*show(first, "first"), *show(second, "second")]
            what = "gave two results from one tape: draw every coin from it, and keep no state"
            raise _fault(getattr(self._prover, method), what, lines)


def show_transcript(transcript: AnyTranscript) -> list[str]:
    return [line for name, part in transcript._asdict().items() for line in show(part, name)]


def read(value: object, name: str) -> Fields:
    try:
        return flatten(value, name)
    except Unreadable as error:
        raise Fault(
            f"A message cannot be read: {error}. Use numbers, bytes, vectors, arrays and points, "
            "in tuples, lists, dicts or dataclasses, or give the type a __bytes__ method."
        ) from None


def _instantiate(protocol: Any) -> AnyProtocol:
    if isinstance(protocol, type) and issubclass(protocol, SigmaProtocol):
        if missing := ", ".join(sorted(protocol.__abstractmethods__)):
            raise BadInput(f"{protocol.__name__} does not define {missing}")
        try:
            return protocol()
        except Exception as error:
            cause = f"{type(error).__name__}: {error}"
            raise BadInput(f"cannot make {protocol.__name__}(): {cause}") from error
    if not isinstance(protocol, SigmaProtocol):
        given = getattr(protocol, "__name__", type(protocol).__name__)
        raise BadInput(
            f"a protocol is a subclass of games.protocols.SigmaProtocol or an instance of one, "
            f"and {given} is neither"
        )
    return protocol


def _count(challenges: Any) -> int:
    if not isinstance(challenges, Sequence):
        raise BadInput(f"challenges is a range, tuple or list, not {type(challenges).__name__}")
    if not challenges:
        raise BadInput("challenges is empty")
    if isinstance(challenges, range):  # len() overflows at 2⁶³.
        return (challenges[-1] - challenges[0]) // challenges.step + 1
    size = challenges.__len__()
    if size <= LISTED_CHALLENGES:
        try:
            if len({flatten(challenge, "a challenge") for challenge in challenges}) < size:
                raise BadInput("challenges lists one of them twice")
        except Unreadable as error:
            raise BadInput(f"{error}, which cannot be read") from None
    return size


def _call(method: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return method(*arguments)
    except (Exception, SystemExit) as error:
        raise _raised(method, error, arguments) from error


def _pair(method: Callable[..., Any], wanted: str, *arguments: Any) -> Sequence[Any]:
    output = _call(method, *arguments)
    if not isinstance(output, tuple) or len(output) != 2:
        raise _wrong_type(method, f"a pair {wanted}", output)
    return output


def _truth(method: Callable[..., Any], *arguments: Any) -> bool:
    output = _call(method, *arguments)
    if not isinstance(output, bool | np.bool_):
        raise _wrong_type(method, "True or False", output)
    return bool(output)


def _wrong_type(method: Callable[..., Any], wanted: str, output: object) -> Fault:
    kind = f"a tuple of {len(output)}" if isinstance(output, tuple) else type(output).__name__
    return _fault(method, f"must return {wanted}, but gave {'None' if output is None else kind}")


def _fault(method: Callable[..., Any], what: str, lines: Sequence[str] = ()) -> Fault:
    name, file, line = _definition(method)
    return Fault(f"{name}() {what} ({file}, line {line}).", lines, file=file, line=line)


def _raised(method: Callable[..., Any], error: BaseException, arguments: Sequence[Any]) -> Raised:
    name, file, line = _definition(method)
    lines = []
    for frame in traceback.extract_tb(error.__traceback__):
        if frame.filename == file:
            line, lines = frame.lineno or line, [f"in {frame.name}: {frame.line}"]
    for parameter, argument in zip(inspect.signature(method).parameters, arguments, strict=False):
        lines += [] if isinstance(argument, Tape) else show(argument, parameter)
    summary = f"{name}() raised {type(error).__name__}: {error} ({file}, line {line})."
    return Raised(summary, lines, file=file, line=line)


def _definition(method: Callable[..., Any]) -> tuple[str, str, int]:
    name = getattr(method, "__name__", type(method).__name__)
    code = getattr(inspect.unwrap(method), "__code__", None)
    return (name, code.co_filename, code.co_firstlineno) if code else (name, "native code", 0)
