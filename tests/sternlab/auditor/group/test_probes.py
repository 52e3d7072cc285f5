import json
import shlex
import zlib

import pytest

import sternlab
from adversaries.group.lying import MESSAGE, two_faced
from games.group.flaws import FLAWS
from games.group.setting import Setting
from schemes.group import GroupSignature
from schemes.stern.fiat_shamir import FiatShamir
from schemes.tape import Tape
from simulators import signatures
from sternlab.auditor import group
from sternlab.auditor.group.collisions import find_collision, one_by_one
from tests.sternlab.auditor.group import variants
from tests.support import sternlab_command

SMALL = 1600
"""The budget of `check`."""
PROBES = [probe.name for probe in group.probes(Setting())]


def audit(target, probe=None, budget=SMALL, **options):
    return sternlab.audit(
        target, probe=probe, budget=budget, seed=1, workers=1, progress=False, **options
    )


def test_every_probe_has_a_flaw_that_trips_it():
    assert {probe for probe, *_ in variants.TRIPS.values()} == set(PROBES)


@pytest.mark.parametrize("flaw", variants.TRIPS, ids=lambda flaw: flaw.__name__)
def test_a_probe_finds_its_flaw(flaw):
    probe, words, budget = variants.TRIPS[flaw]
    (finding,) = audit(flaw, probe, budget).findings
    assert words in finding.summary
    assert finding.kind in ("win", "premise")
    assert json.loads(json.dumps(finding.to_json()))["evidence"]


BUILT_IN = {
    "open-unverified": "mauler/message",
    "weak-fiat-shamir": "binding/H",
    "unbound-message": "binding/H",
    "lax-encoding": "mauler/signature",
    "short-commitments": "binding/COM",
    "no-weight-check": "cheater/witness",
    "unlinked-index": "cheater/witness",
    "biased-challenge": "learner/challenges",
    "shared-seed": "secrecy/coins",
    "unsalted-seeds": "binding/seeds",
    "repeated-coins": "secrecy/coins",
    "textbook-mceliece": "secrecy/coins",
    "unbound-words": "mauler/bits",
    "trusted-keys": "cheater/witness",
}


@pytest.mark.parametrize("name", FLAWS)
def test_the_built_in_flaws_are_found(name):
    assert audit(name, BUILT_IN[name]).findings


# The claims of `check` audit all four.
@pytest.mark.parametrize("scheme", ["cpa", "cca-log"])
def test_the_shipped_schemes_are_clean(scheme):
    result = audit(scheme, budget=400)
    result.assert_clean()
    assert not [outcome.id for outcome in result.claims if not outcome.applies]


@pytest.mark.parametrize(
    ("variant", "probes"),
    [
        (variants.OtherHashes, ["binding/COM", "binding/H", "learner/challenges"]),
        (variants.NearlyAsGood, ["binding/H", "learner/challenges"]),
        (variants.SeedsFromOneSecret, ["secrecy/coins", "secrecy/signer", "collider/coins"]),
        (variants.Armoured, ["mauler/signature", "mauler/bits", "cheater/shortcuts"]),
    ],
)
def test_harmless_changes_are_no_findings(variant, probes):
    for probe in probes:
        result = audit(variant, probe, budget=400)
        result.assert_clean()
        assert result.claims[0].applies
        assert "NOT TESTED" not in str(result)


def test_a_probe_with_nothing_to_hold_is_named_as_not_tested():
    class Delegating(GroupSignature):
        def prove(self, statement, witness, tape):
            return FiatShamir(oracle=self.oracle).prove(statement, witness, tape)

    result = audit(Delegating, "binding/COM", budget=400)
    assert "NOT TESTED, as the probe does not apply: binding/COM." in str(result)
    assert result.to_json()["claims"][0]["applies"] is False


@pytest.mark.parametrize(
    ("variant", "probe"),
    [
        (variants.Numbered, "learner/signers"),
        (variants.Numbered, "learner/simulated"),
        (variants.Numbered, "secrecy/signer"),
        (variants.Wrapped, "learner/signers"),
    ],
)
def test_a_header_that_ignores_the_signer_is_no_finding(variant, probe):
    audit(variant, probe, budget=400, scheme="cpa").assert_clean()


