"""What a public-coin protocol provides, so that it can be checked."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from schemes.tape import Tape

Statement = TypeVar("Statement")
Witness = TypeVar("Witness")
Commitment = TypeVar("Commitment")
Response = TypeVar("Response")


class Transcript(NamedTuple, Generic[Commitment, Response]):
    """With several rounds, `challenge` and `response` are tuples with an entry for each."""

    commitment: Commitment
    challenge: Any
    response: Response


class PublicCoinProtocol(ABC, Generic[Statement, Witness, Commitment, Response]):
    """What both interfaces share. Every coin comes from `tape`, and `self` does not change."""

    simulation_error: float = 0
    """The statistical distance that is allowed between real and simulated transcripts."""
    abort_rate: float | None = None
    """The most that the honest prover may abort. Without it, the rate is only measured."""
    validates_statement: bool = False
    """Whether `verify` is meant to be sound even for a statement that is malformed."""
    repetitions: int | None = None
    """The parallel runs of your Fiat–Shamir proof, for the report on what forging it costs."""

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
    def verify(self, statement: Statement, transcript: Transcript[Commitment, Response]) -> bool:
        """Whether the verifier accepts."""

    @abstractmethod
    def simulate(
        self, statement: Statement, challenge: Any, tape: Tape
    ) -> tuple[Commitment, Response | None] | None:
        """The prover's messages, from the challenge and without the witness.

        It need not abort. If it ever does, it must do so as often as the prover: with None if an
        aborted run shows nothing, or with None for the response if it shows the commitment.
        """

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


class SigmaProtocol(PublicCoinProtocol[Statement, Witness, Commitment, Response]):
    """Three moves: commit, challenge, respond."""

    challenges: Sequence[Any]
    """The verifier picks uniformly from these. A `range` may be as large as a group."""
    responses_needed: int = 2
    """The k of k-special soundness."""

    @abstractmethod
    def respond(self, state: Any, challenge: Any) -> Response | None:
        """The third message, or None to abort. Any coins that it needs were drawn by `commit`."""

    @abstractmethod
    def extract(
        self, statement: Statement, transcripts: Sequence[Transcript[Commitment, Response]]
    ) -> Witness | None:
        """A witness, from k accepted transcripts with one commitment and distinct challenges."""


class MultiRoundProtocol(PublicCoinProtocol[Statement, Witness, Commitment, tuple[Any, ...]]):
    """2n + 1 moves: a commitment, and then n rounds of a challenge and a response."""

    challenges: Sequence[Sequence[Any]]
    """For each round, what the verifier picks from."""
    responses_needed: Sequence[int]
    """The (k₁, …, kₙ) of special soundness. By default, 2 for each round."""

    @abstractmethod
    def respond(self, state: Any, challenges: tuple[Any, ...]) -> Any:
        """The answer to the last of the `challenges` so far, or None to abort."""

    @abstractmethod
    def extract(self, statement: Statement, tree: Sequence[Any]) -> Witness | None:
        """A witness, from accepted transcripts in nested lists: `tree[i][j]` for two rounds.

        Those in `tree[i]` share the first challenge and its response, and differ in the second.
        """
