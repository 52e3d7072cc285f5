"""One round of Stern's protocol, as the signatures run it, behind the common interface."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from extractors import lemma4
from games.protocols.interface import SigmaProtocol, Transcript
from schemes.arrays import table
from schemes.errors import BadInput, ExtractionError
from schemes.hashing import Com
from schemes.stern import protocol
from schemes.stern.protocol import CHALLENGES, DEFAULT_COM, Coins, Response
from schemes.stern.relation import Relation, Values, Witness
from schemes.tape import Tape
from simulators import exact, lemma3

Commitment = tuple[bytes, ...]
Round = Transcript[Commitment, Response]


class Stern(SigmaProtocol[Relation, Witness, Commitment, Response]):
    """Subclass it with an `instance` that returns a Relation and a witness, or use `Stern.of`.

    >>> from games.protocols import check_simulator
    >>> from schemes import Matrix, Vector
    >>> from schemes.stern import Equation, FixedWeight
    >>> M, v = Matrix([[1], [1]]), Vector([0, 1])
    >>> relation = Relation([FixedWeight("v", 2, 1)], [Equation({"v": M}, v @ M)])
    >>> check_simulator(Stern.of(relation, {"v": v}, ideal_commitments=True)).details["distance"]
    '0'
    """

    challenges = CHALLENGES
    responses_needed = 3
    ideal_commitments = False
    """Perfectly binding and hiding, so that the coins of a tiny relation can be enumerated."""

    @staticmethod
    def of(relation: Relation, witness: Witness, *, ideal_commitments: bool = False) -> Stern:
        """The protocol for one statement."""
        if not relation.holds(witness):
            raise BadInput("the witness does not satisfy the relation")

        class SternOnOneStatement(Stern):
            def instance(self, tape: Tape) -> tuple[Relation, Witness]:
                return relation, witness

        SternOnOneStatement.ideal_commitments = ideal_commitments
        return SternOnOneStatement()

    def holds(self, statement: Relation, witness: Witness) -> bool:
        return statement.holds(witness)

    def commit(self, statement: Relation, witness: Witness, tape: Tape) -> tuple[Commitment, Any]:
        w, coins = Values.repeated(witness, 1), self._coins(statement, tape)
        commitments = protocol.commit(statement, w, coins, self._com(statement))
        return tuple(map(bytes, commitments[0])), (statement, w, coins)

    def respond(self, state: tuple[Relation, Values, Coins], challenge: int) -> Response:
        return protocol.answer(*state, challenge)

    def verify(self, statement: Relation, transcript: Round) -> bool:
        return protocol.verify(statement, _as_batch(transcript), self._com(statement))

    def simulate(
        self, statement: Relation, challenge: int, tape: Tape
    ) -> tuple[Commitment, Response]:
        """Lemma 3, given that the simulator's guess is not the challenge."""
        guess = [other for other in CHALLENGES if other != challenge][tape.bit()]
        valid, coins = self._valid(statement, tape), self._coins(statement, tape)
        com = self._com(statement)
        batch = lemma3.simulated_rounds(statement, guess, valid, coins, challenge, com)
        return tuple(map(bytes, batch.commitments[0])), batch.responses[challenge]

    def extract(self, statement: Relation, transcripts: Sequence[Round]) -> Witness | None:
        """Lemma 4."""
        try:
            batches = [_as_batch(transcript) for transcript in transcripts]
            found = lemma4.extract(statement, batches, self._com(statement))
        except ExtractionError:
            return None
        return None if isinstance(found, lemma4.Collision) else found

    def view(self, transcript: Round) -> object:
        """Challenge i leaves cᵢ unopened, and an ideal commitment shows nothing until opened."""
        if not self.ideal_commitments:
            return transcript
        opened = [b"" if i == transcript.challenge else c for i, c in enumerate(transcript[0], 1)]
        return transcript._replace(commitment=tuple(opened))

    def false_witnesses(self, statement: Relation, tape: Tape) -> Iterable[Witness]:
        """One fits the equations but not the blocks, and one the blocks but not the equations."""
        return [lemma3.linear_solution(statement), statement.sample(1, tape).row(0)]

    def _coins(self, relation: Relation, tape: Tape) -> Coins:
        if not self.ideal_commitments:
            return Coins.draw(relation, 1, tape)
        every = _listed(relation)[0]
        return every.rows(np.array([tape.below(len(every.rho1))]))

    def _valid(self, relation: Relation, tape: Tape) -> Values:
        if not self.ideal_commitments:
            return relation.sample(1, tape)
        every = _listed(relation)[1]
        return every.rows(np.array([tape.below(len(next(iter(every.values()))))]))

    def _com(self, relation: Relation) -> Com:
        return _listed(relation)[2] if self.ideal_commitments else DEFAULT_COM


@lru_cache(maxsize=1)
def _listed(relation: Relation) -> tuple[Coins, Values, Com]:
    """Every coin, every valid value, and an ideal COM wide enough for any opening."""
    coins = exact.all_coins(relation)
    return coins, exact.all_valid_values(relation), exact.IdealCom.wide_enough_for(relation, coins)


def _as_batch(transcript: Round) -> protocol.Transcript:
    commitment, challenge, response = transcript
    commitments = table(b"".join(commitment), len(commitment), -1)[None]
    return protocol.Transcript(commitments, [challenge], {challenge: response})
