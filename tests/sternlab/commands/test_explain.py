import json

import pytest

import sternlab
from games.group.flaws import FLAWS
from tests.support import sternlab_command


def test_a_hop_shows_its_reason_and_the_source_that_runs():
    status, out, _ = sternlab_command("explain", "cca/G4")
    assert status == 0 and "rests on DMcE, key 1" in out
    assert "-   return mceliece.keygen()\n+   return (random_key(), ⊥)" in out


@pytest.mark.parametrize("flaw", FLAWS)
def test_a_flaw_shows_its_one_change_and_its_command(flaw):
    explanation = sternlab.explain(flaw)
    assert len(explanation.changes) == 1 and f"sternlab audit {flaw}" in str(explanation)


def test_everything_that_is_listed_can_be_explained():
    listed = json.loads(sternlab_command("list", "--json")[1])
    for kind in ("games", "adversaries", "flaws", "hops"):
        assert all(sternlab.explain(entry["name"]).text for entry in listed[kind])
    assert max(map(len, sternlab_command("list")[1].splitlines())) <= 100


def test_an_unknown_name_gets_the_nearest():
    status, _, err = sternlab_command("explain", "shared-sed")
    assert status == 2 and "did you mean 'shared-seed'" in err
