"""A user's own games.py, schemes.py or adversaries.py can hide our package of that name."""

import importlib.util
import sys
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[1]
_SIBLINGS = ("adversaries", "extractors", "games", "schemes", "simulators")


def require_none() -> None:
    """In a user's program the name is theirs, so all that we can do is to name the cure."""
    for name in _SIBLINGS:
        if theirs := _in_place_of(name):
            raise ImportError(
                f"{theirs} hides sternlab's package {name!r}: rename it, say to my_{theirs.name}",
                name=name,
            )


def put_ours_first() -> None:
    """On the command line the process is ours, and a folder that hides a package can go last."""
    for name in _SIBLINGS:
        if theirs := _in_place_of(name):
            sys.path.sort(key=lambda entry: Path(entry).resolve() == theirs.parent.resolve())


def _in_place_of(name: str) -> Path | None:
    """The file or folder that `import name` gives, unless it is ours."""
    if name in sys.modules:
        origin = getattr(sys.modules[name], "__file__", None)
    else:
        origin = getattr(importlib.util.find_spec(name), "origin", None)
    if origin is None:
        return None
    found = Path(origin).parent if Path(origin).stem == "__init__" else Path(origin)
    return None if found.resolve() == _ROOT / name else found
