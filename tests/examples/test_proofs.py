"""The commands in examples/proofs/README.md, and what that page says of them."""

import ast
import importlib
import json
import math
import re
import shlex
from types import SimpleNamespace

import pytest

import sternlab
from games import Hop, Proof
from schemes import Tape
from tests.support import HERE, ROOT, fits, sternlab_command

FOLDER = ROOT / "examples" / "proofs"
LINES = re.findall(r"^sternlab (.*)", (FOLDER / "README.md").read_text(encoding="utf-8"), re.M)
COMMANDS = {shlex.split(line)[1]: shlex.split(line) for line in LINES}


@pytest.fixture(autouse=True)
def in_the_folder(monkeypatch):
    monkeypatch.chdir(FOLDER)
    monkeypatch.syspath_prepend(FOLDER)


def result_of(subject, status=0):
    code, out, err = sternlab_command(*COMMANDS[subject], "--seed", 1, "--workers", 1, "--json")
    assert code == status, err
    return json.loads(out)


def has_rate(measured, result, rate):
    return fits(round(measured["estimate"] * result["trials"]), result["trials"], rate)


def test_the_birthday_attack_on_ctr_comes_close_to_the_bound():
    result = result_of("ctr.py:proof")
    switching, pad = result["hops"]
    collision = 1 - math.prod(1 - i / 256 for i in range(12))
    assert has_rate(switching["gap"], result, collision) and round(collision, 2) == 0.23
    assert has_rate(switching["bad_event"]["rate"], result, collision)
    assert switching["bad_event"]["bound"] == pytest.approx(66 / 256, abs=1e-5)
    assert switching["exact"]["mismatches"] == pad["exact"]["mismatches"] == 0
    assert result["last_game_ignores_b"]["holds"]


def test_elgamals_reduction_gives_both_views_and_its_pad_is_exact():
    result = result_of("elgamal.py:proof")
    ddh, pad = result["hops"]
    assert ddh["reduction"]["mismatches"] == 0 and has_rate(ddh["gap"], result, 10 / 11)
    assert pad["exact"]["distance"] == 0 and result["breaks"] == ["DDH"]


def test_elgamals_reduction_serves_only_one_challenge():
    elgamal = importlib.import_module("elgamal")

    class Many:
        def require(self, holds, rule):
            pass

    real, masked, reduction = (
        type(game.__name__, (Many, game), {})
        for game in (elgamal.Real, elgamal.RandomMask, elgamal.Reduction)
    )
    proof = Proof(Hop(real, masked, assumes=elgamal.DDH, reduction=reduction))
    result = sternlab.hybrids(
        proof, lambda game: int(game.challenge(1, 1) == game.challenge(1, 1)), trials=20, **HERE
    )
    assert "Its reduction does not give" in result.refutations["Real→RandomMask"]


def test_encrypt_then_mac_loses_only_what_a_forger_wins():
    result = result_of("encrypt_then_mac.py:proof")
    forgery, cpa = result["hops"]
    assert has_rate(forgery["bad_event"]["rate"], result, 32 / 256)
    assert forgery["exact"]["mismatches"] == cpa["reduction"]["mismatches"] == 0
    assert result["last_game_ignores_b"]["mismatches"] == 0


UNASKED = math.prod(1 - asked / 251 for asked in range(8, 12))
"""The chance that four nonces miss the forger's eight points, and each other."""


def test_schnorrs_signer_is_simulated_unless_h_was_asked():
    result = result_of("schnorr_signing.py:proof")
    asked, simulated = result["hops"]
    assert has_rate(asked["bad_event"]["rate"], result, 1 - UNASKED)
    assert asked["bad_event"]["bound"] == pytest.approx(4 * 13 / 251, abs=1e-5)
    assert simulated["exact"]["holds"]


def test_forking_finds_logarithms():
    result = result_of("schnorr_forking.py:Logarithm")
    assert fits(result["wins"], result["trials"], UNASKED * 250 / 251)
    assert result["wins"] + sum(result["aborts"].values()) == result["trials"]


def test_forking_finds_a_logarithm_that_no_search_could(monkeypatch):
    """The forger is born with the key. The reduction sees only its forgeries."""
    signing, forking = map(importlib.import_module, ("schnorr_signing", "schnorr_forking"))
    q = 2**127 - 1
    p = 114 * q + 1
    g, x = pow(2, 114, p), Tape(1).below(q)
    assert g != 1 and pow(g, q, p) == 1
    for name, value in {"p": p, "q": q, "g": g}.items():
        monkeypatch.setattr(signing, name, value)
        monkeypatch.setattr(forking, name, value)

    def forger(game):
        game.sign(b"hello")
        R = pow(g, r := game.tape.below(q), p)
        return b"new", R, (r + signing.exponent(game.H(signing.query(R, b"new"))) * x) % q

    assert forking.solver(SimpleNamespace(X=pow(g, x, p), tape=Tape(2)), forger) == x


@pytest.mark.parametrize(
    ("twin", "hop", "message"),
    [
        ("off_by_one", "OffByOne→OneTimePad", r"2 \(challenge\): from byte 0"),
        ("any_message", "AnyMessage→AnyNoMessage", r"2 \(challenge\): part 2"),
        ("any_case", "AnyCase→AnyCaseRejecting", r"2 \(decrypt\): b'.' against None"),
        ("perfect_simulation", "Real→Simulated", r"10\b.*sign"),
    ],
)
def test_a_wrong_twin_is_refuted(twin, hop, message):
    result = result_of(f"wrong.py:{twin}", status=1)
    assert result["refuted"] == [hop]
    assert re.search(rf"trial \d+, (b=., )?message {message}", result["hops"][0]["refutation"])


def test_a_hybrid_with_its_own_event_joins_the_cca_chain():
    proof = importlib.import_module("extra_hybrid").proof
    assert list(proof.games)[:4] == ["G0", "G1", "Strict", "G2"] and len(proof.hops) == 12
    (hop,) = result_of("extra_hybrid.py:proof")["hops"]
    assert hop["distinguished"] and hop["bad_event"]["name"] == "disagreement"
    assert hop["bad_event"]["rate"]["estimate"] == hop["gap"]["estimate"]


@pytest.mark.parametrize("game", ["traceability", "cca-anonymity"])
def test_another_group_signature_plays_the_papers_games(game):
    result = result_of(game)
    assert result["wins"] == result["trials"] == 20


@pytest.mark.parametrize("file", sorted(FOLDER.glob("*.py")), ids=lambda file: file.name)
def test_an_example_imports_only_exported_names(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and (ROOT / node.module.split(".")[0]).is_dir():
            exported = importlib.import_module(node.module).__all__
            assert {alias.name for alias in node.names} <= set(exported)
