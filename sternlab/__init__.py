"""The front door: each command of `sternlab` as a Python call that returns its result."""

import importlib
from typing import Any

# Loaded on first use, so that `sternlab --help` does not wait for NumPy and Numba.
_HOMES = {
    "check": "sternlab.commands.check",
    "check_flaw": "sternlab.commands.audit",
    "check_protocol": "sternlab.commands.check_protocol",
    "explain": "sternlab.commands.explain",
    "listing": "sternlab.commands.explain",
    "assess_params": "sternlab.commands.params",
    "mark": "sternlab.exercises.marking",
    "show": "sternlab.commands.show",
    "hybrids": "sternlab.commands.run",
    "reduce": "sternlab.commands.run",
    "run": "sternlab.commands.run",
    "sweep": "sternlab.commands.sweep",
    "inspect": "sternlab.files.inspection",
    "issue": "sternlab.files.roles",
    "keygen": "sternlab.files.roles",
    "load_params": "sternlab.parameters.params_file",
    "open": "sternlab.files.roles",
    "sign": "sternlab.files.roles",
    "verify": "sternlab.files.roles",
    "write_report": "sternlab.commands.report",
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
