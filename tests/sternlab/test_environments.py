"""New processes, other threads, and installs where nothing can be written."""

import multiprocessing
import os
import shutil
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

from schemes import Tape, cca
from schemes.catalogue import load_kernels
from sternlab.cli.compilation import NOTICE

ROOT = Path(__file__).parents[2]


def python(*arguments, cwd=ROOT, env=None, stdin=b""):
    command = [sys.executable, *map(str, arguments)]
    result = subprocess.run(command, cwd=cwd, env=env, input=stdin, capture_output=True)
    assert result.returncode == 0, result.stderr.decode()
    return result


def imports(*arguments):
    lines = python("-X", "importtime", *arguments).stderr.decode().splitlines()
    return {line.rpartition("|")[2].strip() for line in lines}


def test_help_loads_no_numerics():
    loaded = imports("-m", "sternlab", "--help")
    assert "typer" in loaded and not loaded & {"numpy", "numba", "schemes"}


def test_schemes_loads_no_heavy_library():
    loaded = imports("-c", "import schemes")
    assert "numpy" in loaded and not loaded & {"galois", "matplotlib", "scipy"}


def test_one_process_for_each_role(tmp_path):
    def role(*arguments, stdin=b""):
        result = python("-m", "sternlab", *arguments, stdin=stdin)
        assert result.stderr == b""  # `load_kernels` has left nothing to compile.
        return result.stdout

    load_kernels()
    (message := tmp_path / "message").write_bytes(b"\r\n\x1a\xff")
    group = ("--group", tmp_path / "group.pub")
    role("keygen", "--members", 6, "--params", "toy", "--out", tmp_path)
    signature = role("sign", *group, "--key", tmp_path / "members/5.key", message, "--out", "-")
    signer = role("open", *group, "--key", tmp_path / "manager.key", message, "-", stdin=signature)
    assert signer == b"5\n"


def test_with_nowhere_to_cache_kernels_compile_and_say_so_once(tmp_path):
    for package in ("schemes", "sternlab"):
        skipped = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / package, tmp_path / package, ignore=skipped)
    # Permissions would not stop root, but a file in place of each folder stops anyone.
    for folder in {path.parent for path in tmp_path.rglob("*.py")}:
        (folder / "__pycache__").touch()
    (home := tmp_path / "home").touch()
    env = {name: value for name, value in os.environ.items() if "CACHE" not in name}
    script = (
        "from schemes import Tape; from sternlab.cli.compilation import announced\n"
        "with announced(): print(Tape().fixed_weight(9, 4).weight)"
    )
    result = python("-c", script, "command", cwd=tmp_path, env=env | {"HOME": str(home)})
    assert (result.stdout, result.stderr.decode()) == (b"4\n", NOTICE + "\n")


def test_threads_share_keys_and_agree_with_one_thread():
    def signed_and_opened(keys, j):
        gpk, gmsk, gsk = keys
        signature = cca.sign(gpk, gsk[j], b"m", Tape(j))
        return signature, cca.open(gpk, gmsk, b"m", signature)

    shared, alone = (cca.keygen(32, "toy", Tape(1)) for _ in range(2))
    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(signed_and_opened, [shared] * 32, range(32)))
    assert results == [signed_and_opened(alone, j) for j in range(32)]
    assert [signer for _, signer in results] == list(range(32))


def test_keys_and_results_cross_to_a_spawned_process():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        gpk, gmsk, gsk = pool.submit(cca.keygen, 4, "toy", Tape(1)).result()
        signature = pool.submit(cca.sign, gpk, gsk[2], b"m").result()
        assert pool.submit(cca.open, gpk, gmsk, b"m", signature).result() == 2
    assert (gpk, gmsk, gsk) == cca.keygen(4, "toy", Tape(1))
    assert cca.open(gpk, gmsk, b"m", signature) == 2
