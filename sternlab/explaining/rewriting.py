"""From Python to Python that is closer to a paper: one whole body, and one draw to a line."""

from __future__ import annotations

import ast
import copy
import re
from collections.abc import Iterator
from itertools import count
from typing import Any

from sternlab.explaining.coins import Coins
from sternlab.explaining.reading import Callee, Reader
from sternlab.explaining.trees import (
    assignment,
    bound,
    locals_of,
    mapped,
    names_in,
    note,
    parameters_of,
    split_ending,
    substituted,
    unconditional,
    variable,
    walk,
    words_in,
)

LONGEST_REAL_PART = 2
"""A longer part of the real scheme keeps its name, as it would in a paper."""


def whole(reader: Reader, callee: Callee, *, has_self: bool = False) -> ast.FunctionDef | None:
    """The function, with the body of what it overrides in the place of each call to that."""
    if (tree := reader.read(callee, has_self=has_self)) is None:
        return None

    def inline(node: Any) -> Any:
        for call in unconditional(node) if isinstance(node, ast.stmt) else ():
            replaced = isinstance(call, ast.Call) and note(call.func, "callee")
            if replaced and replaced.is_replaced and replaced.function is not callee.function:
                inner = whole(reader, replaced)
                is_long = inner and len(inner.body) > LONGEST_REAL_PART
                if inner and not (is_long and replaced.holder is reader.scheme):
                    return _spliced(tree, node, call, inner) or node
        return node

    tree = mapped(mapped(tree, inline), _simpler)
    used = names_in(tree.body, ast.Load)
    return mapped(tree, lambda node: [] if _is_unused_text(node, used) else node)


def _is_unused_text(node: ast.AST, used: set[str]) -> bool:
    match node:
        case ast.Assign([ast.Name(name)], ast.JoinedStr() | ast.Constant(str())):
            return name not in used
    return False


def _spliced(outer: Any, statement: Any, call: Any, inner: Any) -> list[ast.stmt] | None:
    """None where that could change the meaning. The callee is then shown apart."""
    values, stored = bound(inner, call), names_in(inner.body, ast.Store)
    if values is None or inner.decorator_list:
        return None
    is_tail = isinstance(statement, ast.Return) and statement.value is call
    values = {name: v for name, v in values.items() if ast.unparse(v) != name}
    simple = {n: v for n, v in values.items() if isinstance(v, ast.Name | ast.Constant)}
    simple = {name: value for name, value in simple.items() if name not in stored}
    given = [assignment(name, value) for name, value in values.items() if name not in simple]
    written = stored | values.keys() - simple.keys()
    at_risk = names_in([*simple.values(), *(line.value for line in given[1:])])
    if not is_tail:
        at_risk |= names_in(outer.body, ast.Load) - names_in(getattr(statement, "targets", []))
    is_shadowed = (names_in(inner.body) - locals_of(inner)) & locals_of(outer)
    if written & at_risk or is_shadowed:
        return None
    body = [*given, *substituted(inner, simple).body]
    if is_tail:
        return body if isinstance(body[-1:] and body[-1], ast.Return) else [*body, ast.Return()]
    # Anything that the statement reads before the call must not see the callee's changes.
    earlier = list(unconditional(statement))
    earlier = earlier[: earlier.index(next(unconditional(call)))]
    ending = split_ending(body)
    reads_state = any(isinstance(part, ast.Attribute | ast.Call) for part in earlier)
    if ending is None or (ending[0] and reads_state):
        return None
    return [*ending[0], mapped(statement, lambda node: ending[1] if node is call else node)]


def _simpler(node: Any) -> Any:
    match node:
        case ast.Expr(ast.Constant() | ast.Name() | ast.Dict(keys=[])) | ast.AnnAssign(value=None):
            return []
        case ast.Expr(ast.Call(ast.Attribute(base, "require"), [_, _]) as call) if note(base, "me"):
            del call.args[1]  # The rule in words.
        case ast.If(ast.UnaryOp(ast.Not(), ast.Constant(True)), orelse=otherwise):
            return otherwise
        case ast.AnnAssign(target, value=ast.expr() as value):
            return _simpler(assignment(target, value))
        case ast.AugAssign(target, operator, value) if not _has_a_call(target):
            return assignment(target, ast.BinOp(_loaded(target), operator, value))
        case ast.Assign([ast.Name(target)], ast.Name(value)) if target == value:
            return []
        case ast.Assign([ast.Tuple(targets)], value) if parts := _apart(targets, value):
            return [line for line in map(_simpler, parts) if line]
        case ast.BinOp(ast.Constant(int(a)), ast.Add() | ast.Sub() as sign, ast.Constant(int(b))):
            return ast.Constant(a + b if isinstance(sign, ast.Add) else a - b)
        case ast.JoinedStr(values) if (texts := _texts(values)) is not None:
            return ast.Constant("".join(texts))
        case ast.Call(ast.Name("dict") as function, [], named) if note(function, "builtin"):
            return ast.Dict(
                [ast.Constant(k.arg) if k.arg else None for k in named], [k.value for k in named]
            )
        case ast.Dict([None, *keys], [ast.Dict() as first, *values]):
            return ast.Dict([*first.keys, *keys], [*first.values, *values])
        case ast.BinOp(ast.Dict() as first, ast.BitOr(), ast.Dict() as second):
            return ast.Dict([*first.keys, *second.keys], [*first.values, *second.values])
    return node


