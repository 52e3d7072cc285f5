"""Schnorr's protocol with one careless line. Can you find it before the checks do?

The verifier always accepts, the extractor always works, and commitments and responses each look
uniform. Yet every transcript says a little about the secret.

sternlab check --protocol examples/protocols/leaky.py:Leaky
"""

import sternlab
from games.protocols import SigmaProtocol


class Leaky(SigmaProtocol):
    """The prover knows x with X = gˣ, among the q squares modulo the prime p = 2q + 1."""

    q = 0xAAAAAAAAAAAAABC5
    p, g = 2 * q + 1, 4
    challenges = range(q)

    def instance(self, tape):
        x = tape.below(self.q)
        return pow(self.g, x, self.p), x

    def holds(self, X, x):
        return pow(self.g, x, self.p) == X

    def commit(self, X, x, tape):
        r = int.from_bytes(tape.read((self.q.bit_length() + 7) // 8)) % self.q
        return pow(self.g, r, self.p), (r, x)

    def respond(self, state, c):
        r, x = state
        return (r + c * x) % self.q

    def verify(self, X, transcript):
        R, c, z = transcript
        return pow(self.g, z, self.p) == R * pow(X, c, self.p) % self.p

    def simulate(self, X, c, tape):
        z = tape.below(self.q)
        return pow(self.g, z, self.p) * pow(X, -c, self.p) % self.p, z

    def extract(self, X, transcripts):
        (_, c1, z1), (_, c2, z2) = transcripts
        return (z1 - z2) * pow(c1 - c2, -1, self.q) % self.q


class TinyLeaky(Leaky):
    """The same mistake in a group so small that the leak can be counted exactly."""

    q, p = 173, 347
    challenges = range(q)


if __name__ == "__main__":
    print(sternlab.check_protocol(Leaky), sternlab.check_protocol(TinyLeaky), sep="\n\n")

# The answer: random bytes modulo q are not uniform. The nonce r falls in the lower half of its
# range two times in three, and only someone who computes r = z − c·x can see that.
