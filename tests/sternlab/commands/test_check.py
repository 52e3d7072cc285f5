"""What `check` prints, when, and with which exit status."""

import json
import sys

import attrs
import pytest

import sternlab
from sternlab.claims import catalogue, telling
from sternlab.claims.catalogue import CLAIMS
from sternlab.claims.model import Count, Fact, Reading
from tests.support import HERE, ROOT, sternlab_command


@pytest.fixture
def claims(monkeypatch):
    """The whole catalogue, with each experiment replaced by a reading of large counts."""
    held = Fact("", "", lambda lab: Reading(True, "the distance is small", Count(200, 200, 200)))
    quick = {id: attrs.evolve(claim, test=held, control=held) for id, claim in CLAIMS.items()}
    monkeypatch.setattr(catalogue, "CLAIMS", quick)

    def replace(id, compute):
        quick[id] = attrs.evolve(quick[id], test=Fact("", "", compute))

    return replace


def check(*words):
    return sternlab_command("check", *words, "--workers", 1, "--seed", 1)


def test_the_whole_fits_two_screens_and_ends_with_what_to_try(claims):
    status, out, _ = check()
    assert status == 0 and f"{len(CLAIMS)} of {len(CLAIMS)} claims as expected" in out
    assert len(out.splitlines()) <= 60 and "Try next:" in out.splitlines()[-5]
    assert out == f"{sternlab.check(**HERE)}\n"


def test_a_section_is_printed_before_the_next_one_runs(claims):
    printed = []
    claims("protocol/completeness", lambda lab: (not printed.append(sys.stdout.getvalue()), ""))
    check()
    assert "Lemma 1" in printed[0] and "Stern" not in printed[0]


def test_a_failure_has_its_figures_and_its_command(claims):
    claims("cca/G4", lambda lab: Reading(False, "9 of 32 moved", commands=("sternlab hybrids",)))
    status, out, _ = check()
    assert status == 1 and "UNEXPECTED: 9 of 32 moved" in out and "$ sternlab hybrids" in out
    assert "sternlab explain cca/G4" in out and "cca/G5" not in out


@pytest.mark.parametrize("error", [ZeroDivisionError, ValueError, sternlab.load_params])
def test_an_error_of_ours_is_status_3_even_beside_a_refuted_claim(claims, error):
    def compute(lab):
        raise error("no such set")

    claims("cca/G4", compute)
    claims("cca/G1", lambda lab: (False, ""))
    status, out, err = check()
    assert status == 3 and "ERROR cca/G4" in out and "internal error in cca/G4" in err
    status, out, _ = check("cca/G4", "--json")
    assert status == 3 and json.loads(out)["claims"][0]["test"]["stopped"]


def test_an_interrupted_check_keeps_the_claims_that_were_done(claims):
    def interrupt(lab):
        raise KeyboardInterrupt

    claims("protocol/soundness", interrupt)
    status, out, _ = check()
    assert (
        status == 130 and "PARTIAL" in out and "2 of 2 claims" in out and "always accepted" in out
    )


def test_the_figures_say_what_was_counted_and_where_and_a_seed_repeats_them():
    first, second = (check("flaw/unbound-message", "--verbose")[1] for _ in range(2))
    words = " ".join(first.split())
    assert first == second and "$ sternlab run traceability --adversary replayer" in first
    assert "64 of 64 traceability games are won by replayer (cca at toy, flaw unbound-m" in words
    assert "control 0 of 64 traceability games are won by replayer (cca at toy)" in words
    assert all(len(line) <= 100 for line in first.splitlines() if "$ " not in line)


def test_a_line_counts_what_its_claims_measured():
    result = sternlab.check("protocol/completeness", thorough=True, **HERE)
    ((line, verdicts),) = telling.by_line(result.claims)
    assert telling.happened(line, verdicts) == "256 of 256 were"
    assert "256 of 256 provers" in result._repr_html_()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--timeout", 5], "needs --flaw or --protocol"),
        (["cca", "--flaw", "shared-seed"], "only one of"),
        (["--workers", 0], "at least one worker"),
        (["nothing-of-the-kind"], "unknown claim"),
    ],
)
def test_bad_usage_prints_no_result(words, cause):
    status, out, err = sternlab_command("check", *words)
    assert (status, out) == (2, "") and cause in err


def test_a_protocol_takes_workers_and_a_timeout(monkeypatch):
    given = {}
    result = attrs.evolve(sternlab.check("leftover-hash", **HERE))
    monkeypatch.setattr(
        "sternlab.commands.check_protocol.check_protocol",
        lambda spec, **options: given.update(options) or result,
    )
    spec = f"{ROOT / 'examples/protocols/schnorr.py'}:Schnorr"
    assert check("--protocol", spec, "--timeout", 9)[0] == 0
    assert (given["workers"], given["timeout"]) == (1, 9)
