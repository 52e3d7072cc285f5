import pickle

import numpy as np
import pytest

from schemes import Tape, cpa


def test_a_seed_repeats_and_no_seed_does_not():
    assert Tape(0).read(32) == Tape(0).read(32) == Tape(np.int64(0)).read(32)
    assert Tape().read(32) != Tape().read(32)


def test_seeds_and_names_that_look_alike_give_different_tapes():
    root = Tape(1)
    tapes = [Tape(seed) for seed in (0, 1, -1, 2**200, "1", b"1", "", b"")]
    tapes += [
        root.child(*names)
        for names in [(), ("",), ("ab",), ("a", "b"), (b"ab",), (1,), ("1",), (1, 2), (12,)]
    ]
    tapes += [root.child("a").child("b"), Tape(2).child("ab")]
    assert len({tape.read(16) for tape in tapes}) == len(tapes)


def test_a_child_and_its_parent_do_not_disturb_each_other():
    parent = Tape(1)
    before = parent.child("a").read(16)
    assert parent.read(16) == Tape(1).read(16)
    assert parent.child("a").read(16) == before


def test_draws_and_forks_never_repeat():
    tape = Tape(1)
    draws = [tape.read(16) for _ in range(300)] + [tape.fork("a").read(16) for _ in range(300)]
    assert len(set(draws)) == 600
    assert Tape(1).fork("a").read(16) == Tape(1).fork("a").read(16) != Tape(1).fork("b").read(16)


def test_a_pickled_tape_goes_on_where_it_stood():
    tape = Tape()
    first = tape.read(16)
    assert first != pickle.loads(pickle.dumps(tape)).read(16) == tape.read(16)


@pytest.mark.parametrize("bound", [1, 2, 3, 256, 257, 2**70 + 1, np.uint8(200)])
def test_below_stays_below_and_reaches_the_upper_half(bound):
    tape = Tape(1)
    values = [tape.below(bound) for _ in range(64)]
    assert min(values) >= 0 and int(bound) // 2 <= max(values) < int(bound)


@pytest.mark.parametrize("length", [1, 7, 64, 65, 2**14])
def test_shapes_and_weights(length):
    tape = Tape(length)
    assert tape.matrix(3, length).shape == (3, length)
    assert (vector := tape.vector(length)).weight == sum(vector)
    assert sorted(tape.permutation(length).tolist()) == list(range(length))
    for weight in (0, 1, length):
        assert sum(tape.fixed_weight(length, weight)) == weight


def test_impossible_draws_are_refused():
    with pytest.raises(ValueError, match="no integer"):
        Tape(1).below(0)
    with pytest.raises(ValueError, match="weight ≤ length"):
        Tape(1).fixed_weight(3, 4)
    with pytest.raises(ValueError, match="16384"):
        Tape(1).permutation(2**14 + 1)


def test_a_bare_seed_is_not_taken_for_a_tape():
    with pytest.raises(TypeError, match="must be a Tape"):
        cpa.keygen(2, "toy", tape=7)
