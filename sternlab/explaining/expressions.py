"""Python's expressions in the symbols of a paper. One that has no notation stays code."""

from __future__ import annotations

import ast
from enum import IntEnum
from typing import Any

from sternlab.explaining.coins import Coins
from sternlab.explaining.spans import Span, Spans, code, form, joined, name
from sternlab.explaining.trees import note, parameters_of, walk

Binds = IntEnum("Binds", "CHOICE LOGIC NOT RELATION MOD SUM SIGN PRODUCT POWER ATOM")
"""How tightly, the loosest first. Where a reader could doubt, there are more brackets."""
Written = tuple[Binds, Spans]

_SUMS = {ast.Add: "+", ast.Sub: "−", ast.BitXor: "⊕", ast.BitOr: "|", ast.BitAnd: "&"}
_SUMS |= {ast.LShift: "≪", ast.RShift: "≫"}
_RELATIONS = {ast.Eq: "=", ast.Is: "=", ast.NotEq: "≠", ast.IsNot: "≠", ast.In: "∈", ast.NotIn: "∉"}
_RELATIONS |= {ast.Lt: "<", ast.LtE: "≤", ast.Gt: ">", ast.GtE: "≥"}
_DOMAINS = {
    "below": "ℤ_%",
    "bit": "{0,1}",
    "read": "{0,1}^%",
    "vector": "{0,1}^%",
    "matrix": "{0,1}^%",
    "fixed_weight": "𝓑(%, %)",
    "permutation": "𝓢_%",
}


