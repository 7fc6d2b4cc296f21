"""Interaction, friction and breaking, against rigid-body closed forms."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import woodfem

from support.clt import MODELS, STIFF, WALL, run
from support.tools import ROOT, changed, example, finished

WEIGHT, HEIGHT, BRACKETS = 54_575, 2950, np.array([400, 1100, 1850, 2550])


def plastic(force):
    return {"type": "multilinear", "points": [[1, force], [500, force]]}


def limit_load(follows_contact):
    """Of a rigid panel that rocks about its toe and slides, with brackets on a circle of 23 kN."""

    def both_ways(ratio):
        angle = np.arctan2(BRACKETS, ratio)
        tension, shear = 23_000 * np.sin(angle), 23_000 * np.cos(angle)
        rocking = (48_000 * 2850 + WEIGHT * 1475 + tension @ BRACKETS) / HEIGHT
        pressed = WEIGHT + follows_contact * (48_000 + tension.sum())
        return rocking, shear.sum() + 0.4 * pressed

    return both_ways(brentq(lambda ratio: np.subtract(*both_ways(ratio)), 1, 1e5))[0]


def test_brackets_share_their_strength_between_tension_and_shear():
    wall = example("bracket-interaction").replace(model="frame")
    result = finished(wall)
    table = result.fields.connectors
    use = np.hypot(*table.force[:, table.sets["shear connectors"], :2].T) / 23_000
    assert 0.99 < use.max() < 1.025
    assert result.peak_force == approx(limit_load(follows_contact=True), rel=0.02)
    # With a constant friction in its place, the hand figure is 100.3 kN.
    constant = {"at": 1475, "law": plastic(0.4 * WEIGHT)}
    result = finished(wall.replace(friction=0, shear=[*wall.shear, constant]), curve_only=True)
    assert (limit_load(follows_contact=False), result.peak_force) == approx([100_300] * 2, rel=0.02)


def test_shear_alone_is_left_as_it_was():
    keys = changed(STIFF, model="frame", storeys__weight=1e6, p_delta=False, analysis__to=30)
    together, apart = (
        run(keys, shear={"law": "TCN240", "interaction": each}).curve.force
        for each in (True, False)
    )
    assert together == approx(apart, abs=0.01 * 59_300) and apart.max() == approx(59_300, rel=0.02)


def test_a_hold_down_that_also_takes_shear_follows_the_ellipse():
    ties = {"at": 0, "law": {"type": "slip", "stiffness": 2e4, "yield_force": 5e4, "hardening": 0}}
    keys = changed(STIFF, model="frame", shear=None, tension=ties | {"shear": plastic(30_000)})
    expected = ((3000 / 2400 / 50_000) ** 2 + 30_000**-2) ** -0.5
    assert run(keys, analysis__to=20).peak_force == approx(1.01 * expected, rel=0.012)


def test_a_head_has_friction_under_its_floor():
    result = finished(example("friction-under-floor"), curve_only=True)
    assert result.peak_force == approx(4 * 5000 + 0.4 * WEIGHT, rel=0.005)


def test_an_upper_storey_slides_on_the_weight_above_it():
    storeys = [{"height": 1000, "weight": weight} for weight in (60_000, 40_000)]
    keys = changed(WALL, model="frame", storeys=storeys, tension=None, shear=None, friction=0.3)
    assert run(keys, load_pattern="top", p_delta=False).peak_force == approx(12_000, rel=0.005)


@pytest.mark.parametrize("engine", ["native", pytest.param("opensees", marks=pytest.mark.slow)])
def test_friction_moves_to_the_toe_and_grows_with_the_pull_of_a_hold_down(engine):
    keys = changed(STIFF, model="frame", shear__law=plastic(4000), friction=0.25, p_delta=False)
    keys = changed(
        keys, storeys__weight=40_000, layup__plies=[{"angle": a, "E": 6e5} for a in (0, 90, 0)]
    )
    table = finished(woodfem.CltWall(**keys), engine=engine).fields.connectors
    pressure = -table.force[-1, table.sets["bearing"], 0]
    assert pressure.sum() > 43_000 and pressure[:-1] == approx(0, abs=1)
    assert np.abs(table.force[-1, table.sets["friction"], 1]) == approx(
        0.25 * pressure, rel=0.01, abs=1
    )


@MODELS
def test_coupled_panels_rock_each_on_its_own_toe(model):
    """The joint slips by the width of a panel, and so does the hold-down at the heel."""
    keys = changed(STIFF, model=model, panels__x=[0, 1200, 2400], tension__at=100, p_delta=False)
    joints = {"law": plastic(2000), "spacing": 250}
    result = run(keys, panel_joints=joints, storeys__weight=40_000, analysis__to=40, mesh_size=400)
    expected = (50_000 * 1100 + 12 * 2000 * 1200 + 40_000 * 600) / 3000
    assert result.peak_force == approx(expected, rel=0.005)


def test_a_floor_between_two_piers_breaks_in_bending():
    piers = [{"x": [0, 1200]}, {"x": [3600, 4800]}]
    keys = changed(WALL, model="frame", panels=piers, floor={}, tension=None, p_delta=False)
    clamp = {"type": "elastic", "stiffness": 1e7}
    keys["tension"] = {"at": [0, 1200, 3600, 4800], "law": clamp, "edge": "head"}
    keys = changed(keys, storeys__weight=6e5, analysis={"type": "pushover", "to": 400, "step": 2})
    table = run(keys, analysis__frames=200).fields.connectors
    moments = np.abs(table.force[:, table.sets["floor hinges"], 2])
    assert moments.max() == approx(0.004 * 5536 * 1000 * 210**2 / 6, rel=0.02)
    assert moments[-1].min() < 1


def test_a_clt_building_loses_its_strength_before_a_fifteenth():
    office = woodfem.load(ROOT / "examples/clt-office.toml")
    result = woodfem.run(
        office.replace(analysis=woodfem.Pushover(to="1/15 rad", step=20)), curve_only=True
    )
    assert result.curve.force[-1] < 0.8 * result.peak_force
    assert any(row["broke"] for row in result.details["beyond_limits"])


def test_a_connector_that_is_pulled_and_sheared_at_once_still_breaks():
    curve = {"stiffness": 5000, "yield_force": 20_000, "peak": [20, 30_000], "breaks_at": 40}
    law = {"type": "connector", **curve, "uplift": curve}
    keys = changed(
        STIFF, model="frame", tension=None, shear={"law": law, "at": 0}, analysis__to=250
    )
    force = run(keys).curve.force
    assert force.max() == approx(30_000 / np.hypot(1, 3000 / 2400), rel=0.03)
    assert force[-1] < 0.01 * force.max()
