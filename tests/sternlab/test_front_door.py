"""What `import sternlab` offers, to Python and to a type checker."""

import ast
import importlib.metadata
import re
import sys
import tomllib

import sternlab
from schemes.errors import PACKAGES
from tests.support import ROOT


def test_a_type_checker_sees_each_name_where_python_finds_it():
    tree = ast.parse((ROOT / "sternlab/__init__.py").read_text("utf-8"))
    (for_checkers,) = (node.body for node in tree.body if isinstance(node, ast.If))
    assert all(isinstance(node, ast.ImportFrom) for node in for_checkers)
    assert {a.name: node.module for node in for_checkers for a in node.names} == sternlab._HOMES
    assert sorted(sternlab._HOMES) == sternlab.__all__
    assert all(callable(getattr(sternlab, name)) for name in sternlab.__all__)
    assert "__getattr__" not in [getattr(node, "name", None) for node in tree.body]


def test_every_library_that_is_imported_is_declared():
    def normal(name):
        return re.match(r"[\w-]+", name)[0].lower().replace("_", "-")

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    declared = set(map(normal, project["dependencies"] + extras["dask"] + extras["estimate"]))
    imported = set()
    for path in (path for package in PACKAGES for path in (ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    providers = importlib.metadata.packages_distributions()
    libraries = imported - PACKAGES - sys.stdlib_module_names
    assert {n for n in libraries if not declared & set(map(normal, providers.get(n, [n])))} == set()
