"""Every snippet in the README and the docs runs, page by page, in an empty folder.

A block whose first line is `# NAME.py` is saved under that name, and a TOML block as mine.toml. In
a `console` block the output must be what the page shows, where a line `…` stands for any lines.
`<!-- slow -->` marks commands that take minutes, or that .ci/run runs itself.
"""

import importlib
import re
import shlex
import subprocess

import pytest

from sternlab.claims.catalogue import CLAIMS
from sternlab.files.instance_file import parse_instance
from tests.support import ROOT, sternlab_command

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(<!-- slow -->\n+)?^```(\w+)\n(.*?)^```", re.DOTALL | re.MULTILINE)
PACKAGES = [
    "schemes",
    "schemes.stern",
    "simulators",
    "extractors",
    "games",
    "games.hybrids",
    "games.protocols",
    "games.standard",
    "adversaries",
    "sternlab",
]


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def run_line(line):
    if not line.startswith("sternlab "):
        subprocess.run(line, shell=True, check=True)
        return 0, ""
    command, _, target = line.partition(" > ")
    status, out, err = sternlab_command(*shlex.split(command, comments=True)[1:])
    if target:
        with open(target.split()[0], "w", encoding="utf-8") as file:
            file.write(out)
    return status, out + err


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_snippets_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    namespace = {"__name__": "__docs__"}
    for slow, language, code in BLOCK.findall(read(page)):
        assert language in ("python", "sh", "console", "toml", "text")
        if slow:
            continue
        if language == "toml":
            (tmp_path / "mine.toml").write_text(code, encoding="utf-8")
        elif file := re.match(r"# (\w+\.py)\n", code):
            (tmp_path / file[1]).write_text(code, encoding="utf-8")
        elif language == "python":
            exec(compile(code, page.name, "exec"), namespace)
        elif language == "sh":
            for line in filter(None, code.splitlines()):
                status, output = run_line(line)
                assert status == 0, output
        elif language == "console":
            command, _, shown = code.removeprefix("$ ").partition("\n")
            output, pattern = run_line(command)[1], map(re.escape, re.split("(?m)^…\n", shown))
            assert shown.strip() and re.match("(?s:.*)".join(pattern), output), output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", re.sub("`.*?`", "", BLOCK.sub("", read(page))))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in read("README.md")] == []


@pytest.mark.parametrize("package", PACKAGES)
def test_the_reference_names_every_export(package):
    names = importlib.import_module(package).__all__
    assert [
        name for name in names if not re.search(f"`{name}[`(]", read("docs/reference.md"))
    ] == []


def test_the_map_names_real_files_and_claims():
    rows = [
        line.split("|")
        for line in read("docs/paper-map.md").partition("## Symbols")[0].splitlines()
    ]
    rows = [row for row in rows if len(row) == 5]
    files, claims = ([n for row in rows for n in re.findall("`(.*?)`", row[i])] for i in (2, 3))
    assert files and all((ROOT / file).exists() for file in files)
    assert claims and set(claims) <= CLAIMS.keys()


def test_every_departure_has_its_place_on_the_page():
    named = set(re.findall(r"sternlab check (\S+/[\w/-]+)", read("docs/departures.md")))
    assert {id for id in CLAIMS if id.startswith("departure/")} <= named <= CLAIMS.keys()


def test_the_example_instance_is_read():
    (text,) = (
        code for _, kind, code in BLOCK.findall(read("docs/traceability.md")) if kind == "text"
    )
    instance = parse_instance(text)
    assert instance.H.T[4] == instance.y
