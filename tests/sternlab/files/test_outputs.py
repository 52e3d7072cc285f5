import os
import shutil
from pathlib import Path

import pytest

from sternlab.files.outputs import check_outputs
from tests.support import ROOT


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a.py", "helper.py", "attack", "set.toml", "old.csv"):
        Path(name).write_text("kept")
    shutil.copy(ROOT / "tests/fixtures/format-1/cca/manager.key", "key.csv")
    os.link("set.toml", "hard.csv")
    os.symlink("helper.py", "soft.csv")
    os.symlink("new.png", "dangling.csv")


INPUTS = ["a.py:f", "./attack:f", "set.toml", "toy", None, len]


@pytest.mark.parametrize(
    "csv, cause",
    [
        ("./a.py", "an input"),
        ("attack", "an input"),
        ("hard.csv", "an input"),
        ("soft.csv", "Python code"),
        ("key.csv", "a key"),
        ("./new.png", "both name"),
        ("dangling.csv", "both name"),
        ("nowhere/x.csv", "no folder nowhere"),
    ],
)
def test_an_output_replaces_nothing_that_matters(csv, cause):
    with pytest.raises(ValueError, match=cause):
        check_outputs({"--csv": csv, "--plot": "new.png"}, INPUTS)


@pytest.mark.parametrize("csv", ["old.csv", "new.csv", "toy", "-", None, os.devnull])
def test_other_outputs_pass(csv):
    assert check_outputs({"--csv": csv, "--plot": "new.png"}, INPUTS) is None
