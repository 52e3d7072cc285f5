"""Each leak is caught, by the feature that should catch it.

Every sampled leak lies at least four standard deviations past the threshold of its test.
"""

from fractions import Fraction

import pytest

from games.protocols import CheckFailed, check_simulator
from schemes import Vector
from tests.games.protocols.toys import Large, Padded, Small, failure


class NeverZero(Small):
    def nonce(self, tape):
        return 1 + tape.below(self.q - 1)


def test_few_coins_are_counted():
    details = check_simulator(Small, seed=1).details
    assert (details["method"], details["distance"]) == ("exact", "0")
    assert details["every_challenge"]


def test_counting_finds_the_exact_distance_and_a_view_that_shows_it():
    finding = failure(check_simulator, NeverZero)
    assert finding.details["distance"] == "1/11"
    assert "probability 0, and the simulator with probability 1/11" in str(finding)
    assert "commitment = 1\n" in str(finding)


@pytest.mark.parametrize("allowed", [Fraction(1, 11), 1 / 11, 0.5])
def test_a_declared_error_is_allowed_and_no_more(allowed):
    protocol = NeverZero()
    protocol.simulation_error = allowed
    assert check_simulator(protocol, seed=1).details["distance"] == "1/11"
    protocol.simulation_error = 0.09
    failure(check_simulator, protocol)


def test_sampling_allows_a_declared_error_and_no_more():
    class Rough(Large):
        """At distance 1/5."""

        simulation_error = 0.2

        def nonce(self, tape):
            return tape.below(self.q) if tape.below(5) else 0

    check_simulator(Rough, samples=1000, seed=1)
    Rough.simulation_error = 0.01
    failure(check_simulator, Rough, samples=1000)


def test_a_leak_on_one_challenge_only():
    class LeaksOnSeven(Small):
        def respond(self, state, c):
            r, x = state
            return r + c * x if c == 7 else super().respond(state, c)

    assert "challenge = 7" in failure(check_simulator, LeaksOnSeven).counterexample


@pytest.mark.parametrize("base", [Small, Large])
def test_a_simulated_transcript_must_be_accepted(base):
    class WrongSign(base):
        def simulate(self, X, c, tape):
            return super().simulate(X, -c, tape)

    assert "rejected a transcript of the simulator" in failure(check_simulator, WrongSign).summary


def test_many_coins_are_sampled_and_the_resolution_is_stated():
    finding = check_simulator(Padded, samples=500, seed=1)
    details = finding.details
    assert (details["method"], details["false_alarm"]) == ("statistical", 1e-6)
    assert 0 < details["threshold"] < details["resolution"] < 0.4
    assert f"no gap above {details['resolution']:.3f}" in finding.summary


def test_false_alarms_stay_within_alpha():
    # At the bound itself, 30 runs give more than 11 alarms with probability 1.5e-5.
    alarms = 0
    for seed in range(30):
        try:
            check_simulator(Large, samples=100, alpha=0.1, seed=seed)
        except CheckFailed:
            alarms += 1
    assert alarms <= 11


