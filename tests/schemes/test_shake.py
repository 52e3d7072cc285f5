"""SHAKE128 in several lanes, against hashlib."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

import pytest

from schemes import Tape
from schemes.shake import shake_rows
from tests.schemes import test_hashing, test_kernels
from tests.schemes.test_point_function import agrees_with_the_page

BLOCK = 168
EDGES = [0, 1, *range(BLOCK - 9, BLOCK + 10), *range(2 * BLOCK - 9, 2 * BLOCK + 10)]


def check(prefix_bytes, count, width, size):
    prefix, suffixes = Tape(0).read(prefix_bytes), Tape(1).table(count, width)
    expected = [hashlib.shake_128(prefix + row.tobytes()).digest(size) for row in suffixes]
    assert [row.tobytes() for row in shake_rows(prefix, suffixes, size)] == expected


def test_every_input_length_and_every_split_of_it():
    for length in EDGES:
        for width in range(length + 1):
            check(length - width, 5, width, 32)


def test_every_output_length():
    for size in [*range(2 * BLOCK + 10), 10_000]:
        check(61, 9, 12, size)


def test_every_number_of_inputs():
    for count in range(26):
        check(165, count, 12, BLOCK + 1)


@pytest.mark.parametrize(
    "setting",
    [{"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}, {"NUMBA_DISABLE_JIT": "1"}],
    ids=["generic-cpu", "plain-python"],
)
def test_without_this_processors_vectors(setting, tmp_path):
    environment = os.environ | setting | {"NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-m", "tests.schemes.test_shake"]
    subprocess.run(command, cwd=Path(__file__).parents[2], env=environment, check=True)


if __name__ == "__main__":
    for length in range(BLOCK - 2, BLOCK + 2):
        check(length - 12, 9, 12, length)
    agrees_with_the_page(12, 10, 2)
    for columns in (65, 576, 1100):
        test_kernels.check_product(9, 130, columns)
    for width in (55, 56, 130):
        assert test_hashing.check(Tape(0).table(17, width))
    test_kernels.test_permutations(9, 130)
    test_kernels.test_low_bits_are_read_back_wherever_a_word_ends(5)
