import json
import os
import re
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest

import sternlab
from games import RuleViolation, Runner, WorkerDied
from games.engine.running import worker


def test_the_result_is_the_same_wherever_the_trials_run():
    def result(**where):
        options = {"budget": 3, "trials": 150, "seed": 5, **where}
        return sternlab.run("cca-anonymity", "decoder", **options).to_json()

    with ThreadPoolExecutor(3) as threads, ProcessPoolExecutor(1, get_context("spawn")) as spawned:
        elsewhere = [result(workers=2), result(executor=threads), result(executor=spawned)]
    assert elsewhere == [result(workers=1)] * 3
    assert result(workers=1, seed=6) != elsewhere[0]


def test_a_chain_on_threads_equals_the_local_one():
    options = {"trials": 6, "seed": 5, "budget": 3}
    with ThreadPoolExecutor(3) as threads:
        threaded = sternlab.hybrids("cpa", "decoder", executor=threads, **options)
    assert threaded.tally == sternlab.hybrids("cpa", "decoder", workers=1, **options).tally


def test_every_trial_is_played_once_and_first_events_are_the_earliest():
    tally = Runner(workers=2).tally(lambda n: {"sum": n, "late": n >= 777, "never": 0}, 5000)
    assert tally.counts == {"sum": 5000 * 4999 // 2, "late": 5000 - 777}
    assert tally.first == {"sum": 1, "late": 777}


def test_counts_are_plain_integers_even_after_one_trial():
    assert type(Runner(workers=1).tally(lambda number: {"win": True}, 1)["win"]) is int


def test_the_earliest_violation_is_the_one_reported():
    def trial(number):
        if number in (40, 41, 300):
            time.sleep(0.2 * (number == 40))
            raise RuleViolation("a rule")
        return []

    with pytest.raises(RuleViolation, match="trial 40: a rule"):
        Runner(workers=2).tally(trial, 1000)


def test_a_worker_that_dies_is_reported_with_its_trial():
    with pytest.raises(WorkerDied, match="trial 17: the worker died"):
        Runner(workers=2).tally(lambda n: os._exit(1) if n == 17 else [], 100)


def test_a_worker_that_dies_by_accident_costs_nothing(tmp_path):
    def trial(number):
        if number == 17 and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os._exit(1)
        return {"sum": number}

    with pytest.warns(UserWarning, match="a worker died in one of trials"):
        assert Runner(workers=2).tally(trial, 100)["sum"] == 4950


def test_a_trial_that_spins_is_reported_on_any_executor():
    def trial(number):
        while number == 3:
            pass
        return []

    with ThreadPoolExecutor(1) as threads:
        for runner in (Runner(workers=2, timeout=1), Runner(executor=threads, timeout=1)):
            with pytest.raises(RuleViolation, match=r"trial 3: .*within the timeout"):
                runner.tally(trial, 10)


def test_a_trial_that_holds_the_interpreter_is_killed():
    def trial(number):
        worker.GRACE_SECONDS = 0.5
        return [str(re.fullmatch("(a+)+", "a" * 64 + "b"))] if number == 1 else []

    with pytest.raises((RuleViolation, WorkerDied), match="trial 1: "):
        Runner(workers=1, timeout=0.5).tally(trial, 2)


def _interrupted_at(stop):
    def trial(number):
        if number == stop:
            raise KeyboardInterrupt
        return {"sum": number}

    return trial


def test_an_interrupted_run_is_partial_and_resumes_from_its_checkpoint(tmp_path):
    runner = Runner(workers=1, checkpoint=tmp_path / "saved")
    partial = runner.tally(_interrupted_at(600), 1000)
    assert partial.partial and 0 < partial.trials <= 600
    assert partial["sum"] == sum(range(partial.trials))
    whole = runner.tally(_interrupted_at(0), 1000)  # Starting again from 0 would stop at once.
    assert (whole.trials, whole["sum"], whole.partial) == (1000, sum(range(1000)), False)


@pytest.mark.parametrize(
    "change", [{"seed": 2}, {"members": 5}, {"trials": 9}, {"budget": 2}, {"flaw": "shared-seed"}]
)
def test_a_checkpoint_of_another_experiment_is_refused_and_kept(tmp_path, change):
    options = {"seed": 1, "trials": 4, "workers": 1, "checkpoint": tmp_path / "saved"}
    sternlab.run("cpa-anonymity", "decoder", **options)
    saved = options["checkpoint"].read_bytes()
    with pytest.raises(ValueError, match=f"different experiment.*{next(iter(change))}"):
        sternlab.run("cpa-anonymity", "decoder", **options | change)
    assert options["checkpoint"].read_bytes() == saved


@pytest.mark.parametrize(
    "content, cause",
    [
        ("my notes", "not a sternlab checkpoint"),
        ("[]", "not a sternlab checkpoint"),
        ('{"sternlab_checkpoint": 1, "trials": 3}', "damaged"),
        ('{"sternlab_checkpoint": 2}', "newer release"),
    ],
)
def test_another_file_is_not_taken_for_a_checkpoint(tmp_path, content, cause):
    (path := tmp_path / "saved").write_text(content)
    with pytest.raises(ValueError, match=cause):
        Runner(workers=1, checkpoint=path).tally(lambda number: [], 1)
    assert path.read_text() == content


def test_a_checkpoint_of_format_1_resumes(tmp_path):
    saved = {"experiment": {"trials": 5}, "trials": 3, "counts": {"x": 3}, "first": {"x": 0}}
    (path := tmp_path / "saved").write_text(json.dumps({"sternlab_checkpoint": 1, **saved}))
    assert Runner(workers=1, checkpoint=path).tally(lambda n: ["y"], 5).counts == {"x": 3, "y": 2}


def test_a_checkpoint_tells_apart_two_functions_of_one_file(tmp_path):
    def says(bit):
        return lambda game: bit

    options = {"seed": 1, "trials": 4, "workers": 1, "checkpoint": tmp_path / "saved"}
    wins = sternlab.run("cpa-anonymity", says(0), **options).wins
    assert sternlab.run("cpa-anonymity", says(0), **options).wins == wins
    for other in (says(1), lambda game: 1):
        with pytest.raises(ValueError, match="differs in adversary's code"):
            sternlab.run("cpa-anonymity", other, **options)
