"""Trials a second on one core and on all, and memory against the number of trials.

    python -m benchmarks.trials engine    # a game that does nothing: some seconds
    python -m benchmarks.trials speed     # about a minute
    python -m benchmarks.trials memory    # 10⁴ and 10⁵ real trials: about two minutes

Memory is read from /proc, so that part needs Linux.
"""

import statistics
import subprocess
import sys
import time
from pathlib import Path

import loky

import sternlab
from games import Game, oracle


class Trivial(Game):
    @oracle
    def hint(self) -> int:
        return self.b


def engine() -> None:
    def rate(trials: int) -> float:
        started = time.process_time()
        sternlab.run(Trivial, lambda game: game.hint(), trials=trials, workers=1, progress=False)
        return trials / (time.process_time() - started)

    print(f"{statistics.median(rate(20_000) for _ in range(5)):.0f} trials a second on one core")
    print("Numba was loaded" if "numba" in sys.modules else "No kernel was loaded")


def trials_a_second(workers: int, trials: int) -> float:
    started = time.perf_counter()
    sternlab.run("cca-anonymity", "guess", trials=trials, workers=workers, progress=False)
    return trials / (time.perf_counter() - started)


def speed() -> None:
    cores = loky.cpu_count()
    for workers in (1, cores):
        trials_a_second(workers, 200)
    pairs = [(trials_a_second(1, 3000), trials_a_second(cores, 3000 * cores)) for _ in range(5)]
    one, every = (statistics.median(column) for column in zip(*pairs, strict=True))
    print("| Workers | Trials a second | Against one worker |\n|---|---|---|")
    print(f"| 1 | {one:.0f} | |\n| {cores} | {every:.0f} | {every / one:.2f}× |")


def peak_megabytes(pid: int) -> float:
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1000


def peaks(trials: int) -> tuple[float, float]:
    """Of the command itself, and of its largest child."""
    words = ["run", "cpa-anonymity", "--adversary", "guess", "--trials", str(trials)]
    process = subprocess.Popen(
        [sys.executable, "-m", "sternlab", *words], stdout=subprocess.DEVNULL
    )
    seen: dict[int, float] = {}
    while process.poll() is None:
        try:
            tasks = Path(f"/proc/{process.pid}/task").glob("*/children")
            children = [int(child) for task in tasks for child in task.read_text().split()]
            seen |= {pid: peak_megabytes(pid) for pid in (process.pid, *children)}
        except (OSError, IndexError):  # A process ended while it was being read.
            pass
        time.sleep(0.05)
    if process.returncode:
        raise SystemExit("the run failed")
    return seen.pop(process.pid), max(seen.values())


def memory() -> None:
    print("| Trials | Peak of the command | Peak of a worker |\n|---|---|---|")
    for trials in (10**4, 10**5):
        parent, worker = peaks(trials)
        print(f"| {trials:,} | {parent:.0f} MB | {worker:.0f} MB |", flush=True)


if __name__ == "__main__":
    {"engine": engine, "speed": speed, "memory": memory}[sys.argv[1]]()
