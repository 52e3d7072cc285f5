"""Python's statements as lines of pseudocode. One that has no notation stays code."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from typing import Any

from sternlab.explaining.expressions import Binds, Expressions
from sternlab.explaining.spans import Line, Span, Spans, code, form, joined, name, text_of
from sternlab.explaining.trees import note

SHORT_LINE = 56


def lines_of(body: list[ast.stmt], say: Expressions, depth: int = 0) -> list[Line]:
    return [line for statement in body for line in _lines(statement, say, depth)]


def _lines(node: ast.stmt, say: Expressions, depth: int) -> Iterator[Line]:
    def block(head: Spans, body: list[ast.stmt]) -> list[Line]:
        inner = lines_of(body, say, depth + 1) or [Line(depth + 1, form("skip"))]
        return [Line(depth, head), *inner]

    match node:
        case ast.If(test, body, otherwise):
            head, *inner = block(form("if % then", say(test)), body)
            together = form("% %", head.spans, inner[0].spans)
            is_simple = len(inner) == 1 and not otherwise and not hasattr(body and body[0], "body")
            fits = is_simple and len(text_of(together)) <= SHORT_LINE
            yield from [Line(depth, together)] if fits else [head, *inner]
            match otherwise:
                case [ast.If() as next_test]:
                    first, *rest = _lines(next_test, say, depth)
                    yield from (Line(depth, form("else %", first.spans)), *rest)
                case [_, *_]:
                    yield from block(form("else"), otherwise)
        case ast.While(
            ast.Compare(ast.NamedExpr(target, value), [ast.In()], [seen]), [ast.Pass()], []
        ):
            until = say(ast.Compare(target, [ast.NotIn()], [seen]))
            yield Line(depth, form("repeat % until %", say.assigned(say(target), value), until))
        case ast.While(test, body, []):
            yield from block(form("while % do", say(test)), body)
        case ast.For(target, values, body, []):
            yield from block(form("for % ∈ % do", say(target), say(values, Binds.MOD)), body)
        case ast.Try(body, handlers, otherwise, last):
            yield from block(code("try:"), body)
            for handler in handlers:
                yield from block(_head(handler), handler.body)
            for head_word, more in (("else:", otherwise), ("finally:", last)):
                yield from block(code(head_word), more) if more else ()
        case ast.With(body=body) | ast.FunctionDef(body=body, decorator_list=[]):
            yield from block(_head(node), body)
        case _ if (spans := _simple(node, say)) is not None:
            yield from [Line(depth, spans)] if spans else []
        case _:
            for text in filter(str.strip, ast.unparse(node).splitlines()):
                yield Line(depth + (len(text) - len(text.lstrip())) // 4, code(text.strip()))


def _head(node: Any) -> Spans:
    return code(ast.unparse(node).strip().splitlines()[0])


def _simple(node: ast.stmt, say: Expressions) -> Spans | None:
    """No spans for a line that a paper leaves out, and None for one that stays code."""
    match node:
        case ast.Assign([target], value):
            is_a_name = isinstance(target, ast.Name | ast.Attribute)
            if (is_a_name and say.coins.is_unsaid(target)) or say(target) == say(value):
                return ()
            return say.assigned(say(target), value)
        case ast.Assign(targets, value):
            return say.assigned(joined(" ← ", map(say, targets)), value)
        case ast.Return(value):
            return form("return %", say(value or ast.Constant(None)))
        case ast.Expr(ast.Call(ast.Attribute(base, "require"), [test, *_])) if note(base, "me"):
            return form("require %", say(test))
        case ast.Expr(ast.Call(ast.Attribute(base, "bad"), [event, *test], [])) if note(base, "me"):
            is_named = isinstance(event, ast.Constant)
            flag = name(str(note(event, "value"))) if is_named else say(event, Binds.ATOM)
            line = form("% ← true", flag)
            line = form("if % then %", say(test[0]), line) if test else line
            return (*line, Span("comment", " // bad"))
        case ast.Expr(
            ast.Call(ast.Attribute(ast.Name() | ast.Attribute() as base, "add"), [new], [])
        ):
            if not note(base, "me") and not note(node.value.func, "callee"):  # type: ignore[attr-defined]
                return form("% ← % ∪ {%}", say(base), say(base), say(new))
            return say(node.value)
        case ast.Expr(value):
            return say(value)
        case ast.Raise(ast.Name("Abort") | ast.Call(ast.Name("Abort"))):
            return form("abort")
        case ast.Assert(test):
            return form("assert %", say(test))
        case ast.Break() | ast.Continue():
            return form(ast.unparse(node))
        case ast.Pass():
            return ()
    return None
