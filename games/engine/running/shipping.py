"""A trial on its way to a worker. The user's code goes by value, as it stands in this process.

So a worker needs none of the user's files, and cannot play an older version of them.
"""

from __future__ import annotations

import functools
import importlib.util
import io
import os
import pickle
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

import cloudpickle

from games.engine.running.origins import file_of, users_modules

folders: set[Path] = set()
"""Where users' files were loaded from. The script's folder and the current one count too."""

_TOKEN = os.urandom(16)
_CACHED = type(functools.cache(len))
_LOCK = threading.RLock()


class CannotShip(Exception):
    """The trial cannot be pickled here, or cannot be rebuilt on a worker."""


def pack(trial: object, *, by_value: bool = True) -> bytes:
    """Without `by_value`, a worker imports the user's modules for itself."""
    script_folder = Path(file_of(sys.modules.get("__main__")) or "script").parent
    modules = users_modules([*folders, script_folder, Path()]) if by_value else []
    with _LOCK, _pickled_by_value(modules), io.BytesIO() as file:
        pickler = _Pickler(file, {"__main__", *(module.__name__ for module in modules)})
        try:
            pickler.dump(trial)
            pickler.dump((_TOKEN, pickler.definitions()))  # The same objects, by the pickle's memo.
        except Exception as error:
            raise CannotShip(str(error.__cause__ or error)) from None
        return file.getvalue()


@functools.lru_cache(maxsize=1)
def unpack(packed: bytes) -> Any:
    with _LOCK:
        for name, module in list(sys.modules.items()):
            if type(module) is _StandIn:
                del sys.modules[name]
        try:
            unpickler = pickle.Unpickler(io.BytesIO(packed))
            trial, (token, definitions) = unpickler.load(), unpickler.load()
        except Exception as error:
            raise CannotShip(f"{type(error).__name__}: {error}") from None
        if token != _TOKEN:
            _install(definitions)
        return trial


def pack_result(result: object) -> bytes:
    with io.BytesIO() as file:
        try:
            _ResultPickler(file).dump(result)
        except Exception as error:
            raise CannotShip(str(error)) from None
        return file.getvalue()


class _ResultPickler(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, thing: Any) -> Any:
        """A script's own classes go back by name. By value, they would overwrite its originals."""
        is_definition = isinstance(thing, type | FunctionType)
        if is_definition and vars(sys.modules["__main__"]).get(thing.__qualname__) is thing:
            return NotImplemented
        return super().reducer_override(thing)


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, file: io.BytesIO, modules: set[str]) -> None:
        super().__init__(file)
        self._modules = modules
        self._defined: dict[str, dict[str, Any]] = {}

    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, type | FunctionType | _CACHED) and thing.__module__ in self._modules:
            name = getattr(thing, "__qualname__", "")
            if vars(sys.modules[thing.__module__]).get(name) is thing:
                self._defined.setdefault(thing.__module__, {})[name] = thing
        # cloudpickle would send the first by name, and fail on the second's lock.
        if isinstance(thing, _CACHED) and self._is_unreachable(thing):
            return _cached, (thing.__wrapped__, thing.cache_parameters())
        if type(thing) is functools.cached_property:
            return functools.cached_property, (thing.func,), {"attrname": thing.attrname}
        return super().reducer_override(thing)

    def definitions(self) -> dict[str, dict[str, Any]]:
        """The top-level functions and classes that went by value, and where each module lies."""
        for name, defined in self._defined.items():
            names = vars(sys.modules[name])
            defined |= {key: names[key] for key in ("__file__", "__path__") if key in names}
        return {name: dict(defined) for name, defined in self._defined.items()}

    def _is_unreachable(self, cached: Any) -> bool:
        home = sys.modules.get(cached.__module__)
        is_by_name = getattr(home, getattr(cached, "__qualname__", ""), None) is cached
        return cached.__module__ in self._modules or not is_by_name


def _cached(function: Any, parameters: dict[str, Any]) -> Any:
    return functools.lru_cache(**parameters)(function)


@contextmanager
def _pickled_by_value(modules: list[ModuleType]) -> Iterator[None]:
    registered = cloudpickle.list_registry_pickle_by_value()
    added = [module for module in modules if module.__name__ not in registered]
    for module in added:
        cloudpickle.register_pickle_by_value(module)
    try:
        yield
    finally:
        for module in added:
            cloudpickle.unregister_pickle_by_value(module)


def _install(definitions: dict[str, dict[str, Any]]) -> None:
    """So that on a worker too, `pickle`, `inspect` and `import` find the user's classes by name."""
    for name, defined in definitions.items():
        if name == "__main__":
            defined.pop("__file__", None)
        else:
            sys.modules[name] = _StandIn(name)
        vars(sys.modules[name]).update(defined)


class _StandIn(ModuleType):
    """The part of a module that was sent. Its file is run only if a trial asks for more."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return getattr(self._whole, name)

    @functools.cached_property
    def _whole(self) -> ModuleType:
        spec = importlib.util.spec_from_file_location(self.__name__, self.__file__)
        assert spec is not None and spec.loader is not None
        module = importlib.util.module_from_spec(spec)
        vars(self)["_whole"] = module  # For a module that imports itself.
        spec.loader.exec_module(module)
        return module
