"""SHA-256 in several lanes, against hashlib."""

import hashlib
from unittest import mock

import numpy as np
import pytest

from schemes import Tape
from schemes.hashing import hash_rows, sha256
from schemes.kernels import sha2


def check(*fields):
    """Tells whether the kernel did the work."""
    expected = [hashlib.sha256(row.tobytes()).digest() for row in np.hstack(fields)]
    with mock.patch.object(sha2, "hash_padded", wraps=sha2.hash_padded) as kernel:
        assert [row.tobytes() for row in hash_rows(sha256, list(fields))] == expected
    return kernel.called


def test_every_length_up_to_three_blocks():
    for width in range(200):
        assert check(Tape(0).table(17, width // 3), Tape(1).table(17, width - width // 3))


def test_every_number_of_inputs():
    in_lanes = [count for count in range(34) if check(Tape(0).table(count, 70))]
    assert in_lanes == list(range(16, 34))


def test_long_inputs_go_to_hashlib():
    in_lanes = [width for width in range(1015, 1035) if check(Tape(0).table(70, width))]
    assert in_lanes == list(range(1015, 1025))


def test_fields_may_lie_in_memory_in_any_order():
    rows = Tape(0).table(40, 40)
    assert check(rows.T, rows[::-1, ::3], np.broadcast_to(rows[0], (40, 40)))


def test_wider_numbers_are_not_cut_to_bytes():
    with pytest.raises(TypeError, match="uint16"):
        hash_rows(sha256, [np.full((20, 4), 256, np.uint16)])


def test_another_hash_gets_every_row():
    rows = Tape(0).table(40, 32)
    assert (hash_rows(lambda data: data[::-1], [rows]) == rows[:, ::-1]).all()
