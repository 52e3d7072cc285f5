import pytest

from schemes import Tape
from schemes.hashing import sha256
from simulators import AlreadyAnswered, RandomOracle


def test_answers_depend_on_the_tape_and_not_on_the_order():
    first, second = RandomOracle(Tape(1)), RandomOracle(Tape(1))
    assert [first(b"a"), first(b"b")] == [second(b"b"), second(b"a")][::-1]
    assert first(b"a") not in (first(b"b"), RandomOracle(Tape(2))(b"a"))
    assert (first.queries, second.queries) == ([b"a", b"b"], [b"b", b"a"])


def test_a_base_answers_all_but_the_programmed_points():
    H = RandomOracle(base=sha256)
    H.program(b"a", bytes(32))
    assert (H(b"a"), H(b"b")) == (bytes(32), sha256(b"b"))


def test_a_point_that_was_asked_is_reported_and_keeps_its_value():
    H = RandomOracle(Tape(1))
    answer = H(b"a")
    with pytest.raises(AlreadyAnswered, match="already asked"):
        H.program(b"a", bytes(32))
    assert H(b"a") == answer


def test_a_point_is_programmed_once_and_with_32_bytes():
    H = RandomOracle()
    H.program(b"a", bytes(32))
    with pytest.raises(AlreadyAnswered, match="already programmed"):
        H.program(b"a", b"x" * 32)
    with pytest.raises(ValueError, match="32 bytes"):
        H.program(b"b", b"short")
    assert H(b"a") == bytes(32)
