"""The examples of protocols and games of one's own do what their text says."""

import runpy
from fractions import Fraction
from pathlib import Path

import pytest

import sternlab
from examples.protocols.same_plaintext import TinySamePlaintext
from games.protocols import check_simulator

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
FILES = sorted((EXAMPLES / "protocols").glob("*.py"))


def check(spec, **options):
    return sternlab.check_protocol(f"{EXAMPLES}/protocols/{spec}", seed=1, **options)


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_an_example_is_under_100_lines(file):
    assert len(file.read_text(encoding="utf-8").splitlines()) < 100


@pytest.mark.parametrize("spec", ["schnorr.py:Schnorr", "same_plaintext.py:SamePlaintext"])
def test_the_sound_protocols_pass(spec):
    result = check(spec, samples=100)
    assert result.as_expected, result


def test_the_tiny_relation_is_simulated_exactly():
    assert check_simulator(TinySamePlaintext, max_outcomes=2048, seed=1).details["distance"] == "0"


def test_only_the_simulator_check_finds_the_biased_nonce():
    result = check("leaky.py:Leaky")
    (failed,) = [claim for claim in result.claims if not claim.as_expected]
    assert failed.id == "simulator"
    assert "response − challenge·witness" in failed.details["feature"]
    assert failed.details["gap"] == pytest.approx(2 / 3 - 1 / 2, abs=0.06)  # 4σ
    assert result.command.endswith("leaky.py:Leaky --seed 1")


def test_the_tiny_leak_is_the_bias_of_a_byte_modulo_173():
    expected = (256 - 173) * (Fraction(2, 256) - Fraction(1, 173))
    assert check("leaky.py:TinyLeaky").claims[1].details["distance"] == str(expected)


@pytest.mark.parametrize(
    ("file", "word", "count"),
    [("protocols/leaky.py", "FAILED", 2)],
)
def test_an_example_runs_as_a_script(file, word, count, capsys):
    runpy.run_path(str(EXAMPLES / file), run_name="__main__")
    assert capsys.readouterr().out.count(word) == count
