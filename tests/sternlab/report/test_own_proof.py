"""The page of one proof."""

import json
import shlex

import pytest

from games import Game, Hop, Proof, oracle
from sternlab import write_report
from tests.sternlab.report.pages import MARKUP, SAVED, Page
from tests.support import HERE, ROOT, sternlab_command

EXAMPLES = ROOT / "examples" / "proofs"


class Leaky(Game):
    n = "no count"

    @oracle
    def hint(self):
        self.bad("</script></style><img src=x onerror=alert(1)>")
        return self.b


class Silent(Leaky):
    __doc__ = MARKUP

    def hint(self):
        return 0


def test_a_proof_gets_its_pseudocode_its_gaps_and_its_bound(tmp_path):
    out, file = tmp_path / "proof.html", EXAMPLES / "elgamal.py"
    words = [f"{file}:proof", "--adversary", f"{file}:search", "--trials", 40, "--seed", 1]
    status, printed, _ = sternlab_command("report", *words, "--out", out, "--workers", 1, "--json")
    first, page, result = out.read_bytes(), Page(out), json.loads(printed)
    assert (status, result["refuted"]) == (0, []) and page.has("proof-RandomMask")
    for shown in ("z ←$ ℤq", "def encrypt", "dies at Real → RandomMask", "gives both views"):
        assert shown in page.text
    assert "Adv[Real] ≤ ε[DDH](Reduction)" in page.text and "No hop was refuted" in page.text
    sternlab_command(*shlex.split(result["command"])[1:], "--workers", 1)
    assert out.read_bytes() == first


def test_a_refuted_hop_is_announced_and_users_text_stays_text(tmp_path):
    proof = Proof(Hop(Leaky, Silent, reason=MARKUP))
    adversaries = [lambda game: game.hint()]
    result = write_report(tmp_path / "r.html", proof=proof, adversaries=adversaries, **HERE)
    page = Page(result.path)
    assert result.refuted == ["Leaky→Silent"] and not result.as_expected and not result.command
    assert "Refuted: Leaky→Silent" in page.text and MARKUP in page.text
    assert (page.count("img"), page.count("script"), page.count("style")) == (0, 1, 1)


def test_without_an_adversary_nothing_is_said_to_be_measured(tmp_path):
    page = Page(write_report(tmp_path / "r.html", proof=f"{EXAMPLES}/ctr.py:proof").path)
    assert "Pr[collision]" in page.text and "refuted" not in page.text and not page.has("bound")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"proof": "cpa", "saved": SAVED}, "not for the report of one proof"),
        ({"trials": 5}, "name it"),
        ({"proof": Leaky}, "`run` plays a game"),
        ({"proof": "cpa", "adversaries": print}, "is a list"),
    ],
)
def test_a_slip_is_named(tmp_path, options, message):
    with pytest.raises(ValueError, match=message):
        write_report(tmp_path / "r.html", **options)
