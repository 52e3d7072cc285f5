"""The claims themselves: their error rates, their words, and that broken code fails them."""

import json
import re

import attrs
import pytest

import sternlab
from games import Runner
from games.group import cca
from games.group.catalogue import PAPER_PROOFS
from games.group.flaws import FLAWS
from games.group.reduction_f import Outcome
from games.group.setting import Setting
from schemes.group import GroupSignature
from schemes.stern import protocol
from schemes.stern.blocks import Block, FixedWeight
from schemes.stern.relation import Relation
from schemes.tape import Tape
from sternlab.auditor import group
from sternlab.claims import audits, events
from sternlab.claims.calls import hybrids, reduce, run
from sternlab.claims.catalogue import CLAIMS, line_of, matching
from sternlab.claims.model import All, Fact, Lab, Trips, attempt
from sternlab.claims.outline import SECTIONS
from sternlab.claims.proof_checks import Aborts, Opens, Quiet
from sternlab.claims.rates import Rate, Sample
from tests.support import HERE


@pytest.fixture
def lab():
    return Lab(1, False, Runner(workers=1))


def test_the_whole_catalogue_raises_a_false_alarm_in_under_one_run_of_a_thousand():
    assert 0 < sum(claim.error for claim in CLAIMS.values()) < 1e-3


def test_too_few_trials_would_show_in_that_sum():
    assert Trips(Rate(run("cpa-anonymity", "decoder", 10), 0.5)).error > 0.9
    assert Opens(hybrids("cpa", "decoder", 10), "G3").error > 0.9


def test_every_hop_flaw_and_family_of_probes_has_its_claim():
    hops = [f"{name}/{h.after.__name__}" for name, p in PAPER_PROOFS.items() for h in p.hops]
    assert len(hops) == 15 and {*hops, *(f"flaw/{flaw}" for flaw in FLAWS)} <= CLAIMS.keys()
    probes = [probe for name in audits.SCHEMES for probe in group.probes(Setting(name))]
    assert {f"audit/{probe.name.partition('/')[0]}" for probe in probes} <= CLAIMS.keys()


def test_every_line_of_the_outline_has_a_claim():
    lines = {line for section in SECTIONS.values() for line in section}
    assert {line_of(claim) for claim in CLAIMS.values()} == lines


def test_the_first_releases_claims_keep_their_ids():
    both = "correctness anonymity/toy anonymity/paper80 traceability/toy traceability/paper80"
    families = {
        "cpa": f"{both} reduction-F last-game",
        "cca": f"{both} reduction-F last-game anonymity/guess traceability/insider",
        "protocol": "completeness soundness repetition",
        "simulator": "aborts exact/figure-1 exact/figure-2 sampled/toy sampled/paper80 signature",
        "extractor": "three-responses two-responses",
        "forking": "useful-round paper80",
        "reduction": "dmce dlpn",
        "departure": "open commitments hash-queries seeds table-1 all-syndromes event-F5 padding",
    }
    ids = {f"{family}/{name}" for family, names in families.items() for name in names.split()}
    assert ids | {"leftover-hash", "departure/epsilon"} <= CLAIMS.keys()


@pytest.mark.parametrize("id", CLAIMS)
def test_every_claim_explains_itself_in_plain_words(id):
    assert f"sternlab check {id}" in str(explanation := sternlab.explain(id))
    assert json.loads(json.dumps(explanation.to_json()))["claim"]["control"]
    steps = str([CLAIMS[id].test.steps, CLAIMS[id].control.steps])
    assert not re.search("is refuted|the test fails|trials succeed| at 0x|{", steps)


@pytest.mark.parametrize(
    "check",
    [
        Quiet(hybrids("cpa", "decoder", 12, hop="G3")),
        Quiet(hybrids("cpa", "guess", 2, hop="G4", flaw="repeated-coins")),
        Opens(hybrids("cpa", "decoder", 24, hop="G1"), "G1"),
        Aborts(reduce("sd", "decoder", 24, members=2, epsilon=1.0), Outcome.OTHER_SIGNER),
        Aborts(reduce("sd", "insider", 4, members=2, epsilon=1.0), Outcome.COLLISION),
        Aborts(reduce("sd", "coin-collector", 8, members=2, epsilon=1.0), Outcome.NO_FORGERY),
        Trips(Rate(run("traceability", "insider", 4))),
        All(Fact("", "", lambda lab: (True, "")), Fact("", "", lambda lab: (False, ""))),
    ],
)
def test_each_kind_of_check_can_fail(check, lab):
    assert not check(lab).holds


