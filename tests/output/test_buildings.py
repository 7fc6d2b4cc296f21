"""What a building's run writes: plans, tables, files for ParaView, and the page in a browser."""

import base64
import csv
import io
import json
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.image import imread
from pytest import approx
from typer.testing import CliRunner
from vtkmodules.util.numpy_support import vtk_to_numpy

import woodfem
from woodfem.analysis.details.shaking import Collapse
from woodfem.analysis.result import details_of
from woodfem.cli.main import app
from woodfem.output import style
from woodfem.output.files import csv_files
from woodfem.output.plots import plans
from woodfem.output.reports import viewer
from woodfem.output.scene.scene import scene_of
from woodfem.output.tables.designs import design_tables
from woodfem.output.tables.results import headline_tables
from woodfem.output.units import unit_system

from support import browser
from support.buildings import building, storey
from support.grids import read_grid
from support.tools import ROOT

SI = unit_system("si")
HOSTILE = "=</script><img src=x onerror=alert(1)> $\\frac{$"
HUT = f"""
format = 1
kind = "building"
name = {json.dumps(HOSTILE)}

[wall_types.{json.dumps(HOSTILE)}]
brace = {{ section = [90, 45], pull_out = "BP-brace-plates" }}
frame.timber = "sugi"
frame.joints = {{ pull_out = "CP-T" }}
frame.sill = {{ section = [105, 105] }}
frame.top_beam = {{ section = [105, 105] }}
frame.posts = {{ section = [105, 105], spacing = 910 }}
sheathing.material = "plywood"
sheathing.thickness = 9
sheathing.sheet = [910, 2000]
sheathing.fastener = "N50"
sheathing.spacing = 400

[analysis]
type = "pushover"
to = 120
step = 6
frames = 5
"""
STOREY = """
[[storeys]]
height = 2000
hold_downs = { at = [[0, 0]], law = "S-HD25" }
floors = { outline = [[0, 0], [1820, 0], [1820, 910], [0, 910]], type = "rigid", weight = "8 kN" }
walls = [
    { start = [0, 0], end = [1820, 0], type = @, openings = { x = [910, 1820], y = [900, 1500] } },
    { start = [0, 910], end = [1820, 910], type = @ },
    { start = [0, 0], end = [0, 910], type = @, braces = "rising" },
    { start = [1820, 0], end = [1820, 910], type = @ },
]
""".replace("@", json.dumps(HOSTILE))


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("hut") / "hut.toml"
    path.write_text(HUT + 2 * STOREY, "utf-8")
    return path


@pytest.fixture(scope="module")
def hut(model):
    return woodfem.run(woodfem.load(model))


@pytest.fixture(scope="module")
def folder(hut, tmp_path_factory):
    path = tmp_path_factory.mktemp("results")
    (path / "walls.csv").write_text("the model's own")
    woodfem.write_results(hut, path)
    return path


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_check_counts_the_parts_and_draws_plans_and_the_whole(model, hut, tmp_path):
    done = CliRunner().invoke(app, ["check", str(model), "--out", str(tmp_path)])
    assert "2 storeys, 8 walls, 2 floors, 12 posts, 2 hold-downs" in done.output
    assert f"14 sheets, {hut.details['nails']} nails" in done.output
    height, width, _ = imread(tmp_path / "model.png").shape
    assert width == 1650 and height > 1200


def test_the_scene_has_every_nail_where_it_is(hut):
    scene, nodes = scene_of(hut, hut.fields), hut.fields.nodes
    nails = next(layer for layer in scene.layers if layer.switch == "Nails")
    on_sheets = hut.fields.nails.nodes[:, 1]
    for drawn, true, within in (
        (scene.position, nodes.position, 0.01),
        (scene.displacement(-1), nodes.displacement[-1], 2.0),
    ):
        placed = (drawn[nails.points] * nails.sizes[..., None]).sum(axis=1)
        assert placed == approx(true[on_sheets], abs=within)
    slip = np.linalg.norm(hut.fields.nails.slip, axis=2).max(axis=0)
    assert 15 * nails.damage[-1] == approx(slip, rel=1e-5)


