"""A checkpoint resumes the experiment that wrote it, and no other."""

import json
import os
import shutil
import subprocess
import sys
import threading
from types import SimpleNamespace

import numpy as np
import pytest

import sternlab
from games import Game, Runner
from games.engine.players import Player
from games.engine.running.fingerprint import describe
from tests.support import ENVIRONMENT, HERE, ROOT

NOTEBOOK = """
import abc, dataclasses, enum, functools, re
import attrs
import numpy as np

GUESS = 0
TABLE = np.zeros(2000)
WORDS = {"alpha", "beta", "gamma", "delta"}
PATTERN = re.compile("a+")

class Colour(enum.Enum):
    RED = 10

@dataclasses.dataclass
class Point:
    x: int = 11

@attrs.frozen
class Pair:
    y: int = 12

class Base(abc.ABC):
    label = "base"
    @property
    def size(self): return 13
    @functools.cached_property
    def slow(self): return 14
    @staticmethod
    def fixed(): return 15

class Derived(Base):
    def method(self): return super().size

@functools.cache
def cached(n): return n and cached(n - 1) + 16

def helper(step=17): return [deep for deep in (DEEP, step)]
DEEP = 18

def closing(array): return lambda: array[1000]
closure, applied, instance = closing(TABLE), functools.partial(helper, 19), Point(20)

def f(game):
    return GUESS, WORDS, PATTERN, Colour, Pair(), Derived, cached, closure, applied, instance
"""


def run_cells(source):
    exec(compile(source, "<cell>", "exec"), names := {"__name__": "__main__"})
    return names


def count(function, path, **code):
    setting = SimpleNamespace(to_json=dict, code=code, changes={})
    description = describe("toy", Player(function, "f"), setting, 1)
    return Runner(workers=1, checkpoint=path).tally(lambda n: ["win"], 3, describe=description)


@pytest.mark.parametrize(
    "old, new",
    [
        ("GUESS = 0", "GUESS = 1"),
        ("GUESS = 0", "GUESS = False"),
        ("np.zeros(2000)", "np.zeros(2000); TABLE[1000] = 1"),
        ('"gamma"', '"omega"'),
        ("a+", "a*"),
        ('"base"', '"other"'),
        *((str(number), "99") for number in range(11, 20)),
        ("RED = 10", "RED = 99"),
        ("Point(20)", "Point(99)"),
    ],
)
def test_a_change_to_anything_that_a_notebooks_function_reaches_is_seen(tmp_path, old, new):
    path = tmp_path / "saved"
    count(run_cells(NOTEBOOK)["f"], path)
    assert count(run_cells(NOTEBOOK + "\nunrelated = 1")["f"], path)["win"] == 3
    with pytest.raises(ValueError, match=r"differs in adversary's code.*holds 3 of 3 trials"):
        count(run_cells(NOTEBOOK.replace(old, new))["f"], path)


def test_every_label_of_the_setting_is_identified(tmp_path):
    def game(source):
        return {"game's code": run_cells(source)["Derived"], "flaw's code": None}

    count(len, tmp_path / "saved", **game(NOTEBOOK))
    count(len, tmp_path / "saved", **game(NOTEBOOK))
    with pytest.raises(ValueError, match="differs in game's code"):
        count(len, tmp_path / "saved", **game(NOTEBOOK.replace('"base"', '"other"')))


def test_a_parameter_is_identified_by_more_than_its_repr(tmp_path):
    class Lookup(Game):
        table = None

        def wins(self, output):
            return bool(self.table[0][1000])

    def wins():
        options = {"params": {"table": [row]}, "trials": 3, "checkpoint": tmp_path / "saved"}
        return sternlab.run(Lookup, lambda game: 0, **options, **HERE).wins

    row = np.zeros(2000)
    assert wins() == wins() == 0
    row[1000] = 1
    with pytest.raises(ValueError, match="differs in parameter table"):
        wins()


