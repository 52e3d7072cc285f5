"""The tutorial's text agrees with its output, which tests/test_docs.py checks to be real.

`python -m tests.examples.test_tutorial` writes that output afresh.
"""

import contextlib
import re
import tempfile
from pathlib import Path

import pytest

import sternlab
from tests.support import HERE, ROOT
from tests.test_docs import BLOCK, run_line

PAGE = ROOT / "docs" / "tutorial.md"
BLOCKS = [code for _, _, code in BLOCK.findall(PAGE.read_text(encoding="utf-8"))]


def block(start):
    return next(code for code in BLOCKS if code.startswith(start))


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        ("run cipher.py:Real --adversary attack.py:birthday --seed", "advantage is at least"),
        ("run cipher.py:Real --adversary attack.py:birthday --set", "No advantage above"),
        ("hybrids proof.py", r"same until repeat.*samples.*0\.438.*No hop was refuted"),
        ("explain proof.py", "repeat ← true"),
        ("hybrids slip.py", r"REFUTED: Real→FreshPad.*trial \d+.*message \d+"),
        ("audit slip.py", r"Real→FreshPad.*game\.challenge"),
        ("audit mac.py", "euf-cma.*zero byte"),
    ],
)
def test_a_command_shows_what_the_text_says(command, shown):
    assert re.search(shown, " ".join(block(f"$ sternlab {command}").split()))


def test_the_mended_mac_passes():
    mended = {}
    exec(block("# mac.py").replace('.ljust(16, b"\\0")', ""), mended)
    sternlab.audit(mended["Mac"], budget=3000, **HERE).assert_clean()


def with_fresh_output(match):
    code = match[3]
    if file := re.match(r"# (\w+\.py)\n", code):
        Path(file[1]).write_text(code, encoding="utf-8")
    if match[2] != "console":
        return match[0]
    command = code.partition("\n")[0]
    lines = run_line(command.removeprefix("$ "))[1].splitlines()
    if lines[-1].startswith("$ "):  # It only repeats the command.
        lines.pop()
    return "\n".join(["```console", command, *lines, "```"])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        text = BLOCK.sub(with_fresh_output, PAGE.read_text(encoding="utf-8"))
    PAGE.write_text(text, encoding="utf-8")
