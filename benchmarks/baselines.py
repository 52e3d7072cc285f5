"""sternlab beside C++ on NTL, beside Botan, and beside its own hashing."""

import argparse
import itertools
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any
from unittest import mock

from benchmarks.floor import floor
from benchmarks.measuring import (
    Timer,
    add_largest,
    duration,
    power_of_two,
    print_machine,
    print_table,
    side_by_side,
    timed,
    timer,
)
from schemes import Params, Tape, cpa, cpa_log, mceliece
from schemes.group import GroupSignature
from schemes.hashing import Com
from schemes.kernels.jit import Deferred

HERE = Path(__file__).parent
SCHEMES = (cpa.SCHEME, cpa_log.SCHEME)
REPEATS = {8: 101, 16: 101, 20: 5}
"""By log₂ of the group's size."""
PARTS = {
    "SHAKE128, expanding seeds and trees": ("keccak", "tree"),
    "SHA-256, committing": ("hashing",),
    "Drawing permutations": ("drawing",),
    "Applying permutations": ("permuting",),
    "Matrix products": ("linear",),
}
"""The modules of each part."""


class Baseline:
    """A program that answers the name of a task with the seconds that the task took."""

    def __init__(self, stack: ExitStack, *command: str | Path) -> None:
        pipe = subprocess.PIPE
        process = subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True)
        self._process = stack.enter_context(process)

    def timer(self, task: str) -> Timer:
        def ask() -> float:
            assert self._process.stdin and self._process.stdout
            print(task, file=self._process.stdin, flush=True)
            if not (answer := self._process.stdout.readline()):
                raise RuntimeError(f"the baseline {self._process.args!r} stopped")
            return float(answer)

        return ask


def succeeds(*command: str | Path) -> bool:
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def tasks(scheme: GroupSignature, ell: int) -> dict[str, Callable[[GroupSignature], object]]:
    gpk, _, gsk = scheme.keygen(1 << ell, "paper80")
    key = gsk[0]
    # A verifier's work depends on the challenges, so it gets another signature each time.
    signatures = itertools.cycle([scheme.sign(gpk, key, b"m") for _ in range(REPEATS[ell])])
    return {
        "sign": lambda scheme: scheme.sign(gpk, key, b"m"),
        "verify": lambda scheme: scheme.verify(gpk, b"m", next(signatures)) or sys.exit("refused"),
    }


def against_ntl(program: Path | None, ell: int) -> Iterator[list[str]]:
    uses = {scheme: tasks(scheme, ell) for scheme in SCHEMES}
    with ExitStack() as stack:
        hashes = ("SHA3-224", "SHA256") if program else ()
        baselines = {name: Baseline(stack, str(program), str(ell), name) for name in hashes}
        for task in ("sign", "verify"):
            timers = {name: baseline.timer(task) for name, baseline in baselines.items()}
            for scheme, use in uses.items():
                timers[scheme.name] = timer(use[task], scheme)
                timers[f"{scheme.name} floor"] = floor(scheme, use[task])
            times = side_by_side(timers, REPEATS[ell])
            for scheme in SCHEMES:
                ours, least = times[scheme.name], times[f"{scheme.name} floor"]
                row = [f"{task.title()}, N={power_of_two(ell)}, `{scheme.name}`"]
                row += [duration(ours), duration(least)]
                for name in hashes:
                    row += [duration(times[name]), f"{times[name] / ours:.1f}×"]
                yield row


def against_botan(python: str | None) -> Iterator[list[str]]:
    params, tape = Params.named("paper80"), Tape()
    G, sk = mceliece.keygen(params, tape)
    c = mceliece.encrypt(G, tape.vector(8), params.t, tape)[0]
    ours = {
        "keygen": timer(mceliece.keygen, params, tape),
        "decrypt": timer(mceliece.decrypt, sk, c, 8),
    }
    with ExitStack() as stack:
        botan = Baseline(stack, python, HERE / "botan_baseline.py") if python else None
        for task, run in ours.items():
            theirs = {"Botan": botan.timer(task)} if botan else {}
            times = side_by_side({"sternlab": run} | theirs, 101)
            ratio = [f"{times['sternlab'] / times['Botan']:.1f}×"] if botan else []
            yield [task.title(), *map(duration, times.values()), *ratio]


def signing_profile(scheme: GroupSignature, ell: int) -> list[str]:
    """The share of each part, and last of all the rest."""
    gpk, _, gsk = scheme.keygen(1 << ell, "paper80")
    scheme.sign(gpk, key := gsk[0], b"m")
    spent: dict[str, float] = defaultdict(float)

    def clocked(kind: type) -> Any:
        def call(self: object, *arguments: Any) -> Any:
            result, seconds = timed(plain, self, *arguments)
            spent[self.__module__.rpartition(".")[2]] += seconds
            return result

        plain = vars(kind)["__call__"]
        return mock.patch.object(kind, "__call__", call)

    with clocked(Deferred), clocked(Com):
        total = sum(timed(scheme.sign, gpk, key, b"m")[1] for _ in range(REPEATS[ell]))
    shares = [sum(spent[module] for module in modules) / total for modules in PARTS.values()]
    return [f"{share:.0%}" for share in (*shares, 1 - sum(shares))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_largest(parser)
    ells = [ell for ell in REPEATS if ell <= parser.parse_args().largest]
    print_machine()
    if hasattr(os, "sched_setaffinity"):  # Or one side could have a busier core than the other.
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    with tempfile.TemporaryDirectory() as folder:
        program, header = Path(folder, "ntl_baseline"), ["", "sternlab", "Floor"]
        if built := succeeds(
            "g++", "-O2", HERE / "ntl_baseline.cpp", "-lntl", "-lcrypto", "-o", program
        ):
            header += ["NTL, SHA-3", "Speed-up", "NTL, SHA-256", "Speed-up"]
        else:
            print("NTL is skipped: its baseline needs g++, libntl-dev and libssl-dev.\n")
        rows = (row for ell in ells for row in against_ntl(program if built else None, ell))
        print_table("Beside C++ on NTL", header, rows)

    pythons = (sys.executable, "/usr/bin/python3")
    python = next((path for path in pythons if succeeds(path, "-c", "import botan2")), None)
    if not python:
        print("Botan is skipped: its baseline needs Botan 2 for Python (python3-botan).\n")
    header = ["", "sternlab", *(["Botan", "sternlab ÷ Botan"] if python else [])]
    print_table("McEliece beside Botan", header, against_botan(python))

    cases = list(itertools.product(SCHEMES, ells))
    columns = [
        [*PARTS, "The rest, mostly Python and NumPy"],
        *itertools.starmap(signing_profile, cases),
    ]
    header = ["", *(f"`{scheme.name}`, {power_of_two(ell)}" for scheme, ell in cases)]
    print_table("Where signing spends its time", header, map(list, zip(*columns, strict=True)))


if __name__ == "__main__":
    main()
