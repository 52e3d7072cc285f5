import json
import re
import sys
import types

import pytest

import sternlab
from games import Game, Hop, Proof, oracle
from games.group import cca
from games.group.catalogue import PROOFS
from games.group.flaws import FLAWS
from sternlab.commands.lookup import GAMES
from tests.support import ROOT, sternlab_command

EXAMPLES = ROOT / "examples" / "proofs"
PLUMBING = r"self\b|tape|coins\(|setting|interface|given_as|as_bytes|output_as|unless_it|_check"


def test_a_game_of_a_proof_is_whole_with_its_reason_and_its_change():
    status, out, _ = sternlab_command("explain", "cca/G10")
    assert status == 0 and "rests on DLPN, ciphertext 2" in out
    assert all(f"\n{part}(" in out for part in ("challenge", "open", "GS.sign", "first_key"))
    assert re.findall(r"^[-+] +(.*)", out, re.MULTILINE) == [
        "(c, u, e) ←$ mceliece.encrypt(gpk.G[1], I2B(j, ℓ), t)",
        "return (c, {'u2' ↦ u, 'e2' ↦ e})",
        "v ←$ {0,1}^n",
        "return (v ⊕ index_codeword(gpk, 2, j), ∅)",
    ]


def test_the_json_has_the_python_too():
    found = json.loads(sternlab_command("explain", "cca/G4", "--json")[1])
    assert found.keys() >= {"version", "name", "heading", "text", "source", "claim", "pseudocode"}
    assert "+     return random_key(setup, tape), None" in found["changes"][0]["diff"]
    assert "def random_key" in found["source"] and found["claim"]["id"] == "cca/G4"


@pytest.mark.parametrize("name", [*sorted(GAMES.keys() - {"dpf"}), "cca/G0"])
def test_no_plumbing_shows(name):
    assert not re.search(PLUMBING, sternlab.explain(name).to_json()["pseudocode"])


@pytest.mark.parametrize("name", PROOFS)
def test_one_cell_changes_in_each_row_and_the_table_fits(name):
    explanation = sternlab.explain(name)
    for width in (100, 80, 50):
        lines = explanation.to_text(width).splitlines()
        assert max(len(line) for line in lines if not line.startswith("$")) <= width
        for hop in PROOFS[name].hops:
            rows = [line for line in lines if re.match(rf"{hop.names[1]} +[ \[]", line)]
            assert "".join(rows).count("[") == 1 and (len(rows) == 1 or width < 80)


@pytest.mark.parametrize(
    ("proof", "adversary"),
    [("ctr", "birthday"), ("elgamal", "search"), ("schnorr_signing", "forger")],
)
def test_the_bound_is_the_one_that_a_run_derives(proof, adversary):
    file = EXAMPLES / f"{proof}.py"
    run = sternlab.hybrids(f"{file}:proof", f"{file}:{adversary}", trials=2, workers=1, seed=1)
    assert run.bound.formula in str(sternlab.explain(f"{file}:proof"))


def test_a_hop_has_its_claim_and_its_reduction_or_its_bound():
    hop = str(sternlab.explain(f"{EXAMPLES}/elgamal.py:proof/Real-RandomMask"))
    assert "≤ ε[DDH](Reduction)" in hop and "return challenger.X" in hop and "challenge(" not in hop
    hop = str(sternlab.explain(f"{EXAMPLES}/ctr.py:proof/Permutation→Function"))
    assert "Pr[collision] ≤ counter·(counter − 1)/2/N" in hop and "Gap[A, B] is" in hop
    assert "plays G7 if its challenger" in str(sternlab.explain(cca.PROOF.hop_into("G7")))


def test_an_adversary_from_a_file():
    assert "(Y, c) ← challenge(1, g)" in str(sternlab.explain(f"{EXAMPLES}/elgamal.py:search"))


CELL = """
class Coin(Game):
    @oracle
    def toss(self):
        return self.coins().bit()

class Stuck(Coin):
    "<b>$x$\\x1b</b>"
    toss = lambda self: 0

proof = Proof(Hop(Coin, Stuck))
"""


def test_classes_of_a_notebook(monkeypatch):
    from IPython.core.compilerop import CachingCompiler

    monkeypatch.setitem(sys.modules, "notebook", module := types.ModuleType("notebook"))
    vars(module).update(Game=Game, Hop=Hop, Proof=Proof, oracle=oracle)
    exec(compile(CELL, CachingCompiler().cache(CELL), "exec"), vars(module))
    explanation = sternlab.explain(module.Stuck)
    assert "the hop Coin→Stuck" in explanation.heading and "+   return 0" in str(explanation)
    assert "<b>" not in explanation._repr_html_() and "\x1b" not in str(explanation)
    assert "Gap[Coin, Stuck] ≤ 0" in str(sternlab.explain(module.proof))


def test_code_whose_source_is_lost_says_so():
    exec(CELL, names := {"Game": Game, "Hop": Hop, "Proof": Proof, "oracle": oracle})
    assert "Python kept no source" in str(sternlab.explain(names["Stuck"]))


@pytest.mark.parametrize("flaw", FLAWS)
def test_a_flaw_shows_its_changes_and_its_command(flaw):
    explanation = sternlab.explain(flaw)
    assert explanation.changes and f"sternlab audit {flaw}" in str(explanation)


def test_everything_that_is_listed_can_be_explained():
    listed = json.loads(sternlab_command("list", "--json")[1])
    assert listed.keys() >= {"games", "adversaries", "flaws", "hops", "params", "claims"}
    for kind in ("games", "adversaries", "flaws", "params", "terms"):
        texts = [sternlab.explain(entry["name"]).text for entry in listed[kind]]
        assert all(text and not text.startswith("The same") for text in texts)


def test_the_list_is_short_and_the_rest_is_a_word_away():
    short, whole = (sternlab_command("list", *kind)[1].splitlines() for kind in ([], ["all"]))
    assert len(short) <= 24 < len(whole) and max(map(len, short + whole)) <= 100


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["shared-sed"], "did you mean 'shared-seed'"),
        (["G7"], "did you mean 'cca/G7'"),
        (["xyzzy"], "'xyzzy'. See `sternlab list`"),
        (["cca/G12"], "choose from G0, G1,"),
        (["hop", "--latex"], "LaTeX is written for a game"),
        (["cca", "--latex", "--json"], "choose one"),
        ([f"{EXAMPLES}/ctr.py:N"], "explain takes a game"),
        ([f"{EXAMPLES}/ctr.py:Function/x"], "only a proof has games"),
    ],
)
def test_a_slip_is_named(words, message):
    status, out, err = sternlab_command("explain", *words)
    assert (status, out) == (2, "") and message in err
