"""Whatever state the cache of machine code is in, a kernel gives today's answer."""

import os
import shutil
import subprocess
import sys

from tests.support import ENVIRONMENT, ROOT

CALLEE = "from schemes.kernels.jit import kernel\n@kernel\ndef callee(): return 1234567\n"
CALLER = """
from schemes.kernels.callee import callee, kernel
@kernel
def caller(): return callee()
"""
SCRIPT = """
import importlib, pathlib, sys

def fresh():
    for name in [name for name in sys.modules if name.startswith("schemes")]:
        del sys.modules[name]
    caller = importlib.import_module("schemes.kernels.caller").caller
    return caller(), bool(caller._built.stats.cache_hits)

def damage(pattern, change):
    paths = list(pathlib.Path().rglob(pattern))
    assert paths
    for path in paths:
        path.write_bytes(change(path.read_bytes()))

COMPILED, CACHED = (1234567, False), (1234567, True)
assert (fresh(), fresh()) == (COMPILED, CACHED)
"""
CASES = """
constant = (1234567).to_bytes(4, "little")
for pattern, change in [
    ("*.nbi", lambda data: b""),
    ("*.nbi", lambda data: data[:-9]),
    ("*.nbc", lambda data: b""),
    ("*.nbc", lambda data: data.replace(constant, bytes(4))),
]:
    damage(pattern, change)
    assert (fresh(), fresh()) == (COMPILED, CACHED), pattern

damage("callee.py", lambda source: source.replace(b"1234567", b"7"))
assert (fresh(), fresh()) == ((7, False), (7, True))

import resource, signal
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
damage("callee.py", lambda source: source.replace(b"7", b"88"))
limits = resource.getrlimit(resource.RLIMIT_FSIZE)
resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))  # As on a full disk.
assert (fresh(), fresh()) == ((88, False), (88, False))
resource.setrlimit(resource.RLIMIT_FSIZE, limits)

import numba.core.serialize
del numba.core.serialize.dumps  # A Numba whose internals have changed.
assert (fresh(), fresh()) == ((88, False), (88, False))
"""


def test_a_damaged_stale_or_unwritable_cache_costs_only_a_compilation(tmp_path):
    (kernels := tmp_path / "schemes" / "kernels").mkdir(parents=True)
    for name in ("jit.py", "jit_cache.py"):
        shutil.copy(ROOT / "schemes" / "kernels" / name, kernels)
    for name, source in {"../__init__": "", "callee": CALLEE, "caller": CALLER}.items():
        (kernels / f"{name}.py").write_text(source)
    env = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA")}
    command = [sys.executable, "-B", "-c", SCRIPT + CASES]
    result = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


SIGNING = """
import hashlib
from schemes import Tape
from schemes.catalogue import SCHEMES

digest = hashlib.sha256()
for scheme in SCHEMES.values():
    gpk, gmsk, gsk = scheme.keygen(70, "toy", Tape(1))
    signature = scheme.sign(gpk, gsk[3], b"m", Tape(2))
    assert scheme.open(gpk, gmsk, b"m", signature) == 3
    digest.update(signature)
"""


def test_as_plain_python_the_kernels_give_the_same_signatures():
    exec(SIGNING, compiled := {})
    command = [sys.executable, "-W", "error", "-c", SIGNING + "print(digest.hexdigest())"]
    printed = subprocess.check_output(command, env=ENVIRONMENT | {"NUMBA_DISABLE_JIT": "1"})
    assert printed.decode().strip() == compiled["digest"].hexdigest()
