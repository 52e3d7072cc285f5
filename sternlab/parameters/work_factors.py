"""The cost of information-set decoding, from the `estimate` extra."""

import importlib.util
import math
import subprocess
import sys
from collections.abc import Sequence

import attrs

from sternlab.parameters import estimator

BASIC_ALGORITHMS = ("Prange", "Stern")
# The quickest to estimate come first, so that a time limit loses the fewest.
ALL_ALGORITHMS = (
    *BASIC_ALGORITHMS,
    *("Dumer", "BJMMpdw", "BallCollision", "MayOzerov", "BJMM", "BothMay", "BJMMplus", "BJMMdw"),
)
INSTALL_HINT = 'in the source folder, run: pip install ".[estimate]"'


@attrs.frozen
class WorkFactors:
    """log₂ of the bit operations that each algorithm needs for one decoding problem."""

    length: int
    dimension: int
    weight: int
    bits: dict[str, float]
    missing: dict[str, str]
    """Why each of the other algorithms has no figure."""


def installed() -> bool:
    return importlib.util.find_spec("cryptographic_estimators") is not None


def estimate(
    length: int, dimension: int, weight: int, algorithms: Sequence[str], timeout: float
) -> WorkFactors:
    """Some algorithms take too long to optimise, so they run in a process that can be stopped."""
    problem = (length, dimension, weight)
    if weight > length - dimension:
        cause = "the estimator needs a weight of at most length - dimension"
        return WorkFactors(*problem, {}, dict.fromkeys(algorithms, cause))
    # -P keeps the script's folder off the path, where our modules could shadow others.
    command = [sys.executable, "-P", estimator.__file__, *map(str, problem), *algorithms]
    try:
        done = subprocess.run(command, capture_output=True, timeout=timeout)
        complaint = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        output, cause = done.stdout, f"the estimator failed: {complaint or done.returncode}"
    except subprocess.TimeoutExpired as stopped:
        output, cause = stopped.stdout or b"", f"not finished in {timeout:g} s"
    lines = (line.split() for line in output.decode().split("\n")[:-1])
    finished = {name: float(bits) for name, bits in lines}
    bits = {name: value for name, value in finished.items() if math.isfinite(value)}
    missing = {
        name: "does not apply" if name in finished else cause
        for name in algorithms
        if name not in bits
    }
    return WorkFactors(*problem, bits, missing)
