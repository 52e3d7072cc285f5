"""Users' files: how they load, and how they reach the workers."""

import inspect
import subprocess
import sys

import pytest

from games import Runner
from sternlab.files.user_code import load_object
from tests.support import ENVIRONMENT

AWKWARD = """
import dataclasses, functools, inspect, os, pickle

with open(os.path.join(os.path.dirname(os.path.abspath(__file__)), "runs"), "a") as log:
    log.write("x")

@functools.cache
def triangle(n):
    return n and n + triangle(n - 1)

@dataclasses.dataclass
class Key:
    value: int

    @functools.cached_property
    def double(self):
        return 2 * self.value

    @staticmethod
    @functools.lru_cache(maxsize=4)
    def one():
        return 1

def task(number):
    key = pickle.loads(pickle.dumps(Key(triangle(number))))
    assert isinstance(key, Key) and key.double == 2 * key.value and Key.one() == 1
    assert __name__ == "__main__" or "def double" in inspect.getsource(Key)
    return key
"""


@pytest.fixture(autouse=True)
def tidy(monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path[:])


@pytest.mark.parametrize("name", ["my-adv.py", "importable_adv.py"])
def test_a_file_runs_once_and_its_helpers_and_classes_work_on_workers(tmp_path, name):
    (path := tmp_path / name).write_text(AWKWARD)
    task, Key = load_object(f"{path}:task"), load_object(f"{tmp_path}/./{name}:Key")
    assert Runner(workers=2).gather(task, 4) == [Key(0), Key(1), Key(3), Key(6)]
    assert (tmp_path / "runs").read_text() == "x"
    assert "def double" in inspect.getsource(Key)


def test_a_script_and_the_module_beside_it_reach_the_workers_as_they_stand(tmp_path):
    (tmp_path / "knob.py").write_text("VALUE = 0\ndef read(number): return VALUE")
    (script := tmp_path / "script.py").write_text(
        AWKWARD
        + "import knob\nfrom games import Runner\nknob.VALUE = 5\nrunner = Runner(workers=2)\n"
        "print(runner.gather(task, 3), runner.gather(knob.read, 2))"
    )
    printed = subprocess.check_output([sys.executable, script], env=ENVIRONMENT, text=True)
    assert printed == "[Key(value=0), Key(value=1), Key(value=3)] [5, 5]\n"


def test_an_edit_to_the_file_or_to_its_helper_is_loaded(tmp_path):
    (helper := tmp_path / "edited_helper.py").write_text("VALUE = 1")
    (path := tmp_path / "edited.py").write_text("from edited_helper import VALUE\nx = VALUE + 10")
    assert load_object(f"{path}:x") == 11
    helper.write_text("VALUE = 2")
    assert load_object(f"{path}:x") == 12
    path.write_text(path.read_text().replace("10", "20"))
    assert load_object(f"{path}:x") == 22


def test_what_cannot_be_pickled_is_imported_by_the_worker_or_played_here(tmp_path):
    source = "import threading\nLOCK = threading.Lock()\ndef task(n):\n with LOCK: return n"
    (tmp_path / "locking.py").write_text(source)
    (tmp_path / "not-importable.py").write_text(source)
    runner = Runner(workers=2)
    assert runner.gather(load_object(f"{tmp_path}/locking.py:task"), 2) == [0, 1]
    with pytest.warns(UserWarning, match="cannot be sent to a worker.*lock.*in this process"):
        assert runner.gather(load_object(f"{tmp_path}/not-importable.py:task"), 2) == [0, 1]


def test_a_file_with_the_name_of_one_of_our_packages_loads(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "adversaries.py").write_text("from games import Runner\nf = 5")
    assert load_object("adversaries:f") == load_object("adversaries.py:f") == 5
    (tmp_path / "importer.py").write_text("from adversaries import f")
    with pytest.raises(ValueError, match=r"line 1: .*not your .*adversaries\.py: rename"):
        load_object("importer.py:f")


def test_a_file_that_exits_or_is_huge_is_bad_input(tmp_path):
    (path := tmp_path / "leaving.py").write_text("import os\nos._exit(0)")
    with pytest.raises(ValueError, match=r"line 2: .*os\._exit\(0\)"):
        load_object(f"{path}:f")
    with path.open("wb") as file:
        file.truncate(5 << 30)
    with pytest.raises(ValueError, match="at most 64 MiB"):
        load_object(f"{path}:f")
