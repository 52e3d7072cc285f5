"""Small tools for syntax trees, and the notes that `reading` leaves on their nodes."""

import ast
import copy
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

Node = TypeVar("Node", bound=ast.AST)


def note(node: ast.AST, key: str) -> Any:
    return vars(node).get(key)


def noted(node: Node, **notes: Any) -> Node:
    vars(node).update(notes)
    return node


def walk(nodes: Sequence[ast.AST]) -> Iterator[ast.AST]:
    """Depth first, so in the order of the source."""
    stack = list(reversed(nodes))
    while stack:
        yield (node := stack.pop())
        stack += reversed([child for child in ast.iter_child_nodes(node) if child._fields])


def mapped(node: Any, change: Callable[[Any], Any]) -> Any:
    """Changes each node, its children first. A statement may become a list of them."""
    return _Mapper(change).visit(node)


class _Mapper(ast.NodeTransformer):
    def __init__(self, change: Callable[[Any], Any]) -> None:
        self.change = change

    def visit(self, node: ast.AST) -> Any:
        return self.change(self.generic_visit(node)) if node._fields else node


def substituted(node: Any, values: Mapping[str, ast.expr]) -> Any:
    def value(part: ast.AST) -> ast.AST:
        if isinstance(part, ast.Name) and isinstance(part.ctx, ast.Load) and part.id in values:
            return copy.deepcopy(values[part.id])
        return part

    return mapped(node, value)


def variable(text: str) -> ast.Name:
    return ast.Name(text, ast.Load())


def assignment(target: ast.expr | str, value: ast.expr) -> ast.Assign:
    place = ast.Name(target, ast.Store()) if isinstance(target, str) else target
    return ast.Assign([place], value, lineno=0)


def names_in(nodes: Sequence[ast.AST], use: type = ast.expr_context) -> set[str]:
    return {n.id for n in walk(nodes) if isinstance(n, ast.Name) and isinstance(n.ctx, use)}


def parameters_of(tree: ast.FunctionDef) -> list[ast.arg]:
    given = tree.args
    every = (*given.posonlyargs, *given.args, given.vararg, *given.kwonlyargs, given.kwarg)
    return [parameter for parameter in every if parameter]


def locals_of(tree: ast.FunctionDef) -> set[str]:
    return names_in(tree.body, ast.Store) | {parameter.arg for parameter in parameters_of(tree)}


def words_in(tree: ast.FunctionDef) -> set[str]:
    """The names that a new variable should keep clear of."""
    attributes = {node.attr for node in walk(tree.body) if isinstance(node, ast.Attribute)}
    return {tree.name, *names_in(tree.body), *attributes, *locals_of(tree)}


def bound(tree: ast.FunctionDef, call: ast.Call) -> dict[str, ast.expr] | None:
    """Each parameter's value in this call, or None if that cannot be told."""
    names = [parameter.arg for parameter in (*tree.args.posonlyargs, *tree.args.args)]
    if any(isinstance(argument, ast.Starred) for argument in call.args):
        return None
    values = dict(zip(reversed(names), reversed(tree.args.defaults), strict=False))
    values |= zip(names, call.args, strict=False)
    values |= {str(keyword.arg): keyword.value for keyword in call.keywords}
    return values if values.keys() == {parameter.arg for parameter in parameters_of(tree)} else None


def split_ending(body: list[ast.stmt]) -> tuple[list[ast.stmt], ast.expr] | None:
    """The statements and then the value of a body that returns only at its end."""
    last = body[-1] if body else None
    lead, value = (body[:-1], last.value) if isinstance(last, ast.Return) else (body, None)
    if any(isinstance(node, ast.Return | ast.Yield | ast.YieldFrom) for node in walk(lead)):
        return None
    return lead, value or ast.Constant(None)


def unconditional(node: ast.AST) -> Iterator[ast.expr]:
    """The parts of a statement that run exactly once when it does, the inner ones first."""
    children: Sequence[ast.AST]
    match node:
        case ast.If(test) | ast.IfExp(test) | ast.For(iter=test) | ast.BoolOp(values=[test, *_]):
            children = [test]
        case ast.Assign() | ast.AugAssign() | ast.Return() | ast.Expr():
            children = [node.value] if node.value else []
        case ast.stmt() | ast.Lambda() | ast.JoinedStr():
            children = []
        case _:
            children = [] if hasattr(node, "generators") else list(ast.iter_child_nodes(node))
    for child in children:
        yield from unconditional(child)
    if isinstance(node, ast.expr):
        yield node
