"""The shapes that pictures in space are made of, and the plans of the kinds that bring none."""

import meshio
import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem.analysis.fields import fields_at_rest
from woodfem.output.files import vtu
from woodfem.output.plots.raster import Raster
from woodfem.output.scene import coarsening, plans
from woodfem.output.scene.frames import peak_frame
from woodfem.output.scene.scene import scene_of
from woodfem.structures.kinds import build

from support.tools import ROOT
from support.walls import ELASTIC, PANEL, wall


def saved(kind):
    return woodfem.load_result(ROOT / f"tests/formats/1/{kind}.npz")


def area(corners):
    diagonals = corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]
    return np.linalg.norm(np.cross(*diagonals), axis=1).sum() / 2


def test_a_sheet_with_a_hole_becomes_four_strips_of_the_same_area():
    sheets = fields_at_rest(build(wall(PANEL))[0])
    position, corners = sheets.nodes.position, sheets.sheets.nodes
    x, y, _ = position[corners].mean(axis=1).T
    kept = corners[(abs(x - 450) > 200) | (abs(y - 900) > 400)]
    turned = position @ np.linalg.qr(np.random.default_rng(1).random((3, 3)))[0]
    edges, _ = coarsening.straight_runs(coarsening.free_edges(kept), turned)
    strips = [
        [turned[a] + share * (turned[b] - turned[a]) for a, b, share in strip]
        for strip in coarsening.trapezoids(edges, turned)
    ]
    assert (len(edges), len(strips)) == (8, 4)
    assert area(np.array(strips)) == approx(area(position[kept]), rel=1e-3)
    assert area(position[kept]) < 0.9 * 900 * 1800


@pytest.mark.parametrize("order", [[0, 1], [1, 0]])
def test_shapes_that_cross_each_hide_half_of_the_other(order):
    rising = [[0, 0, -5], [10, 0, 5], [10, 4, 5], [0, 4, -5]]
    corners, colours = np.array([rising, np.multiply(rising, [1, 1, -1])], float), np.eye(3)[:2]
    raster = Raster(12, 4)
    raster.polygons(corners[order], colours[order])
    row = [[0, 255, 0]] * 5 + [[255, 0, 0]] * 5 + [[255, 255, 255]] * 2
    assert raster.colours().tolist() == [row] * 4


def test_a_clt_building_has_a_plan_of_its_panels():
    result = saved("clt-building")
    (plan,) = scene_of(result, result.fields).plans
    front = next(each for each in plan.walls if each.name == "y=0 panel 1-1")
    assert (len(plan.walls), front.start, front.end) == (4, [1000, 0], [3000, 0])
    found = plans.damage_of(result, result.fields).walls
    drifts = {each.name: each.peak_drift_rad for each in found}
    sway = result.curve.displacement[-1] - result.curve.gauges["sliding"][-1]
    assert drifts["y=0 panel 1-1"] == approx(sway / 3000, rel=0.01)
    assert drifts["x=0 panel 1-1"] == approx(0, abs=1e-6)


def test_a_spring_is_drawn_as_a_wall_that_sways_with_its_floor():
    result = saved("storey-model")
    (found,) = plans.damage_of(result, result.fields).walls
    assert found.peak_drift_rad == approx(result.response["peak_drift_rad"])
    scene = scene_of(result, result.fields)
    (face,) = next(layer for layer in scene.layers if layer.switch == "Panels").points
    sway = result.curve.displacement[result.fields.steps[2]]
    assert np.ptp(scene.position[face], axis=0) == approx([0.6 * 2730, 0, 2730])
    assert scene.displacement(2)[face, 0] == approx([0, 0, sway, sway])


def test_an_earthquake_is_drawn_where_it_sways_most_in_either_direction():
    walls = [{"along": axis, "at": [0, 4000], "law": ELASTIC} for axis in "xy"]
    pulses = {"x": {"values": [1, 0], "dt": 0.05}, "y": {"values": [0] * 9 + [4, 0], "dt": 0.05}}
    house = woodfem.StoreyModel(
        storeys={"height": 2700, "weight": 2e4, "walls": walls},
        analysis=woodfem.TimeHistory(**pulses, rest=0.3),
    )
    result = woodfem.run(house)
    step, sway = result.fields.steps[peak_frame(result, result.fields)], result.curve.series
    assert abs(sway["roof_y_mm"][step]) == approx(abs(sway["roof_y_mm"]).max(), rel=0.05)


def test_rounded_frames_keep_four_digits_in_less_room(tmp_path):
    points = np.random.default_rng(1).normal(size=(5000, 3)).astype(np.float32) * 1000
    grid = vtu.Grid(
        points[:, :3] * 0, [("vertex", np.arange(5000)[:, None])], {"part": np.ones(5000)}
    )
    for name, values in (("exact", points), ("rounded", vtu.rounded(points, 12))):
        grid.write(tmp_path / f"{name}.vtu", values, {})
    exact, rounded = (tmp_path / f"{name}.vtu" for name in ("exact", "rounded"))
    assert np.array_equal(meshio.read(exact).point_data["displacement"], points)
    assert meshio.read(rounded).point_data["displacement"] == approx(points, rel=2.5e-4)
    assert rounded.stat().st_size < 0.85 * exact.stat().st_size
