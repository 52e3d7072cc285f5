"""Users' own code, named as FILE.py:NAME or MODULE:NAME."""

import hashlib
import importlib
import importlib.util
import inspect
import linecache
import os
import sys
import traceback
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import Any

import psutil

from games.engine.running import shipping
from games.engine.running.exits import exits_raised
from games.engine.running.origins import file_of, is_users, loaded, users_modules
from schemes.errors import PACKAGES, BadInput, unknown
from sternlab.files.text_encoding import read_at_most

MAX_SOURCE_BYTES = 1 << 26


def load_object(spec: str) -> Any:
    """A file runs once, however often it is named, until it or a module beside it is edited."""
    source, _, name = spec.rpartition(":")
    if not source or not name:
        raise BadInput(f"name your code as FILE.py:NAME or MODULE:NAME, not {spec!r}")
    if source in PACKAGES and os.path.isfile(f"{source}.py"):  # Theirs, and not our package.
        source += ".py"
    is_file = source.endswith(".py") or os.sep in source
    if is_file and not Path(source).is_file():
        raise BadInput(f"there is no file {source}")
    folder = Path(source).resolve().parent if is_file else Path.cwd()
    if is_file or source.partition(".")[0] not in PACKAGES:
        shipping.folders.add(folder)
        if str(folder) not in sys.path:
            sys.path.append(str(folder))
    module = _load(source, is_file, folder)
    if not hasattr(module, name):
        own = [n for n, v in vars(module).items() if inspect.getmodule(v) is module]
        if not is_file and (hint := _hidden(source, folder)):
            raise BadInput(f"there is no {spec}{hint}")
        if not own:
            raise BadInput(f"{source} defines no function or class, so no {name!r}")
        raise unknown(f"name in {source}:", name, own)
    return getattr(module, name)


def spec_of(thing: Any) -> str | None:
    """What `load_object` would take for a function or class at the top level of a file."""
    module, name = inspect.getmodule(thing), getattr(thing, "__name__", "")
    # Loading a script again would also run the experiment that it starts.
    is_script = getattr(module, "__name__", "") == "__main__"
    file = None if is_script else getattr(module, "__file__", None)
    return f"{file}:{name}" if file and getattr(module, name, None) is thing else None


def _load(source: str, is_file: bool, folder: Path) -> ModuleType:
    _forget_if_edited(folder)
    before = set(sys.modules)
    try:
        with exits_raised():
            return _run_file(Path(source).resolve()) if is_file else importlib.import_module(source)
    except (Exception, SystemExit) as error:
        file = str(Path(source).resolve()) if is_file else source
        frames = [f for f in traceback.extract_tb(error.__traceback__) if file in f.filename]
        line = f", line {frames[-1].lineno}" if frames else ""
        hint = _hidden(error.name or "", folder) if isinstance(error, ImportError) else ""
        cause = error if isinstance(error, BadInput) else f"{type(error).__name__}: {error}"
        raise BadInput(f"cannot load {source}{line}: {cause}{hint}") from None
    finally:
        for module in users_modules([folder]):
            if module.__name__ not in before:
                loaded.setdefault(module.__name__, _source_of(module))


def _forget_if_edited(folder: Path) -> None:
    """A long session, such as a notebook's, must not go on with the old code."""
    modules = [module for module in users_modules([folder]) if module.__name__ in loaded]
    if any(_source_of(module) != loaded[module.__name__] for module in modules):
        for module in modules:
            del sys.modules[module.__name__], loaded[module.__name__]
            linecache.cache.pop(file_of(module) or "", None)
            # Cached bytecode can miss an edit made within the same second.
            if cached := getattr(module, "__cached__", None):
                with suppress(OSError):
                    os.remove(cached)
    importlib.invalidate_caches()


def _source_of(module: ModuleType) -> bytes:
    path = Path(file_of(module) or "")
    return path.read_bytes() if path.is_file() else b""


def _run_file(path: Path) -> ModuleType:
    if b"\0" in (source := read_at_most(path, MAX_SOURCE_BYTES, "a Python file")):
        raise BadInput("it looks like UTF-16, which Python cannot read: save it as UTF-8")
    name = _module_name(path)
    # If the user's own program imported it, only the date can tell an edit.
    is_old = name not in loaded and path.stat().st_mtime < psutil.Process().create_time()
    if name in sys.modules and (is_old or loaded.get(name) == source):
        return sys.modules[name]
    module = ModuleType(name)
    module.__file__ = str(path)
    module.__spec__ = importlib.util.spec_from_file_location(name, path)
    sys.modules[name], loaded[name] = module, source
    linecache.cache.pop(str(path), None)
    try:
        exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    except BaseException:
        del sys.modules[name], loaded[name]
        raise
    return module


def _module_name(path: Path) -> str:
    """The name that `import` would load it under, or else one that hides nothing."""
    origin = _origin(path.stem) if path.stem.isidentifier() and path.stem != "__main__" else None
    if origin and Path(origin).resolve() == path:
        return path.stem
    return "user_" + hashlib.sha256(bytes(path)).hexdigest()[:16]


def _origin(name: str) -> str | None:
    if name in sys.modules:
        return file_of(sys.modules[name])
    return getattr(importlib.util.find_spec(name), "origin", None)


def _hidden(module: str, folder: Path) -> str:
    """A hint, if the user meant a module of their own that has the name of one of ours."""
    top = module.partition(".")[0]
    for path in (folder / f"{top}.py", folder / top):
        if top in PACKAGES and path.exists() and is_users(str(path)):
            return (
                f". Here {top!r} is sternlab's package, and not your {path}: "
                f"rename that, say to my_{path.name}"
            )
    return ""
