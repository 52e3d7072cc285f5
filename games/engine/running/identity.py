"""A hash of an object and of all that it refers to, the same in every process.

The user's code is taken by value: its functions with the globals that they name, its classes with
their bases and attributes, and the file that holds it. Ours and installed code is taken by name
and version. Data is taken apart as `pickle` would, whose own bytes differ between processes.
"""

from __future__ import annotations

import dis
import functools
import hashlib
import importlib
import importlib.metadata
import importlib.util
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle

from games.engine.running.origins import ROOT, file_of, is_named, is_users, our_package

_PLAIN = (type(None), bool, float, complex, str)
# Python fills these in as it goes, or they tell where the code lies and not what it does.
_INCIDENTAL = {
    *("__annotations__", "__builtins__", "__cached__", "__dict__", "__doc__", "__file__"),
    *("__firstlineno__", "__loader__", "__module__", "__name__", "__package__", "__path__"),
    *("__slotnames__", "__spec__", "__warningregistry__", "__weakref__", "_abc_impl"),
}
_REACHES_ANY_GLOBAL = {"globals", "eval", "exec", "modules", "__globals__"}
_REACHES_ANY_MODULE = {"__import__", "import_module"}


class Unidentifiable(Exception):
    """Its text names what has a state that cannot be read."""