class Expressions:
    def __init__(self, tree: ast.FunctionDef, coins: Coins) -> None:
        self.coins = coins
        annotated = (p for p in parameters_of(tree) if p.annotation)
        self._strings = {p.arg for p in annotated if ast.unparse(p.annotation or p) == "bytes"}
        for node in walk(tree.body):
            match node:
                case ast.Assign([ast.Name(target)], value):
                    (self._strings.add if self._is_string(value) else self._strings.discard)(target)

    def __call__(self, node: ast.AST, least: int = Binds.CHOICE) -> Spans:
        """In brackets, if it binds less than `least`."""
        binds, spans = self._operation(node) or (Binds.ATOM, self._atom(node))
        return spans if binds >= least else form("(%)", spans)

    def listed(self, nodes: list[Any]) -> Spans:
        return joined(", ", map(self, nodes))

    def domain(self, draw: Any) -> Spans:
        method, sizes = draw.func.attr, [self(size) for size in draw.args]
        match method, draw.args:
            case "read", [ast.Constant(int(size))]:
                sizes = [form(str(8 * size))]
            case "read", [size]:
                sizes = [form("8·%", self(size, Binds.PRODUCT))]
            case "matrix", _:
                sizes = [joined("×", (self(size, Binds.PRODUCT) for size in draw.args))]
        return form(_DOMAINS[method], *sizes)

    def _is_string(self, node: ast.AST) -> bool:
        match node:
            case ast.Constant(bytes()):
                return True
            case ast.Name(text):
                return text in self._strings
            case ast.Subscript(whole, ast.Slice()):
                return self._is_string(whole)
            case ast.BinOp(left, ast.Add(), right):
                return self._is_string(left) or self._is_string(right)
            case ast.Call(ast.Attribute(attr="read")):
                return self.coins.is_draw(node)
        return False

    def _operation(self, node: ast.AST) -> Written | None:
        match node:
            case ast.BinOp(left, operator, right):
                return self._binary(node, left, operator, right)
            case ast.UnaryOp(ast.Not(), operand):
                return Binds.NOT, form("not %", self(operand, Binds.ATOM))
            case ast.UnaryOp(ast.USub(), operand):
                return Binds.SIGN, form("−%", self(operand, Binds.PRODUCT))
            case ast.BoolOp(operator, values):
                word = " and " if isinstance(operator, ast.And) else " or "
                return Binds.LOGIC, joined(word, (self(value, Binds.NOT) for value in values))
            case ast.Compare(left, relations, others):
                spans = self(left, Binds.MOD)
                for relation, other in zip(relations, others, strict=True):
                    spans += form(f" {_RELATIONS[type(relation)]} %", self(other, Binds.MOD))
                return Binds.RELATION, spans
            case ast.IfExp(test, first, second):
                parts = self(first, Binds.LOGIC), self(test, Binds.LOGIC), self(second)
                return Binds.CHOICE, form("% if % else %", *parts)
            case ast.Call(ast.Name("xor"), [a, b], []):
                return self._operation(ast.BinOp(a, ast.BitXor(), b))
            case ast.Call(ast.Name(builtin) as function, arguments, []) if note(
                function, "builtin"
            ):
                is_plain = not any(isinstance(argument, ast.Starred) for argument in arguments)
                return self._builtin(builtin, arguments, note(node, "ours")) if is_plain else None
            case ast.Lambda():
                return Binds.CHOICE, code(ast.unparse(node))
        return None

    def _binary(self, node: ast.BinOp, left: Any, operator: Any, right: Any) -> Written:
        match operator:
            case ast.Mod() if isinstance(left, ast.Constant) and isinstance(
                left.value, str | bytes
            ):
                return Binds.PRODUCT, code(ast.unparse(node))
            case ast.Mult() if isinstance(left, ast.List | ast.Tuple):
                return Binds.PRODUCT, code(ast.unparse(node))
            case ast.Mod():
                parts = self(_unreduced(left, right), Binds.SIGN), self(right, Binds.POWER)
                return Binds.MOD, form("% mod %", *parts)
            case ast.Pow():
                return Binds.POWER, form("%^%", self(left, Binds.ATOM), self(right))
            case ast.FloorDiv():
                return Binds.ATOM, form("⌊%⌋", self(ast.BinOp(left, ast.Div(), right)))
            case ast.Div():
                parts = self(left, Binds.PRODUCT), self(right, Binds.POWER)
                return Binds.PRODUCT, form("%/%", *parts)
            case ast.Mult() | ast.MatMult():
                is_a_quotient = isinstance(note(left, "op"), ast.Div)
                parts = self(left, Binds.PRODUCT + is_a_quotient), self(right, Binds.POWER)
                return Binds.PRODUCT, form("%·%", *parts)
        sign = "‖" if self._is_string(node) else _SUMS[type(operator)]
        kinds = {type(operator), type(note(left, "op"))}
        goes_on = len(kinds) == 1 or kinds == {ast.Add, ast.Sub}
        parts = self(left, Binds.SUM if goes_on else Binds.SIGN), self(right, Binds.PRODUCT)
        return Binds.SUM, form(f"% {sign} %", *parts)

    def _builtin(self, function: str, arguments: list[Any], is_ours: bool) -> Written | None:
        match function, arguments:
            case "len" | "abs", [value]:
                return Binds.ATOM, form("|%|", self(value))
            case "pow", [base, exponent, *modulus] if len(modulus) < 2:
                power = ast.BinOp(base, ast.Pow(), exponent)
                return self._operation(ast.BinOp(power, ast.Mod(), *modulus) if modulus else power)
            case "set", []:
                return Binds.ATOM, form("∅")
            case "range", [*start, stop] if len(start) < 2:
                last: ast.expr = ast.BinOp(stop, ast.Sub(), ast.Constant(1))
                match stop:
                    case ast.Constant(int(number)):
                        last = ast.Constant(number - 1)
                    case ast.BinOp(number_before, ast.Add(), ast.Constant(1)):
                        last = number_before
                return Binds.ATOM, form("{%, …, %}", self.listed(start) or form("0"), self(last))
            case "all" | "any", [ast.GeneratorExp(claim, clauses)]:
                template = "∀ % : %" if function == "all" else "∃ % : %"
                return Binds.CHOICE, form(template, self._clauses(clauses), self(claim))
            case "bool" | "bytes", [value] if is_ours:
                return self._operation(value) or (Binds.ATOM, self._atom(value))
        return None

    def _atom(self, node: ast.AST) -> Spans:
        match node:
            case ast.Constant(value):
                return constant(value)
            case ast.Name(text) | ast.arg(text):
                return name(text + "′" * bool(note(node, "primed")))
            case ast.Attribute(base, text):
                return self._owner(base) + name(text)
            case ast.Call():
                return self._call(node)
            case ast.keyword(str(keyword), value):
                return form("% = %", name(keyword), self(value))
            case ast.Starred(value) | ast.keyword(None, value):
                return form("…%", self(value, Binds.ATOM))
            case ast.NamedExpr(target, value):
                return form("(%)", self.assigned(self(target), value))
            case ast.Subscript(ast.Tuple([ast.Name(a), ast.Name(b)]), index) if (a[-1], b) == (
                "0",
                a[:-1] + "1",
            ):
                if not any(note(part, "primed") for part in walk([node.value])):
                    return form("%_%", name(a[:-1].rstrip("_")), self(index))
                return form("%[%]", self(node.value), self(index))
            case ast.Subscript(whole, index):
                inner = self.listed(index.elts) if isinstance(index, ast.Tuple) else self(index)
                return form("%[%]", self(whole, Binds.ATOM), inner)
            case ast.Slice(start, stop, step):
                ends = [start, stop, step] if step else [start, stop]
                return joined(":", (self(end) if end else () for end in ends))
            case ast.Tuple(items):
                return form("(%,)" if len(items) == 1 else "(%)", self.listed(items))
            case ast.List(items) | ast.Set(items):
                return form("[%]" if isinstance(node, ast.List) else "{%}", self.listed(items))
            case ast.Dict(keys, values):
                entries = map(self._entry, keys, values)
                return form("{%}", joined(", ", entries)) if keys else form("∅")
            case (
                ast.ListComp(each, clauses)
                | ast.GeneratorExp(each, clauses)
                | ast.SetComp(each, clauses)
            ):
                template = {ast.ListComp: "[% : %]", ast.SetComp: "{% : %}"}.get(
                    type(node), "(% : %)"
                )
                return form(template, self(each), self._clauses(clauses))
            case ast.DictComp(key, value, clauses):
                return form("{% : %}", self._entry(key, value), self._clauses(clauses))
        return code(ast.unparse(node))

    def assigned(self, target: Spans, value: ast.expr) -> Spans:
        if self.coins.is_draw(value):
            return form("% ←$ %", target, self.domain(value))
        return form("% ←$ %" if self.coins.is_randomized(value) else "% ← %", target, self(value))

    def _owner(self, base: ast.expr) -> Spans:
        if note(base, "me") or self.coins.is_params(base):
            return ()
        return form("%.", self(base, Binds.ATOM))

    def _call(self, call: ast.Call) -> Spans:
        if self.coins.is_draw(call):
            return form("%(%)", name("uniform", "call"), self.domain(call))
        match call.func:
            case function if callee := note(function, "callee"):
                called = name(callee.title, "call")
            case ast.Attribute(base, method):
                called = (*self._owner(base), Span("call", method))
            case ast.Name(text):
                called = name(text.lstrip("_") if note(call, "ours") else text, "call")
            case function:
                called = self(function, Binds.ATOM)
        given = [a for a in call.args if not self.coins.is_unsaid(a)]
        named = [k for k in call.keywords if not self.coins.is_unsaid(k.value)]
        if note(call.func, "id") == "zip":
            named = []
        if len(given) == 1 and not named and isinstance(given[0], ast.GeneratorExp):
            return called + self(given[0])
        return form("%(%)", called, self.listed([*given, *named]))

    def _entry(self, key: ast.expr | None, value: ast.expr) -> Spans:
        if key is None:
            return self(ast.Starred(value))
        return form("% ↦ %", self(key), self(value))

    def _clauses(self, clauses: list[ast.comprehension]) -> Spans:
        parts = []
        for clause in clauses:
            parts.append(form("% ∈ %", self(clause.target), self(clause.iter, Binds.MOD)))
            parts += map(self, clause.ifs)
        return joined(", ", parts)


def _unreduced(node: ast.expr, modulus: ast.expr) -> ast.expr:
    """A product that is taken mod p needs no "mod p" on its factors."""
    match node:
        case ast.BinOp(left, ast.Mult() as times, right):
            return ast.BinOp(_unreduced(left, modulus), times, _unreduced(right, modulus))
        case ast.Call(ast.Name("pow") as function, [base, exponent, inner], []):
            if note(function, "builtin") and ast.unparse(inner) == ast.unparse(modulus):
                return ast.BinOp(base, ast.Pow(), exponent)
    return node


def constant(value: object) -> Spans:
    if value is None:
        return form("⊥")
    if isinstance(value, bool):
        return form(str(value).lower())
    if isinstance(value, int) and value.bit_length() < 64:
        return form(str(value).replace("-", "−"))
    return code(hex(value) if isinstance(value, int) else repr(value))
