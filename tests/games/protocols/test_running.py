"""Workers, the timeout, and the audit of a protocol."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import sternlab
from games.protocols import check_special_soundness
from games.protocols.checks import AllChecks
from tests.games.protocols.toys import Small
from tests.games.protocols.zoo import AcceptsZero


class Tiny(Small):
    challenges = (0, 1)


class Stingy(Tiny):
    """Every check ends early."""

    def verify(self, X, transcript):
        return transcript.response > 0 and super().verify(X, transcript)


def test_workers_and_executors_change_no_result():
    def check(**where):
        return sternlab.check_protocol(Stingy, seed=1, **where).to_json()

    with ThreadPoolExecutor(1) as executor:
        assert check(workers=1) == check(workers=2, timeout=60) == check(executor=executor)


def spin(*_):
    while True:
        pass


@pytest.mark.parametrize("hang", [spin, lambda *_: time.sleep(5)])
def test_a_call_that_does_not_end_is_an_error_that_names_it(hang):
    stuck = type("Stuck", (Tiny,), {"extract": hang})
    finding = AllChecks(lambda: stuck, 1, timeout=0.5)(3)
    assert finding.outcome == "error"
    assert "timeout of 0.5 s" in finding.summary and __file__ in finding.summary


def test_a_verifier_that_hangs_on_a_cheat_has_refused_it(monkeypatch):
    class Touchy(Tiny):
        def verify(self, X, transcript):
            return spin() if transcript.response is None else super().verify(X, transcript)

    monkeypatch.setattr("games.protocols.soundness.PATIENCE_SECONDS", 0.05)
    assert check_special_soundness(Touchy, trials=8, seed=1).as_expected


def test_the_audit_files_a_failed_check_as_a_finding():
    options = {"probe": "special-soundness", "seed": 1, "workers": 1}
    (finding,) = sternlab.audit(AcceptsZero, **options).findings
    assert finding.game == "special-soundness"
    assert "commitment = 0" in finding.evidence["counterexample"]
    assert not sternlab.audit(Tiny, **options).findings