class Identity:
    def __init__(self) -> None:
        self.users_files: set[str] = set()
        self.reads_users_data = False
        """Whether it names a value of the user's that is not a function, a class or a module."""
        self._seen: dict[int, tuple[int, Any]] = {}  # Holding a thing keeps its id from reuse.

    def of(self, thing: Any) -> bytes:
        kind = type(thing)
        if kind is int:
            return _hash(b"int", hex(thing).encode())
        if kind in _PLAIN:
            return _hash(b"plain", ascii(thing).encode())
        if kind in (bytes, bytearray):
            return _hash(kind.__name__.encode(), thing)
        if kind in (set, frozenset):
            return _hash(kind.__name__.encode(), *sorted(map(self._apart, thing)))
        if kind not in (tuple, CodeType):
            if id(thing) in self._seen:
                return _hash(b"again", b"%d" % self._seen[id(thing)][0])
            self._seen[id(thing)] = len(self._seen), thing
        return _hash(kind.__name__.encode(), *[self.of(part) for part in self._parts(thing)])

    def _apart(self, member: Any) -> bytes:
        """A set has no order, so no member's hash may depend on those before it."""
        before = len(self._seen)
        digest = self.of(member)
        while len(self._seen) > before:
            self._seen.popitem()
        return digest

    def _parts(self, thing: Any) -> Iterable[Any]:
        if type(thing) in (tuple, list):
            return thing
        if type(thing) is dict:
            return thing.items()
        if isinstance(thing, CodeType):
            counts = thing.co_argcount, thing.co_kwonlyargcount, thing.co_flags
            names = thing.co_names, thing.co_varnames
            return thing.co_code, thing.co_consts, thing.co_exceptiontable, counts, names
        if isinstance(thing, FunctionType):
            return self._function(thing)
        if isinstance(thing, type):
            return self._class(thing)
        if isinstance(thing, ModuleType):
            return self._module(thing)
        if isinstance(thing, functools.cached_property):
            return [thing.func]
        if is_named(type(thing)) and "__wrapped__" in getattr(thing, "__dict__", {}):
            return type(thing), thing.__wrapped__  # A cache or a compiler around a function.
        return _reduced(thing)

    def _function(self, function: FunctionType) -> Iterator[Any]:
        code = function.__code__
        if code.co_filename.startswith("<attrs generated"):  # Its class says all that it does.
            return
        if is_named(function):
            yield function.__module__, function.__qualname__, _release(function.__module__)
            return
        yield code, function.__defaults__, function.__kwdefaults__
        yield _without_incidentals(vars(function))
        yield tuple(_contents(cell) for cell in function.__closure__ or ())
        if not is_users(code.co_filename):
            yield _release(function.__globals__.get("__name__", ""))
            return
        yield self._source(function.__globals__.get("__file__") or code.co_filename)
        steps = list(_instructions(code))
        mentioned = {step.argval for step in steps if step.opcode in dis.hasname}
        if used := mentioned & _REACHES_ANY_MODULE:
            raise Unidentifiable(f"a module that {used.pop()} chooses as it runs")
        names = {step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
        if mentioned & _REACHES_ANY_GLOBAL:
            names = set(function.__globals__) - _INCIDENTAL
        yield self._named({name: v for name, v in function.__globals__.items() if name in names})
        for at, step in enumerate(steps):
            if step.opname == "IMPORT_NAME":
                level, wanted = steps[at - 2].argval, steps[at - 1].argval
                yield _imported("." * level + step.argval, wanted, function.__globals__)

    def _class(self, cls: type) -> Iterator[Any]:
        if is_named(cls):
            yield cls.__module__, cls.__qualname__, _release(cls.__module__)
            return
        file = file_of(sys.modules.get(cls.__module__)) or "<no file>"
        yield cls.__name__, type(cls), cls.__bases__
        yield self._source(file) if is_users(file) else _release(cls.__module__)
        yield self._named(vars(cls))

    def _module(self, module: ModuleType) -> Iterator[Any]:
        file = file_of(module)
        if file is None and hasattr(module, "__path__"):  # A folder with no __init__.py.
            is_theirs = any(map(is_users, module.__path__))
        else:
            is_theirs = is_users(file) if file else module.__spec__ is None
        if is_theirs and (file or "." not in module.__name__):
            yield self._source(file or "<no file>"), self._named(vars(module))
        else:
            yield module.__name__, _release(module.__name__)

    def _named(self, values: Any) -> tuple[tuple[str, Any], ...]:
        named = _without_incidentals(values)
        for name, value in named:
            if not (callable(value) or isinstance(value, ModuleType) or name.startswith("__")):
                self.reads_users_data = True
        return named

    def _source(self, file: str) -> bytes | None:
        self.users_files.add(file)
        is_module = any(file_of(module) == file for module in list(sys.modules.values()))
        return Path(file).read_bytes() if is_module and Path(file).is_file() else None


def _hash(*parts: bytes) -> bytes:
    digest = hashlib.sha256()
    for part in parts:
        digest.update(len(part).to_bytes(8))
        digest.update(part)
    return digest.digest()


def _without_incidentals(values: Any) -> tuple[tuple[str, Any], ...]:
    return tuple((name, values[name]) for name in sorted(values) if name not in _INCIDENTAL)


def _contents(cell: Any) -> tuple[Any, ...]:
    try:
        return (cell.cell_contents,)
    except ValueError:
        return ()


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    for step in dis.get_instructions(code):
        if isinstance(step.argval, CodeType):
            yield from _instructions(step.argval)
        elif step.opname != "EXTENDED_ARG":
            yield step


def _imported(name: str, wanted: tuple[str, ...] | None, names: dict[str, Any]) -> Any:
    """What an import inside a function will give. A module of the user's is loaded now."""
    try:
        name = importlib.util.resolve_name(name, names.get("__package__"))
        spec = importlib.util.find_spec(name.partition(".")[0])
        if spec is None:
            return None
        places = [spec.origin] if spec.has_location else spec.submodule_search_locations or []
        if not any(place and is_users(place) for place in places):
            return _release(name)
        __import__(name, fromlist=wanted or ())
        return sys.modules[name.partition(".")[0]]
    except Exception as error:
        raise Unidentifiable(f"the module {name}, which cannot be imported ({error})") from None


def _reduced(thing: Any) -> Iterator[Any]:
    reducer = cloudpickle.Pickler.dispatch_table.get(type(thing))
    try:
        reduced = reducer(thing) if reducer else thing.__reduce_ex__(4)
    except Exception:
        raise Unidentifiable(f"a {type(thing).__name__} object, whose state is hidden") from None
    if isinstance(reduced, str):  # It stands for a global of that name.
        yield type(thing), reduced, getattr(thing, "__module__", None)
        yield getattr(thing, "__dict__", None) if not is_named(type(thing)) else None
    else:
        yield from (tuple(part) if isinstance(part, Iterator) else part for part in reduced)


@functools.cache
def _release(module: str) -> bytes | str:
    """Which version of an installed package this is. For one of ours, a hash of its source."""
    top = module.partition(".")[0]
    if our_package(str(ROOT / top)):
        return _hash(*(file.read_bytes() for file in sorted((ROOT / top).rglob("*.py"))))
    if top in sys.stdlib_module_names:
        return sys.implementation.cache_tag
    return " ".join(map(importlib.metadata.version, sorted(_distributions().get(top, ()))))


_distributions = functools.cache(importlib.metadata.packages_distributions)
