"""Every mutant that three rules make of the signatures, the protocol, the simulator and the
extractor. Nothing here chooses among them. `mutation.py` runs `check` on each.
"""

import ast
import copy
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

import attrs

ROOT = Path(__file__).resolve().parents[1]
FILES = [
    *(f"schemes/{name}.py" for name in ("group", "log_group", "mceliece", "hashing", "reader")),
    "schemes/point_function.py",
    "schemes/stern/*.py",
    *(f"simulators/{name}.py" for name in ("lemma3", "signatures", "logarithmic", "oracle")),
    *(f"extractors/{name}.py" for name in ("lemma4", "forking", "signatures")),
]
HASHES_ONLY = ["schemes/keys.py"]
"""Its conditions read key files, which is no part of a signature."""

REJECTIONS = {"FormatError", "ExtractionError", "AlreadyAnswered"}
"""The errors that judge a proof. The others tell a caller that it made a mistake."""
NEW_TAPES = {"child", "fork", "given_or_fresh"}
FIXED_TAPE = "__import__('schemes').Tape(0)"

Edit = tuple[ast.AST, ast.AST | None]
"""A node, and what takes its place. None takes it out of its list."""
Mutation = tuple[str, list[Edit]]


@attrs.frozen(eq=False)
class Mutant:
    path: str
    function: str
    rule: str
    change: str
    module: ast.Module
    edits: list[Edit]

    @property
    def id(self) -> str:
        return f"{self.path} {self.function}: {self.change}"

    def mutated(self) -> ast.Module:
        copies: dict[int, object] = {}
        module = copy.deepcopy(self.module, copies)
        replacements = {id(copies[id(old)]): new for old, new in self.edits}

        class Replace(ast.NodeTransformer):
            def visit(self, node: ast.AST) -> ast.AST | None:
                return replacements[id(node)] if id(node) in replacements else super().visit(node)

        return ast.fix_missing_locations(Replace().generic_visit(module))  # type: ignore[return-value]


def conditions(function: ast.FunctionDef) -> Iterator[Mutation]:
    """A test that leads to a rejection never holds, and one that leads to acceptance always does.

    A test made with `and` or `or` loses one operand at a time.
    """
    says_yes_or_no = function.returns is not None and ast.unparse(function.returns) == "bool"
    for node in ast.walk(function):
        if isinstance(node, ast.If) and _rejects(node.body[-1]):
            for test in _operands(node.test, ast.Or):
                yield f"never rejects on `{ast.unparse(test)}`", [_forced(test, False)]
        elif says_yes_or_no and (answer := _answer(node)):
            for test in _operands(answer, ast.And):
                yield f"takes `{ast.unparse(test)}` for true", [_forced(test, True)]


def _answer(node: ast.AST) -> ast.expr | None:
    """What is returned, or a part of it that is worked out beforehand."""
    if isinstance(node, ast.Assign) and isinstance(node.value, ast.BoolOp):
        return node.value
    return node.value if isinstance(node, ast.Return) else None


def _rejects(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.Raise):
        return _called(statement.exc) in REJECTIONS
    return ast.unparse(statement) in ("return False", "return None")


def _operands(test: ast.expr, operator: type[ast.boolop]) -> Iterator[ast.expr]:
    if isinstance(test, ast.BoolOp) and isinstance(test.op, operator):
        for operand in test.values:
            yield from _operands(operand, operator)
    elif operator is ast.And and _called(test) == "all":
        yield from _operands(test.args[0].elt, operator)  # type: ignore[attr-defined]
    elif not isinstance(test, ast.Constant):
        yield test


def _forced(test: ast.expr, value: bool) -> Edit:
    """The test is still evaluated, since it may bind a name or move a reader on."""
    return test, _parsed(f"[{ast.unparse(test)}, {value}][1]")


