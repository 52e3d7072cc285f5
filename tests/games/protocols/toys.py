"""Honest protocols for the tests to break."""

import pytest

from examples.protocols.leaky import Leaky
from games.protocols import CheckFailed


class Small(Leaky):
    """Schnorr's protocol, with coins that can be counted."""

    q, p = 11, 23
    challenges = range(q)

    def nonce(self, tape):
        return tape.below(self.q)

    def commit(self, X, x, tape):
        r = self.nonce(tape)
        return pow(self.g, r, self.p), (r, x)


class Large(Small):
    """Schnorr's protocol, with coins that must be sampled."""

    q, p = 1048571, 2097143
    challenges = range(q)


class Padded(Large):
    """Its response has a second field, which is random and which the verifier ignores."""

    def padding(self, x, tape):
        return self.simulated_padding(tape)

    def simulated_padding(self, tape):
        return tape.below(self.q)

    def commit(self, X, x, tape):
        R, state = super().commit(X, x, tape)
        return R, (state, self.padding(x, tape))

    def respond(self, state, c):
        return {"z": super().respond(state[0], c), "pad": state[1]}

    def verify(self, X, transcript):
        return super().verify(X, transcript._replace(response=transcript.response["z"]))

    def simulate(self, X, c, tape):
        R, z = super().simulate(X, c, tape)
        return R, {"z": z, "pad": self.simulated_padding(tape)}


def failure(check, protocol, outcome="failed", **options):
    with pytest.raises(CheckFailed) as caught:
        check(protocol, seed=1, **options)
    assert caught.value.finding.outcome == outcome, caught.value
    return caught.value.finding
