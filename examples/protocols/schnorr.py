"""Schnorr's protocol on the curve P-256: the prover knows x with X = x·G.

sternlab check --protocol examples/protocols/schnorr.py:Schnorr
"""

from Crypto.PublicKey import ECC

import sternlab
from games.protocols import SigmaProtocol

G = ECC.construct(curve="P-256", d=1).pointQ
q = 0xFFFFFFFF00000000FFFFFFFFFFFFFFFFBCE6FAADA7179E84F3B9CAC2FC632551  # The order of G.


class Schnorr(SigmaProtocol):
    challenges = range(q)
    responses_needed = 2

    def instance(self, tape):
        x = tape.below(q)
        return x * G, x

    def holds(self, X, x):
        return x * G == X

    def commit(self, X, x, tape):
        r = tape.below(q)
        return r * G, (r, x)

    def respond(self, state, c):
        r, x = state
        return (r + c * x) % q

    def verify(self, X, transcript):
        R, c, z = transcript
        return z * G == R + c * X

    def simulate(self, X, c, tape):
        """Choose the response first, and solve the verifier's equation for the commitment."""
        z = tape.below(q)
        return z * G + -(c * X), z

    def extract(self, X, transcripts):
        """Two responses are two points on the line z = r + c·x, whose slope is the secret."""
        (_, c1, z1), (_, c2, z2) = transcripts
        return (z1 - z2) * pow(c1 - c2, -1, q) % q


if __name__ == "__main__":
    print(sternlab.check_protocol(Schnorr))
