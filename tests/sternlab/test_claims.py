import json

import attrs
import pytest

import sternlab
from games import Runner
from games.group.catalogue import PROOFS
from games.group.flaws import FLAWS
from games.group.reduction_f import Outcome
from schemes.stern.protocol import Transcript
from sternlab.claims import catalogue, events
from sternlab.claims.calls import hybrids, reduce, run
from sternlab.claims.catalogue import CLAIMS, matching
from sternlab.claims.model import All, Fact, Lab, Trips
from sternlab.claims.proof_checks import Aborts, Opens, Quiet
from sternlab.claims.rates import Rate
from tests.support import HERE, sternlab_command


def test_the_whole_catalogue_raises_a_false_alarm_in_under_one_run_of_a_thousand():
    assert 0 < sum(claim.error for claim in CLAIMS.values()) < 1e-3


def test_too_few_trials_would_show_in_that_sum():
    assert Trips(Rate(run("cpa-anonymity", "decoder", 10), 0.5)).error > 0.9
    assert Opens(hybrids("cpa", "decoder", 10), "G3").error > 0.9


def test_every_hop_and_flaw_has_its_claim():
    hops = [f"{name}/{hop.after.__name__}" for name, chain in PROOFS.items() for hop in chain.hops]
    assert len(hops) == 15 and {*hops, *(f"flaw/{flaw}" for flaw in FLAWS)} <= CLAIMS.keys()


@pytest.mark.parametrize("id", CLAIMS)
def test_every_claim_explains_itself(id):
    assert f"sternlab check {id}" in str(explanation := sternlab.explain(id))
    assert json.loads(json.dumps(explanation.to_json()))["claim"]["control"]


@pytest.mark.parametrize(
    "check",
    [
        Quiet(hybrids("cpa", "decoder", 12, hop="G3")),
        Quiet(hybrids("cpa", "guess", 2, flaw="repeated-coins")),
        Opens(hybrids("cpa", "decoder", 24, hop="G1"), "G1"),
        Aborts(reduce("sd", "decoder", 24, members=2, epsilon=1.0), Outcome.OTHER_SIGNER),
        Aborts(reduce("sd", "insider", 4, members=2, epsilon=1.0), Outcome.COLLISION),
        Aborts(reduce("sd", "coin-collector", 8, members=2, epsilon=1.0), Outcome.NO_FORGERY),
        Trips(Rate(run("traceability", "insider", 4))),
        All(Fact("", "", lambda lab: (True, "")), Fact("", "", lambda lab: (False, ""))),
    ],
)
def test_each_kind_of_check_can_fail(check):
    assert not check(Lab(1, False, Runner(workers=1))).holds


def test_a_claim_fails_when_the_code_is_broken_and_so_does_the_command(monkeypatch):
    words = ["check", "extractor/two", "--workers", 1, "--json"]
    status, out, _ = sternlab_command(*words)
    assert status == 0 and json.loads(out)["claims"][0]["as_expected"] is True
    monkeypatch.setattr(
        events, "verify", lambda relation, transcript: type(transcript) is Transcript
    )
    status, out, _ = sternlab_command(*words)
    (claim,) = json.loads(out)["claims"]
    assert status == 1 and not claim["as_expected"] and not claim["control"]["as_expected"]


def test_the_table_fits_100_columns_and_a_seed_repeats_it():
    first, second = (str(sternlab.check("flaw/un*-[im]", **HERE)) for _ in range(2))
    assert first == second and "2 of 2 claims as expected" in first
    assert max(map(len, first.splitlines())) <= 100


def test_thorough_plays_more_trials():
    result = sternlab.check("simulator/signature", thorough=True, **HERE)
    assert result.as_expected and result.claims[0].test.summary.startswith("128/128")


def test_an_interrupted_check_keeps_the_claims_that_were_done(monkeypatch):
    def interrupt(lab):
        raise KeyboardInterrupt

    done = CLAIMS["departure/table-1"]
    stopped = attrs.evolve(done, id="stopped", test=Fact("", "", interrupt))
    monkeypatch.setattr(catalogue, "CLAIMS", {claim.id: claim for claim in (done, stopped)})
    status, out, _ = sternlab_command("check")
    assert status == 130 and out.startswith("PARTIAL") and done.id in out


def test_patterns():
    assert [claim.id for claim in matching("cca/G1")] == ["cca/G1"]
    assert [claim.id for claim in matching("CCA/g1?")] == ["cca/G10", "cca/G11"]
    with pytest.raises(ValueError, match="did you mean 'leftover-hash'"):
        matching("leftovr-hash")
