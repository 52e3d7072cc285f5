"""What a paper leaves unsaid: tapes, which become ←$, and in our games the parameters too."""

from __future__ import annotations

import ast
from collections.abc import Callable
from typing import Any

from sternlab.explaining.plumbing import UNSAID
from sternlab.explaining.trees import note, parameters_of, walk

DRAWS = {
    "below": 1,
    "bit": 0,
    "read": 1,
    "vector": 1,
    "matrix": 2,
    "fixed_weight": 2,
    "permutation": 1,
}
"""The methods of a tape that have a notation, with the number of their arguments."""


class Coins:
    """For one function. `state` names the attributes in which the game keeps a tape."""

    def __init__(self, tree: ast.FunctionDef, state: set[str], *, hides_params: bool) -> None:
        self._state, self._hides_params = state, hides_params
        self._tapes, self._params = set[str](), set[str]()
        for parameter in parameters_of(tree):
            if parameter.arg == "tape" or "Tape" in ast.unparse(parameter.annotation or ast.Pass()):
                self._tapes.add(parameter.arg)
        self._spread(tree, self._tapes, self.is_tape)
        self._spread(tree, self._params, self.is_params)
        for node in walk(tree.body):
            match node:
                case ast.Assign([ast.Attribute(base, name)], value) if note(base, "me"):
                    state.update([name] if self.is_tape(value) else [])

    @staticmethod
    def _spread(tree: ast.FunctionDef, names: set[str], test: Callable[[Any], bool]) -> None:
        for node in walk(tree.body):
            match node:
                case ast.Assign([ast.Name(name)], value):
                    (names.add if test(value) else names.discard)(name)

    def is_tape(self, node: ast.AST) -> bool:
        match node:
            case ast.Name(name):
                return name in self._tapes
            case ast.Attribute(base, name) if note(base, "me"):
                return name in self._state
            case ast.Call(ast.Attribute(base, "coins")):
                return bool(note(base, "me"))
            case ast.Call(ast.Attribute(base, "fork")):
                return self.is_tape(base)
            case ast.Call(ast.Attribute(base, "child"), names):
                # A child is the same each time, so `coins.child(x)` is a function of x, and no
                # fresh draw. Only on a tape that was handed in is it known to be fresh.
                is_named = all(isinstance(name, ast.Constant) for name in names)
                is_fresh = note(node, "ours") or (is_named and ast.unparse(base) == "tape")
                return bool(is_fresh) and self.is_tape(base)
        return False

    def is_params(self, node: ast.AST) -> bool:
        match node:
            case ast.Name(name) if name in self._params:
                return True
            case ast.Name(name) | ast.arg(name) | ast.Attribute(attr=name):
                return self._hides_params and name in UNSAID
            case ast.Call(ast.Name("Setup") | ast.Attribute(attr="group_setup")):
                return self._hides_params
        return False

    def is_unsaid(self, node: ast.AST) -> bool:
        is_a_tape_parameter = isinstance(node, ast.arg) and node.arg in self._tapes
        return is_a_tape_parameter or self.is_tape(node) or self.is_params(node)

    def is_draw(self, node: ast.AST) -> bool:
        match node:
            case ast.Call(ast.Attribute(base, method), arguments, []):
                is_plain = not any(isinstance(argument, ast.Starred) for argument in arguments)
                return is_plain and DRAWS.get(method) == len(arguments) and self.is_tape(base)
        return False

    def is_randomized(self, node: ast.AST) -> bool:
        """Whether it spends coins."""
        return any(map(self.is_tape, walk([node])))
