"""The tests lie as the packages do, and share code only through fixtures and `support`."""

import ast

from support.tools import ROOT

TESTS = ROOT / "tests"


def imported_names(path):
    """Each part of each dotted name that a file imports."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module:
            yield from node.module.split(".")
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                yield from alias.name.split(".")


def test_no_file_imports_a_test_file():
    forbidden = {path.stem for path in TESTS.rglob("test_*.py")} | {"conftest"}
    for path in TESTS.rglob("*.py"):
        assert not forbidden.intersection(imported_names(path)), path


def test_each_test_file_lies_in_the_folder_of_a_package():
    for path in TESTS.rglob("test_*.py"):
        folder = path.parent.relative_to(TESTS)
        assert folder.parts, path
        assert folder.name == "project" or (ROOT / "woodfem" / folder).is_dir(), path
