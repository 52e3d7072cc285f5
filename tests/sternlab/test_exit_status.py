"""Status 1 is a negative answer and nothing else, whatever the console and the surroundings."""

import errno
import io
import json
import os
import subprocess
import sys

import pytest
import typer

from schemes.catalogue import load_kernels
from sternlab.cli import entry, streams
from tests.support import COMMAND, ENVIRONMENT, ROOT, sternlab_command

KEYS = ROOT / "tests/fixtures/format-1"
VERIFY = ["verify", "--group", KEYS / "cca/group.pub", KEYS / "message", KEYS / "cca/signature"]


def command(*words, env=(), **how):
    how = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **how}
    return subprocess.run([*COMMAND, *map(str, words)], env=ENVIRONMENT | dict(env), **how)


@pytest.mark.parametrize(
    "error, status, cause",
    [
        (EOFError("Ran out of input"), 3, "internal error (EOFError: Ran out of input)"),
        (ValueError("two\nlines"), 3, "internal error (ValueError: two)"),
        (MemoryError(), 3, "out of memory"),
        (OSError(errno.ENOSPC, "No space left", "f"), 3, "f: No space left"),
        (BrokenPipeError(errno.EPIPE, "Broken pipe"), 3, "output was closed"),
        (FileNotFoundError(errno.ENOENT, "No such file", "f"), 2, "f: No such file"),
        (SystemExit(1), 2, "your code ended the program"),
        (SystemExit(0), 2, "your code ended the program"),
    ],
)
def test_every_failure_gets_one_line_and_its_own_status(error, status, cause, monkeypatch, capsys):
    def fail():
        raise error

    (app := typer.Typer()).command()(fail)
    monkeypatch.setattr(sys, "argv", ["sternlab"])
    with pytest.raises(SystemExit) as ending:
        entry.run(app)
    err = capsys.readouterr().err
    assert ending.value.code == status and cause in err and err.count("\n") == 1


@pytest.mark.parametrize("words, unbuffered", [(VERIFY, "1"), (VERIFY, ""), (["--help"], "1")])
def test_a_closed_pipe_is_no_negative_answer(words, unbuffered):
    load_kernels()
    reading, writing = os.pipe()
    os.close(reading)
    result = command(*words, stdout=writing, env={"PYTHONUNBUFFERED": unbuffered})
    os.close(writing)
    assert result.returncode == 3
    assert result.stderr == b"sternlab: the output was closed before all of it was written\n"


@pytest.mark.parametrize("library", ["typer", "numpy"])
def test_a_broken_installation_is_no_negative_answer(tmp_path, library):
    (tmp_path / f"{library}.py").write_text("raise ImportError('half installed')")
    result = command(*VERIFY, cwd=tmp_path)
    assert result.returncode == 3 and result.stderr.endswith(b"(ImportError: half installed)\n")


def test_a_closed_standard_input_is_bad_usage():
    result = command("inspect", "-", preexec_fn=lambda: os.close(0))
    assert result.returncode == 2 and result.stderr.endswith(b"standard input, which is closed\n")


def test_with_standard_error_closed_no_error_lands_in_the_result():
    result = command("inspect", "missing", "--json", preexec_fn=lambda: os.close(2))
    assert (result.returncode, result.stdout) == (2, b"")


@pytest.mark.parametrize(
    "encoding, text, printed",
    [
        ("ascii", "ω ≤ 2⁻⁶⁴ − D₁ ⊕ ℓ…", b"omega <= 2^-64 - D1 xor l..."),
        ("cp1252", "2²⁴ × G0→G1 café", b"2^24 \xd7 G0->G1 caf\xe9"),
        ("ascii", "鍵/é", rb"\u9375/\xe9"),
        ("ascii", "\udce9\udc8d", b"\xe9\x8d"),
        ("utf-8", "ω 鍵", "ω 鍵".encode()),
    ],
)
def test_what_a_console_cannot_show_is_spelt_out(encoding, text, printed, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding))
    streams.prepare()
    print(text, end="", flush=True)
    assert sys.stdout.buffer.getvalue() == printed


