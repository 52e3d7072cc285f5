import json
import shlex

import pytest

import sternlab
from sternlab.auditor.textbook import honest
from tests.sternlab.auditor import signers
from tests.support import HERE, ROOT, sternlab_command

RELEASED_KEYS = {
    *("format", "version", "seed", "partial", "command", "caught_by", "claims"),
    *("scheme", "params", "parameters", "members", "flaw", "max_queries"),
}

MY_FLAW = '''
import numpy as np
from games import GroupSignature

class NoShuffle(GroupSignature):
    """π is the identity. [bold]<b>"""

    def permutations(self, relation, salt, rounds, seeds):
        phi, rho1 = super().permutations(relation, salt, rounds, seeds)
        return [np.sort(phi[0], axis=1), *phi[1:]], rho1

class NoSigning(GroupSignature):
    def sign(self, *arguments, **keywords):
        raise NotImplementedError
'''

MACS = """
import hmac, os

print("loading")

class Mac:
    symmetric = True

    def keygen(self, tape):
        return (tape.read(16),) * 2

    def sign(self, key, message, tape):
        return hmac.digest(key, message, "sha256")

    def verify(self, key, message, tag):
        return tag == self.sign(key, message, None)

class Lax(Mac):
    def verify(self, key, message, tag):
        return super().verify(key, message, tag[:32])

class Crashing(Mac):
    def sign(self, key, message, tape):
        if len(message) == 33:
            raise KeyError("[bold]33")
        return super().sign(key, message, tape)

class Hanging(Mac):
    def verify(self, key, message, tag):
        while not tag:
            pass
        return super().verify(key, message, tag)

class Dying(Mac):
    def verify(self, key, message, tag):
        return super().verify(key, message, tag) if tag else os._exit(9)

class NoVerify(Mac):
    verify = None

class Boastful(Mac):
    claims = ["ind-cca"]

number = 7
"""


@pytest.fixture
def audit(tmp_path, monkeypatch):
    """Runs the command on a name of MACS."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my macs.py").write_text(MACS, encoding="utf-8")

    def run(name, *words, workers=1):
        return sternlab_command("audit", f"my macs.py:{name}", "--workers", workers, *words)

    return run


def findings_of(outcome):
    status, out, _ = outcome
    assert status == 1
    return json.loads(out)["findings"]


def test_a_clean_audit_says_what_it_tried_and_what_it_would_have_seen(audit):
    status, out, _ = audit("Mac", "--budget", 500)
    words = " ".join(out.split())
    assert status == 0 and "It would see one failure in" in words and "Nothing was found" in words


def test_the_command_of_a_finding_shows_it_again(audit):
    (finding,) = findings_of(audit("Lax", "--json", "--first"))
    assert finding["game"] == "suf-cma" and finding["kind"] == "win"
    assert finding["summary"] == "This signature with a zero byte at the end verifies."
    assert finding["evidence"]["forged signature"] == finding["evidence"]["signature"] + "00"
    again = sternlab_command(*shlex.split(finding["command"])[1:], "--json", "--workers", 2)
    assert findings_of(again) == [finding]


def test_a_crash_on_an_honest_call_is_a_finding(audit):
    (finding,) = findings_of(audit("Crashing", "--json"))
    assert finding["kind"] == "crash" and len(finding["evidence"]["message"]) == 2 * 33
    assert "my macs.py, line 25" in finding["summary"]
    assert "[bold]33" in audit("Crashing")[1]


def test_a_crash_in_a_worker_names_the_users_file(audit):
    assert (
        "my macs.py, line 25" in findings_of(audit("Crashing", "--json", workers=2))[0]["summary"]
    )


def test_a_hang_is_stopped_and_shown_with_its_input(audit):
    (finding,) = findings_of(
        audit("Hanging", "--json", "--timeout", 0.5, "--probe", "mauler/constants")
    )
    assert finding["kind"] == "hang" and finding["evidence"]["tag"] == ""
    assert "key" not in finding["evidence"]


def test_a_target_that_kills_its_worker_has_a_finding(audit):
    (finding,) = findings_of(audit("Dying", "--json", "--probe", "mauler/constants", workers=2))
    assert finding["kind"] == "crash"


@pytest.mark.parametrize(
    "words, cause",
    [
        (["NoVerify"], "has no verify"),
        (["Boastful"], "ind-cca"),
        (["number"], "is no scheme"),
        (["Missing"], "Missing"),
        (["Mac", "--probe", "maler"], "mauler"),
        (["Mac", "--budget", 0], "a budget is"),
        (["Mac", "--timeout", 0], "timeout"),
        (["Mac", "--members", 4], "no group signature"),
    ],
)
def test_unusable_input_has_status_2(audit, words, cause):
    status, out, err = audit(*words)
    assert status == 2 and cause in err and not out


def test_an_error_of_the_audit_is_neither_a_finding_nor_a_clean_result(audit, monkeypatch):
    monkeypatch.setattr(honest, "many_messages", lambda subject, effort: 1 // 0)
    status, out, err = audit("Mac", "--probe", "honest/messages")
    assert status == 3 and "incomplete" in out and "ZeroDivisionError" in err


def test_the_budget_buys_more():
    def runs(**effort):
        result = sternlab.audit(signers.Hmac, probe="honest/messages", **effort, **HERE)
        return int(result.claims[0].tried.partition(" random")[0].split()[-1])

    assert runs(budget=4000, thorough=True) == runs(budget=16_000) > 3 * runs(budget=4000)


def test_one_line_is_a_test_that_fails_with_the_evidence():
    with pytest.raises(AssertionError, match=r"(?s)cut to nothing.*forged signature.*--seed 1"):
        sternlab.audit(signers.PrefixCompared, first=True, **HERE).assert_clean()


def test_a_protocol_is_audited_by_its_checks():
    examples = ROOT / "examples" / "protocols"
    result = sternlab.audit(f"{examples / 'leaky.py'}:TinyLeaky", first=True, **HERE)
    assert result.findings[0].evidence


def test_a_users_flaw_is_caught_and_explained(tmp_path):
    (tmp_path / "my flaw.py").write_text(MY_FLAW, encoding="utf-8")
    flaw = f"{tmp_path / 'my flaw.py'}:NoShuffle"
    assert sternlab.audit(flaw, probe="learner/masks", **HERE).caught_by == ["learner/masks"]
    status, out, _ = sternlab_command("explain", flaw)
    assert status == 0 and "[bold]<b>" in out and "+     return [np.sort" in out


def test_check_flaw_is_the_audit_and_keeps_its_keys(tmp_path):
    (tmp_path / "my flaw.py").write_text(MY_FLAW, encoding="utf-8")
    flaw = f"{tmp_path / 'my flaw.py'}:NoSigning"
    status, out, _ = sternlab_command("check", "--flaw", flaw, "--json", "--workers", 1)
    result = json.loads(out)
    assert status == 1 and result["caught_by"] == ["honest/once"] and result["findings"]
    assert result.keys() >= RELEASED_KEYS
    assert result["claims"][0].keys() >= {"id", "steps", "as_expected", "summary", "commands"}


def test_check_flaw_takes_only_a_flaw():
    assert sternlab_command("check", "--flaw", f"{signers.__file__}:Hmac")[0] == 2
