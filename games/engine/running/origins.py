"""Whose code a file holds: ours, an installed library's, or the user's."""

import site
import sys
import sysconfig
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from types import FunctionType, ModuleType

from schemes.errors import PACKAGES

ROOT = Path(__file__).resolve().parents[3]
_IMMUTABLE, _MADE_AT_RUN_TIME = 1 << 8, 1 << 9  # Flags of a type.

loaded: dict[str, bytes] = {}
"""The modules that were run because the user named FILE.py:NAME, each with its source then."""


@cache
def our_package(file: str) -> str | None:
    path = Path(file).resolve()
    return next((name for name in PACKAGES if path.is_relative_to(ROOT / name)), None)


@cache
def is_users(file: str) -> bool:
    """A notebook's cell, and whatever else has no real file, is the user's too."""
    if file.startswith("<"):
        return not file.startswith("<frozen")
    path = Path(file).resolve()
    is_installed = any(path.is_relative_to(folder) for folder in _libraries())
    return not (is_installed or "site-packages" in path.parts or our_package(file))


def file_of(module: object) -> str | None:
    file = getattr(module, "__dict__", {}).get("__file__")  # `getattr` would wake a lazy module.
    return file if isinstance(file, str) else None


def users_modules(folders: Iterable[Path] | None = None) -> list[ModuleType]:
    """The user's loaded modules: all, or those that are imported from one of these folders."""
    wanted = None if folders is None else {folder.resolve() for folder in folders}
    found = []
    for name, module in list(sys.modules.items()):
        file = file_of(module)
        is_source = file and is_users(file) and file.endswith(".py") and name == module.__name__
        if file and is_source and (wanted is None or _imported_from(name, file) in wanted):
            found.append(module)
    return found


def _imported_from(name: str, file: str) -> Path:
    folder = Path(file).parent
    for _ in range(name.count(".") + (Path(file).stem == "__init__")):
        folder = folder.parent
    return folder.resolve()


@cache
def _libraries() -> list[Path]:
    folders = [sysconfig.get_path(kind) for kind in ("stdlib", "platstdlib", "purelib", "platlib")]
    # On Windows the first of these is the environment itself, which may hold the user's work.
    folders += [folder for folder in site.getsitepackages() if folder.endswith("-packages")]
    return [Path(folder).resolve() for folder in folders]


def is_named(thing: type | FunctionType) -> bool:
    """Whether its name says all about it: it is ours or installed, and can be imported."""
    module = sys.modules.get(thing.__module__)
    if isinstance(thing, type) and not thing.__flags__ & _MADE_AT_RUN_TIME:
        return True
    if module is None or thing.__module__ == "__main__" or is_users(file_of(module) or "<frozen"):
        return False
    found: object = module
    for name in thing.__qualname__.split("."):
        found = getattr(found, name, None)
    # A class of native code may not be importable, but it cannot be changed either.
    return found is thing or (isinstance(thing, type) and bool(thing.__flags__ & _IMMUTABLE))
