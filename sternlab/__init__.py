"""The front door: each command of `sternlab` as a Python call that returns its result."""

import importlib
from typing import TYPE_CHECKING

from sternlab import shadowing

# Loaded on first use, so that `sternlab --help` does not wait for NumPy and Numba.
_HOMES = {
    "assess_params": "sternlab.commands.params",
    "audit": "sternlab.commands.audit",
    "check": "sternlab.commands.check",
    "check_flaw": "sternlab.commands.audit",
    "check_protocol": "sternlab.commands.check_protocol",
    "explain": "sternlab.commands.explain",
    "hybrids": "sternlab.commands.hybrids",
    "inspect": "sternlab.commands.inspect",
    "issue": "sternlab.commands.issue",
    "keygen": "sternlab.commands.keygen",
    "listing": "sternlab.commands.listing",
    "load_params": "sternlab.parameters.params_file",
    "mark": "sternlab.exercises.marking",
    "open": "sternlab.commands.open",
    "reduce": "sternlab.commands.reduce",
    "run": "sternlab.commands.run",
    "show": "sternlab.commands.show",
    "sign": "sternlab.commands.sign",
    "sweep": "sternlab.commands.sweep",
    "verify": "sternlab.commands.verify",
    "write_report": "sternlab.commands.report",
}

__all__ = [
    "assess_params",
    "audit",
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

if TYPE_CHECKING:  # A type checker sees the same names, and no `__getattr__` to excuse a slip.
    from sternlab.commands.audit import audit, check_flaw
    from sternlab.commands.check import check
    from sternlab.commands.check_protocol import check_protocol
    from sternlab.commands.explain import explain
    from sternlab.commands.hybrids import hybrids
    from sternlab.commands.inspect import inspect
    from sternlab.commands.issue import issue
    from sternlab.commands.keygen import keygen
    from sternlab.commands.listing import listing
    from sternlab.commands.open import open
    from sternlab.commands.params import assess_params
    from sternlab.commands.reduce import reduce
    from sternlab.commands.report import write_report
    from sternlab.commands.run import run
    from sternlab.commands.show import show
    from sternlab.commands.sign import sign
    from sternlab.commands.sweep import sweep
    from sternlab.commands.verify import verify
    from sternlab.exercises.marking import mark
    from sternlab.parameters.params_file import load_params
else:

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module 'sternlab' has no attribute {name!r}")
        shadowing.require_none()
        return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
