"""The five notebooks, in a real kernel, first as a student gets them and then solved."""

import os
import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook

ROOT = Path(__file__).resolve().parents[2]
COURSE = ROOT / "examples" / "course"
NOTEBOOKS = {path.stem.partition("-")[2]: path for path in sorted(COURSE.glob("*.ipynb"))}

PLOTS = re.compile(r"sternlab\.(run|sweep|hybrids|reduce)\(")

# What the text beside the cells says that they show.
SHOWN = {
    "protocol": ["of weight 3", "accepted: True", "signed by member:       5"],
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
        "identical until F2",
        "breaks: soundness.",
        "disappears at G4→G5",
        "disappears at G9→G10",
    ],
}

ON_WORKERS = """
import os, sternlab
kernel = os.getpid()
def elsewhere(game):
    assert os.getpid() != kernel
    return replay(game)
sternlab.run("cca-anonymity", elsewhere, flaw="open-unverified", trials=8, workers=2).wins
"""


def read(name):
    return nbformat.read(NOTEBOOKS[name], as_version=4)


def text(cells):
    outputs = (output for cell in cells for output in cell.get("outputs", []))
    return "\n".join(o.get("text") or o["data"]["text/plain"] for o in outputs)


@pytest.mark.parametrize("name", SHOWN)
def test_a_notebook_is_kept_without_outputs_and_ends_with_its_exercise(name):
    notebook = read(name)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)
    assert [cell.id for cell in notebook.cells[-2:]] == ["exercise", "mark"]


def test_every_notebook_runs_and_its_blank_fails_and_its_solution_passes(tmp_path, monkeypatch):
    """All in one kernel, emptied between notebooks: starting five would double the cost."""
    assert list(NOTEBOOKS) == list(SHOWN)
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "2")
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path))
    parts = {}
    for name in NOTEBOOKS:
        cells = read(name).cells
        solution = (COURSE / "solutions" / f"{name}.py").read_text(encoding="utf-8")
        solved = [new_code_cell(solution), new_code_cell(cells[-1].source)]
        parts[name] = [new_code_cell("%reset -f"), *cells, *solved]
    cells = [*(cell for part in parts.values() for cell in part), new_code_cell(ON_WORKERS)]
    for number, cell in enumerate(cells):
        cell.id = str(number)

    where = {"metadata": {"path": str(tmp_path)}}
    NotebookClient(new_notebook(cells=cells), kernel_name="python3", resources=where).execute()

    for name, (*lecture, blank_mark, _, solved_mark) in parts.items():
        assert text([blank_mark]).startswith("FAIL"), name
        assert text([solved_mark]).startswith("PASS"), text([solved_mark])
        for phrase in SHOWN[name]:
            assert phrase in text(lecture), name
    for cell in cells[:-1]:
        assert not any(output.get("name") == "stderr" for output in cell.get("outputs", []))
        if cell.cell_type == "code" and PLOTS.search(cell.source):
            (output,) = cell.outputs
            assert "<table>" in output.data["text/html"] and "<img" in output.data["text/html"]
    assert text(cells[-1:]) == "8"