def test_the_evidence_against_an_affine_hash_is_a_collision():
    hash = one_by_one(lambda data: zlib.crc32(data).to_bytes(4))
    found = find_collision(hash, Tape(1).table(1, 16)[0], Tape(2), edits=8, birthday=0)
    assert "linear algebra" in found.how and found.first != found.second
    assert zlib.crc32(found.first) == zlib.crc32(found.second)


def test_a_second_signature_on_one_message_is_no_finding_without_an_opening_oracle():
    assert audit("lax-encoding", "mauler", budget=400, scheme="cpa")


@pytest.mark.parametrize(
    ("flaw", "accepted"),
    [
        (None, [False, False, False]),
        (variants.FirstCommitmentTakenOnTrust, [True, False, False]),
        (variants.MaskedWitnessUncommitted, [False, True, True]),
    ],
)
def test_each_two_faced_prover_is_stopped_by_one_commitment(flaw, accepted):
    scheme, tape = Setting(flaw=flaw).build(), Tape(1)
    gpk, _, _ = scheme.keygen(4, "toy", tape)
    made = [story.signed(prover, tape) for _, story, prover in two_faced(scheme, gpk, 2, tape)]
    assert all(made)
    assert [scheme.verify(gpk, MESSAGE, signature) for signature in made] == accepted


class TestBreaksOfTheShippedCode:
    def test_the_verifier_of_figure_1_without_its_weight_check(self, monkeypatch):
        monkeypatch.setattr(variants.Relation, "contains", lambda *_: True)
        (finding,) = audit("cca", "cheater/relation").findings
        assert "Figure 1 accepts s of weight 13" in finding.summary

    def test_simulated_answers_that_start_with_zeros(self, monkeypatch):
        class Zeros(Tape):
            def read(self, size):
                return bytes(8) + super().read(size)[8:]

        class Coins(Tape):
            def child(self, *names):
                child = super().child(*names)
                return Zeros(child.read(32)) if names == ("digest",) else child

        simulate = signatures.simulate_proof
        monkeypatch.setattr(
            signatures,
            "simulate_proof",
            lambda argument, statement, tape: simulate(argument, statement, Coins(tape.read(32))),
        )
        assert audit("cca", "learner/simulated").findings

    def test_h_without_the_second_ciphertext(self, monkeypatch):
        context = variants.GroupSignature.context
        monkeypatch.setattr(
            variants.GroupSignature, "context", lambda *given: context(*given[:3], given[3][:1])
        )
        (finding,) = audit("cca", "binding/H").findings
        assert "H does not bind ciphertext 2" in finding.summary

    def test_errors_of_any_weight(self, monkeypatch):
        def block(name, *sizes):
            return (variants.FixedWeight if name == "s" else variants.AnyWeight)(name, *sizes)

        monkeypatch.setattr("schemes.group.FixedWeight", block)
        (finding,) = audit("cca", "cheater/witness").findings
        assert "an error e1" in finding.summary


class TestASchemeWithoutOurParts:
    def test_it_gets_the_probes_that_need_only_bytes(self):
        result = audit(variants.Foreign, budget=300)
        result.assert_clean()
        assert {outcome.id.partition("/")[0] for outcome in result.claims} == {
            "honest",
            "mauler",
            "learner",
        }

    @pytest.mark.parametrize(
        ("scheme", "probe"),
        [
            (variants.ForeignWithAHint, "mauler/signature"),
            (variants.ForeignWithAHint, "learner/signers"),
            (variants.ForeignWithOneGroup, "mauler/message"),
        ],
    )
    def test_they_win_its_games(self, scheme, probe):
        (finding,) = audit(scheme, probe, budget=300).findings
        assert finding.kind == "win"


def test_the_command_of_a_finding_shows_it_again():
    target = f"{variants.__file__}:OneTapeForBothCiphertexts"
    (finding,) = audit(target, "collider/coins").findings
    status, out, _ = sternlab_command(*shlex.split(finding.command)[1:], "--workers", "1", "--json")
    assert status == 1
    assert finding.evidence["value"].hex() in out
