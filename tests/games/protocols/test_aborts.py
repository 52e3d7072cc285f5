"""A prover that may abort."""

import pytest

from games.protocols import check_completeness, check_fiat_shamir, check_simulator
from tests.games.protocols.toys import Small, failure


class Rejecting(Small):
    """A secret of 0 or 1, a mask below 8, and an answer only from 1 to 7: one abort in 8."""

    challenges = (0, 1)
    answers = range(1, 8)

    def instance(self, tape):
        x = tape.bit()
        return pow(self.g, x, self.p), x

    def nonce(self, tape):
        return tape.below(8)

    def respond(self, state, c):
        return z if (z := super().respond(state, c)) in self.answers else None

    def simulate(self, X, c, tape):
        z = self.answers[tape.below(len(self.answers))]
        return pow(self.g, z, self.p) * pow(X, -c, self.p) % self.p, z


def test_the_rate_is_measured_and_held_to_the_stated_one():
    protocol = Rejecting()
    measured = check_completeness(protocol, trials=2000, seed=1).details["abort_rate"]
    assert measured == pytest.approx(1 / 8, abs=0.037)  # 5σ in 2000 runs
    protocol.abort_rate = 1 / 8
    check_completeness(protocol, seed=1)
    for too_low in 0, 1 / 25:
        protocol.abort_rate = too_low
        assert "abort_rate" in failure(check_completeness, protocol).summary


def test_finished_runs_are_compared_exactly():
    finding = check_simulator(Rejecting, samples=100, seed=1)
    assert finding.details["distance"] == "0" and "only finished runs" in finding.summary


def test_without_rejection_the_edge_leaks():
    class Eager(Rejecting):
        answers = range(8)

    assert failure(check_simulator, Eager).details["distance"] == "1/8"


@pytest.mark.parametrize(("one_in", "distance"), [(8, "0"), (4, "1/8")])
def test_a_simulator_that_aborts_must_do_so_as_often(one_in, distance):
    class Aborting(Rejecting):
        def simulate(self, X, c, tape):
            return super().simulate(X, c, tape) if tape.below(one_in) else None

    if distance == "0":
        assert "as showing nothing" in check_simulator(Aborting, seed=1).summary
    else:
        assert failure(check_simulator, Aborting).details["distance"] == distance


def test_the_commitment_of_an_aborted_run_counts_if_the_simulator_shows_it():
    class Showing(Rejecting):
        """The mask that aborts is 0 or 7, according to c·x."""

        def simulate(self, X, c, tape):
            return super().simulate(X, c, tape) if tape.below(8) else (1, None)

    assert failure(check_simulator, Showing).details["distance"] == "1/8"


def test_the_rate_must_not_depend_on_the_witness():
    class Telling(Rejecting):
        def commit(self, X, x, tape):
            R, state = super().commit(X, x, tape)
            return R, (state, x and tape.bit())

        def respond(self, state, c):
            return None if state[1] else super().respond(state[0], c)

    assert failure(check_simulator, Telling).details["method"] == "aborts"


def test_fiat_shamir_starts_again():
    assert "starts again" in check_fiat_shamir(Rejecting, trials=20, seed=1).summary
