"""`from games import …` beside a user's schemes.py would fail with an error that names no cause."""

import importlib.util
import sys
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[3]


def require_none() -> None:
    for name in ("extractors", "schemes", "simulators"):
        spec = getattr(sys.modules.get(name), "__spec__", None) or importlib.util.find_spec(name)
        if spec and spec.origin and Path(spec.origin).resolve().parent != _ROOT / name:
            cause = f"{spec.origin} hides sternlab's package {name!r}"
            raise ImportError(f"{cause}: give it another name, such as my_{name}", name=name)