def test_a_plan_shows_each_drift_and_where_the_collapse_began(hut):
    details = details_of(hut)
    collapse = Collapse(storey=1, wall="wall 1-1", at=[910, 0], time_s=4.5)
    found = details.building.replace(collapse=collapse)
    plans.draw_damage(hut, details.plan, found, axes := style.off_screen(), SI)
    assert axes.get_title() == "Storey 1, which collapsed at 4.50 s"
    assert [line.get_xydata().tolist() for line in axes.lines if line.get_marker() == "*"] == [
        [[910, 0]]
    ]
    drift = found.walls[0].peak_drift_rad
    assert f"1-1\n1/{1 / drift:.0f}" in [text.get_text() for text in axes.texts]


def test_tables_are_short_and_their_files_are_whole(hut, folder):
    found = hut.details["building"]
    tables = {table.title: table for table in headline_tables(hut, SI)}
    assert len(tables["Storeys"].rows) == 4
    worst = max(found["walls"], key=lambda wall: wall["peak_drift_rad"])
    assert tables["Walls"].rows[0][0] == worst["name"]
    ties = tables["Posts and hold-downs"]
    assert (len(ties.rows), len(ties.more)) == (8, 6)
    written = rows_of(folder / "tie-results.csv")
    assert [float(row["peak_tension_N"]) for row in written] == approx(
        [tie["peak_tension_N"] for tie in found["ties"]]
    )
    names = [row["name"] for row in rows_of(folder / "failures.csv")]
    assert names and names == [row["name"] for row in found["failures"]]


def test_a_name_in_a_table_is_no_formula(hut, tmp_path):
    found = details_of(hut).building
    csv_files.write_building(found.replace(walls=[found.walls[0].replace(name=HOSTILE)]), tmp_path)
    assert rows_of(tmp_path / "wall-results.csv")[0]["name"] == f"'{HOSTILE}"


def test_the_tables_belong_to_the_run_until_they_are_edited(hut, folder, tmp_path):
    for path in (*folder.glob("*.csv"), folder / "damage.png", folder / "summary.json"):
        (tmp_path / path.name).write_bytes(path.read_bytes())
    (tmp_path / "failures.csv").write_text("mine")
    woodfem.write_results(hut, tmp_path, curve_only=True)
    left = {path.name for path in tmp_path.iterdir()}
    assert left - {"every-step.csv"} == {"curve.csv", "summary.json", "failures.csv", "walls.csv"}


def test_paraview_tells_the_storeys_apart(hut, folder):
    cells = read_grid(max((folder / "frames").iterdir())).GetCellData()
    part, storey = (vtk_to_numpy(cells.GetArray(name)) for name in ("part", "storey"))
    fields = hut.fields
    z = fields.nodes.position[:, 2]
    assert np.array_equal(storey[part == 3], 1 + (z[fields.nails.nodes[:, 1]] > 2000))
    assert np.array_equal(storey[part == 1], 1 + (z[fields.members.nodes].mean(axis=1) > 2001))
    assert set(storey[part == 2]) == set(storey[part == 4]) == set(storey[part == 5]) == {1, 2}
    assert "STOREYS = [1, 2]" in (folder / "view.py").read_text()


def test_a_page_that_would_be_too_large_keeps_the_peak_and_the_ends(hut, monkeypatch):
    scene = scene_of(hut, hut.fields)
    whole = viewer.viewer_data(hut, hut.fields, scene, SI)
    monkeypatch.setattr(viewer, "_MOST_BYTES", 0)
    thin = viewer.viewer_data(hut, hut.fields, scene, SI)
    kept = [whole["labels"][index] for index in sorted({0, whole["start"], whole["stored"] - 1})]
    assert thin["labels"] == kept and len(kept) < len(whole["labels"])


@pytest.fixture(scope="module")
def page():
    if not (browser.CHROMIUM and browser.DRIVER):
        pytest.skip("chromium and chromedriver are not installed")
    with browser.started() as started:
        yield started


def painted(page):
    """The 3D view, once it is at rest."""
    page.until("document.getElementById('structure').ariaBusy === 'false'")
    address = page.value("document.getElementById('structure').toDataURL()")
    return imread(io.BytesIO(base64.b64decode(address.partition(",")[2])))[..., :3]


def covered(image):
    return (image.min(axis=2) < 0.99).mean()


def is_quiet(page):
    asked = [address for address in page.requests() if not address.startswith("data:")]
    return page.complaints() == [] and [address[-11:] for address in asked] == ["report.html"]