def test_a_control_stops_once_it_has_tripped_and_goes_on_until_then(lab):
    always, never = (Sample(lambda tape, won: won, (won,), 64, 1) for won in (True, False))
    assert Rate(always, 0.5)(lab).count.trials == 24  # 2⁻²¹ is the first power below α/2.
    assert Rate(never, 0)(lab).count.trials == Rate(always, 1)(lab).count.trials == 64


def test_an_error_in_a_control_does_not_count_as_tripping_it(lab):
    broken = Fact("", "", lambda lab: 1 / 0, slow=True)
    lab.prepare(
        [attrs.evolve(CLAIMS["leftover-hash"], test=broken, control=attrs.evolve(broken, runs="2"))]
    )
    for reading in (
        attempt(Trips(broken), lab),
        attempt(Trips(attrs.evolve(broken, runs="3")), lab),
    ):
        assert reading.stopped and not reading.holds


def test_patterns():
    assert [claim.id for claim in matching("cca/G1")] == ["cca/G1"]
    assert [claim.id for claim in matching("CCA/g1?")] == ["cca/G11", "cca/G10"]
    with pytest.raises(ValueError, match="did you mean 'leftover-hash'"):
        matching("leftovr-hash")


def verifier_skips_the_weights(monkeypatch):
    verify = protocol.verify

    def lenient(relation, *arguments):
        with monkeypatch.context() as inside:
            inside.setattr(Relation, "contains", lambda self, values: True)
            return verify(relation, *arguments)

    monkeypatch.setattr(protocol, "verify", lenient)


def simulated_digests_start_with_zeros(monkeypatch):
    class Zeros(Tape):
        def read(self, size):
            return bytes(8) + super().read(size)[8:]

    child = Tape.child

    def named(tape, *names):
        return Zeros(child(tape, *names).read(32)) if names == ("digest",) else child(tape, *names)

    monkeypatch.setattr(Tape, "child", named)


def hash_omits_the_second_ciphertext(monkeypatch):
    context = GroupSignature.context
    monkeypatch.setattr(
        GroupSignature, "context", lambda self, gpk, digest, c: context(self, gpk, digest, c[:1])
    )


def signatures_take_errors_of_any_weight(monkeypatch):
    class AnyWeight(FixedWeight):
        encoded_bytes, encode, decode = Block.encoded_bytes, Block.encode, Block.decode

        def contains(self, values):
            return True

    monkeypatch.setattr(
        "schemes.group.FixedWeight",
        lambda name, *sizes: (FixedWeight if name == "s" else AnyWeight)(name, *sizes),
    )


@pytest.mark.parametrize(
    ("damage", "id"),
    [
        (verifier_skips_the_weights, "protocol/verifier"),
        (simulated_digests_start_with_zeros, "simulator/sampled/signatures"),
        (hash_omits_the_second_ciphertext, "audit/binding"),
        (hash_omits_the_second_ciphertext, "audit/hashes"),
        (hash_omits_the_second_ciphertext, "flaw/weak-fiat-shamir"),
        (signatures_take_errors_of_any_weight, "audit/cheater"),
    ],
)
def test_a_break_in_the_shipped_code_fails_a_claim(damage, id, monkeypatch):
    damage(monkeypatch)
    result = sternlab.check(id, **HERE)
    assert not result.as_expected and not result.stopped


@pytest.mark.parametrize("ready", [(1, 2), (1, 3), (2, 3)])
def test_each_of_the_three_cheaters_counts(ready, lab, monkeypatch):
    answers = events._keyless_answers
    monkeypatch.setattr(
        events, "_keyless_answers", lambda r, pair, *more: pair == ready or answers(r, pair, *more)
    )
    assert not CLAIMS["extractor/two-responses"].control(lab).holds


def test_the_claim_on_f5_plays_the_step_that_its_hop_changes(lab, monkeypatch):
    monkeypatch.setattr(cca.G5, "first_ciphertext", lambda *arguments: 1 / 0)
    assert attempt(CLAIMS["departure/event-F5"].test, lab).stopped
