"""`sternlab params` and its Python call."""

import json
import sys

import numpy as np
import pytest

import sternlab
from schemes import Params
from sternlab.cli import main
from sternlab.parameters import estimator, work_factors

needs_extra = pytest.mark.skipif(
    not work_factors.installed(), reason="the estimate extra is not installed"
)


def assess(params, **options):
    return sternlab.assess_params(params, algorithms="none", **options)


@pytest.fixture
def command(monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["sternlab", "params", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def stand_in(monkeypatch, tmp_path):
    """Replaces the estimator's script by the given source."""

    def install(source):
        script = tmp_path / "estimator.py"
        script.write_text(source)
        monkeypatch.setattr(estimator, "__file__", str(script))
        monkeypatch.setattr(work_factors, "installed", lambda: True)

    return install


def test_the_margins_of_paper80():
    expected = {
        "soundness": 81.89,
        "soundness_with_queries": 41.89,
        "one_syndrome": 80.78,
        "all_syndromes": 72.78,
        "com_collision": 80,
    }
    assert assess("paper80", queries=2**40).margins == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("name", ["paper80", "std128"])
def test_the_full_sets_meet_their_level(name):
    assert assess(name).below_level == []


@pytest.mark.parametrize(
    ("changes", "flag"),
    [
        ({"rounds": 218}, "soundness"),
        ({"omega": 174}, "one_syndrome"),
        ({"commit_bits": 255}, "com_collision"),
    ],
)
def test_one_step_below_std128_is_flagged(changes, flag):
    weaker = assess(Params.named("std128").replace(**changes))
    assert weaker.below_level == [flag]


def test_sizes_are_given_for_every_scheme_or_for_one(command):
    assert list(assess("paper80").sizes) == ["cpa", "cca", "cpa-log", "cca-log"]
    status, out, _ = command("paper80", "--scheme", "cca-log", "--algorithms", "none")
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert status == 0 and "Sizes CCA-LOG" in lines and "mean signature, ours 56.78 KB" in lines
    assert "did you mean 'cca-log'" in command("--scheme", "ccalog")[2]


def test_numpy_integers_and_padded_groups():
    result = assess("toy", members=np.int64(200), queries=np.uint8(9))
    assert json.loads(json.dumps(result.to_json()))["members"] == 200
    assert result.sizes == assess("toy", members=256).sizes


def test_json_is_the_python_result(command):
    arguments = ["--members", 100, "--set", "rounds=8", "--queries", "10^2", "--algorithms", "none"]
    status, out, err = command("paper80", *arguments, "--json")
    expected = assess(Params.named("paper80").replace(rounds=8), members=100, queries=100)
    assert (status, json.loads(out), err) == (0, expected.to_json(), "")


def test_a_file_with_a_byte_order_mark(command, tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text('base = "paper80"\r\ncommit_bits = 80\r\n', encoding="utf-16")
    status, out, _ = command(path, "--algorithms", "none")
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert status == 0 and lines[0] == "custom, 256 members, stated level 80 bits"
    assert "hashes for a collision of COM 2^40.0 BELOW 80" in lines
    assert "soundness error, one attempt 2^-81.9" in lines
    assert "signature, the paper's bound 1.071 MB 1.531 MB" in lines


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["paper8"], "did you mean 'paper80'"),
        (["absent.toml"], "absent.toml"),
        (["--members", 1], "2 to 2**24"),
        (["--set", "r=5000"], "r < m"),
        (["--queries", "many"], "1000 or 2^40"),
        (["--queries", 0], "1 to 2^512"),
        (["--queries", "2^999"], "1 to 2^512"),
        (["--algorithms", "al"], "did you mean 'all'"),
        (["--timeout", "nan"], "timeout"),
    ],
)
def test_bad_input_is_one_line(command, arguments, cause):
    status, out, err = command(*arguments)
    assert (status, out) == (2, "") and cause in err and err.count("\n") == 1


def test_without_the_extra_it_says_how_to_install_it(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "cryptographic_estimators", None)
    status, out, err = command("toy", "--json")
    assert status == 0 and json.loads(out)["work_factors"] == {}
    assert 'pip install ".[estimate]"' in err


def test_an_estimate_that_hangs_is_stopped_and_the_rest_are_kept(command, stand_in):
    stand_in(
        "import time\nprint('Prange 99.5\\nStern inf\\nDumer 7', end='', flush=True)\n"
        "time.sleep(600)"
    )
    arguments = ["--algorithms", "all", "--timeout", 3, "--members", 2**24, "--queries", 3**300]
    status, out, _ = command(*arguments)
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert status == 0 and max(map(len, out.splitlines())) <= 100
    assert {"Prange 99.5 99.5 99.5", "Stern - - -", "Dumer - - -"} <= set(lines)
    assert lines[-3:] == [
        "BELOW 128 BELOW 128 BELOW 128",
        "-: does not apply",
        "-: not finished in 3 s",
    ]


def test_an_estimator_that_fails_is_reported(stand_in):
    stand_in("raise ImportError('no flint')")
    work = sternlab.assess_params("toy").work_factors["ciphertext"]
    assert not work.bits and work.missing["Stern"] == "the estimator failed: ImportError: no flint"


def test_a_weight_that_the_estimator_cannot_take():
    work = work_factors.estimate(96, 64, 90, ["Prange"], timeout=60)
    assert not work.bits and "at most length - dimension" in work.missing["Prange"]


@needs_extra
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        (
            "paper80",
            {
                (2048, 1696, 32): (111.0, 92.6),
                (2048, 1672, 32): (108.0, 89.8),
                (2756, 2206, 121): (166.1, 132.7),
            },
        ),
        ("std128", {(3488, 2720, 64): (173.4, 151.4), (4096, 3316, 175): (216.9, 174.3)}),
    ],
)
def test_prange_and_stern(name, expected):
    result = sternlab.assess_params(name, members=2**24, timeout=300)
    found = {
        (w.length, w.dimension, w.weight): (round(w.bits["Prange"], 1), round(w.bits["Stern"], 1))
        for w in result.work_factors.values()
    }
    assert expected.items() <= found.items()
    assert result.below_level == []


@needs_extra
def test_every_algorithm_is_known_to_the_estimator():
    work = work_factors.estimate(96, 64, 12, work_factors.ALL_ALGORITHMS, timeout=300)
    assert list(work.bits) == list(work_factors.ALL_ALGORITHMS)
    assert max(work.bits.values()) < 25