@pytest.mark.slow
def test_the_page_turns_zooms_and_switches(page, folder):
    page.open(folder / "report.html")
    first = painted(page)
    assert 0.1 < covered(first) < 0.7
    for act in (
        lambda: page.drag("#structure", 120, 30),
        lambda: page.type("#structure", "\ue012"),  # The left arrow.
    ):
        act()
        assert (painted(page) != first).mean() > 0.05
        page.click("[data-view=corner]")
        assert np.array_equal(painted(page), first)
    page.click("#structure")
    page.scroll("#structure", 300)
    page.until("view.zoom < 1")
    assert covered(painted(page)) < 0.7 * covered(first)
    page.click("[data-view=corner]")
    for name in ("Frame", "Sheets", "Floors", "Nails", "Braces", "Hold-downs", "Damage"):
        page.click(f"[data-switch='{name}']")
        assert not np.array_equal(painted(page), first), name
        page.click(f"[data-switch='{name}']")
    page.click("[data-switch=Axes]")
    both = covered(painted(page))
    page.click("[data-storey='2']")
    assert 0.4 * both < covered(painted(page)) < 0.8 * both
    page.click("[data-storey='1']")
    assert covered(painted(page)) == 0
    assert is_quiet(page)


@pytest.mark.slow
def test_the_page_plays_opens_its_tables_and_keeps_a_name_as_text(page, folder):
    page.open(folder / "report.html")
    assert page.value("document.querySelector('h1').textContent") == HOSTILE
    assert page.value("[...document.images].every(image => image.src.startsWith('data:'))")
    page.type("#slider", "\ue011")  # Home.
    at_rest = painted(page)
    assert page.value("document.getElementById('state').value") == "0.000 kN at 0.000 mm"
    page.click("#play")
    page.until("document.getElementById('slider').value > 1")
    page.click("#play")
    assert page.value("document.getElementById('play').textContent") == "Play"
    page.type("#slider", "\ue010")  # End.
    assert (painted(page) != at_rest).mean() > 0.05
    shown = "[...document.querySelectorAll('tr.more')].filter(row => row.offsetHeight).length"
    assert page.value(shown) == 0
    page.click("summary")
    assert page.value(shown) == 6
    assert is_quiet(page)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["clt-building", "storey-model"])
def test_the_other_kinds_in_space_have_the_same_page(page, kind, tmp_path):
    result = woodfem.load_result(ROOT / f"tests/formats/1/{kind}.npz")
    woodfem.write_results(replace(result, name=HOSTILE), tmp_path)
    page.open(tmp_path / "report.html")
    whole = covered(painted(page))
    page.click("[data-switch=Panels]")
    assert 0 < covered(painted(page)) < 0.95 * whole
    assert page.value("document.querySelector('img').alt") == "Damage, storey by storey"
    assert is_quiet(page)


@pytest.mark.slow
def test_a_mode_swings(page, model, tmp_path):
    woodfem.write_results(
        woodfem.run(woodfem.load(model).replace(analysis=woodfem.Modes())), tmp_path
    )
    page.open(tmp_path / "report.html")
    page.click("#play")
    page.until("view.swing < 0")
    assert page.value("document.getElementById('state').value").startswith("Mode 1, ")
    assert not (tmp_path / "damage.png").exists()
    assert is_quiet(page)


def test_a_hold_down_shows_its_tension_and_what_its_maker_allows():
    """Simpson allows an HDU2 3075 lb. The catalogue has no such value for S-HD25."""
    hold_downs = [{"at": [[0, 0]], "law": "HDU2"}, {"at": [[0, 3640]], "law": "S-HD25"}]
    box = building(
        wall_types__wall__frame__joints={},
        storeys=[storey(weight=0, hold_downs=hold_downs)],
        analysis__to=10,
    )
    result = woodfem.run(box)
    details = details_of(result)
    assert details.tie_allowable_N == {"hold-down 1-1": approx(3075 * 4.44822, abs=1)}
    surveyed = {tie.name: tie.peak_tension_N for tie in details.building.ties if tie.kind != "post"}
    assert details.tie_forces_N == surveyed
    assert min(surveyed.values()) > 1000
    (table,) = (each for each in design_tables(result, SI) if "Allowable" in each.headings)
    allowed = {row[0]: row[-1] for row in table.rows}
    assert allowed == {"hold-down 1-1": "13.68 kN", "hold-down 1-2": "-"}
