"""Lemma 3: without a witness, one can prepare for any two of the three challenges.

`guess` is the paper's Ch̄, the challenge that the simulator hopes not to get.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from schemes.algebra.bits import Matrix, Vector
from schemes.algebra.elimination import solve
from schemes.arrays import Array
from schemes.errors import BadInput
from schemes.hashing import Com
from schemes.stern import protocol
from schemes.stern.protocol import DEFAULT_COM, Coins, Commitments, Transcript
from schemes.stern.relation import Relation, Values, Witness
from schemes.tape import Tape, given_or_fresh

Verifier = Callable[[Commitments], int]
"""A verifier, honest or not: it sees one round's commitments and picks a challenge."""

MAX_REWINDS = 256
"""All of them abort with probability 3⁻²⁵⁶, unless the verifier can see through COM."""


def simulate(
    relation: Relation, verifier: Verifier, *, com: Com = DEFAULT_COM, tape: Tape | None = None
) -> Transcript | None:
    """One round against `verifier`, or None for ⊥, which happens a third of the time."""
    coins = given_or_fresh(tape)
    guess = 1 + coins.below(3)
    w = stand_in(relation, guess, relation.sample(1, coins))
    round_coins = Coins.draw(relation, 1, coins)
    commitments = commit(relation, w, round_coins, np.array([guess]), com)
    challenge = protocol.as_challenges(verifier(commitments.copy()))
    if challenge.tolist() == [guess]:
        return None
    if len(challenge) != 1:
        raise BadInput(f"the verifier gave {len(challenge)} challenges for one round")
    return Transcript(commitments, challenge, protocol.respond(relation, w, round_coins, challenge))


def simulate_with_rewinding(
    relation: Relation, verifier: Verifier, *, com: Com = DEFAULT_COM, tape: Tape | None = None
) -> tuple[Transcript, int]:
    """Ask the verifier afresh until the round goes through. Also returns the number of tries."""
    coins = given_or_fresh(tape)
    for tries in range(1, MAX_REWINDS + 1):
        if (transcript := simulate(relation, verifier, com=com, tape=coins)) is not None:
            return transcript, tries
    raise BadInput(f"the verifier hit the guess {MAX_REWINDS} times running: COM is not hiding")


def simulated_rounds(
    relation: Relation, guess: int, valid: Values, coins: Coins, challenge: int, com: Com
) -> Transcript:
    """The simulator as a function of its coins: `guess`, uniform `valid` values, and `coins`."""
    rounds = len(coins.rho1)
    w = stand_in(relation, guess, valid)
    commitments = commit(relation, w, coins, np.full(rounds, guess), com)
    response = protocol.answer(relation, w, coins, challenge)
    return Transcript(commitments, np.full(rounds, challenge), {challenge: response})


def stand_in(relation: Relation, guess: int, valid: Values) -> Values:
    """Half a witness. Case 1 solves the equations; cases 2 and 3 have the right weights."""
    if guess != 1:
        return valid
    return Values.repeated(linear_solution(relation), len(next(iter(valid.values()))))


def commit(relation: Relation, w: Values, coins: Coins, guesses: Array, com: Com) -> Commitments:
    """Commit as the prover does, except that case 3 makes c₁ fit challenge 2."""
    commitments = protocol.commit(relation, w, coins, com)
    if len(rounds := np.flatnonzero(guesses == 3)):
        theirs = coins.rows(rounds)
        residual = relation.residual(theirs.r ^ w.rows(rounds))
        commitments[rounds, 0] = com(1, protocol.first_opening(theirs.phi, residual, theirs.rho1))
    return commitments


@lru_cache(maxsize=1)
def linear_solution(relation: Relation) -> Witness:
    """Values that satisfy the equations, with no regard for the blocks."""
    sides, targets = [], []
    for equation in relation.equations:
        columns = []
        for name, length in relation.variables.items():
            matrix = equation.terms.get(name, Matrix.zeros(length, len(equation.target)))
            columns.append(Matrix.identity(length) if matrix is None else matrix)
        sides.append(Matrix.stack(*columns).T)
        targets += list(equation.target)
    solution = solve(Matrix.stack(*sides), Vector(targets))
    if solution is None:
        raise BadInput("the relation's equations have no solution, even with the blocks ignored")
    ends = np.cumsum(list(relation.variables.values()))
    return {
        name: solution[end - length : end]
        for (name, length), end in zip(relation.variables.items(), ends, strict=True)
    }
