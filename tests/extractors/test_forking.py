import itertools
import os

import pytest

from extractors import ExtractionError, NotDeterministic, extract_from_signer, fork
from schemes import Tape, cca, cpa


def picks_one_of_five(tape, H):
    """Hangs on a query that the answers choose, so most reruns hang on another."""
    queries = [tape.read(4) for _ in range(5)]
    answers = [H(query) for query in queries]
    best = answers.index(min(answers))
    return queries[best], (best, answers)


@pytest.mark.parametrize("branches", [1, 2, 3, 7])
def test_branches_share_the_past_and_hang_on_one_query(branches):
    # A small answer before the fork can starve the reruns, so some first runs lead nowhere.
    trees = [fork(picks_one_of_five, branches, tape=Tape(seed)) for seed in range(30)]
    assert sum(tree.complete for tree in trees) >= 15
    for tree in (tree for tree in trees if tree.complete):
        i, outputs = tree.index, tree.outputs
        assert [best for best, _ in outputs] == [i] * branches
        assert len({tuple(answers[:i]) for _, answers in outputs}) == 1
        assert len({answers[i] for _, answers in outputs}) == branches
        assert sum(rerun.index == i for rerun in tree.reruns) == branches - 1
        assert tree.queries == 5 * tree.executions


def test_the_budget_is_the_papers_and_is_obeyed():
    runs, first_answer = itertools.count(1), []

    def succeeds_on_one_answer_only(tape, H):
        next(runs)
        H(b"decoy")
        first_answer.append(H(b"query"))
        return (b"query", 0) if first_answer[-1] == first_answer[0] else None

    tree = fork(succeeds_on_one_answer_only, epsilon=0.5, guessing=1 / 9, tape=Tape(1))
    assert not tree.complete
    assert next(runs) - 1 == tree.executions == tree.budget == int(32 * 2 / (0.5 - 1 / 9))


@pytest.mark.parametrize("algorithm", [lambda tape, H: None, lambda tape, H: (b"unasked", 0)])
def test_nothing_is_rerun_without_a_query_to_hang_on(algorithm):
    tree = fork(algorithm)
    assert (tree.index, tree.executions, tree.complete, tree.outputs) == (None, 1, False, [])


def test_a_repeated_query_gets_its_first_answer():
    assert fork(lambda tape, H: (b"q", H(b"q") == H(b"q"))).outputs == [True] * 3


def _keeps_state(tape, H, calls=itertools.count()):  # noqa: B008
    H(query := b"%d" % (next(calls) > 1))
    return query, 0


@pytest.mark.parametrize(
    "algorithm, symptom",
    [
        (lambda tape, H: (query := os.urandom(8), H(query)), "differed at query 1"),
        (lambda tape, H: (b"q", (H(b"q"), H(os.urandom(8)))), "differed at query 2"),
        (lambda tape, H: (b"q", H(b"q") + os.urandom(8)), "gave another output"),
        (_keeps_state, "differed at query 1"),
    ],
)
def test_coins_from_elsewhere_are_detected(algorithm, symptom):
    with pytest.raises(NotDeterministic, match=f"not deterministic in its tape.*{symptom}"):
        fork(algorithm)


def test_a_budget_that_means_nothing_is_refused():
    with pytest.raises(ValueError, match="3\\^−κ < ε"):
        fork(picks_one_of_five, epsilon=0.1, guessing=1 / 3)


@pytest.mark.parametrize("module", [cpa, cca])
def test_a_rewound_signer_gives_up_its_key_at_the_papers_size(module):
    gpk, _, gsk = module.keygen(256, "paper80", Tape(1))
    witness = extract_from_signer(
        gpk, lambda scheme, tape: (b"m", scheme.sign(gpk, gsk[255], b"m", tape)), tape=Tape(2)
    )
    assert witness["s"] == gsk[255].s and witness["x"].support == [255]


def test_a_signer_that_cannot_be_rewound_is_named():
    gpk, _, gsk = cpa.keygen(2, "toy", Tape(1))
    with pytest.raises(NotDeterministic):
        extract_from_signer(gpk, lambda scheme, tape: (b"m", scheme.sign(gpk, gsk[0], b"m")))
    with pytest.raises(ExtractionError, match="0 valid signature"):
        extract_from_signer(gpk, lambda scheme, tape: (b"m", cpa.sign(gpk, gsk[0], b"m", tape)))
