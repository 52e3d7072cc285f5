"""Each ordinary mistake is refuted, by the means that should refute it, and no sound protocol is.

Every sampled leak is expected to show at least twice as often as its test needs.
"""

import pytest

from examples.protocols.five_pass import Unbound
from examples.protocols.lattice import OffByOne
from games.protocols import check_completeness, check_simulator, check_special_soundness
from tests.games.protocols import zoo
from tests.games.protocols.toys import Large, failure


@pytest.mark.parametrize("protocol", zoo.SOUND.values())
def test_a_sound_protocol_passes(protocol):
    check_completeness(protocol, trials=20, seed=1)
    check_simulator(protocol, samples=100, seed=1)
    assert check_special_soundness(protocol, trials=8, seed=1).details["cheats"] > 100


@pytest.mark.parametrize(
    ("protocol", "cheat"),
    [
        (zoo.AcceptsZero, "commitment = 0 and response = 0"),
        (zoo.TooManyChallenges, "chosen challenges"),
        (zoo.OneEquation, "statement[1] taken from another instance"),
        (zoo.ProductOfEquations, "swapped"),
        (zoo.AnyShares, "one simulated response"),
        (zoo.AnyWeight, "false witness"),
        (zoo.OneOpening, "from an honest run"),
        (zoo.AnyColours, "made too high"),
        (zoo.AnyLength, "false witness"),
        (zoo.NoLowerBound, "false witness"),
        (zoo.OneAlpha, "false witness"),
        (Unbound, "makes up for it in response[0][1]"),
    ],
)
def test_a_cheat_needs_no_hint(protocol, cheat):
    assert cheat in failure(check_special_soundness, protocol).summary


@pytest.mark.parametrize(
    ("protocol", "samples", "words"),
    [
        (zoo.SquareNonce, 200, "Jacobi symbol"),
        (zoo.RelatedNonces, 200, "linear relations"),
        (zoo.SignedRoot, 200, "quadratic relations"),
        (zoo.ShortFakeShare, 400, "response["),
        (zoo.OnlyCycles, 200, "fixed points"),
        (zoo.Unsalted, 100, "distance 1,"),
        (OffByOne, 2000, "is true of 0 of"),
    ],
)
def test_a_leak_needs_no_hint(protocol, samples, words):
    assert words in failure(check_simulator, protocol, samples=samples).summary


def test_a_rare_rejection_is_found():
    # One response in 256 is short, so 4000 runs have none with probability 2·10⁻⁷.
    assert "rejected" in failure(check_completeness, zoo.LeadingZero, trials=4000).summary


def test_a_statement_outside_the_group_is_tried_only_if_the_verifier_claims_to_refuse_it():
    class Trusting(Large):
        validates_statement = True

    class Careful(Trusting):
        def verify(self, X, transcript):
            return 0 < X < self.p and pow(X, self.q, self.p) == 1 and super().verify(X, transcript)

    assert "the statement" in failure(check_special_soundness, Trusting).summary
    check_special_soundness(Careful, seed=1)


def test_a_statement_may_be_made_of_sets():
    class Unordered(zoo.Isomorphism):
        """A splice can merge the two ends of an edge, or two edges."""

        def relabel(self, π, edges):
            return frozenset(frozenset(int(π[end]) for end in edge) for edge in edges)

        def instance(self, tape):
            (edges, _), w = super().instance(tape)
            return (self.relabel(range(6), edges), self.relabel(w, edges)), w

    check_special_soundness(Unordered, seed=1)