class ShortNonce(Large):
    def nonce(self, tape):
        return tape.below(self.q // 2)


class EvenNonce(Large):
    def nonce(self, tape):
        return 2 * tape.below(self.q // 2)


class FewNonces(Large):
    def nonce(self, tape):
        tape.read(8)
        return super().nonce(type(tape)(tape.below(1000)))

    def view(self, transcript):
        return transcript._replace(response=None)


class SometimesTheWitness(Padded):
    """One time in ten: a gap far below the threshold, but all on one side."""

    def padding(self, x, tape):
        return x if tape.below(10) == 0 else tape.below(self.q)


class ABitOfSomeWitnesses(Padded):
    """The simulator is right about the witness of the main comparison, and about no later one."""

    def instance(self, tape):
        self.drawn = getattr(self, "drawn", 0) + 1
        x = 2 * tape.below(self.q // 2) + (self.drawn > 2)
        return pow(self.g, x, self.p), x

    def padding(self, x, tape):
        return x % 2

    def simulated_padding(self, tape):
        return 0


class ShorterWhenReal(Padded):
    def padding(self, x, tape):
        return bytes(1 + tape.bit())

    def simulated_padding(self, tape):
        return bytes(2)


class NearTheWitness(Padded):
    """Each bit agrees with the witness 55 times in 100: only their sum shows it."""

    def instance(self, tape):
        X, x = super().instance(tape)
        return X, (x, tape.vector(256))

    def holds(self, X, witness):
        return super().holds(X, witness[0])

    def commit(self, X, witness, tape):
        R, (state, _) = super().commit(X, witness[0], tape)
        return R, (state, witness[1] ^ Vector(tape.table(1, 256)[0] < 115))

    def simulated_padding(self, tape):
        return tape.vector(256)


@pytest.mark.parametrize(
    ("protocol", "feature"),
    [
        (ShortNonce, "(response − challenge·witness) mod |challenges|"),
        (EvenNonce, "bit 0 of (response − challenge·witness) mod |challenges|"),
        (FewNonces, "commitment occurs more than once"),
        (SometimesTheWitness, "response.pad"),
        (ABitOfSomeWitnesses, "response.pad"),
        (ShorterWhenReal, "the length of response.pad"),
        (NearTheWitness, "a learnt sum of the bits"),
    ],
)
def test_sampling_names_the_leak(protocol, feature):
    finding = failure(check_simulator, protocol, samples=1000)
    assert feature in finding.details["feature"]
    assert any("transcript of which it is true" in line for line in finding.counterexample)


def test_a_nonce_is_found_however_the_challenge_meets_the_witness():
    class Squared(ShortNonce):
        def respond(self, state, c):
            return super().respond(state, c * c)

        def verify(self, X, t):
            return super().verify(X, t._replace(challenge=t.challenge**2))

        def simulate(self, X, c, tape):
            return super().simulate(X, c * c, tape)

    assert "its value on fixed coins" in failure(check_simulator, Squared, samples=400).summary


def test_a_suspicious_comparison_is_made_again_with_more_samples():
    class Seldom(Padded):
        """One pad in 20 is out of range. About 25 in 500 raise suspicion, and 75 settle it."""

        def padding(self, x, tape):
            return self.simulated_padding(tape) if tape.below(20) else -1

    summaries = []
    for seed in range(5):
        try:
            check_simulator(Seldom, samples=500, seed=seed)
        except CheckFailed as failed:
            summaries.append(str(failed.finding.summary))
    assert any("of 1500 real" in summary for summary in summaries)


def test_a_small_bias_needs_enough_samples():
    class Biased(Large):
        def nonce(self, tape):
            return tape.below(self.q // 2 if tape.below(25) < 4 else self.q)

    assert check_simulator(Biased, samples=100, seed=1).details["resolution"] > 0.08
    finding = failure(check_simulator, Biased, samples=10_000)
    assert finding.details["gap"] == pytest.approx(0.08, abs=0.03)


def test_a_feature_of_ones_own_sees_what_the_generic_ones_miss():
    class Hidden(ShortNonce):
        challenges = range(1 << 16)

        def nonce(self, tape):
            return super().nonce(tape) * 654321 % self.q

    class Exposed(Hidden):
        def features(self, X, x, transcript):
            r = transcript.response - transcript.challenge * x
            return {"unscrambled nonce": r * pow(654321, -1, self.q) % self.q}

    check_simulator(Hidden, samples=400, seed=1)
    assert "unscrambled nonce" in failure(check_simulator, Exposed, samples=400).summary


@pytest.mark.parametrize("step", [0, 1])
def test_a_leak_along_the_witness_is_gathered_from_all_entries(step):
    class Bimodal(Large):
        """It sends y ± step·s and never rejects: an entry spreads by 3%, and ⟨z, s⟩ moves 2.5σ."""

        challenges = (1,)
        responses_needed = 1

        def instance(self, tape):
            return 0, [byte % 2 * 2 - 1 for byte in tape.read(100)]

        def holds(self, X, s):
            return True

        def mask(self, tape):
            return [int.from_bytes(row).bit_count() - 32 for row in tape.table(100, 8)]

        def commit(self, X, s, tape):
            sign = step * (2 * tape.bit() - 1)
            return 0, [y + sign * entry for y, entry in zip(self.mask(tape), s, strict=True)]

        def respond(self, z, c):
            return z

        def verify(self, X, transcript):
            return True

        def simulate(self, X, c, tape):
            return 0, self.mask(tape)

    if step:
        feature = failure(check_simulator, Bimodal, samples=100).details["feature"]
        assert "⟨response, witness⟩" in feature
    else:
        check_simulator(Bimodal, samples=100, seed=1)
