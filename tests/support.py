"""Shared by the tests of the experiments."""

import contextlib
import io
import os
import sys
from pathlib import Path
from unittest import mock

from games import clopper_pearson

ROOT = Path(__file__).resolve().parents[1]
HERE = {"workers": 1, "seed": 1, "progress": False}
"""Options for a run in this process."""
COMMAND = [sys.executable, "-m", "sternlab"]
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT)}


def fits(count, trials, rate):
    """A correct rate fails this with probability below 10⁻⁶."""
    return rate in clopper_pearson(count, trials, 1e-6)


def sternlab_command(*words):
    """Run the command line in this process. Returns the exit status, stdout and stderr."""
    from sternlab.cli import main

    out, err, status = io.StringIO(), io.StringIO(), 0
    with (
        mock.patch.object(sys, "argv", ["sternlab", *map(str, words)]),
        mock.patch.dict(os.environ, COLUMNS="100"),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
    ):
        try:
            main()
        except SystemExit as stop:
            status = stop.code
    return status, out.getvalue(), err.getvalue()
