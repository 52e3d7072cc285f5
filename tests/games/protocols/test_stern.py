"""Stern's protocol through the common interface, and two ways to break it."""

import attrs
import numpy as np
import pytest

import sternlab
from games.protocols import Stern, check_completeness, check_simulator, check_special_soundness
from schemes import Matrix, Tape, Vector, identification
from schemes.stern import Equation, FixedWeight, Relation
from simulators.exact import tiny_statement
from tests.games.protocols.toys import failure

M, s = Matrix([[1], [1], [0]]), Vector([0, 1, 0])
TINY = Relation([FixedWeight("s", 3, 1)], [Equation({"s": M}, s @ M)])


class Identification(Stern):
    def instance(self, tape):
        public, s = identification.keygen(params="toy", tape=tape)
        return identification.relation(public), {"s": s}


class Unpermuted(Identification):
    def _coins(self, relation, tape):
        identity = np.arange(relation.variables["s"], dtype=np.uint16)[None]
        return attrs.evolve(super()._coins(relation, tape), phi=[identity])


def test_the_relation_of_figure_2_passes_all_four_checks():
    protocol = Stern.of(*tiny_statement(2, Tape(1), m=16, n=16, k=8))
    result = sternlab.check_protocol(protocol, seed=1, samples=100)
    assert result.as_expected, result


def test_ideal_commitments_make_the_simulation_exact():
    protocol = Stern.of(TINY, {"s": s}, ideal_commitments=True)
    finding = check_simulator(protocol, max_outcomes=1000, seed=1)
    assert (finding.details["distance"], finding.details["every_challenge"]) == ("0", True)
    assert "Only what view() returns" in finding.summary


def test_a_prover_without_a_permutation_is_caught_by_counting():
    class Tiny(Unpermuted):
        ideal_commitments = True

        def instance(self, tape):
            return TINY, {"s": s}

    assert failure(check_simulator, Tiny).details["method"] == "exact"


def test_a_prover_without_a_permutation_is_caught_by_sampling():
    finding = failure(check_simulator, Unpermuted, samples=100)
    assert "challenge = 1" in finding.counterexample


def test_a_verifier_that_skips_the_weight_is_caught_by_linear_algebra():
    class Lax(Relation):
        def contains(self, values):
            return True

    class Weightless(Identification):
        def verify(self, statement, transcript):
            return super().verify(Lax(statement.blocks, statement.equations), transcript)

    check_completeness(Weightless, trials=9, seed=1)
    assert "false witness" in failure(check_special_soundness, Weightless).summary


def test_a_false_witness_and_a_relation_too_large_to_list_are_refused():
    with pytest.raises(ValueError, match="does not satisfy"):
        Stern.of(TINY, {"s": Vector([0, 0, 1])})
    large = Stern.of(*Identification().instance(Tape(1)), ideal_commitments=True)
    assert "too many to enumerate" in failure(check_completeness, large, "error").summary
