"""Users' own code, named as FILE.py:NAME or MODULE:NAME."""

import hashlib
import importlib
import importlib.util
import inspect
import os
import sys
import traceback
from pathlib import Path
from types import ModuleType
from typing import Any

import cloudpickle

from games.engine.running.fingerprint import users_modules
from schemes.errors import PACKAGES, BadInput, unknown


def load_object(spec: str) -> Any:
    """The code is then pickled by value, so that it reaches workers that do not have the file."""
    source, _, name = spec.rpartition(":")
    if not source or not name:
        raise BadInput(f"name your code as FILE.py:NAME or MODULE:NAME, not {spec!r}")
    is_file = source.endswith(".py") or os.sep in source
    if is_file and not Path(source).is_file():
        raise BadInput(f"there is no file {source}")
    folder = Path(source).resolve().parent if is_file else Path.cwd()
    is_ours = not is_file and source.partition(".")[0] in PACKAGES
    if not is_ours and str(folder) not in sys.path:
        sys.path.append(str(folder))
    try:
        module = _run_file(Path(source).resolve()) if is_file else importlib.import_module(source)
    except (Exception, SystemExit) as error:
        frames = [f for f in traceback.extract_tb(error.__traceback__) if source in f.filename]
        line = f", line {frames[-1].lineno}" if frames else ""
        raise BadInput(f"cannot load {source}{line}: {type(error).__name__}: {error}") from None
    if not is_ours:
        for users_module in users_modules(folder):
            cloudpickle.register_pickle_by_value(users_module)
    if not hasattr(module, name):
        own = [n for n, v in vars(module).items() if inspect.getmodule(v) is module]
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


def _run_file(path: Path) -> ModuleType:
    if b"\0" in (source := path.read_bytes()):
        raise BadInput("it looks like UTF-16, which Python cannot read: save it as UTF-8")
    name = path.stem
    found = importlib.util.find_spec(name) if name.isidentifier() and name != "__main__" else None
    if not (found and found.origin and Path(found.origin).resolve() == path):
        name = "user_" + hashlib.sha256(bytes(path)).hexdigest()[:16]  # Shadow nothing.
    module = ModuleType(name)
    module.__file__ = str(path)
    module.__spec__ = importlib.util.spec_from_file_location(name, path)
    sys.modules[name] = module
    # Compiled afresh: cached bytecode can miss an edit made within the same second.
    exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    return module
