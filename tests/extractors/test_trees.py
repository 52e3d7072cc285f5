"""Forking at one query below another."""

import itertools

import pytest

from extractors.trees import fork_tree
from schemes import Tape
from schemes.errors import BadInput, NotDeterministic


def picky(tape, H):
    """It succeeds only if both answers start with an even byte."""
    first = H(start := tape.read(4))
    second = H(first)
    return None if (first[0] | second[0]) % 2 else ([start, first], (start, first, second))


def test_the_leaves_of_a_node_share_all_that_came_before_it():
    trees = [fork_tree(picky, [3, 2], tape=Tape(seed)) for seed in range(80)]
    grown = [tree for tree in trees if tree]
    assert 0 < len(grown) < 80  # The first run succeeds one time in four.
    for tree in grown:
        distinct = [len(set(column)) for column in zip(*itertools.chain(*tree), strict=True)]
        assert distinct == [1, 3, 6]
        assert all(a[1] == b[1] for a, b in tree)


def test_queries_named_out_of_order_are_a_failure():
    assert fork_tree(lambda tape, H: ([b"b", b"a"], H(b"a") + H(b"b")), [2, 2]) is None


def test_too_few_reruns_are_a_failure():
    assert fork_tree(lambda tape, H: ([b"a"], H(b"a")), [3], reruns=1) is None


def test_coins_from_elsewhere_are_noticed():
    counter = itertools.count()
    with pytest.raises(NotDeterministic):
        fork_tree(lambda tape, H: ([b"a"], (H(b"a"), next(counter))), [2])


def test_a_round_needs_a_branch():
    with pytest.raises(BadInput):
        fork_tree(picky, [2, 0])
