"""The syntax tree of a function, from a file or from a notebook's cell."""

import ast
import dataclasses
import inspect
import linecache
import pickle
import re
import textwrap
import warnings
from functools import cached_property, lru_cache
from types import FunctionType
from typing import Any


def function_in(member: Any) -> FunctionType | None:
    """The function behind a method, a property or a decorator, if Python code is behind it."""
    if isinstance(member, property | cached_property):
        member = member.fget if isinstance(member, property) else member.func
    if isinstance(member, staticmethod | classmethod) or inspect.ismethod(member):
        member = member.__func__
    if callable(member) and "__wrapped__" in getattr(member, "__dict__", ()):
        member = inspect.unwrap(member)
    return member if isinstance(member, FunctionType) else None


def tree_of(function: FunctionType) -> ast.FunctionDef | None:
    """A copy to change at will, without its docstring. None if Python kept no source."""
    code = function.__code__
    lines = linecache.getlines(code.co_filename, function.__globals__)
    found = _definitions("".join(lines)).get((code.co_name, code.co_firstlineno), [])
    if len(found) > 1:  # Lambdas on one line.
        positions = set(code.co_positions())
        found = [node for node in found if _position(node.body[0].value) in positions]
    if not found:
        return None
    tree: ast.FunctionDef = pickle.loads(pickle.dumps(found[0]))  # Quicker than deepcopy.
    if ast.get_docstring(tree) is not None:
        del tree.body[0]
    return tree


def python_of(function: Any) -> str:
    try:
        return textwrap.dedent(inspect.getsource(function)).rstrip()
    except (OSError, TypeError):
        return "# Python kept no source for this."


def prose_of(thing: Any) -> str:
    """Its own docstring, on one line."""
    text = " ".join(str(thing.__doc__ or "").split())
    is_a_signature = dataclasses.is_dataclass(thing) and re.fullmatch(r"\w+\(.*\)", text)
    return "" if is_a_signature else text


def is_generated(function: FunctionType, owner: type) -> bool:
    """The `__init__` of a dataclass only sets the parameters."""
    is_init = function.__name__ == "__init__" and dataclasses.is_dataclass(owner)
    return is_init and function.__code__.co_filename == "<string>"


def enclosed(function: FunctionType) -> dict[str, Any]:
    """What it holds of the variables of the function that made it."""
    values = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        try:
            values[name] = cell.cell_contents
        except ValueError:  # The variable has no value yet.
            continue
    return values


@lru_cache(maxsize=64)
def _definitions(source: str) -> dict[tuple[str, int], list[Any]]:
    try:
        with warnings.catch_warnings(action="ignore"):
            module = ast.parse(source)
    except SyntaxError:
        return {}
    found: dict[tuple[str, int], list[Any]] = {}
    for node in ast.walk(module):
        if isinstance(node, ast.Lambda):
            tree: Any = ast.parse("def function(): return").body[0]
            tree.args, tree.body[0].value = node.args, node.body
            found.setdefault(("<lambda>", node.lineno), []).append(tree)
        elif isinstance(node, ast.FunctionDef):
            line = min([node.lineno, *(decorator.lineno for decorator in node.decorator_list)])
            found.setdefault((node.name, line), []).append(node)
    return found


def _position(node: ast.expr) -> tuple[int | None, ...]:
    return node.lineno, node.end_lineno, node.col_offset, node.end_col_offset