def hash_inputs(function: ast.FunctionDef) -> Iterator[Mutation]:
    """A hash, or a tape that is derived by one, loses one input. A tape's name is no input."""
    for node in ast.walk(function):
        if isinstance(node, ast.Call) and (name := _called(node)) in ("frame", "fork", "child"):
            if name == "fork" and isinstance(node.func, ast.Name):  # The forking lemma's.
                continue
            for argument in node.args:
                if name != "child" or not isinstance(argument, ast.Constant):
                    yield f"`{name}` without `{ast.unparse(argument)}`", [(argument, None)]
        elif isinstance(node, ast.Expr) and ast.unparse(node).startswith("state.update("):
            yield f"skips `{ast.unparse(node)}`", [(node, ast.Pass())]
    for fields in _field_lists(function):
        for field in fields:
            yield f"hashes without `{ast.unparse(field)}`", [(field, None)]


def _field_lists(function: ast.FunctionDef) -> Iterator[list[ast.expr]]:
    """Each list that is an `Opening`, or goes into COM or into an expansion."""
    scopes = [node for node in ast.walk(function) if _called(node) == "com"]
    expands = any(_called(node) == "shake_rows" for node in ast.walk(function))
    if expands or "Opening" in ast.unparse(function.returns or ast.Pass()):
        scopes = [function]
    for node in (node for scope in scopes for node in ast.walk(scope)):
        if isinstance(node, ast.List) and len(node.elts) > 1:
            yield node.elts


def _on_both_sides(module: ast.Module) -> Iterator[Mutation]:
    """Where prover and verifier each list a commitment's fields, all of them drop the same one.

    A commitment is known by its last field, ρ.
    """
    places = defaultdict(list)
    for _, function in functions(module):
        for fields in _field_lists(function):
            if isinstance(rho := fields[-1], ast.Attribute):
                for place, field in enumerate(fields):
                    places[rho.attr, place].append(field)
    for (name, place), same in places.items():
        if len(same) > 1:
            yield f"drops field {place} of the commitment with `{name}`", [(f, None) for f in same]


def coins(function: ast.FunctionDef) -> Iterator[Mutation]:
    """One use of a tape, to draw from or to hand on, gets a tape that is the same every time."""
    parameters = [node for node in ast.walk(function) if isinstance(node, ast.arg)]
    tapes = {p.arg for p in parameters if "Tape" in ast.unparse(p.annotation or ast.Pass())}
    for node in ast.walk(function):
        if isinstance(node, ast.Assign) and _called(node.value) in NEW_TAPES:
            tapes.add(ast.unparse(node.targets[0]))
    for call in (node for node in ast.walk(function) if isinstance(node, ast.Call)):
        receiver = [call.func.value] if isinstance(call.func, ast.Attribute) else []
        for use in (*receiver, *call.args, *(keyword.value for keyword in call.keywords)):
            if ast.unparse(use) in {*tapes, "self._tape"}:
                yield f"`{ast.unparse(call)}` on fixed coins", [(use, _parsed(FIXED_TAPE))]


def _called(node: ast.AST | None) -> str | None:
    function = node.func if isinstance(node, ast.Call) else None
    return getattr(function, "id", None) or getattr(function, "attr", None)


def _parsed(expression: str) -> ast.expr:
    return ast.parse(expression, mode="eval").body


def functions(scope: ast.Module | ast.ClassDef) -> Iterator[tuple[str, ast.FunctionDef]]:
    for node in scope.body:
        if isinstance(node, ast.FunctionDef):
            yield node.name, node
        elif isinstance(node, ast.ClassDef):
            yield from ((f"{node.name}.{name}", method) for name, method in functions(node))


RULES = {"condition": conditions, "hash input": hash_inputs, "coin": coins}


def mutants() -> Iterator[Mutant]:
    for file in (file for pattern in FILES + HASHES_ONLY for file in sorted(ROOT.glob(pattern))):
        path, module = file.relative_to(ROOT).as_posix(), ast.parse(file.read_text("utf-8"))
        for name, function in functions(module):
            seen: Counter[str] = Counter()
            for rule in ["hash input"] if path in HASHES_ONLY else RULES:
                for change, edits in RULES[rule](function):
                    seen[change] += 1
                    again = f" ({seen[change]})" if seen[change] > 1 else ""
                    yield Mutant(path, name, rule, change + again, module, edits)
        for change, edits in _on_both_sides(module):
            yield Mutant(path, "everywhere", "hash input", change, module, edits)
