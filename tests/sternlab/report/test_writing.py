"""The command, the file that it writes, and a user's own code."""

import json
from functools import partial
from unittest import mock

import attrs
import pytest
from typer.testing import CliRunner

from sternlab import check, write_report
from sternlab.cli import app
from sternlab.commands import report as writing
from sternlab.report import guests
from tests.sternlab.report.pages import MARKUP, SAVED, Page, only_probes


@pytest.fixture
def out(tmp_path):
    return tmp_path / "report.html"


def test_a_fresh_run_draws_what_check_gives_today(out, monkeypatch):
    monkeypatch.setattr(writing, "check", partial(check, "flaw/textbook-mceliece"))
    with only_probes("binding/COM"):
        result = write_report(out, seed=3, workers=1)
    text = Page(out).text
    assert result.command == f"sternlab report --out {out} --seed 3"
    assert "Caught by binding/COM" in text and "64 of 64 anonymity games are won by weigher" in text
    assert "weigher flaw textbook-mceliece 1.00" in text
    assert "sternlab audit shared-seed --budget 1 --probe binding/COM --seed 3" in text


def test_an_interrupted_run_leaves_the_earlier_report(out, monkeypatch):
    write_report(out, saved=SAVED)
    earlier = out.read_bytes()
    interrupted = attrs.evolve(check("departure/table-1"), partial=True)
    monkeypatch.setattr(writing, "check", lambda **how: interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_report(out)
    assert out.read_bytes() == earlier


def test_the_command_writes_the_page_even_if_a_claim_failed(out, data):
    saved = out.with_name("check.json")
    words = ["report", "--out", str(out), "--from", str(saved), "--json"]
    for as_expected in (True, False):
        data["claims"][0]["as_expected"] = as_expected
        saved.write_text(json.dumps(data))
        done = CliRunner().invoke(app, words)
        assert done.exit_code == int(not as_expected)
        assert json.loads(done.stdout)["as_expected"] == as_expected
        assert Page(out).has("unexpected") != as_expected


def test_only_an_earlier_report_is_replaced_without_force(out):
    out.write_text("<!doctype html>\n<p>My lecture notes")
    with pytest.raises(FileExistsError, match="--force"):
        write_report(out)
    assert "lecture" in out.read_text()
    write_report(out, saved=SAVED, force=True)
    first = out.read_bytes()
    out.write_bytes(b"<!doctype html>\r\n<!-- Written by sternlab report. -->\r\nby 0.1.0")
    write_report(out, saved=SAVED)
    assert out.read_bytes() == first


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"out": "nowhere/r.html"}, "there is no folder nowhere"),
        ({"saved": SAVED, "seed": 1}, "their own seed"),
        ({"adversaries": "guess"}, "is a list of names"),
        ({"adversaries": ["absent.py:f"]}, "there is no file absent.py"),
        ({"adversaries": ["{own}:crashes"]}, "can play no game: .*no such thing"),
        ({"flaws": ["shared-sead"]}, "shared-seed"),
        ({"flaws": ["{own}:crashes"]}, "a flaw is a subclass"),
    ],
)
def test_a_slip_is_named_before_the_long_run(out, own_file, monkeypatch, options, message):
    monkeypatch.setattr(writing, "check", None)
    options = {
        key: [name.format(own=own_file) for name in value] if isinstance(value, list) else value
        for key, value in options.items()
    }
    with pytest.raises(ValueError, match=message):
        write_report(**{"out": out, "workers": 1} | options)
    assert not out.exists()


def test_a_users_code_is_measured_and_its_text_stays_text(report, own_file):
    page = Page(report)
    for what in ("adversary", "flaw", "comment"):
        assert f"{MARKUP} {what}" in page.text
    assert (page.count("img"), page.count("script"), page.count("style")) == (0, 1, 1)
    assert f"The adversary {own_file}:asks_again" in page.text
    assert f"In cca-anonymity (flaw {MARKUP}) it wins 100 of 100" in page.text
    assert "The advantage dies at G7 → G8." in page.text
    assert "It could not play cpa-anonymity" in page.text
    assert "1 of the 3 built-in checks caught it" in page.text


def test_a_flaw_that_crashes_does_not_cost_the_page(out, own_file):
    own = {"adversaries": ["guess"], "flaws": [f"{own_file}:Crashing"]}
    with (
        only_probes("honest/once", "binding/H"),
        mock.patch.multiple(guests, RUN_TRIALS=2, CHAIN_TRIALS=2),
    ):
        write_report(out, saved=SAVED, workers=1, **own)
    text = Page(out).text
    assert "Caught by honest/once: The target fails" in text and "no coins" in text
    assert f"It could not play cca-anonymity under {own_file}:Crashing" in text


def test_a_forger_plays_only_traceability(own_file):
    guest = guests.play(f"{own_file}:gives_up", [], seed=1, workers=1)
    assert [(run.game, run.wins) for run in guest.runs] == [("traceability", 0)]
    assert not guest.hybrids and len(guest.stopped) == 2


def test_the_page_never_replaces_the_results_that_it_reads(tmp_path):
    (saved := tmp_path / "check.json").write_text("{}")
    with pytest.raises(ValueError, match="which is an input of this command"):
        write_report(saved, saved=saved, force=True)
    assert saved.read_text() == "{}"
