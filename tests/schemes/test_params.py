import attrs
import numpy as np
import pytest

from schemes import Params
from schemes.params import PARAMETER_SETS

TOY = Params.named("toy")


def test_the_four_sets():
    assert {name: attrs.astuple(params) for name, params in PARAMETER_SETS.items()} == {
        "toy": (64, 34, 5, 96, 32, 12, 24, 128, 256),
        "high-rate": (256, 232, 3, 96, 32, 12, 24, 128, 256),
        "paper80": (2048, 1696, 32, 2756, 550, 121, 140, 80, 160),
        "std128": (3488, 2720, 64, 4096, 780, 175, 219, 128, 256),
    }


def test_a_set_is_named_by_its_values():
    assert TOY.replace(rounds=8).name == "custom"
    assert TOY.replace(n=256, t=3).name == "high-rate"
    assert Params.named(TOY) is TOY


@pytest.mark.parametrize(
    ("changes", "constraint"),
    [
        ({"n": 7}, "8 ≤ n"),
        ({"n": 2**14 + 1}, "n ≤ 16384"),
        ({"t": 1}, "t ≥ 2"),
        ({"t": 11}, "t·⌈log₂ n⌉ < n"),
        ({"k": 35}, "k = n − t·⌈log₂ n⌉ = 34"),
        ({"m": 1}, "2 ≤ m"),
        ({"m": 2**14 + 1}, "m ≤ 16384"),
        ({"r": 0}, "1 ≤ r"),
        ({"r": 96}, "r < m"),
        ({"omega": 0}, "1 ≤ omega"),
        ({"omega": 96}, "omega < m"),
        ({"rounds": 0}, "1 ≤ rounds"),
        ({"rounds": 1025}, "rounds ≤ 1024"),
        ({"seed_bits": 0}, "8 ≤ seed_bits"),
        ({"seed_bits": 264}, "seed_bits ≤ 256"),
        ({"seed_bits": 12}, "multiple of 8"),
        ({"commit_bits": 0}, "1 ≤ commit_bits"),
        ({"commit_bits": 257}, "commit_bits ≤ 256"),
    ],
)
def test_the_error_names_the_broken_constraint_and_the_value(changes, constraint):
    with pytest.raises(ValueError) as error:
        TOY.replace(**changes)
    ((name, value),) = changes.items()
    assert constraint in str(error.value) and f"{name}={value}" in str(error.value)


@pytest.mark.parametrize("value", [5.0, "5", True, np.True_, None, np.array([5, 6]), np.array(5.0)])
def test_a_value_that_is_no_integer_is_named(value):
    with pytest.raises(TypeError, match="t must be an integer"):
        TOY.replace(t=value)
    with pytest.raises(TypeError, match="t must be an integer"):
        attrs.evolve(TOY, t=value)


def test_an_unknown_name_suggests_the_nearest():
    with pytest.raises(ValueError, match="did you mean 'paper80'"):
        Params.named("Paper-80")
    with pytest.raises(ValueError, match="did you mean 'rounds'"):
        TOY.replace(round=3)
    with pytest.raises(ValueError, match="choose from toy, high-rate"):
        Params.named("zzz")


@pytest.mark.parametrize("value", [{"n": 64}, None, 128])
def test_a_set_is_a_name_or_a_params(value):
    with pytest.raises(TypeError, match="a name or a Params"):
        Params.named(value)


@pytest.mark.parametrize(
    ("members", "ell"), [(2, 1), (3, 2), (4, 2), (5, 3), (2**24, 24), (np.uint8(255), 8)]
)
def test_index_bits(members, ell):
    assert TOY.index_bits(members) == ell


def test_the_index_must_leave_room_for_u():
    small = TOY.replace(t=10)
    assert small.index_bits(8) == 3
    with pytest.raises(ValueError, match="k > ⌈log₂ members⌉ = 4"):
        small.index_bits(9)
