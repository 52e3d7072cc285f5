"""Workers end with their parent, and a cluster that fails leaves a line and a partial result."""

import json
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from games.engine.running.tally import Tally
from sternlab.cli import cluster as cli_cluster
from tests.support import ENVIRONMENT, sternlab_command

SCRIPT = """
import pathlib, re, sys
from games import Runner

def holds_the_lock(number):
    pathlib.Path(sys.argv[1]).touch()
    re.fullmatch("(a+)+", "a" * 64 + "b")

print(Runner(workers=2).tally(holds_the_lock, 1).partial)
"""


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@pytest.fixture
def parent(tmp_path):
    process = psutil.Popen(
        [sys.executable, "-c", SCRIPT, tmp_path / "playing"],
        env=ENVIRONMENT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    )
    yield process
    if not process.stdout.closed:
        os.killpg(process.pid, signal.SIGKILL)


def a_worker_is_starting(parent):
    return any("--process-name" in child.cmdline() for child in parent.children())


@pytest.mark.parametrize("moment", ["starting", "holding the interpreter's lock"])
def test_no_worker_outlives_a_parent_that_is_killed(parent, tmp_path, moment):
    wait_until(lambda: a_worker_is_starting(parent))
    if moment != "starting":
        wait_until((tmp_path / "playing").exists)
    parent.kill()
    parent.communicate(timeout=60)  # The pipes close only when every worker has gone.
    assert parent.returncode == -signal.SIGKILL


def test_ctrl_c_while_the_workers_start_prints_no_traceback(parent):
    wait_until(lambda: a_worker_is_starting(parent))
    time.sleep(0.1)
    os.killpg(parent.pid, signal.SIGINT)
    assert parent.communicate(timeout=60) == (b"True\n", b"")


@pytest.fixture
def cluster(tmp_path, request):
    distributed = pytest.importorskip("distributed", reason="the dask extra is not installed")
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        processes=request.param == "processes",
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "allowed_failures": 0},
        local_directory=tmp_path,
        silence_logs=100,
    ) as running:
        yield running
        if running.scheduler.status.name == "closed":  # Dask would knock at its door for 30 s.
            running.scheduler_comm.timeout = 1


@pytest.mark.parametrize("cluster", ["processes"], indirect=True)
def test_a_trial_that_kills_its_dask_worker_is_named_after_the_partial_result(cluster, tmp_path):
    (path := tmp_path / "killer.py").write_text(
        "import os\ndef f(game): return game.tape.below(8) and 1 or os.kill(os.getpid(), 9)"
    )
    words = ["run", "cpa-anonymity", "--adversary", f"{path}:f", "--seed", 1, "--json"]
    status, out, err = sternlab_command(*words, "--scheduler", cluster.scheduler_address)
    result = json.loads(out)
    assert status == 2 and result["partial"] and "Traceback" not in err
    assert f"sternlab: trial {result['trials']}: the worker died" in err


@pytest.mark.parametrize("cluster", ["threads"], indirect=True)
@pytest.mark.parametrize("loss", ["scheduler", "workers"])
def test_a_cluster_that_is_lost_leaves_the_partial_result(cluster, tmp_path, monkeypatch, loss):
    def then(tally, later, add=Tally.then):
        if tally.trials == 1:
            cluster.sync(cluster.workers[0].close)
            if loss == "scheduler":
                cluster.sync(cluster.scheduler.close)
        return add(tally, later)

    monkeypatch.setattr(Tally, "then", then)
    monkeypatch.setattr(cli_cluster, "DESERTED_SECONDS", 3)
    words = ["run", "cpa-anonymity", "--adversary", "guess", "--trials", 10**6, "--json"]
    status, out, err = sternlab_command(*words, "--scheduler", cluster.scheduler_address)
    result = json.loads(out)
    assert status == 3 and result["partial"] and result["trials"] > 0 and "Traceback" not in err
    assert f"trial {result['trials']} is the first that has no result" in err
