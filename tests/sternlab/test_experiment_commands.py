import csv
import json
import shlex
import subprocess
import sys

import pytest

import sternlab
from games.engine.results import Sheet
from tests.support import COMMAND, ENVIRONMENT, HERE, sternlab_command

MINE = """
from my_helper import OFFSET

def sometimes_cheats(game):
    signature = game.challenge(0, 1, b"m")
    if game.tape.below(10) == OFFSET:
        game.open(b"m", signature)
    return 0

def by_length(game, *, budget=2):
    return len(game.challenge(0, 1, b"m")) % budget % 2
"""


@pytest.fixture(scope="module")
def mine(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a user's folder")
    (folder / "my_helper.py").write_text("OFFSET = 3\n")
    (folder / "games.py").write_text(MINE)  # The name of one of our packages, to be awkward.
    return folder / "games.py"


def as_json(*words):
    status, out, err = sternlab_command(*words, "--json")
    assert status == 0, err
    return json.loads(out)


def test_the_json_has_the_promised_keys_and_equals_the_python_result():
    result = as_json(
        "run", "cca-anonymity", "--adversary", "guess", "--trials", 20, "--seed", 1, "--workers", 1
    )
    assert result == sternlab.run("cca-anonymity", "guess", trials=20, **HERE).to_json()
    assert {"seed", "parameters", "version", "trials", "wins"} <= result.keys()
    assert result["win_rate"].keys() == result["advantage"].keys() == {"estimate", "low", "high"}
    hop = as_json("hybrids", "cpa", "--adversary", "guess", "--trials", 2, "--workers", 1)["hops"][
        0
    ]
    assert (hop["from"], hop["to"], hop["distinguished"]) == ("G0", "G1", False)


@pytest.mark.parametrize(
    "words",
    [
        "run traceability --adversary grinder --scheme cpa --set rounds=3 --set t=4 --budget 2",
        "run cpa-anonymity --adversary guess --params high-rate --members 7 --fixed-keys",
        "run traceability --adversary grinder --sweep rounds=2,9 --budget 1",
        "hybrids cca --adversary replayer --flaw open-unverified --hop G8 --confidence 0.9",
        "reduce sd --adversary decoder --members 2 --epsilon 1 --verbose",
        "reduce dlpn --adversary decoder --scheme cpa",
    ],
)
def test_the_command_in_a_result_gives_that_result_again(words):
    first = as_json(*words.split(), "--trials", 4, "--workers", 1)
    assert as_json(*shlex.split(first["command"])[1:], "--workers", 1) == first


def test_a_users_file_runs_on_workers_and_a_violation_replays(mine):
    start = ["run", "cca-anonymity", "--trials", 200, "--seed", 1, "--adversary"]
    by_length = [*start, f"{mine}:by_length", "--budget", 3]
    assert as_json(*by_length, "--workers", 2) == as_json(*by_length, "--workers", 1)
    status, out, err = sternlab_command(*start, f"{mine}:sometimes_cheats", "--workers", 2)
    assert (status, out) == (2, "") and "may not be opened" in err and "Traceback" not in err
    replay = shlex.split(err.partition("replay it with: sternlab")[2])
    assert "--trial" in replay and sternlab_command(*replay) == (2, "", err)


def test_a_script_with_no_main_guard_runs_on_workers(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import sternlab\n"
        "def zero(game): return 0\n"
        "result = sternlab.run('cpa-anonymity', zero, trials=30, seed=1, workers=2)\n"
        "assert result.command is None  # Loading this file would run it again.\n"
        "print(result.wins)\n"
    )
    done = subprocess.run([sys.executable, script], env=ENVIRONMENT, capture_output=True, text=True)
    expected = sternlab.run("cpa-anonymity", lambda game: 0, trials=30, **HERE).wins
    assert (done.returncode, done.stdout) == (0, f"{expected}\n")


@pytest.mark.parametrize(
    "words, cause",
    [
        ("run anonymity --adversary guess", "unknown game 'anonymity': did you mean"),
        ("run traceability --adversary grindr", "did you mean 'grinder'"),
        (
            "run traceability --adversary mauler",
            "mauler does not play traceability, only cca-anonymity",
        ),
        ("run cpa-anonymity --adversary decoder-2", "needs two ciphertexts"),
        ("run traceability --adversary nowhere.py:f", "there is no file nowhere.py"),
        ("run traceability --adversary nowhere.py", "FILE.py:NAME"),
        ("run traceability --adversary no_module:f", "cannot load no_module"),
        ("run traceability --adversary json:lods", "did you mean 'loads'"),
        ("run traceability --adversary math:pi", "an adversary is a function, not float"),
        ("run traceability --adversary insider --budget 3", "takes no budget"),
        ("run traceability --adversary insider --flaw shared-sed", "did you mean 'shared-seed'"),
        ("run traceability --adversary insider --scheme rsa", "unknown scheme"),
        ("run traceability --adversary insider --set round=3", "did you mean 'rounds'"),
        ("run traceability --adversary insider --set rounds=0", "1 ≤ rounds"),
        ("run traceability --adversary insider --members 1", "2 to 2**24 members"),
        ("run traceability --adversary insider --trials 0", "at least one trial"),
        ("run traceability --adversary insider --workers 0", "at least one worker"),
        ("run traceability --adversary insider --confidence 99", "between 0 and 1"),
        ("run traceability --adversary insider --sweep t=2,99", "t·⌈log₂ n⌉ < n"),
        ("run traceability --adversary insider --sweep t", "KEY=V1,V2"),
        ("run traceability --adversary insider --csv -", "add --sweep"),
        ("run traceability --adversary insider --sweep t=2 --plot a.txt", ".png, .svg or .pdf"),
        ("run traceability --adversary insider --checkpoint nowhere/file", "no folder nowhere"),
        ("hybrids rsa --adversary guess", "unknown chain"),
        ("hybrids cpa --adversary guess --hop G9", "no hop of the chain ends in 'G9'"),
        ("reduce lpn --adversary guess", "did you mean 'dlpn'"),
        ("reduce dmce --adversary guess --verbose", "only to the problem sd"),
        ("reduce sd", "name an adversary"),
        ("reduce sd --instance nowhere", "nowhere: No such file"),
    ],
)
def test_bad_input_gets_one_line_that_names_the_cause(words, cause):
    status, out, err = sternlab_command(*words.split())
    assert (status, out) == (2, "") and cause in err and len(err.splitlines()) == 1


def test_a_file_that_does_not_load_names_its_line(tmp_path):
    (path := tmp_path / "broken.py").write_text("x = 1\ny = missing\n")
    _, _, err = sternlab_command("run", "traceability", "--adversary", f"{path}:f")
    assert "line 2: NameError" in err
    path.write_text("x = 1\n", encoding="utf-16")
    assert (
        "save it as UTF-8" in sternlab_command("run", "traceability", "--adversary", f"{path}:f")[2]
    )


def test_a_misspelt_keyword_is_refused():
    with pytest.raises(ValueError, match="did you mean 'trials'"):
        sternlab.run("traceability", "insider", trails=3)


def test_a_sweep_as_a_table_a_csv_and_a_plot(tmp_path):
    words = ["run", "cpa-anonymity", "--adversary", "decoder", "--budget", 1, "--sweep", "t=2,7"]
    files = ["--csv", tmp_path / "t.csv", "--plot", tmp_path / "t.svg"]
    status, out, _ = sternlab_command(*words, *files, "--trials", 60, "--seed", 1, "--workers", 1)
    rows = list(csv.DictReader((tmp_path / "t.csv").open()))
    assert status == 0 and "predicted" in out and [row["t"] for row in rows] == ["2", "7"]
    assert rows[0]["wins"] in out and float(rows[0]["predicted"]) > 0.5
    assert "<svg" in (tmp_path / "t.svg").read_text()


def test_a_users_text_stays_text():
    def adversary(game):
        return 0

    adversary.__name__ = "=cmd|[red]<script>$x^$\x1b[2J"
    result = sternlab.sweep("cpa-anonymity", adversary, "members", [2], trials=1, **HERE)
    assert ",'=cmd" in result.to_csv() and "[red]<script>" in str(result)
    assert "\x1b" not in str(result) and "<script>" not in result._repr_html_()
    assert "&lt;i&gt;" in Sheet("", ["<i>"], [["x"]]).html()


@pytest.mark.parametrize("part", ["encryption_key", "expand"])
def test_a_bug_in_a_flaw_is_reported_with_its_line(tmp_path, part):
    source = f"import games\nclass Bug(games.GroupSignature):\n def {part}(*_):\n  missing\n"
    (tmp_path / "bug.py").write_text(source)
    flaw = ["--flaw", f"{tmp_path / 'bug.py'}:Bug", "--workers", 1]
    status, _, err = sternlab_command("run", "traceability", "--adversary", "insider", *flaw)
    assert status == 2 and "is not defined, at bug.py, line 4" in err
    status, out, _ = sternlab_command("check", *flaw)  # To the audit, a crash is a finding.
    assert status == 1 and "is not defined, at bug.py, line 4" in " ".join(out.split())


def test_a_checkpoint_follows_the_code_and_not_the_spelling_of_its_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "the_answer.py").write_text("BIT = 0\n")
    (tmp_path / "parrot.py").write_text("from the_answer import BIT\ndef f(game): return BIT\n")
    words = ["run", "cpa-anonymity", "--trials", 3, "--workers", 1, "--checkpoint", "saved"]
    assert sternlab_command(*words, "--adversary", "parrot.py:f")[0] == 0
    assert sternlab_command(*words, "--adversary", "./parrot.py:f")[0] == 0
    (tmp_path / "the_answer.py").write_text("BIT = 1\n")
    assert "adversary's code" in sternlab_command(*words, "--adversary", "parrot.py:f")[2]


@pytest.mark.parametrize("workers", [1, 2])
def test_what_an_adversary_prints_stays_out_of_the_json(tmp_path, workers):
    (tmp_path / "chatty.py").write_text(
        "def f(game):\n    print('hello', flush=True)\n    return 0\n"
    )
    words = f"run cpa-anonymity --adversary chatty.py:f --trials 2 --json --workers {workers}"
    options = {"env": ENVIRONMENT, "cwd": tmp_path, "capture_output": True, "text": True}
    done = subprocess.run([*COMMAND, *words.split()], **options)
    assert json.loads(done.stdout)["trials"] == done.stderr.count("hello") == 2


def test_a_run_that_is_interrupted_at_once_claims_no_advantage():
    def impatient(game):
        raise KeyboardInterrupt

    result = sternlab.run("cpa-anonymity", impatient, **HERE)
    assert result.advantage.estimate == 0 and "nothing was measured" in str(result)
