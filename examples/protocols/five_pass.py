"""The five-pass identification of Sakumoto, Shirai and Hiwatari, on which MQDSS is built.

The prover knows s with F(s) = v, for quadratic forms F. It splits s into r₀ + r₁, and shows one.

sternlab check --protocol examples/protocols/five_pass.py:Quadratic
"""

import hashlib

import numpy as np

import sternlab
from games.protocols import MultiRoundProtocol
from schemes import Tape

q, n = 31, 6


def vector(tape, length=n):
    return np.array([tape.below(q) for _ in range(length)])


FORMS = vector(Tape("public forms"), n**3).reshape(n, n, n)


def F(x):
    return FORMS @ x @ x % q


def G(x, y):
    return F(x + y) - F(x) - F(y)  # Linear in x, and in y.


def com(salt, *vectors):
    return hashlib.sha256(repr([salt, *((x % q).tolist() for x in vectors)]).encode()).digest()


class Quadratic(MultiRoundProtocol):
    challenges = (range(q), (0, 1))
    responses_needed = (2, 2)
    first_commitment = staticmethod(com)

    def instance(self, tape):
        s = vector(tape)
        return F(s), s

    def holds(self, v, s):
        return np.array_equal(F(s), v)

    def commit(self, v, s, tape):
        r0, t0, e0, salts = vector(tape), vector(tape), vector(tape), [tape.read(16) for _ in "01"]
        r1 = (s - r0) % q
        c0, c1 = self.first_commitment(salts[0], r0, t0, e0), com(salts[1], r1, G(t0, r1) + e0)
        return (c0, c1), ((r0, r1), t0, e0, salts)

    def respond(self, state, challenges):
        r, t0, e0, salts = state
        match challenges:
            case (alpha,):
                return (alpha * r[0] - t0) % q, (alpha * F(r[0]) - e0) % q
            case (_, b):
                return salts[b], r[b]

    def opened(self, v, challenges, responses):
        """The commitment that the responses claim to open."""
        (alpha, b), ((t1, e1), (salt, r)) = challenges, responses
        if b == 0:
            return self.first_commitment(salt, r, alpha * r - t1, alpha * F(r) - e1)
        return com(salt, r, alpha * (v - F(r)) - G(t1, r) - e1)

    def verify(self, v, transcript):
        commitments, challenges, responses = transcript
        return commitments[challenges[1]] == self.opened(v, challenges, responses)

    def simulate(self, v, challenges, tape):
        responses = (vector(tape), vector(tape)), (tape.read(16), vector(tape))
        opened, unopened = self.opened(v, challenges, responses), tape.read(32)
        return ((opened, unopened) if challenges[1] == 0 else (unopened, opened)), responses

    def extract(self, v, tree):
        """One α gives both shares. The second α is what proves that their sum is right."""
        return sum(transcript.response[1][1] for transcript in tree[0]) % q


class Unbound(Quadratic):
    """c₀ leaves out e₀, so a cheat may choose e₁ after it has seen α."""

    def first_commitment(self, salt, r0, t0, e0):
        return com(salt, r0, t0)


if __name__ == "__main__":
    print(sternlab.check_protocol(Quadratic), sternlab.check_protocol(Unbound), sep="\n\n")
