"""What a new user meets: the report, notebooks, ParaView and the schema."""

import json
import re
import shutil
import subprocess
import sys
import tomllib

import jsonschema
import nbformat
import pytest
from nbclient import NotebookClient
from pytest import approx
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOHDF import vtkHDFReader

import woodfem
from woodfem.output.style import font_warning
from woodfem.structures.schema import json_schema

from support.tools import ROOT, changed, command
from support.walls import PANEL, run

EXAMPLES = sorted((ROOT / "examples").glob("*.toml"))
MODELS = [path for path in EXAMPLES if "study" not in path.stem]
SCRIPT = f"import woodfem\nwall = woodfem.SheathedWall(**{PANEL!r})\n"


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


@pytest.fixture(scope="module")
def folder(irregular, tmp_path_factory):
    path = tmp_path_factory.mktemp("results")
    woodfem.write_results(irregular, path, units="us", vtkhdf=True)
    return path


def test_the_report_is_self_contained_and_in_the_units_asked_for(irregular, folder):
    page = (folder / "report.html").read_text("utf-8")
    assert not re.search(r'(src|href)="(?!data:)', page)
    shown = re.search(r"Peak force</th><td>([\d.]+) kip", page)
    assert float(shown[1]) == approx(irregular.peak_force / 4448.222, abs=0.006)


@needs("chromium")
def test_the_slider_moves_the_structure_and_the_marker(irregular, folder, tmp_path):
    probe = """<script>
    const seen = () => [...["structure", "curve"].map(id => byId(id).toDataURL()), state.value];
    const before = seen();
    slider.value = 3;
    slider.dispatchEvent(new Event("input"));
    document.title = seen().map((each, index) => each !== before[index]) + " " + state.value;
    </script>"""
    page = tmp_path / "page.html"
    page.write_text((folder / "report.html").read_text("utf-8") + probe, "utf-8")
    flags = ["--headless", "--no-sandbox", "--disable-background-networking", "--dump-dom"]
    words = ["chromium", *flags, f"--user-data-dir={tmp_path / 'profile'}", page.as_uri()]
    shown = subprocess.run(words, capture_output=True, text=True, timeout=120).stdout
    force = float(re.search(r"<title>true,true,true ([\d.]+) kip", shown)[1])
    assert force == approx(irregular.curve.force[irregular.fields.steps[3]] / 4448.222, abs=0.006)


@needs("pvpython")
@needs("xvfb-run")
@pytest.mark.slow
def test_paraview_renders_the_view(folder, tmp_path):
    from matplotlib.image import imread

    words = ["xvfb-run", "-a", "pvpython", folder / "view.py", tmp_path / "view.png"]
    subprocess.run(words, check=True, capture_output=True, env={"PATH": "/usr/bin:/bin"})
    assert 0.1 < (imread(tmp_path / "view.png")[..., :3].min(axis=2) < 0.95).mean() < 0.9


def test_vtkhdf_holds_every_frame(irregular, folder):
    reader = vtkHDFReader()
    reader.SetFileName(str(folder / "results.vtkhdf"))
    reader.UpdateInformation()
    assert reader.GetNumberOfSteps() == len(irregular.fields.steps)
    reader.SetStep(5)
    reader.Update()
    found = vtk_to_numpy(reader.GetOutput().GetPointData().GetArray("displacement"))
    assert found == approx(irregular.fields.nodes.displacement[5], abs=1e-4)


def test_a_missing_font_is_named(tmp_path):
    result = woodfem.write_results(run(PANEL, name="\U00013000"), tmp_path)
    assert "Noto Sans CJK JP" in result.notes[-1] and font_warning("Wand für δ") is None


@pytest.mark.slow
def test_a_script_without_a_main_guard_under_spawn(tmp_path):
    lines = [
        "import multiprocessing; multiprocessing.set_start_method('spawn')",
        SCRIPT + "print(woodfem.run(wall).status)",
        "print(woodfem.sweep(woodfem.Study(model=wall)).rows[0]['status'])",
    ]
    (tmp_path / "script.py").write_text("\n".join(lines))
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True)
    assert (done.stdout.split(), done.stderr) == ([b"completed"] * 2, b"")


@pytest.mark.slow
def test_a_notebook():
    cells = [SCRIPT + "wall", "(result := woodfem.run(wall))", "woodfem.plot_curve(result);"]
    cells[2] = "%matplotlib inline\n" + cells[2]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    NotebookClient(notebook, timeout=120).execute()
    wall, result, plot = (cell.outputs[-1].data for cell in notebook.cells)
    assert "length = 900" in wall["text/html"] and "peak_force_N" in result["text/html"]
    assert "image/png" in plot


def test_the_schema_is_current_accepts_the_examples_and_refuses_a_slip():
    schema = json.loads((ROOT / "woodfem/model.schema.json").read_text("utf-8"))
    assert schema == json_schema()
    validator = jsonschema.Draft202012Validator(schema)
    for path in (*MODELS, *(ROOT / "woodfem/structures/starters").glob("*.toml")):
        validator.validate(tomllib.loads(path.read_text("utf-8")))
    top = {"format": 1, "kind": "sheathed-wall"}
    assert validator.is_valid(top | PANEL)
    assert not validator.is_valid(top | changed(PANEL, sheathing__thicknes=9))


def test_doctor():
    done = command("doctor")
    assert done.returncode == 0 and re.search(r"ok +openseespy \d", done.stdout)


def test_doctor_tries_opensees_itself(tmp_path, monkeypatch):
    for name in ("openseespy", "openseespylinux"):
        (tmp_path / f"{name}.py").write_text("raise ImportError('broken')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=":")
    done = command("doctor")
    assert done.returncode == 3
    assert "MISSING openseespy" in done.stdout and "ok      numba" in done.stdout
