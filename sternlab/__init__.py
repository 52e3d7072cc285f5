"""The front door: each command of `sternlab` as a Python call that returns its result."""

import importlib
from typing import Any

# Loaded on first use, so that `sternlab --help` does not wait for NumPy and Numba.
_HOMES = {
    "load_params": "sternlab.params_file",
}

__all__ = [
    "load_params",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'sternlab' has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
