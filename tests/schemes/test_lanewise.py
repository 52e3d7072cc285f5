"""A step gives the same rows in a kernel as on NumPy."""

import numba
import numpy as np
import pytest

from schemes.kernels.lanewise import WAYS, lanewise


def every_operation(result, rows, single, number):
    a, b = rows[1], single[:]
    for i, row in enumerate([a ^ b, a & b, a | b, a + b, ~a, a << 5, a >> 5, a + 7, a ^ number]):
        result[i] = row


@pytest.mark.parametrize("kind", [np.uint32, np.uint64])
def test_every_operation_in_every_lane(kind):
    rows = np.random.default_rng(0).integers(np.iinfo(kind).max, size=(2, WAYS), dtype=kind)
    expected, result = np.zeros((2, 10, WAYS), kind)
    every_operation(expected, rows, rows[0], kind(99))
    step = lanewise(every_operation)._built
    numba.njit(lambda result, rows, number: step(result, rows, rows[0], number))(
        result, rows, kind(99)
    )
    assert expected[:9].all() and (result == expected).all()