def test_a_fingerprint_is_the_same_in_every_process_and_after_use():
    script = NOTEBOOK + (
        "from games.engine.running.identity import Identity\n"
        "before = Identity().of(f)\n"
        "cached(3), Derived().slow, hash(Pair()), str(instance), Colour(10), Base.__annotations__\n"
        "print(before.hex(), Identity().of(f).hex())"
    )
    outputs = [
        subprocess.check_output(
            [sys.executable, "-c", script], env=ENVIRONMENT | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    ]
    assert len(set(b"".join(outputs).split())) == 1


@pytest.mark.parametrize("lookup", ["globals()['GUESS']", "eval('GUESS')"])
def test_a_global_that_is_looked_up_by_its_text_is_seen(tmp_path, lookup):
    count(run_cells(f"GUESS = 0\ndef f(game): return {lookup}")["f"], tmp_path / "saved")
    with pytest.raises(ValueError, match="differs in adversary's code"):
        count(run_cells(f"GUESS = 1\ndef f(game): return {lookup}")["f"], tmp_path / "saved")


def test_a_module_that_only_a_trial_imports_is_seen(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "late_helper.py").write_text("GUESS = 0")
    function = run_cells("def f(game):\n import late_helper\n return late_helper.GUESS")["f"]
    count(function, tmp_path / "saved")
    count(function, tmp_path / "saved")
    sys.modules["late_helper"].GUESS = 1
    with pytest.raises(ValueError, match="differs in adversary's code"):
        count(function, tmp_path / "saved")
    del sys.modules["late_helper"]


def test_what_cannot_be_identified_runs_but_never_resumes(tmp_path):
    lock, path = threading.Lock(), tmp_path / "saved"
    with pytest.warns(UserWarning, match="will not resume.*lock object"):
        assert count(lambda game: lock, path).trials == 3
    saved = path.read_bytes()
    with pytest.raises(ValueError, match=r"cannot resume.*lock object.*3 were won"):
        count(lambda game: lock, path)
    assert path.read_bytes() == saved


def test_a_checkpoint_that_cannot_be_saved_does_not_cost_the_result(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.warns(UserWarning, match="cannot save.*No space"):
        assert count(len, tmp_path / "saved").trials == 3
    assert not list(tmp_path.iterdir())


def test_only_an_ordinary_file_of_a_sane_size_is_a_checkpoint(tmp_path):
    with open(tmp_path / "sparse", "wb") as file:
        file.truncate(5 << 30)
    os.mkfifo(tmp_path / "pipe")
    for name, cause in [("sparse", "over 64 MiB"), ("pipe", "not an ordinary file")]:
        with pytest.raises(ValueError, match=cause):
            count(len, tmp_path / name)


RELEASED = {
    "built-in": ("run", "cca-anonymity", "decoder", {"budget": 2, "trials": 20}),
    "built-in-flaw": ("run", "traceability", "insider", {"flaw": "shared-seed", "trials": 8}),
    "file": ("run", "cpa-anonymity", "mine.py:parity", {"flaw": "mine.py:Renamed", "trials": 20}),
    "hybrids": ("hybrids", "cpa", "decoder", {"budget": 2, "trials": 8}),
    "dmce": ("reduce", "dmce", "decoder", {"budget": 2, "scheme": "cpa", "trials": 8}),
    "sd": ("reduce", "sd", "decoder", {"members": 2, "epsilon": 1.0, "trials": 8}),
}


@pytest.fixture
def released(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "tests/fixtures/checkpoints", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def replay(name, **more):
    call, subject, adversary, options = RELEASED[name]
    return getattr(sternlab, call)(subject, adversary, workers=1, **options, **more)


same_python = pytest.mark.skipif(sys.version_info[:2] != (3, 11), reason="3.11 wrote these files")


@same_python
@pytest.mark.parametrize("name", RELEASED)
def test_a_checkpoint_of_the_first_release_resumes_to_the_whole_result(released, name):
    assert replay(name, checkpoint=f"{name}.json").to_json() == replay(name, seed=7).to_json()


@same_python
def test_its_counts_are_used_and_not_played_again(released):
    saved = json.loads((released / "file.json").read_text())
    saved["counts"]["win"] -= 1
    (released / "file.json").write_text(json.dumps(saved))
    assert replay("file", checkpoint="file.json").wins == replay("file", seed=7).wins - 1


def test_where_it_cannot_vouch_for_the_code_it_is_kept_and_described(released):
    before = {path: path.read_bytes() for path in released.glob("*.json")}
    (released / "mine.py").write_text((released / "mine.py").read_text().replace("= 1", "= 2"))
    with pytest.raises(ValueError, match=r"older release.*5 of 20 trials.*seed 7.*3 were won"):
        replay("file", checkpoint="file.json")
    names = run_cells("def notebook(game): return 0\ndef decoder(game, budget): return 0")
    options = {"trials": 20, "workers": 1}
    with pytest.raises(ValueError, match=r"older release.*5 of 20 trials"):
        sternlab.run("cpa-anonymity", names["notebook"], checkpoint="script.json", **options)
    with pytest.raises(ValueError, match="older release"):
        sternlab.run(
            "cca-anonymity", names["decoder"], checkpoint="built-in.json", budget=2, **options
        )
    assert {path: path.read_bytes() for path in before} == before
