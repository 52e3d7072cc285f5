"""Lyubashevsky's identification: the prover knows a short s with A·s = t, and sometimes aborts.

The response z = y + c·s is the mask y, moved a little by the secret. Near the edge of the mask's
range that move would show, so the prover answers only if z lies well inside.

sternlab check --protocol examples/protocols/lattice.py:Lattice
"""

import numpy as np

import sternlab
from games.protocols import SigmaProtocol

q, ROWS, COLUMNS = 7681, 4, 8
SECRET, MASK = 2, 50  # The largest entries of s and of y.


def short(bound, tape):
    return np.array([tape.below(2 * bound + 1) - bound for _ in range(COLUMNS)])


class Lattice(SigmaProtocol):
    challenges = (0, 1)
    bound = MASK - SECRET
    """Whatever s is, each z within this bound comes from exactly one y."""
    abort_rate = 1 - ((2 * bound + 1) / (2 * MASK + 1)) ** COLUMNS

    def instance(self, tape):
        A = np.array([[tape.below(q) for _ in range(COLUMNS)] for _ in range(ROWS)])
        s = short(SECRET, tape)
        return (A, A @ s % q), s

    def holds(self, statement, s):
        """The extractor subtracts two responses, so it can promise no shorter s than this."""
        A, t = statement
        return np.array_equal(A @ s % q, t) and abs(s).max() <= 2 * self.bound

    def commit(self, statement, s, tape):
        A, _ = statement
        y = short(MASK, tape)
        return A @ y % q, (y, s)

    def respond(self, state, c):
        y, s = state
        z = y + c * s
        return z if abs(z).max() <= self.bound else None

    def verify(self, statement, transcript):
        (A, t), (w, c, z) = statement, transcript
        return abs(z).max() <= self.bound and np.array_equal((A @ z - c * t) % q, w)

    def simulate(self, statement, c, tape):
        A, t = statement
        z = short(self.bound, tape)
        return (A @ z - c * t) % q, z

    def extract(self, statement, transcripts):
        z = {c: response for _, c, response in transcripts}
        return z[1] - z[0]


class OffByOne(Lattice):
    """It aborts too seldom. Where an entry of s is 2, that entry of y + s is never −49."""

    bound = MASK - SECRET + 1


if __name__ == "__main__":
    print(sternlab.check_protocol(Lattice), sternlab.check_protocol(OffByOne), sep="\n\n")
