"""Clocks, peak memory, and Markdown."""

import argparse
import multiprocessing
import os
import platform
import re
import resource
import statistics
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

Result = TypeVar("Result")
Timer = Callable[[], float]
"""Does something once, and returns the seconds that it took."""


def timed(function: Callable[..., Result], *args: Any, **options: Any) -> tuple[Result, float]:
    """The result and its processor time, which other programs disturb less than elapsed time."""
    start = time.process_time()
    result = function(*args, **options)
    return result, time.process_time() - start


def timer(function: Callable[..., object], *args: Any) -> Timer:
    return lambda: timed(function, *args)[1]


def side_by_side(timers: Mapping[str, Timer], repeats: int) -> dict[str, float]:
    """Medians after one warm-up. The timers take turns, so a slow spell hits them all alike."""
    turns = [{name: run() for name, run in timers.items()} for _ in range(1 + repeats)]
    return {name: statistics.median(turn[name] for turn in turns[1:]) for name in timers}


def in_new_process(function: Callable[..., Result], *args: Any) -> Result:
    """So that `peak_memory` is the peak of this call alone."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *args).result()


def peak_memory() -> int:
    """The most bytes that this process has had resident."""
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit


def duration(seconds: float) -> str:
    return f"{_three_digits(seconds)} s" if seconds >= 1 else f"{_three_digits(1e3 * seconds)} ms"


def size(count: float) -> str:
    unit, name = next((10**e, n) for e, n in [(9, "GB"), (6, "MB"), (3, "KB")] if count >= 10**e)
    return f"{_three_digits(count / unit)} {name}"


def _three_digits(value: float) -> str:
    return f"{value:.{0 if value >= 99.95 else 1 if value >= 9.995 else 2}f}"


def power_of_two(exponent: int) -> str:
    return "2" + str(exponent).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))


def add_largest(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--largest", type=int, default=24, choices=range(4, 25, 4), help="log₂ of the largest N"
    )


def print_table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    print(f"### {title}\n\n| {' | '.join(header)} |\n|---|{'--:|' * (len(header) - 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
    print()


def print_machine() -> None:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    print(
        f"Measured on {model[1] if model else platform.machine()} ({os.cpu_count()} cores), "
        f"{platform.system()}, Python {platform.python_version()}, NumPy {version('numpy')}, "
        f"Numba {version('numba')}.\n"
    )
