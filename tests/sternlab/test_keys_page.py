"""The examples of docs/keys.md run."""

import re
import shlex
from pathlib import Path

from typer.testing import CliRunner

from sternlab.cli import app

PAGE = (Path(__file__).parents[2] / "docs" / "keys.md").read_text(encoding="utf-8")


def examples(language):
    return "".join(re.findall(f"```{language}\n(.*?)```", PAGE, re.DOTALL))


def test_the_commands(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("message").write_text("hello\n")
    lines = re.findall(r"^sternlab ([^#\n]*)(?:# (.*))?", examples("sh"), re.MULTILINE)
    assert len(lines) == 6
    for arguments, printed in lines:
        result = CliRunner().invoke(app, shlex.split(arguments))
        assert result.exit_code == 0 and printed in ("", result.stdout.strip())


def test_the_python_calls(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(examples("python"), {})
    assert Path("issued/5.key").read_bytes() == Path("group/members/5.key").read_bytes()
