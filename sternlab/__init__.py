"""The front door: each command of `sternlab` as a Python call that returns its result."""

import importlib
from typing import Any

# Loaded on first use, so that `sternlab --help` does not wait for NumPy and Numba.
_HOMES = {
    "check": "sternlab.checking",
    "check_flaw": "sternlab.auditing",
    "check_protocol": "sternlab.protocols",
    "explain": "sternlab.explaining",
    "listing": "sternlab.explaining",
    "assess_params": "sternlab.assessment",
    "mark": "sternlab.exercises.marking",
    "show": "sternlab.showing",
    "hybrids": "sternlab.experiments",
    "reduce": "sternlab.experiments",
    "run": "sternlab.experiments",
    "sweep": "sternlab.sweeps",
    "inspect": "sternlab.files.inspection",
    "issue": "sternlab.files.roles",
    "keygen": "sternlab.files.roles",
    "load_params": "sternlab.params_file",
    "open": "sternlab.files.roles",
    "sign": "sternlab.files.roles",
    "verify": "sternlab.files.roles",
    "write_report": "sternlab.report.writing",
}

__all__ = [
    "assess_params",
    "check",
    "check_flaw",
    "check_protocol",
    "explain",
    "hybrids",
    "inspect",
    "issue",
    "keygen",
    "listing",
    "load_params",
    "mark",
    "open",
    "reduce",
    "run",
    "show",
    "sign",
    "sweep",
    "verify",
    "write_report",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'sternlab' has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
