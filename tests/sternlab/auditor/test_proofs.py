import pytest

import sternlab
from sternlab.auditor.proofs import views
from sternlab.auditor.proofs.playing import Stage
from tests.sternlab.auditor import proofs
from tests.support import HERE, ROOT

EXAMPLES = ROOT / "examples" / "proofs"


@pytest.mark.parametrize("name, probe", proofs.BROKEN.items())
def test_a_wrong_proof_is_refuted_with_no_adversary(name, probe):
    budget = {"low_bound": 100_000, "no_event": 80_000}.get(name, 20_000)
    result = sternlab.audit(getattr(proofs, name), probe=probe, budget=budget, **HERE)
    calls = result.findings[0].evidence["calls"]
    assert name in ("low_bound", "no_event") or len(calls) <= 4


@pytest.mark.parametrize("name", proofs.SOUND)
def test_a_right_proof_is_left_alone(name):
    result = sternlab.audit(getattr(proofs, name), budget=8000, **HERE)
    assert result and "does not show that the proof is right" in str(result)


def test_a_plain_bound_is_said_to_be_untested():
    (outcome,) = sternlab.audit(proofs.for_one_adversary, probe="bound", **HERE).claims
    assert outcome.tried.startswith("NOT TESTED") and "lambda game: 0.001" in outcome.tried


def test_each_game_of_a_reduction_gets_its_own_large_samples(monkeypatch):
    large, sampled = set(), Stage.sampled

    def noting(stage, pair, script, count, **others):
        large.update([pair.simulated] if count > views.FEW else [])
        return sampled(stage, pair, script, count, **others)

    monkeypatch.setattr(Stage, "sampled", noting)
    sternlab.audit(proofs.reduced_on_many_coins, budget=20_000, **HERE).assert_clean()
    assert large == {"Padded", "Noise"}


def test_a_refutation_is_shrunk_to_the_calls_that_matter():
    (finding,) = sternlab.audit(proofs.forgetting, budget=5000, **HERE).findings
    first, second = (line.partition(" = ")[2] for line in finding.evidence["calls"])
    assert first == second and first.startswith("game.f(")


def test_an_output_that_wins_cannot_take_is_no_fault_of_the_game():
    target = f"{EXAMPLES / 'schnorr_signing.py'}:proof"
    sternlab.audit(target, probe="hop/Unasked", **HERE).assert_clean()


def test_a_script_mauls_one_part_of_an_answer():
    (finding,) = sternlab.audit(f"{EXAMPLES / 'wrong.py'}:any_case", **HERE).findings
    assert "swapcase" in finding.evidence["calls"][-1]
