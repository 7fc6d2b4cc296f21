import dataclasses
import json
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersGeneral import vtkWarpVector

import woodfem

from support.grids import read_grid
from support.tools import command, read_curve, write_model
from support.walls import BENCHMARK, PANEL, run


@pytest.fixture(scope="module")
def folder(irregular, tmp_path_factory):
    path = tmp_path_factory.mktemp("results")
    woodfem.write_results(irregular, path)
    return path


def test_paraview_series_warps_at_once_and_tells_parts_apart(irregular, folder):
    fields = irregular.fields
    series = ElementTree.parse(folder / "results.pvd").findall("Collection/DataSet")
    assert [int(each.get("timestep")) for each in series] == fields.steps.tolist()
    grid = read_grid(folder / series[-1].get("file"))
    warp = vtkWarpVector()
    warp.SetInputData(grid)
    warp.Update()
    warped = vtk_to_numpy(warp.GetOutput().GetPoints().GetData())
    assert warped == approx(fields.nodes.position + fields.nodes.displacement[-1], abs=1e-3)
    assert warped[fields.nodes.names["load point"], 0] == approx(60, abs=0.5)

    def cell_array(name):
        return vtk_to_numpy(grid.GetCellData().GetArray(name))

    part = cell_array("part")
    dimensions = np.array([grid.GetCell(i).GetCellDimension() for i in range(len(part))])
    assert [set(dimensions[part == number]) for number in (1, 2, 3, 4)] == [{1}, {2}, {0}, {0, 1}]
    assert cell_array("nail_slip_mm")[part == 3] == approx(np.hypot(*fields.nails.slip[-1].T))
    assert cell_array("axial_force_N")[part == 1] == approx(fields.members.axial[-1])
    assert cell_array("shear_flow_N_per_mm")[part == 2] == approx(fields.sheets.shear_flow[-1])


def test_nail_slip_is_the_sheet_relative_to_the_frame(irregular):
    nails, moved = irregular.fields.nails, irregular.fields.nodes.displacement[-1, :, :2]
    assert nails.slip[-1] == approx(moved[nails.nodes[:, 1]] - moved[nails.nodes[:, 0]])
    assert ((nails.slip[1] * nails.force[1]).sum(axis=1) >= 0).mean() > 0.95


def test_few_frames_still_hold_both_peaks():
    result = run(
        BENCHMARK, analysis={"type": "history", "displacements": [90, -110, 0], "frames": 6}
    )
    force, steps = result.curve.force, result.fields.steps
    assert len(steps) <= 6
    assert {0, force.argmax(), force.argmin(), len(force) - 1} <= set(steps)


def test_curve_and_pictures(irregular, folder):
    assert (folder / "curve.csv").read_text().startswith("displacement_mm,force_N,")
    assert read_curve(folder / "curve.csv")[1] == approx(irregular.curve.force)
    for name in ("curve.png", "deformed.png"):
        assert (folder / name).read_bytes().startswith(b"\x89PNG")
    page = (folder / "report.html").read_text("utf-8")
    assert f"{irregular.peak_force / 1000:.2f} kN" in page
    assert "http" not in page.replace("base64", "").split("<img")[0]


def test_a_saved_result_comes_back_whole(irregular, folder):
    np.testing.assert_equal(
        dataclasses.asdict(woodfem.load_result(folder)), dataclasses.asdict(irregular)
    )


def test_a_result_describes_the_model_that_made_it(irregular):
    again = woodfem.run(woodfem.SheathedWall(**irregular.description), curve_only=True)
    assert again.curve.force == approx(irregular.curve.force)


def test_pickles_and_later_formats_are_refused(tmp_path):
    np.savez(tmp_path / "pickled.npz", **{"index.json": np.array([{}], dtype=object)})
    np.savez(tmp_path / "later.npz", **{"index.json": np.frombuffer(b'{"format": 99}', np.uint8)})
    zipfile.ZipFile(tmp_path / "empty.npz", "w").close()
    for name, words in {"pickled": "not a woodfem", "later": "Upgrade", "empty": "not a"}.items():
        with pytest.raises(woodfem.InputError, match=words):
            woodfem.load_result(tmp_path / f"{name}.npz")


def test_a_name_stays_text(tmp_path):
    woodfem.write_results(run(PANEL, name="<script>alert(1)</script> $\\frac{$ 耐力壁"), tmp_path)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "<script>alert" not in page
    assert "&lt;script&gt;alert(1)&lt;/script&gt; $\\frac{$ 耐力壁" in page


def test_a_new_run_replaces_only_the_old_run(irregular, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    woodfem.write_results(run(PANEL), tmp_path)
    woodfem.write_results(irregular, tmp_path, curve_only=True)
    assert {path.name for path in tmp_path.iterdir()} == {"curve.csv", "summary.json", "notes.txt"}


def test_a_file_of_the_users_is_never_overwritten(irregular, tmp_path):
    (tmp_path / "curve.csv").write_text("measured")
    with pytest.raises(woodfem.InputError, match="would be overwritten"):
        woodfem.write_results(irregular, tmp_path)
    assert (tmp_path / "curve.csv").read_text() == "measured"


def test_a_full_disk_leaves_the_earlier_run_whole(irregular, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    woodfem.write_results(run(PANEL), tmp_path, curve_only=True)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    monkeypatch.setattr("woodfem.output.reports.report.write_report", full)
    monkeypatch.setattr("woodfem.core.folders._other_places", lambda folder: [])
    with pytest.raises(woodfem.InputError, match="no space left"):
        woodfem.write_results(irregular, tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_new_check_and_run(tmp_path):
    assert command("new", cwd=tmp_path).returncode == 0
    assert "exists already" in command("new", cwd=tmp_path).stderr
    for _ in range(2):
        assert "2 sheets, 122 nails" in command("check", "wall.toml", cwd=tmp_path).stdout
    (tmp_path / "wall.png").write_text("a photograph")
    assert command("check", "wall.toml", cwd=tmp_path).returncode == 2
    done = command("run", "wall.toml", cwd=tmp_path)
    assert done.returncode == 0
    assert "Terminating" not in done.stdout + done.stderr
    summary = json.loads((tmp_path / "wall-results" / "summary.json").read_text("utf-8"))
    assert summary["status"] == "completed"


def test_a_bare_frame_has_all_its_output(tmp_path):
    model = write_model(tmp_path / "frame.toml", PANEL, sheathing=None, frame__joints="rigid")
    assert command("run", model, "--out", tmp_path / "out").returncode == 0
    assert read_grid(next((tmp_path / "out" / "frames").iterdir())).GetNumberOfCells() > 10
