"""What the figures show is what happened."""

import shlex

import numpy as np
import pytest
from typer.testing import CliRunner

from games.engine.running.runner import Runner
from games.group.flaws import FLAWS
from sternlab.claims.model import Lab
from sternlab.cli import app
from sternlab.explaining.explanation import Change
from sternlab.report import flaw_matrix
from sternlab.report.chains import marked_lines
from sternlab.report.cheating import cheating_series
from sternlab.report.fork_tree import first_solving_fork
from sternlab.report.page import typeset
from sternlab.report.saved import read_check
from sternlab.report.stern_round import OMEGA, stern_round
from tests.sternlab.report.pages import SAVED, only_probes


@pytest.mark.parametrize("seed", range(5))
def test_the_round_adds_up_as_the_page_says(seed):
    round = stern_round(seed)
    H, y, s = (np.asarray(bits) for bits in (round.H, round.y, round.s))
    for views in (round.real, round.simulated):
        assert all(view.accepted for view in views.values())
        assert views[1].sent[0].weight == OMEGA and views[1].pi is None
        for challenge, target in ((2, y), (3, 0)):
            view, sent = views[challenge], np.asarray(views[challenge].sent[0])
            assert list(view.recomputed[0]) == list((H @ sent + target) % 2)
            assert list(view.recomputed[1]) == list(sent[view.pi])
    first, second, third = round.real.values()
    assert first.commitments == second.commitments == third.commitments
    assert first.commitments != round.simulated[1].commitments
    assert second.sent[0] ^ third.sent[0] == round.extracted == round.s
    assert list(first.sent[0]) == list(s[second.pi]) == list(round.permuted_extract)
    assert round.extracted_syndrome == round.y


def test_the_command_beside_the_tree_tells_the_same_run():
    fork = first_solving_fork(7)
    told = " ".join(CliRunner().invoke(app, shlex.split(fork.command)[1:]).output.split())
    forgeries = [run for run in fork.runs if run]
    assert len(forgeries) == 3 and f"2 of {len(fork.runs) - 1} reruns" in told
    for number, challenges in enumerate(forgeries, 1):
        assert f"branch {number}: {''.join(map(str, challenges))}" in told
    assert fork.useful == [i for i in range(24) if {run[i] for run in forgeries} == {1, 2, 3}]
    assert str(fork.attempt.solution.support) in told


def test_the_curves_are_what_the_runs_predicted():
    all_series = cheating_series(read_check(SAVED).runs)
    assert [(series.queries, len(series.runs)) for series in all_series] == [(1, 5), (10, 1)]
    for series in all_series:
        for run in series.runs:
            assert series.theory(run.parameters.rounds) == pytest.approx(run.predicted)


def _matrix(own, measure):
    lab = Lab(1, False, Runner(workers=1))
    with only_probes("honest/once", "binding/COM"):
        rows = flaw_matrix.rows(own, lab, measure=measure, progress=False)
    return {row.flaw and row.flaw.name: row for row in rows}


def test_the_matrix_has_every_cell_of_every_flaw():
    rows = _matrix([], measure=True)
    assert rows.keys() == {None, *FLAWS} and all(len(row.cells) == 2 for row in rows.values())
    caught = {flaw: row.caught_by for flaw, row in rows.items()}
    assert caught["short-commitments"] == ["binding/COM"]
    assert caught[None] == caught["lax-encoding"] == []


def test_without_the_matrix_only_the_flaws_that_are_asked_for_are_audited():
    rows = _matrix(["short-commitments"], measure=False)
    assert [flaw for flaw, row in rows.items() if row.cells] == [None, "short-commitments"]
    assert not any(row.cells for row in _matrix([], measure=False).values())


def test_only_the_lines_that_differ_are_marked():
    assert marked_lines(Change("f", "a\nb", "a\nc\nd")) == (
        [("a", False), ("b", True)],
        [("a", False), ("c", True), ("d", True)],
    )


def test_notation():
    assert typeset("2^-72.8, 9.99e+06") == "2<sup>−72.8</sup>, 9.99 × 10<sup>6</sup>"
    assert typeset("`a<b` 2^(λ/2), 2^−80. G10") == (
        "<code>a&lt;b</code> 2<sup>λ/2</sup>, 2<sup>−80</sup>. <i>G</i><sub>10</sub>"
    )
