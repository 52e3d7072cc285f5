"""What identifies an experiment, so that a checkpoint of another one is refused."""

from __future__ import annotations

import functools
import hashlib
import inspect
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from games.engine.players import Player
from games.group.setting import Setting
from schemes.errors import PACKAGES


def describe(
    kind: str, player: Player, setting: Setting, seed: int, **more: Any
) -> Callable[[], dict[str, Any]]:
    """What a checkpoint must agree with. An edit to the adversary makes another experiment."""
    return lambda: {
        "kind": kind,
        "seed": seed,
        "adversary": player.name.rpartition(":")[2],  # However its path was spelt.
        "budget": player.budget,
        **setting.to_json(),
        "adversary's code": _code(player.function),
        "flaw's code": _code(setting.flaw),
        **more,
    }


def _code(thing: Any) -> str:
    """Its file, the modules beside that, and what tells it from other functions of the file."""
    home = inspect.getmodule(thing)
    file = getattr(home, "__file__", None)
    beside = users_modules(Path(file).parent) if file else []
    files = {
        Path(name) for module in (home, *beside) if (name := getattr(module, "__file__", None))
    }
    sources = sorted({path.read_bytes() for path in files if path.is_file()})
    return hashlib.sha256(b"".join(sources) + _spelled_out(thing, depth=6).encode()).hexdigest()


def users_modules(folder: Path) -> list[ModuleType]:
    """The loaded modules and packages that lie in that folder, unless installed or ours."""
    found = []
    for name, module in list(sys.modules.items()):
        file, top = getattr(module, "__dict__", {}).get("__file__"), name.partition(".")[0]
        if not file or top in PACKAGES or name != module.__name__ or not file.endswith(".py"):
            continue
        is_inside = Path(file).parent == folder or Path(file).is_relative_to(folder / top)
        if is_inside and "site-packages" not in file:
            found.append(module)
    return found


def _spelled_out(thing: Any, depth: int) -> str:
    """A text that is the same in every process, which a pickle is not."""
    parts: Iterable[Any]
    if isinstance(thing, FunctionType):
        cells = [cell.cell_contents for cell in thing.__closure__ or ()]
        parts = [thing.__code__, thing.__defaults__, thing.__kwdefaults__, cells]
    elif isinstance(thing, CodeType):
        parts = [thing.co_code, thing.co_names, thing.co_consts]
    elif isinstance(thing, functools.partial):
        parts = [thing.func, thing.args, thing.keywords]
    elif isinstance(thing, MethodType):
        parts = [thing.__func__, thing.__self__]
    elif isinstance(thing, type):
        parts = [value for value in vars(thing).values() if isinstance(value, FunctionType | int)]
    elif isinstance(thing, dict | list | tuple):
        parts = thing.items() if isinstance(thing, dict) else thing
    elif isinstance(thing, set | frozenset):
        parts = sorted(map(repr, thing))
    elif " at 0x" in repr(thing):
        parts = [type(thing), getattr(thing, "__dict__", None)]
    else:
        return repr(thing)
    return f"({','.join(_spelled_out(part, depth - 1) for part in parts)})" if depth else ""
