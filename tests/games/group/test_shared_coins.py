import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from games.group.shared_coins import shared_coins
from schemes import Tape

STEPS = st.lists(
    st.tuples(st.integers(0, 50), st.sampled_from(["child", "fork", "read"]), st.integers(0, 1)),
    max_size=25,
)


def pattern(tape, steps):
    """Which draws of a program that derives tapes from tapes are equal."""
    tapes, draws = [tape], []
    for which, step, name in steps:
        chosen = tapes[which % len(tapes)]
        if step == "read":
            draws.append(chosen.read(16))
        else:
            tapes.append(getattr(chosen, step)(name))
    draws += [tape.read(16) for tape in tapes]
    return [draws.index(draw) for draw in draws]


@given(STEPS)
@example([(0, "fork", 0), (1, "fork", 0), (2, "fork", 0)])
def test_no_program_can_tell_shared_coins_from_a_plain_tape(steps):
    assert pattern(shared_coins(Tape(1)), steps) == pattern(Tape(1), steps)


@pytest.mark.parametrize("first", ["read", "child", "fork"])
def test_a_fork_that_returned_the_tape_itself_would_show(first):
    class Lazy(Tape):
        def fork(self, *context):
            return self

    steps = [(0, first, 1), (0, "fork", 0), (0, "fork", 0), (-1, "child", 0), (-3, "child", 0)]
    assert pattern(Lazy(1), steps) != pattern(Tape(1), steps)
    assert pattern(shared_coins(Tape(1)), steps) == pattern(Tape(1), steps)
