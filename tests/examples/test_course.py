"""The notebooks, in a real kernel, first as a student gets them and then solved."""

import os
import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook

from sternlab.exercises.marking import EXERCISES

ROOT = Path(__file__).resolve().parents[2]
COURSE = ROOT / "examples" / "course"
NOTEBOOKS = {path.stem.partition("-")[2]: path for path in sorted(COURSE.glob("*.ipynb"))}

PLOTS = re.compile(r"sternlab\.(run|sweep|hybrids|reduce)\(")
MARK = re.compile(r'sternlab\.mark\("(\w+)"')

# What the text beside the cells says that they show.
SHOWN = {
    "protocol": ["of weight 3", "accepted: True", "signed by member: 5"],
    "simulation": [
        "{1: False, 2: True, 3: True}",
        "{1: True, 2: False, 3: True}",
        "{1: Fraction(0, 1), 2: Fraction(0, 1), 3: Fraction(0, 1)}",
        "2: Fraction(15, 16)",
        "valid with the real hash: False",
    ],
    "extraction": ["with 3 branch(es)", "we have her key: True", "F checks that s", " 0 of 40"],
    "cpa": ["No advantage above", "disappears at G2→G3", "breaks: DMcE, key 1."],
    "cca": [
        "60 of 60",
        "No advantage above",
        "same until F2",
        "breaks: soundness.",
        "disappears at G4→G5",
        "disappears at G9→G10",
    ],
    "proof": ["same until collision", "stated: 0.258", "none in any trial", "Finding 1"],
}

# The marker has its own copy of what these exercises print. A solution must fit the printed one.
AS_PRINTED = {
    "padding": 'sternlab.run("cpa-anonymity", adversary, flaw=ShortPadding, **few).wins == 20',
    "opening": 'sternlab.run("cca-anonymity", adversary, flaw=RemembersProofs, **few).wins == 20',
}

ON_WORKERS = """
import os, sternlab
kernel = os.getpid()
def elsewhere(game):
    assert os.getpid() != kernel
    return int(game.open(b"other", game.challenge(0, 1, b"")) == 1)
sternlab.run("cca-anonymity", elsewhere, flaw="open-unverified", trials=8, workers=2).wins
"""


def read(name):
    return nbformat.read(NOTEBOOKS[name], as_version=4)


def text(cells):
    outputs = (output for cell in cells for output in cell.get("outputs", []))
    return "\n".join(o.get("text") or o["data"]["text/plain"] for o in outputs)


@pytest.mark.parametrize("name", SHOWN)
def test_a_notebook_is_kept_without_outputs(name):
    notebook = read(name)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)


def test_every_exercise_has_its_notebook_its_solution_and_its_line_in_the_readme():
    marked = [name for n in NOTEBOOKS for c in read(n).cells for name in MARK.findall(c.source)]
    assert marked == list(EXERCISES)
    assert sorted(marked) == sorted(path.stem for path in (COURSE / "solutions").glob("*.py"))
    assert all(f"`{name}`" in (COURSE / "README.md").read_text(encoding="utf-8") for name in marked)


def test_the_solution_of_the_proof_starts_from_the_notebooks_game():
    (game,) = (cell.source for cell in read("proof").cells if cell.source.startswith("class Cbc"))
    assert game in solution("proof")


def solution(exercise):
    return (COURSE / "solutions" / f"{exercise}.py").read_text(encoding="utf-8")


def solving(exercise, mark):
    cells = [solution(exercise), mark.source]
    if exercise in AS_PRINTED:
        few = "few = dict(trials=20, seed=1, workers=1, progress=False)"
        cells[0] += f"{few}\nassert {AS_PRINTED[exercise]}"
    return list(map(new_code_cell, cells))


def test_every_notebook_runs_and_its_blank_fails_and_its_solution_passes(tmp_path, monkeypatch):
    """All in one kernel, emptied between notebooks: starting six would double the cost."""
    assert list(NOTEBOOKS) == list(SHOWN)
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "2")
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path))
    lectures, cells, marks = {name: read(name).cells for name in NOTEBOOKS}, [], []
    for lecture in lectures.values():
        cells += [new_code_cell("%reset -f"), *lecture]
        for blank in lecture:
            if exercise := MARK.match(blank.source):
                cells += solving(exercise[1], blank)
                marks.append((blank, cells[-1]))
    cells.append(new_code_cell(ON_WORKERS))
    for number, cell in enumerate(cells):
        cell.id = str(number)

    where = {"metadata": {"path": str(tmp_path)}}
    NotebookClient(new_notebook(cells=cells), kernel_name="python3", resources=where).execute()

    for blank, solved in marks:
        assert text([blank]).startswith("FAIL"), blank.source
        assert text([solved]).startswith("PASS"), text([solved])
    shown = {name: " ".join(text(lecture).split()) for name, lecture in lectures.items()}
    assert [phrase for name in SHOWN for phrase in SHOWN[name] if phrase not in shown[name]] == []
    for cell in cells[:-1]:
        assert not any(output.get("name") == "stderr" for output in cell.get("outputs", []))
        if cell.cell_type == "code" and PLOTS.match(cell.source.splitlines()[-1]):
            (output,) = cell.outputs
            assert "<table>" in output.data["text/html"] and "<img" in output.data["text/html"]
    assert text(cells[-1:]) == "8"
