"""Real processes: signals, a kill, and a Dask cluster on loopback."""

import json
import os
import signal
import subprocess
import time

import pytest

from tests.support import COMMAND, ENVIRONMENT, sternlab_command

SLOW = """
import os, pathlib, signal, time

def dawdler(game):
    time.sleep(0.02)
    return game.challenge(0, 1, b"m")[-1] & 1

def killer(game):
    mark = pathlib.Path({mark!r})
    if game.tape.below(20) == 0 and os.environ.get("EXPENDABLE") and not mark.exists():
        mark.touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return game.challenge(0, 1, b"m")[-1] & 1
"""


@pytest.fixture
def slow(tmp_path):
    (tmp_path / "slow.py").write_text(SLOW.format(mark=str(tmp_path / "killed")))
    return tmp_path / "slow.py"


def start_and_wait_for_progress(words, checkpoint):
    process = subprocess.Popen(
        [*COMMAND, *map(str, words)],
        env=ENVIRONMENT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        # A shell starts background jobs with Ctrl-C ignored, and their children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    for _ in range(2400):
        if checkpoint.exists() or process.poll() is not None:
            break
        time.sleep(0.05)
    assert process.poll() is None and checkpoint.exists()
    return process


def test_ctrl_c_prints_the_result_so_far_and_leaves_no_worker(slow, tmp_path):
    words = ["run", "cpa-anonymity", "--adversary", f"{slow}:dawdler", "--trials", 10**6, "--json"]
    saved = tmp_path / "saved"
    process = start_and_wait_for_progress([*words, "--checkpoint", saved], saved)
    os.killpg(process.pid, signal.SIGINT)
    out, err = process.communicate(timeout=60)  # The pipes close only when every worker has gone.
    result = json.loads(out)
    assert process.returncode == 130 and b"Traceback" not in err
    assert result["partial"] and 0 < result["trials"] < 10**6


def test_a_killed_run_resumes_to_the_same_result(slow, tmp_path):
    words = ["run", "cpa-anonymity", "--adversary", f"{slow}:dawdler", "--trials", 200, "--json"]
    words += ["--workers", 2]
    saved = tmp_path / "saved"
    process = start_and_wait_for_progress([*words, "--checkpoint", saved], saved)
    process.kill()
    process.communicate(timeout=20)  # Its workers hold the pipes until they notice.
    assert 0 < json.loads(saved.read_text())["trials"] < 200
    status, out, err = sternlab_command(*words, "--checkpoint", saved)
    assert status == 0, err
    resumed = json.loads(out)
    assert resumed == json.loads(sternlab_command(*words, "--seed", resumed["seed"])[1])
    slow.write_text(slow.read_text().replace("0.02", "0"))
    assert "differs in adversary's code" in sternlab_command(*words, "--checkpoint", saved)[2]


def test_a_dask_cluster_gives_the_local_result_even_if_a_worker_is_killed(slow, tmp_path):
    distributed = pytest.importorskip("distributed", reason="the dask extra is not installed")
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False},
        local_directory=tmp_path,
        env={"EXPENDABLE": "1", "PYTHONPATH": ENVIRONMENT["PYTHONPATH"]},
    )
    # The workers start before the file's folder is on any import path, so it must be sent.
    words = ["run", "cca-anonymity", "--adversary", f"{slow}:killer", "--trials", 400, "--seed", 1]
    with cluster:
        remote = sternlab_command(*words, "--json", "--scheduler", cluster.scheduler_address)
    assert remote[0] == 0 and (tmp_path / "killed").exists()
    os.environ.pop("EXPENDABLE", None)
    assert remote[1] == sternlab_command(*words, "--json", "--workers", 1)[1]
