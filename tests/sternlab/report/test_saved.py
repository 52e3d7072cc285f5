"""Saved results: old ones open, incomplete ones say so, bad ones are refused, and text is text."""

import json

import pytest

import sternlab
from games.engine.version import VERSION
from sternlab.claims.catalogue import CLAIMS
from sternlab.report.saved import parse_check, read_check
from tests.sternlab.report.pages import MARKUP, SAVED, Page, page_of


def test_results_of_format_1_open(tmp_path):
    result = sternlab.write_report(tmp_path / "r.html", saved=SAVED)
    page = Page(result.path)
    assert result.seed == 174567565619227 and result.as_expected
    assert "8 of 8 claims came out as expected" in page.text
    assert "The advantage dies at G4 → G5." in page.text
    assert "133/200" in page.text
    assert "sternlab hybrids cca --adversary decoder --trials 32 --seed 1745675656" in page.text


def test_a_page_names_the_claims_that_it_lacks(data, tmp_path):
    result, page = page_of(data, tmp_path)
    assert set(result.missing) == set(CLAIMS) - {claim["id"] for claim in data["claims"]}
    assert page.has("missing") and ", ".join(result.missing) in page.text
    assert "no verdict on the claim departure/open" in page.text
    assert "interrupted" not in page.text and not page.has("unexpected")


def test_a_whole_check_has_no_warning(data, tmp_path):
    data["claims"] = [data["claims"][0] | {"id": id} for id in CLAIMS]
    data["version"] = VERSION
    _, page = page_of(data, tmp_path)
    assert not page.has("missing") and not page.has("versions")
    assert page.count("article") == sum(id.startswith("departure/") for id in CLAIMS)


def test_a_check_that_was_interrupted_at_once(data, tmp_path):
    data |= {"claims": [], "experiments": [], "partial": True, "version": "0.0.1"}
    _, page = page_of(data, tmp_path)
    for words in ("was interrupted", "no rates of cheating", "no gap for this hop", "0.0.1"):
        assert words in page.text
    assert "dies at" not in page.text and "Caught by" not in page.text


def test_a_claim_that_failed_is_announced(data, tmp_path):
    data["claims"][1]["as_expected"] = False
    result, page = page_of(data, tmp_path)
    assert result.unexpected == ["cpa/G3"] and not result.as_expected
    assert "7 of 8 claims" in page.text and "Not as expected: cpa/G3." in page.text


def test_the_deliberately_wrong_hop_is_not_drawn_as_part_of_the_proof(data):
    assert any(e["command"] is None for e in data["experiments"])
    assert all(hop.exact.holds for r in parse_check(data).hybrids for hop in r.hops if hop.exact)


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "utf-16-be"])
def test_what_windows_writes(data, tmp_path, encoding):
    path = tmp_path / "check.json"
    path.write_text(json.dumps(data, indent=2), encoding, newline="\r\n")
    assert read_check(path).claims[0].statement == data["claims"][0]["statement"]


def test_keys_that_a_later_release_adds_are_ignored(data, tmp_path):
    before = page_of(data, tmp_path)[1].text
    data["experiments"][0]["new"] = data["new"] = 1
    data["experiments"].append({"a new kind": 1})
    assert page_of(data, tmp_path)[1].text == before


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (None, "", "is not JSON"),
        (None, "[" * 100_000, "nested too deeply"),
        (None, "[1]", "is not the output of"),
        ("}]}", "}", "is not JSON"),
        ('"format":1', '"format":2', "format 2, which needs a newer sternlab"),
        ('"experiments"', '"caught_by"', "is not the output of"),
        ('"wins":133', '"wins":"133"', r"experiments\[2\].wins should be from 0"),
        ('"estimate":0.665', '"estimate":NaN', "win_rate.estimate should be from 0 to 1"),
        ('"as_expected":true,"place"', '"as_expected":"no","place"', "should be true or false"),
        ('"place"', '"plaice"', r"claims\[0\].place is missing"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_file_gets_one_line(tmp_path, old, new, message):
    path = tmp_path / "check.json"
    path.write_text(new if old is None else SAVED.read_text().replace(old, new, 1))
    with pytest.raises(ValueError, match=message) as error:
        sternlab.write_report(tmp_path / "r.html", saved=path)
    assert str(error.value).startswith(str(path)) and "\n" not in str(error.value)
    assert not (tmp_path / "r.html").exists()


def test_damage_is_named_before_the_long_run(data, tmp_path, monkeypatch):
    monkeypatch.setattr("sternlab.report.guests.play", None)
    for game in (game for run in data["experiments"] for game in run.get("games", ())):
        del game["outputs_one"][1]
    (saved := tmp_path / "check.json").write_text(json.dumps(data))
    with pytest.raises(ValueError, match=r"games\[0\].outputs_one should be a pair"):
        sternlab.write_report(tmp_path / "r.html", saved=saved, adversaries=["guess"])


def _mapped(value, change, key=None):
    if isinstance(value, dict):
        return {k: _mapped(v, change, k) for k, v in value.items()}
    if isinstance(value, list):
        return [_mapped(item, change, key) for item in value]
    return change(key, value)


@pytest.mark.parametrize("kept", [(), ("id", "chain", "game", "name", "to", "adversary", "flaw")])
def test_saved_text_stays_text(data, tmp_path, kept):
    """With the `kept` keys intact, the figures are still drawn, and get the other fields."""
    markup = f"\"'>`{MARKUP}`^({MARKUP})\x1b\ud800"

    def spoil(key, value):
        return value + markup if isinstance(value, str) and key not in kept else value

    _, page = page_of(_mapped(data, spoil), tmp_path)
    assert MARKUP in page.text and "\x1b" not in page.text
    assert (page.count("img"), page.count("script"), page.count("style")) == (0, 1, 1)
    assert not any(name.startswith("on") for _, names in page.tags for name in names)


@pytest.mark.parametrize("number", [0, 2**63])
def test_extreme_counts_and_empty_lists_are_drawn(data, tmp_path, number):
    counts = ("trials", "wins", "budget", "rounds")
    data = _mapped(data, lambda key, value: number if key in counts else value)
    for experiment in data["experiments"]:
        experiment["games" if number else "hops"] = []
    assert "8 of 8 claims" in page_of(data, tmp_path)[1].text
