"""Houses of springs: their floors, plans and P-delta, and walls that stand in as springs."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import woodfem
from woodfem import StoreyModel
from woodfem.loading.patterns import floor_shares
from woodfem.output.tables.results import headline_tables
from woodfem.output.units import unit_system
from woodfem.structures.kinds import build

from support.clt import BRACKET, LINE
from support.storeys import SINE, G, square_house
from support.tools import ROOT, changed, command, example, finished, periods

MODES = woodfem.Modes()


def pushed_far():
    return finished(example("wall").replace(analysis=woodfem.Pushover(to=300)), curve_only=True)


def test_a_spring_falls_as_its_wall_does_whatever_the_walls_protocol():
    wall = pushed_far()
    assert wall.curve.force[-1] < 0.3 * wall.peak_force
    spring = finished(example("spring-keeps-rising"), curve_only=True)
    expected = wall.peak_force, wall.curve.force[-1]
    assert (spring.peak_force, spring.curve.force[-1]) == approx(expected, rel=0.05)
    assert spring.curve.force == approx(wall.curve.force, abs=0.1 * wall.peak_force)
    assert not spring.details["beyond_limits"]


@pytest.mark.slow
def test_the_house_falls_once_its_walls_have_lost_their_strength():
    left = finished(example("spring-stays-level")).curve.force[-1]
    assert left == approx(pushed_far().curve.force[-1], rel=0.05)
    response = finished(example("house-misses-collapse"), curve_only=True).details["response"]
    assert (response["damage"], response["collapse"]["storey"]) == ("collapse", 1)
    assert response["collapse"]["time_s"] < 9


def test_a_trilinear_spring_says_that_it_is_used_beyond_its_walls_peak():
    house = example("spring-stays-level")
    walls = house.storeys[0].walls[0].replace(method="trilinear")
    result = finished(house.replace(storeys=house.storeys[0].replace(walls=walls)))
    (row,) = result.details["beyond_limits"]
    assert (row["limit"], row["reached"]) == approx((125, 300), rel=0.03)
    assert "spring for House wall" in result.warnings[-1]


@pytest.mark.slow
@pytest.mark.parametrize("p_delta", [True, False])
def test_a_loaded_wall_has_its_p_delta_once(p_delta):
    house = example("p-delta-twice").replace(p_delta=p_delta)
    assert finished(house, curve_only=True).peak_force == approx(6230, rel=0.025)


def test_p_delta_softens_the_twist_of_a_rigid_floor():
    polar = 9100**2 / 6
    twisting = 4 * 100 * 2550**2 - 100_000 * polar / 2730
    swaying = 200 - 100_000 / 2730
    expected = 2 * np.pi * np.sqrt(100_000 / G * np.array([polar / twisting, 1 / swaying]))
    house = example("twist-p-delta")
    assert periods(house)[:2] == approx(expected, rel=1e-3)
    assert expected[0] == approx(1.628, abs=1e-3)
    stiff = house.replace(storeys=house.storeys[0].replace(floor_multiplier=1000))
    assert periods(stiff)[:2] == approx(expected, rel=0.01)


@pytest.mark.parametrize("p_delta", [True, False])
def test_a_clt_building_twists_with_the_inertia_and_p_delta_of_its_plan(p_delta):
    """Panels this low only slide, on a bracket at the foot and one at the head."""
    slides = changed(LINE, tension=None, shear={"law": BRACKET}, panels={"x": [800, 3200]})
    building = woodfem.CltBuilding(
        storeys={"height": 100, "weight": 50_000},
        walls=[slides | {"along": axis, "at": [1000, 3000]} for axis in "xy"],
        plan={"x": [0, 4000], "y": [0, 4000]},
        p_delta=p_delta,
        analysis=MODES,
    )
    polar = 4000**2 / 6
    twisting = 4 * 4000 * 1000**2 - p_delta * 50_000 * polar / 100
    expected = 2 * math.pi * math.sqrt(50_000 / G * polar / twisting)
    assert periods(building)[0] == approx(expected, rel=0.01)


def test_a_flexible_floor_vibrates_as_a_continuous_one():
    """Between two equal walls it is a string on springs: β·tan(βL/2) = k / (Gt·width)."""
    rigidity, mass = 294 * 5460, 50_000 / G / 5460
    beta = brentq(lambda b: b * math.tan(b * 2730) - 500 / rigidity, 1e-9, math.pi / 5460 - 1e-9)
    expected = 2 * math.pi / (beta * math.sqrt(rigidity / mass))
    assert periods(square_house(0.5, MODES, floor=1))[0] == approx(expected, rel=0.003)
    assert periods(example("flexible-floor"))[0] == approx(0.573, rel=0.005)


def lines(at, stiffness, along="xy"):
    law = {"type": "elastic", "stiffness": stiffness}
    return [{"along": axis, "at": at, "law": law} for axis in along]


@pytest.mark.parametrize(("start", "podium"), [(0, 10_920), (5000, 29_120)])
def test_the_floor_of_a_small_set_back_storey_is_continuous_too(start, podium):
    """The same string on springs, standing on a storey that does not move."""
    lower = {"height": 3000, "weight": 10_000, "walls": lines([0, podium], 1e8)}
    upper = {"height": 3000, "weight": 50_000, "walls": lines([start, start + 1820], 5000)}
    storeys = [lower, upper | {"floor_multiplier": 1}]
    rigidity, mass = 294 * 1820, 50_000 / G / 1820
    beta = brentq(lambda b: b * math.tan(b * 910) - 5000 / rigidity, 1e-9, math.pi / 1820 - 1e-9)
    expected = 2 * math.pi / (beta * math.sqrt(rigidity / mass))
    house = StoreyModel(storeys=storeys, p_delta=False, analysis=MODES)
    assert periods(house)[0] == approx(expected, rel=0.003)


def test_the_weight_of_a_set_back_storey_leans_on_the_twist_from_where_it_lies():
    """The upper storey is stiff, and the lower walls are centred on both weights, at x = 3000."""
    lower = {"height": 3000, "weight": 100_000, "plan": {"x": [0, 8000], "y": [0, 4000]}}
    lower["walls"] = lines([1000, 3000], 100, "x") + lines([1000, 5000], 100, "y")
    upper = {"height": 3000, "weight": 50_000}
    upper["walls"] = lines([0, 4000], 1e7, "x") + lines([0, 2000], 1e7, "y")
    moment = 100_000 * ((8000**2 + 4000**2) / 12 + 1000**2)
    moment += 50_000 * ((2000**2 + 4000**2) / 12 + 2000**2)
    twisting = 2 * 100 * (1000**2 + 2000**2) - moment / 3000
    house = StoreyModel(storeys=[lower, upper], analysis=MODES)
    assert periods(house)[0] == approx(2 * math.pi * math.sqrt(moment / G / twisting), rel=0.002)


def test_a_stiff_floor_vibrates_as_a_rigid_one():
    house = example("flexible-floor")
    stiff, rigid = (
        periods(house.replace(storeys=house.storeys[0].replace(floor_multiplier=each)))[:3]
        for each in (100, None)
    )
    assert rigid == approx([0.288, 0.282, 0.162], abs=1e-3)
    assert stiff == approx(rigid, rel=0.015)


def test_each_storey_has_its_own_plan(tmp_path):
    result = finished(example("setback").replace(analysis=MODES), curve_only=True)
    rows = woodfem.write_results(result, tmp_path, curve_only=True).details["design"]
    along_y = [row for row in rows if row["direction"] == "y"]
    assert [row["eccentricity"] for row in along_y] == approx([0.15, 0], abs=1e-3)
    assert along_y[1]["wall_quantity_cm_per_m2"] == approx(910 / (5.46 * 7.28))


@pytest.mark.parametrize("floor", [None, 2000])
def test_a_set_back_storey_drifts_against_the_floor_under_it(floor):
    """The lower floor twists. The upper storey is symmetric, so its drift is that of its walls."""
    house = example("setback")
    storeys = [storey.replace(floor_multiplier=floor) for storey in house.storeys]
    house = house.replace(storeys=storeys, load_direction="y", analysis=woodfem.Pushover(to=5))
    gauges = finished(house, curve_only=True).curve.gauges
    walls = (gauges["storey 2 y wall 1"] + gauges["storey 2 y wall 2"]) / 2
    assert gauges["storey 2"] == approx(walls, rel=0.005)
    assert gauges["storey 1 y wall 1"][-1] > 1.2 * gauges["storey 1 y wall 3"][-1]


def placed(kind, at=(0, 7280), plan=None, own=None):
    if kind == "clt":
        walls = [LINE | {"along": "x", "at": at}, LINE | {"along": "y", "at": [0, 2400]}]
        storey = {"height": 3000, "weight": 1e5, "plan": own}
        return woodfem.CltBuilding(storeys=storey, walls=walls, plan=plan)
    walls = lines(at, 500, "x") + lines([0, 2400], 500, "y")
    storey = {"height": 3000, "weight": 1e5, "walls": walls, "plan": own}
    return StoreyModel(storeys=storey, plan=plan)


@pytest.mark.parametrize("kind", ["springs", "clt"])
@pytest.mark.parametrize(
    ("keys", "key", "words"),
    [
        ({"at": [0, 7.28]}, "at", 'write "7.28 m"'),
        ({"at": [0, 3.64, 7280]}, "at", 'write "3.64 m"'),
        ({"at": [0, 36]}, "at", 'write "36 m"'),
        ({"at": [0, 8e6]}, "at", "more than 1 km"),
        ({"plan": {"x": [0, 9.1], "y": [0, 7280]}}, "plan.x", "A bare number is in mm"),
        ({"own": {"x": [0, 9100], "y": [0, 8e6]}}, "plan.y", "A bare number is in mm"),
    ],
)
def test_places_in_the_wrong_unit_are_refused(kind, keys, key, words):
    with pytest.raises(woodfem.InputError, match=words) as caught:
        build(placed(kind, **keys))
    assert caught.value.key.endswith(key)


@pytest.mark.parametrize("kind", ["springs", "clt"])
def test_a_wall_line_may_lie_half_its_thickness_from_the_origin(kind):
    model, _ = build(placed(kind, at=[45, "7.28 m"]))
    assert model.floors[0].centre[1] == approx((45 + 7280) / 2, abs=25)


def test_the_command_refuses_a_wall_line_in_metres(tmp_path):
    text = (ROOT / "tests/models/flexible-floor.toml").read_text().replace("7280", "7.28")
    (tmp_path / "house.toml").write_text(text)
    done = command("run", "house.toml", "--out", "out", cwd=tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "storeys[1].walls[2].at" in done.stderr and '"7.28 m"' in done.stderr


def test_one_plan_for_a_set_back_house_brings_a_warning():
    house = example("setback").replace(plan={"x": [0, 10920], "y": [0, 7280]})
    assert any("storeys[2].plan" in each for each in build(house)[0].warnings)


def test_the_order_of_yielding_is_told_along_each_walls_own_axis():
    law = {"type": "slip", "stiffness": 500, "yield_force": 2000}
    walls = [{"along": axis, "law": law} for axis in "xy"]
    analysis = woodfem.TimeHistory(x=SINE.scaled(0.001), y=SINE, damping=0, rest=0)
    storey = {"height": 3000, "weight": G, "walls": walls}
    result = finished(StoreyModel(storeys=storey, p_delta=False, analysis=analysis))
    (first,) = result.details["yield_order"]
    assert (first["direction"], abs(first["displacement_mm"])) == ("y", approx(4, rel=0.01))
    assert abs(first["force_N"]) == approx(2000, rel=0.03)


@pytest.mark.parametrize(
    ("pattern", "shares"), [("uniform", [3 / 5, 2 / 5]), ("triangular", [3 / 7, 4 / 7])]
)
def test_load_patterns_by_hand(pattern, shares):
    assert floor_shares(pattern, [3000, 6000], [30_000, 20_000]) == approx(shares)


def design_table(structure, folder):
    written = woodfem.write_results(finished(structure, curve_only=True), folder, curve_only=True)
    (table,) = (t for t in headline_tables(written, unit_system("si")) if "Design" in t.title)
    return written.details["design"], table


def one_spring(law, analysis=MODES):
    storey = {"height": 3000, "weight": 100_000, "walls": {"law": law}}
    return StoreyModel(storeys=storey, analysis=analysis)


def test_an_elastic_storey_gets_no_damping_from_yielding(tmp_path):
    period = 2 * math.pi * math.sqrt(100_000 / G / (1000 - 100_000 / 3000))
    sway = 5120 / period * (period / (2 * math.pi)) ** 2
    (row,), table = design_table(one_spring({"type": "elastic", "stiffness": 1000}), tmp_path)
    assert row["performance_drift_rad"] == approx(sway / 3000, rel=0.002)
    assert table.rows[0][-1] == "1/36" and "stays elastic" in table.note


@pytest.mark.parametrize(("corner", "hardening"), [(10, 0), (50, 0), (10, 800), (50, -50)])
def test_the_performance_point_follows_the_curves_own_yield(tmp_path, corner, hardening):
    def excess(x):
        acceleration = G * (50_000 + hardening * (x - corner) - 100_000 * x / 3000) / 100_000
        period, damping = (
            2 * math.pi * math.sqrt(x / acceleration),
            0.25 - 0.2 * (corner / x) ** 0.5,
        )
        return acceleration - min(8000, 5120 / period) * 1.5 / (1 + 10 * damping)

    points = [[corner, 50_000], [corner + 400, 50_000 + 400 * hardening]]
    (row,), table = design_table(one_spring({"type": "multilinear", "points": points}), tmp_path)
    assert row["yield_drift_rad"] == approx(corner / 3000, rel=0.03)
    assert row["performance_drift_rad"] == approx(brentq(excess, corner, 200) / 3000, rel=0.02)
    assert "taken to yield at 1/" in table.note


def test_the_table_says_why_a_performance_point_is_missing(tmp_path):
    _, table = design_table(example("setback").replace(analysis=MODES), tmp_path)
    assert [row[-1] == "-" for row in table.rows] == [False, False, True, True]
    assert "upper storeys have none (-)" in table.note and "yield at 1/120" in table.note
    _, table = design_table(one_spring({"type": "elastic", "stiffness": 50}), tmp_path)
    assert "does not meet the demand" in table.note and "upper" not in table.note
