"""The reference is current and whole, its examples run, and the site needs no network."""

import doctest
import inspect
import re
import runpy
import shutil
import subprocess
import sys

import pytest
from matplotlib import pyplot

import woodfem

from support.tools import ROOT, command, write_model
from support.walls import PANEL

GENERATOR = runpy.run_path(ROOT / "docs" / "generate_reference.py")
PUBLIC, sections = GENERATOR["public"](), GENERATOR["sections"]
EXAMPLES = {name: text for name in PUBLIC if (text := sections(PUBLIC[name]).get("Example"))}
# No test can parse a sentence, but these are the ways in which fragments tend to start.
FRAGMENT = re.compile(r"(Of|Or|Their|Whether|As for|For|From|Between|Along|By default)\b")
GOODBYE = "Process 0 Terminating"


@pytest.mark.parametrize("page", GENERATOR["PAGES"])
def test_each_generated_page_is_current(page):
    assert GENERATOR["PAGES"][page]() == (ROOT / "docs" / page).read_text("utf-8")


def test_every_key_has_a_type_a_unit_a_default_and_a_sentence():
    rows = [
        (table, *row) for table in GENERATOR["tables"]() for row in GENERATOR["key_rows"](table)
    ]
    assert len(rows) > 400
    for table, key, takes, unit, default, meaning in rows:
        where, first = f"{table.__name__}.{key}: {meaning}", meaning.split(". ")[0]
        assert takes and unit and default, where
        assert unit != "–" or not re.search(r"(?<!bare )(?<!whole )\bnumber", takes), where
        assert len(first.split()) >= 4 and meaning.endswith("."), where
        assert "likewise" not in meaning.lower(), where
        assert not FRAGMENT.match(first), where


def test_every_function_explains_each_parameter_and_its_result():
    assert len(PUBLIC) == len(woodfem.__all__) - 1 + len(woodfem.design.__all__)
    for name, thing in PUBLIC.items():
        assert sections(thing)[""].endswith("."), name
        if inspect.isfunction(thing):
            signature = inspect.signature(thing)
            assert list(GENERATOR["arguments"](thing)) == list(signature.parameters), name
            assert ("Returns" in sections(thing)) == (signature.return_annotation is not None), name


@pytest.mark.parametrize("page", GENERATOR["PAGES"])
def test_no_cell_of_the_reference_is_blank(page):
    lines = (ROOT / "docs" / page).read_text("utf-8").splitlines()
    assert not [line for line in lines if "|  |" in line]


def test_the_main_names_have_examples():
    assert len(EXAMPLES) >= 20 and {"run", "load", "Result", "evaluate", "fit"} <= set(EXAMPLES)


@pytest.mark.slow
@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_prints_what_it_shows(name, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {"woodfem": woodfem, "design": woodfem.design}
    example = doctest.DocTestParser().get_doctest(EXAMPLES[name], names, name, None, 0)
    outcome = doctest.DocTestRunner(verbose=False).run(example)
    pyplot.close("all")
    assert outcome.attempted and not outcome.failed


def test_the_index_and_the_navigation_list_every_page():
    pages = {page.name for page in (ROOT / "docs").glob("*.md")}
    assert set(re.findall(r"[\w-]+\.md", (ROOT / "mkdocs.yml").read_text("utf-8"))) == pages
    index = (ROOT / "docs" / "index.md").read_text("utf-8")
    assert set(re.findall(r"\(([\w-]+\.md)", index)) == pages - {"index.md"}


@pytest.mark.slow
def test_the_site_builds_strictly_and_loads_nothing_from_the_network(tmp_path):
    pytest.importorskip("material", reason="the docs extra is not installed")
    words = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", tmp_path]
    done = subprocess.run(words, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "files" / "examples" / "house.toml.txt").is_file()
    for file in [*tmp_path.rglob("*.html"), *tmp_path.rglob("*.css"), *tmp_path.rglob("*.svg")]:
        loads = r"""(?:\bsrc=|<(?:link|image)[^>]*href=|url\(|@import )["']?(?:https?:)?//"""
        assert not re.search(loads, file.read_text("utf-8")), file.name


@pytest.mark.slow
def test_no_command_shows_the_last_line_of_opensees(tmp_path):
    model = write_model(tmp_path / "wall.toml", PANEL)
    run = ("run", model, "--curve-only", "--out", tmp_path / "out")
    for words in ((*run, "--engine", "opensees"), ("doctor",)):
        done = command(*words)
        assert done.returncode == 0 and GOODBYE not in done.stdout + done.stderr


@pytest.mark.slow
def test_the_tests_do_not_show_the_last_line_of_opensees():
    words = [sys.executable, "-c", "import conftest, woodfem; woodfem.import_opensees()"]
    done = subprocess.run(words, cwd=ROOT / "tests", capture_output=True, text=True)
    assert done.returncode == 0 and GOODBYE not in done.stdout + done.stderr