def _has_a_call(target: ast.expr) -> bool:
    """Written twice, it would read as two calls, or as two draws."""
    return any(isinstance(node, ast.Call) for node in walk([target]))


def _loaded(target: ast.expr) -> ast.expr:
    again = copy.deepcopy(target)
    vars(again)["ctx"] = ast.Load()
    return again


def _texts(values: list[ast.expr]) -> list[str] | None:
    parts = [
        v.value
        if isinstance(v, ast.FormattedValue) and (v.conversion, v.format_spec) == (-1, None)
        else v
        for v in values
    ]
    texts = [str(part.value) for part in parts if isinstance(part, ast.Constant)]
    return texts if len(texts) == len(parts) else None


def _apart(targets: list[ast.expr], value: ast.expr) -> list[ast.Assign] | None:
    """`x, y = a, b` as two lines, unless b could see x."""
    match value:
        case ast.Tuple(values):
            pass
        case ast.GeneratorExp(
            each, [ast.comprehension(ast.Name(name), ast.Constant(str(text)), [])]
        ):
            values = [substituted(copy.deepcopy(each), {name: ast.Constant(c)}) for c in text]
        case _:
            return None
    if len(values) != len(targets) or any(isinstance(n, ast.Starred) for n in (*targets, *values)):
        return None
    for i, target in enumerate(targets):
        later = list(walk(values[i + 1 :]))
        written = {
            ast.unparse(t.value if isinstance(t, ast.Subscript) else t)
            for t in walk([target])
            if isinstance(note(t, "ctx"), ast.Store)
        }
        if any(ast.unparse(n) in written for n in later if isinstance(n, ast.Name | ast.Attribute)):
            return None
        if not isinstance(target, ast.Name) and any(note(n, "callee") for n in later):
            return None
    return list(map(assignment, targets, values))


def draws_apart(tree: ast.FunctionDef, coins: Coins) -> None:
    """A draw inside an expression gets a line before it, and the name of its coins if it can."""
    taken = words_in(tree) | {"b"}

    def apart(node: Any) -> Any:
        parts = list(unconditional(node)) if isinstance(node, ast.stmt) else []
        if not parts or any(isinstance(part, ast.NamedExpr) for part in parts):
            return node
        lines = []
        for draw in filter(coins.is_draw, parts):
            if not (isinstance(node, ast.Assign) and node.value is draw):
                taken.add(name := next(name for name in _names_for(draw) if name not in taken))
                lines.append(assignment(name, draw))
                mapped(node, lambda part, d=draw, n=name: variable(n) if part is d else part)  # type: ignore[misc]
        return [*lines, node]

    mapped(tree, apart)


def _names_for(draw: Any) -> Iterator[str]:
    for node in walk([draw.func]):
        if isinstance(node, ast.Constant) and re.fullmatch(r"[a-zA-Z]\w?", str(node.value)):
            yield str(node.value)
    yield "r"
    yield from (f"r{i}" for i in count(1))


def primed(tree: ast.FunctionDef) -> None:
    """The notation drops `self.`, so a local variable with the name of some state gets a prime."""
    nodes = list(walk(tree.body))
    calls = {id(node.func) for node in nodes if isinstance(node, ast.Call)}
    state = {
        node.attr
        for node in nodes
        if isinstance(node, ast.Attribute) and note(node.value, "me") and id(node) not in calls
    }
    for parameter in parameters_of(tree):
        vars(parameter)["primed"] = parameter.arg in state
    for node in nodes:
        if isinstance(node, ast.Name) and id(node) not in calls:
            vars(node)["primed"] = node.id in state
