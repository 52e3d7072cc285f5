import ast

from schemes.errors import PACKAGES
from sternlab.explaining.plumbing import _STANDS_FOR
from tests.support import ROOT


def qualified_names(node, prefix=""):
    for child in node.body:
        if isinstance(child, ast.FunctionDef):
            yield prefix + child.name
        elif isinstance(child, ast.ClassDef):
            yield from qualified_names(child, f"{prefix}{child.name}.")


def test_each_hidden_helper_is_one_function_of_ours():
    """A renamed one would show in the pseudocode, and a namesake would be hidden by mistake."""
    files = [file for package in PACKAGES for file in (ROOT / package).rglob("*.py")]
    ours = [name for file in files for name in qualified_names(ast.parse(file.read_bytes()))]
    assert {name: ours.count(name) for name in _STANDS_FOR} == dict.fromkeys(_STANDS_FOR, 1)
