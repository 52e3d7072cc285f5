import base64
import re
import subprocess
import sys
from pathlib import Path

import attrs
import pytest

import sternlab
from games.engine.players import Player
from games.engine.results import Sheet

QUICK = {"trials": 12, "seed": 1, "workers": 1}
RESULTS = {
    "run": lambda: sternlab.run("cpa-anonymity", "decoder", **QUICK),
    "hybrids": lambda: sternlab.hybrids("cpa", "decoder", **QUICK),
    "sd": lambda: sternlab.reduce("sd", "decoder", epsilon=1, **QUICK),
    "dlpn": lambda: sternlab.reduce("dlpn", "decoder", scheme="cpa", **QUICK),
    "sweep": lambda: sternlab.sweep("traceability", "grinder", "rounds", [12, 2], **QUICK),
}


def points(result, label):
    (line,) = [line for line in result.figure().axes[0].lines if line.get_label() == label]
    return line.get_xydata().tolist()


@pytest.mark.parametrize("kind", RESULTS)
def test_a_result_draws_a_table_and_a_plot_in_one_output(kind):
    page = RESULTS[kind]()._repr_html_()
    (image,) = re.findall(r'<img src="data:image/png;base64,([^"]+)" alt="[^"]+"', page)
    assert "<table>" in page
    assert base64.b64decode(image).startswith(b"\x89PNG")


def test_a_run_plots_its_interval_and_its_prediction():
    result = RESULTS["run"]()
    interval, estimate, *_ = result.figure().axes[0].lines
    assert list(interval.get_xdata()) == [result.win_rate.low, result.win_rate.high]
    assert list(estimate.get_xdata()) == [result.wins / 12]
    assert points(result, "predicted")[0][0] == result.predicted


def test_a_sweep_is_plotted_in_increasing_order():
    result = RESULTS["sweep"]()
    many, few = result.runs
    assert points(result, "predicted") == [[2, few.predicted], [12, many.predicted]]
    measured = points(result, "measured, with 99% intervals")
    assert measured == [[2, few.wins / 12], [12, many.wins / 12]]


def test_hybrids_shade_the_distinguished_hop_alone():
    result = sternlab.hybrids("cpa", "weigher", flaw="textbook-mceliece", **QUICK | {"trials": 30})
    assert [y for _, y in points(result, "b = 1")] == [1, 1, 1, 0, 0]
    (shade,) = result.figure().axes[0].patches
    assert (shade.get_x(), shade.get_width()) == (2, 1)


def test_a_users_name_stays_text():
    name = r"<script>$\nonsense{$"
    result = attrs.evolve(RESULTS["run"](), adversary=Player(len, name))
    assert "<script>" not in result._repr_html_()  # Drawing it as mathematics would raise.
    assert result.figure().get_suptitle() == f"cpa-anonymity: {name}"


def test_a_sheet_draws_itself():
    sheet = Sheet("a < b", ["x"], [["<i>"]])
    assert "a &lt; b" in sheet._repr_html_() and "<i>" not in sheet._repr_html_()
    assert repr(sheet).startswith("a < b")


def test_matplotlib_is_loaded_on_demand_and_pyplot_never():
    script = (
        "import sys, sternlab\n"
        "result = sternlab.run('cpa-anonymity', 'guess', trials=2, workers=1)\n"
        "repr(result)\n"
        "assert 'matplotlib' not in sys.modules\n"
        "result._repr_html_()\n"
        "assert 'matplotlib' in sys.modules and 'matplotlib.pyplot' not in sys.modules\n"
    )
    subprocess.run([sys.executable, "-c", script], check=True, cwd=Path(__file__).parents[3])