def test_commands_print_their_result_in_any_encoding(tmp_path):
    plain_c = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    explained = command("explain", "cca/G4", env=plain_c)
    assert explained.returncode == 0 and explained.stdout.isascii() and b"G4" in explained.stdout
    words = ["keygen", "--members", 2, "--params", "toy", "--out", tmp_path / "鍵"]
    made = command(*words, env={"PYTHONIOENCODING": "cp1252"})
    assert made.returncode == 0 and b"\\u9375/group.pub" in made.stdout


NOISY = """
import atexit, ctypes, os, subprocess
atexit.register(print, "at exit")

def f(game):
    subprocess.run(["echo", "child"])
    os.write(1, b"descriptor")
    ctypes.CDLL(None).printf(b"native")
    return 0
"""


@pytest.mark.parametrize("workers", [1, 2])
def test_nothing_that_a_users_code_prints_gets_into_the_json(tmp_path, workers):
    (tmp_path / "games.py").write_text(NOISY)  # In the current folder, these could hide ours.
    (tmp_path / "schemes.py").write_text("")
    words = ["run", "cpa-anonymity", "--adversary", "games:f", "--trials", 2, "--json"]
    result = command(*words, "--workers", workers, cwd=tmp_path)
    assert json.loads(result.stdout)["trials"] == 2
    assert all(word in result.stderr for word in (b"child", b"descriptor", b"at exit"))


@pytest.mark.parametrize(
    "file, script",
    [("adversaries.py", "import sternlab\nsternlab.run"), ("schemes.py", "from games import Game")],
)
def test_a_script_beside_a_file_that_hides_our_package_is_told_the_cure(tmp_path, file, script):
    (tmp_path / file).write_text("")
    (tmp_path / "script.py").write_text(script)
    result = subprocess.run(
        [sys.executable, tmp_path / "script.py"], env=ENVIRONMENT, capture_output=True, text=True
    )
    assert f"{tmp_path}/{file} hides sternlab's package" in result.stderr


def test_what_a_file_prints_as_it_loads_stays_out_of_an_explanation(tmp_path):
    (path := tmp_path / "chatty.py").write_text('print("hello")\ndef f(game): return 0')
    status, out, err = sternlab_command("explain", f"{path}:f", "--json")
    assert status == 0 and json.loads(out) and "hello" in err


@pytest.mark.parametrize("where", [["--workers", 1], ["--trial", 0]])
def test_an_adversary_cannot_end_the_command_in_silence(tmp_path, where):
    (tmp_path / "leaver.py").write_text("from os import _exit\ndef f(game): _exit(0)")
    words = ["run", "cpa-anonymity", "--adversary", f"{tmp_path}/leaver.py:f", *where]
    status, out, err = sternlab_command(*words)
    assert (status, out) == (2, "") and "trial 0" in err and "os._exit(0)" in err


@pytest.mark.parametrize(
    "line, cause",
    [
        (
            "run traceability --adversary insider --trials 1000000000000000000",
            "at most 10¹² trials",
        ),
        ("run traceability --adversary insider --workers 100000", "at most 1024 workers"),
        ("reduce sd --instance sparse", "at most 160 MiB"),
        ("reduce sd --instance /dev/zero", "at most 160 MiB"),
        ("report --from sparse --out page.html", "at most 64 MiB"),
        ("keygen --members 16777216 --params toy --set m=16384 --set r=16000 --out g", "4 GiB"),
        ("run cpa-anonymity --adversary a.py:f --sweep t=3,4 --csv a.py", "would replace a.py"),
        ("report --adversary a.py:f --out a.py --force", "would replace a.py"),
    ],
)
def test_what_is_too_large_or_would_destroy_an_input_is_refused(line, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # If the refusal is missing, the adversary ends the command before any long work.
    (tmp_path / "a.py").write_text(source := "def f(game): raise RuntimeError")
    with open("sparse", "wb") as file:
        file.truncate(5 << 30)
    status, _, err = sternlab_command(*line.split())
    assert status == 2 and cause in err and (tmp_path / "a.py").read_text() == source
