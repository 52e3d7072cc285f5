import dataclasses

import numpy as np
import pytest

from schemes import Matrix, Vector
from simulators.statistics.values import Unreadable, encode, flatten, show


@dataclasses.dataclass
class Pair:
    a: object
    b: object


def test_different_values_have_different_fields_and_bytes():
    values = [0, 1, -1, 0.5, "1", b"1", None, "None", [], [[]], [1], [[1]], [1, 2], [2, 1], 2**9000]
    values += [Vector([1]), Vector([1, 0]), Matrix([[1], [0]]), {"a": 1}, Pair(1, 2), [0] * 20]
    fields = [flatten(value, "v") for value in values]
    assert len(set(fields)) == len(set(map(encode, fields))) == len(values)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (np.int64(3), 3),
        (np.arange(20), list(range(20))),
        ((1, 2), [1, 2]),
        (bytearray(b"a"), b"a"),
        ({"a": 1, "b": 2}, {"b": 2, "a": 1}),
        ({0, 8}, {8, 0}),
    ],
)
def test_how_a_value_is_held_makes_no_difference(first, second):
    assert encode(flatten(first)) == encode(flatten(second))


def test_a_cycle_is_refused():
    cycle = []
    cycle.append(cycle)
    with pytest.raises(Unreadable, match="nested too deeply"):
        flatten(cycle)


def test_values_are_shown_by_name_and_kept_short():
    assert show(Pair(Vector([1, 0, 1]), object()), "w") == ["w.a = bits 101", "w.b = '<object>'"]
    lines = show([bytes(1000)] * 100, "w")
    assert lines[-1] == "… and 88 more fields" and max(map(len, lines)) < 90
