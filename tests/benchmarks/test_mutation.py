import ast
import json
import subprocess
import sys

import pytest

from benchmarks import mutants
from tests.support import ENVIRONMENT, ROOT

mutation = pytest.importorskip("benchmarks.mutation", reason="it needs fork")

SOURCE = """
def verify(a, b) -> bool:
    if a < 0 or b < 0:
        return False
    if a > 9:
        raise ValueError("the caller's mistake")
    return a == 1 and b == 2

def sign(key, tape: Tape):
    coins = tape.child("name")
    return frame(key, coins.read(4))
"""


def test_the_rules_drop_each_condition_input_and_coin():
    changes = [
        change
        for _, function in mutants.functions(ast.parse(SOURCE))
        for rule in mutants.RULES.values()
        for change, _ in rule(function)
    ]
    assert changes == [
        "never rejects on `a < 0`",
        "never rejects on `b < 0`",
        "takes `a == 1` for true",
        "takes `b == 2` for true",
        "`frame` without `key`",
        "`frame` without `coins.read(4)`",
        "`tape.child('name')` on fixed coins",
        "`coins.read(4)` on fixed coins",
    ]


def test_each_mutant_has_its_own_id_and_the_harmless_ones_exist():
    ids = [mutant.id for mutant in mutants.mutants()]
    assert len(set(ids)) == len(ids) and set(mutation.harmless()) < set(ids)


def test_a_kill_is_kept_and_a_mutant_that_lives_fails_the_run(tmp_path):
    state = tmp_path / "state.json"
    (waiting,) = (m.id for m in mutants.mutants() if "keygen: `child` without" in m.id)
    command = [sys.executable, "-m", "benchmarks.mutation", "GroupSignature.keygen: `c"]
    command += ["--state", state, "--claims", "audit/coins"]
    done = subprocess.run(command, cwd=ROOT, env=ENVIRONMENT, capture_output=True, text=True)
    outcomes = {id: fate["outcome"] for id, fate in json.loads(state.read_text()).items()}
    assert outcomes.pop(waiting) == "survived" and set(outcomes.values()) == {"refuted"}
    assert done.returncode == 1 and waiting in done.stderr
