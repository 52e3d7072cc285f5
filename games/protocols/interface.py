"""What a three-move protocol provides, so that it can be checked."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from schemes.tape import Tape

Statement = TypeVar("Statement")
Witness = TypeVar("Witness")
Commitment = TypeVar("Commitment")
Response = TypeVar("Response")


class Transcript(NamedTuple, Generic[Commitment, Response]):
    commitment: Commitment
    challenge: Any
    response: Response


class SigmaProtocol(ABC, Generic[Statement, Witness, Commitment, Response]):
    """Commit, challenge, respond. Every coin comes from `tape`, and `self` does not change."""

    challenges: Sequence[Any]
    """The verifier picks uniformly from these. A `range` may be as large as a group."""
    responses_needed: int = 2
    """The k of k-special soundness."""
    simulation_error: float = 0
    """The statistical distance that is allowed between real and simulated transcripts."""

    @abstractmethod
    def instance(self, tape: Tape) -> tuple[Statement, Witness]:
        """A true statement, and a witness for it."""

    @abstractmethod
    def holds(self, statement: Statement, witness: Witness) -> bool:
        """The relation."""

    @abstractmethod
    def commit(self, statement: Statement, witness: Witness, tape: Tape) -> tuple[Commitment, Any]:
        """The first message, and the state that the prover keeps for `respond`."""

    @abstractmethod
    def respond(self, state: Any, challenge: Any) -> Response:
        """The third message. Any coins that it needs were drawn by `commit`."""

    @abstractmethod
    def verify(self, statement: Statement, transcript: Transcript[Commitment, Response]) -> bool:
        """Whether the verifier accepts."""

    @abstractmethod
    def simulate(
        self, statement: Statement, challenge: Any, tape: Tape
    ) -> tuple[Commitment, Response]:
        """The prover's two messages, from the challenge and without the witness."""

    @abstractmethod
    def extract(
        self, statement: Statement, transcripts: Sequence[Transcript[Commitment, Response]]
    ) -> Witness | None:
        """A witness, from k accepted transcripts with one commitment and distinct challenges."""

    def view(self, transcript: Transcript[Commitment, Response]) -> object:
        """What the simulator must match. To make commitments ideal, leave out the unopened ones."""
        return transcript

    def features(
        self, statement: Statement, witness: Witness, transcript: Transcript[Commitment, Response]
    ) -> Mapping[str, float]:
        """More numbers for the statistical check to compare, such as the nonce worked backwards."""
        return {}

    def false_witnesses(self, statement: Statement, tape: Tape) -> Iterable[Witness]:
        """Near misses for a cheating prover to try, each breaking one condition of the relation."""
        return ()
