"""Whole buildings against single walls, closed forms and symmetry."""

import math

import numpy as np
import pytest
from pytest import approx

import woodfem

from support.buildings import (
    BOARDS,
    BOX,
    FRAME,
    HEIGHT,
    NUDGE,
    SHEETS,
    SIDE,
    STIFF,
    WEIGHT,
    building,
    moved,
    rectangle,
    round_about,
    spring,
    storey,
)
from support.tools import ROOT, changed, finished, periods, stiffness

G = 9806.65
MODES = {"type": "modes"}
ELASTIC = {"type": "elastic", "stiffness": 500}
LIFTING = {"bearing": {"type": "bearing", "stiffness": 1e6}}


def curve(structure):
    return finished(structure, curve_only=True)


def single_wall(length=SIDE, frame=FRAME, **keys):
    return woodfem.SheathedWall(length=length, height=HEIGHT, frame=frame, sheathing=SHEETS, **keys)


def ties(result):
    return {row["name"]: row for row in result.details["building"]["ties"]}


@pytest.mark.parametrize("direction", ["x", 45])
def test_the_box_is_two_of_its_walls(direction):
    """Pushed along its diagonal, all four walls sway by 1/√2 of the push."""
    share = 1 if direction == "x" else 0.5**0.5
    push = {"type": "pushover", "to": 150 / share, "step": 5 / share}
    box = curve(building(load_direction=direction, analysis=push))
    wall = curve(single_wall(analysis=woodfem.Pushover(to=150, step=5))).curve
    expected = 2 * wall.force / share - WEIGHT * box.curve.displacement / HEIGHT
    # Past the peak one of two like walls may fail alone.
    rising = slice(expected.argmax() + 1)
    assert box.curve.force[rising] == approx(expected[rising], rel=0.02)
    assert box.peak_force == approx(expected.max(), rel=0.02)
    assert box.details["nails"] == 4 * 192
    assert box.details["building"]["failures"][0]["what"].endswith("passed their peak")


@pytest.mark.slow
def test_a_spring_for_each_wall_gives_the_box_its_strength():
    nails, springs = (curve(building(detail=detail)) for detail in ("nails", "springs"))
    assert springs.details["nails"] == 0
    assert springs.peak_force == approx(nails.peak_force, rel=0.05)


def _irregular():
    """A set-back storey, a skew wall, a hole, braces, a window and posts that lift."""
    outline = [[0, 0], [2730, 0], [2730, 910], [1820, 1820], [0, 1820]]
    lower = storey(outline, floor="boards", weight="1.5 kN/m2")
    lower["floors"][0]["holes"] = [rectangle(455, 910, 455, 455)]
    lower["walls"][0] |= {"openings": {"x": [910, 1820], "y": [900, 1900]}, "braces": "rising"}
    lower["hold_downs"] = {"at": "corners", "law": "S-HD20"}
    kind = {"frame": FRAME | {"joints": {"pull_out": "CP-T"}}, "weight": "0.5 kN/m2"}
    kind |= {"sheathing": SHEETS | {"spacing": 300}, "brace": {"section": [90, 45]}}
    upper = storey(rectangle(1365, 1820), weight=8000)
    push = {"type": "pushover", "to": 40, "step": 10}
    return changed(BOX, wall_types={"wall": kind}, storeys=[lower, upper], analysis=push)


def test_turning_or_mirroring_a_plan_changes_nothing():
    keys, angle = _irregular(), math.radians(37)
    turn = [[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]]
    own = curve(building(keys, load_direction=20))
    for matrix, direction in ((turn, 57), ([[-1, 0], [0, 1]], 160)):
        other = curve(building(moved(keys, matrix), load_direction=direction))
        assert other.details["nails"] == own.details["nails"]
        assert other.curve.force == approx(own.curve.force, rel=1e-3)
        twists = [each.curve.series["storey_1_twist_rad"][-1] for each in (own, other)]
        assert twists[1] == approx(np.linalg.det(matrix) * twists[0], rel=5e-3)


def test_a_wall_given_from_its_other_end_is_the_same_wall():
    kind = {"frame": FRAME, "sheathing": SHEETS | {"face": "both"}, "brace": {"section": [90, 45]}}
    forces = []
    for start, end, x, braces in ((0, 2730, 0, "rising"), (2730, 0, 1820, "falling")):
        level = storey(rectangle(SIDE, 910))
        opening = {"x": [x, x + 910], "y": [900, 1900]}
        level["walls"][0] |= {"start": [start, 0], "end": [end, 0], "braces": braces}
        level["walls"][0]["openings"] = opening
        level["walls"][2]["braces"] = "falling"
        keys = {"wall_types": {"wall": kind}, "storeys": [level], "analysis": NUDGE}
        forces.append(curve(building(**keys)).curve.force[-1])
    assert forces[0] == approx(forces[1], rel=1e-3)


def test_reactions_equal_the_weight_and_act_under_its_centre():
    result = finished(building(_irregular(), analysis=NUDGE, p_delta=False))
    # The lower floor is a rectangle less a corner and a hole. Each row is a weight, x and y.
    areas = [(2730 * 1820, 1365, 910), (-(910**2) / 2, 2730 - 910 / 3, 1820 - 910 / 3)]
    parts = [(1.5e-3 * area, x, y) for area, x, y in [*areas, (-455 * 910, 682.5, 910)]]
    parts += [(8000, 682.5, 910), (-5e-4 * 910 * 1000, 1365, 0)]
    for wall in (wall for each in _irregular()["storeys"] for wall in each["walls"]):
        ends = np.array([wall["start"], wall["end"]])
        parts.append((5e-4 * HEIGHT * math.dist(*ends), *ends.mean(axis=0)))
    weight, x, y = np.transpose(parts)
    nodes = result.fields.nodes
    up = nodes.reaction[0, :, 2]
    assert up.sum() == approx(weight.sum(), rel=1e-5) == approx(result.details["weight_N"])
    turning = (np.cross(nodes.position, nodes.reaction[0]) + nodes.reaction_moment[0]).sum(axis=0)
    assert [-turning[1], turning[0]] == approx([weight @ x, weight @ y], rel=3e-3)
    assert nodes.reaction[-1, :, 0].sum() == approx(-result.curve.force[-1], rel=1e-3)


def test_joists_bring_a_floor_to_the_walls_that_they_span_between():
    level = storey(rectangle(SIDE, 1820), weight=10_000)
    level["floors"][0]["joists_along"] = "y"
    level["walls"] = [{"start": [0, y], "end": [SIDE, y], "type": "wall"} for y in (0, 1365)] + [
        {"start": [910, 300], "end": [910, 1000], "type": "wall"}
    ]
    level["beams"] = {"start": [910, 0], "end": [910, 1365], "section": [20, 20]}
    frame = {"top_beam": {"section": [180, 105]}, "E": 1e4}
    keys = {"wall_types": {"wall": spring(1000, **frame)}, "storeys": [level], "analysis": NUDGE}
    nodes = finished(building(**keys)).fields.nodes
    at = [np.abs(nodes.position[:, 1] - y) < 1 for y in (0, 1365)]
    # The floor overhangs the second wall, so statics gives that 910/1365 of it.
    assert [nodes.reaction[0, each, 2].sum() for each in at] == approx([3333, 6667], rel=0.01)


def test_the_period_follows_from_the_pushovers_stiffness():
    pushed = stiffness(curve(building(analysis=NUDGE | {"to": 0.5})))
    assert periods(building(analysis=MODES))[0] == approx(
        2 * math.pi * math.sqrt(WEIGHT / G / pushed), rel=0.005
    )


@pytest.mark.parametrize("weight", [0, 600_000])
def test_an_eccentric_box_twists_as_the_closed_form_says(weight):
    """With P-delta, a quarter of the weight leans on each wall, spread along it."""
    front, back, side, half = 1000, 3000, 500, SIDE / 2
    types = {"a": spring(front), "b": spring(side), "c": spring(back)}
    level = storey(types="abcb", weight=weight)
    result = curve(building(wall_types=types, storeys=[level], analysis=NUDGE))
    leaning, coupling = weight / HEIGHT, (front - back) * half
    twisting = (front + back + 2 * side) * half**2 - leaning * (half**2 + SIDE**2 / 12)
    assert stiffness(result) == approx(front + back - leaning - coupling**2 / twisting, rel=2e-3)
    assert result.curve.series["storey_1_twist_rad"][-1] == approx(-coupling / twisting, rel=2e-3)
    assert result.curve.gauges["wall 1-1"][-1] == approx(1 - half * coupling / twisting, rel=2e-3)


@pytest.mark.parametrize("floor", ["rigid", "stiff"])
def test_mass_lies_where_the_weight_is(floor):
    """The twisting period is that of a slab and four walls, half of which shake with it."""
    types = {"wall": spring(1000) | {"weight": "1 kN/m2"}}
    keys = {"wall_types": types, "floor_types": {"stiff": _stiff_floor()}, "p_delta": False}
    found = periods(building(**keys, storeys=[storey(floor=floor)], analysis=MODES))
    walls = 4 * SIDE * HEIGHT * 1e-3 / 2
    inertia = (WEIGHT * SIDE**2 / 6 + walls * SIDE**2 / 3) / G
    squares = [(WEIGHT + walls) / G / 2000] * 2 + [inertia / (1000 * SIDE**2)]
    assert found[:3] == approx(2 * np.pi * np.sqrt(squares), rel=0.025)


def _stiff_floor(nail=1e5):
    sheets = {"E": 1e7, "G": 1e6, "material": None, "fastener": ELASTIC | {"stiffness": nail}}
    return BOARDS | {"sheathing": BOARDS["sheathing"] | sheets, "blocking": {"section": [45, 45]}}


def test_a_stiff_nailed_floor_approaches_the_rigid_one():
    outline = [[0, 0], [SIDE, 0], [SIDE, 910], [2730, 1820], [0, 1820]]
    types = {"a": spring(1000, E=1e4), "b": spring(4000, E=1e4)}

    def pushed(floor, nail=1):
        keys = {"floor_types": {"nailed": _stiff_floor(nail)}, "load_direction": "y"}
        level = storey(outline, "abaaa", floor)
        return stiffness(curve(building(**keys, wall_types=types, storeys=[level], analysis=NUDGE)))

    rigid, (soft, firm, stiff) = pushed("rigid"), (pushed("nailed", k) for k in (1e2, 1e3, 1e5))
    assert soft < 0.9 * rigid and soft < firm < stiff
    assert stiff == approx(rigid, rel=0.01)


def test_a_wall_on_a_beam_softens_by_the_beams_deflection():
    """The wall stands on the middle of a simple span, and bends it into an S."""
    length, wall, modulus, inertia = 5460, 1820, 1e4, 105 * 240**3 / 12
    lower = storey(rectangle(length, SIDE), types=["base"], weight=0)
    inner = {"start": [1820, 1820], "end": [3640, 1820], "type": "wall"}
    sides = [{"start": [x, 0], "end": [x, SIDE], "type": "wall"} for x in (0, length)]
    upper = storey(rectangle(length, SIDE), weight=0, walls=[inner, *sides])
    limp = {"top_beam": {"section": [20, 20]}, "E": 100, "posts": {"section": [105, 105], "E": 1e8}}
    upper["beams"] = {"start": [0, 1820], "end": [length, 1820], "section": [20, 20], "E": 1e5}
    keys = {"wall_types": {"base": spring(1e7), "wall": spring(2000, **limp)}}
    beam = {"start": [0, 1820], "end": [length, 1820], "section": [240, 105], "E": modulus}
    storeys = [lower | {"beams": beam}, upper]
    result = curve(building(**keys, storeys=storeys, analysis=NUDGE, load_pattern="top"))
    a = (length - wall) / 2
    deflection = a**2 * wall**2 / (6 * modulus * inertia * length)  # Under a unit force each way.
    assert 1 / stiffness(result) == approx(
        1 / 2000 + 2 * deflection * (HEIGHT / wall) ** 2, rel=0.01
    )


def test_cross_walls_and_their_weight_hold_down_the_corners():
    """The joists span onto the cross walls alone, so half of the weight resists the rocking."""
    level = storey()
    level["floors"][0]["joists_along"] = "x"
    types = {"wall": spring(1e5, joints=LIFTING)}
    keys = {"wall_types": types, "storeys": [level], "analysis": NUDGE | {"to": 10}}
    result = curve(building(**keys))
    assert result.curve.force[-1] == approx(WEIGHT * (SIDE / 2 - 10) / HEIGHT, rel=0.002)
    states = {tuple(row["at"]): row["state"] for row in ties(result).values()}
    assert states == {(x, y): "elastic" if x else "lifted" for x in (0, SIDE) for y in (0, SIDE)}


def test_a_post_pulls_out_when_its_hardware_fails():
    law = {"type": "slip", "stiffness": 5000, "yield_force": 2e4, "hardening": 0.0, "valid_to": 12}
    level = storey(weight=0, hold_downs={"at": "corners", "law": law})
    types = {"wall": spring(1e5, joints=LIFTING)}
    push = {"type": "pushover", "to": 12, "step": 0.25}
    result = curve(building(wall_types=types, storeys=[level], analysis=push))
    assert result.peak_force == approx(2 * 2e4 * SIDE / HEIGHT, rel=0.002)
    assert result.curve.force[-1] < 100
    held = [row for row in ties(result).values() if row["kind"] == "hold-down"]
    assert sorted((row["at"][0], row["state"], round(row["ratio"], 2)) for row in held) == [
        *[(0, "failed", 1)] * 2,
        *[(SIDE, "elastic", 0)] * 2,
    ]
    first = result.details["building"]["failures"][0]
    assert first["displacement_mm"] == approx(12 * HEIGHT / SIDE + 0.27, abs=0.3)


def test_tie_rods_run_through_the_storeys_and_hold_downs_past_the_beam():
    types, rods = {"wall": spring(1e7, joints=LIFTING)}, {"at": "corners", "area": 100, "E": 2e5}
    levels = [storey(weight=0)] * 2
    keys = {"wall_types": types, "analysis": NUDGE, "load_pattern": "top"}
    result = curve(building(**keys, storeys=levels, tie_rods=rods))
    rod = 100 * 2e5 / (2 * HEIGHT)
    assert stiffness(result) == approx(2 * rod * (SIDE / (2 * HEIGHT)) ** 2, rel=0.02)
    levels = [storey(weight=0, hold_downs={"at": "wall ends", "law": ELASTIC})] * 2
    result = curve(building(**keys, storeys=levels))
    for number, lever in ((1, 2 * HEIGHT), (2, HEIGHT)):
        tension = max(r["peak_tension_N"] for n, r in ties(result).items() if f"down {number}" in n)
        assert tension == approx(result.curve.force[-1] * lever / SIDE / 2, rel=0.005)


def test_light_frames_are_nailed_together_at_their_corners():
    """Only the cross walls are held down, so the uplift passes through the corner nails."""
    light = {"construction": "light-frame", "joints": LIFTING}
    held = {"section": [105, 105], "foot": "pinned"}
    types = {"a": spring(1e7, **light), "b": spring(1e7, posts=held, **light)}
    nails = {"law": ELASTIC, "spacing": 273}
    keys = {"wall_types": types, "storeys": [storey(types="ab", weight=0)], "analysis": NUDGE}
    result = curve(building(**keys, corner_nails=nails))
    assert stiffness(result) == approx(2 * 10 * 500 * (SIDE / HEIGHT) ** 2, rel=0.02)


def test_a_sole_plate_slips_on_its_anchors():
    anchors = {"spacing": 910, "shear": ELASTIC, "tension": ELASTIC | {"stiffness": 1e8}}
    types = {"wall": spring(2000, construction="light-frame") | {"anchors": anchors}}
    keys = {"wall_types": types, "storeys": [storey(weight=0)] * 2, "load_pattern": "top"}
    assert 1 / stiffness(curve(building(**keys, analysis=NUDGE))) == approx(
        1 / 2000 + 1 / (4 * 500), rel=0.02
    )


def test_a_clt_wall_is_as_strong_in_a_building_as_alone():
    tie = {"type": "slip", "stiffness": 2e4, "yield_force": 4e4}
    clt = {"layup": "S60-5-5", "shear": {"law": ELASTIC | {"stiffness": 2e4}}}
    push = {"type": "pushover", "to": 30}
    keys = {"panels": {"x": [0, 1820]}, "hold_downs": {"at": [0, 1820], "law": tie}, "floor": {}}
    alone = woodfem.CltWall(**clt, **keys, model="frame", storeys={"height": HEIGHT}, analysis=push)
    walls = [{"start": [0, y], "end": [1820, y], "type": "clt"} for y in (0, 1820)]
    walls += [{"start": [x, 300], "end": [x, 1500], "type": "loose"} for x in (0, 1820)]
    at = rectangle(1820, 1820)
    level = storey(at, weight=0, walls=walls, hold_downs={"at": at, "law": tie})
    types = {"clt": {"clt": clt}, "loose": spring(1, E=100, top_beam={"section": [10, 10]})}
    level["beams"] = [
        {"start": [x, 0], "end": [x, 1820], "section": [10, 10], "E": 100} for x in (0, 1820)
    ]
    inside = curve(building(wall_types=types, storeys=[level], analysis=push))
    assert inside.curve.force == approx(2 * curve(alone).curve.force, rel=0.01)


def _shaken(**keys):
    x, y = (woodfem.artificial_motion("level-2", duration=10, seed=seed) for seed in (1, 2))
    motion = {
        axis: {"values": each.acceleration[100:300].tolist(), "dt": each.dt}
        for axis, each in (("x", x), ("y", y), ("z", x.scaled(-0.5)))
    }
    return {"type": "time-history", "rest": 0, "damping": 0.02} | motion | keys


@pytest.mark.slow
def test_energy_balances_and_halving_the_time_step_hardly_moves_the_drift():
    keys = _irregular()
    keys["storeys"][1]["floors"][0]["weight"] = 20_000
    first = curve(building(keys, analysis=_shaken()))
    step = first.details["solver"]["time_step_s"] / 2
    second = curve(building(keys, analysis=_shaken(time_step=step)))
    assert first.response["peak_drift_rad"] > 1 / 100
    assert first.response["peak_drift_rad"] == approx(second.response["peak_drift_rad"], rel=0.02)
    assert first.response["energy_balance_error"] < 0.02


def test_a_steady_upward_acceleration_adds_to_the_weight():
    rising = {"values": np.linspace(0, 4.9, 51).tolist() + [4.9] * 50, "dt": 0.01}
    analysis = {"type": "time-history", "z": rising, "rest": 0, "frames": 12}
    result = finished(building(wall_types={"wall": spring(1e4, E=1e4)}, analysis=analysis))
    reaction = result.fields.nodes.reaction[:, :, 2].sum(axis=1)
    settled = np.flatnonzero(result.time[result.fields.steps] > 0.7)[0]
    assert reaction[settled] == approx(WEIGHT * (1 + 4900 / G), rel=0.01)


def _pulse(size):
    return {"values": (size * np.sin(np.linspace(0, 2 * np.pi, 51))).tolist(), "dt": 0.01}


def test_a_sequence_carries_its_damage_on_to_collapse():
    law = {"type": "pinching4", "points": [[5, 8000], [20, 12e3], [50, 14e3], [150, 1000]]}
    types = {"weak": {"frame": STIFF, "law": law}, "wall": spring(5000)}
    keys = {"wall_types": types, "storeys": [storey(types=["wall", "wall", "weak", "wall"])]}
    shock = {"type": "time-history", "x": _pulse(7), "rest": 2}
    alone = curve(building(**keys, analysis=shock))
    twice = curve(building(**keys, analysis=shock | {"then": {"x": _pulse(7)}}))
    first, second = twice.response["motions"]
    assert first["peak_drift_rad"] == approx(alone.response["peak_drift_rad"])
    assert second["start_s"] == approx(2.51)
    assert second["peak_drift_rad"] > 1.05 * first["peak_drift_rad"]
    types["wall"] = spring(150)
    types["front"], keys["storeys"][0]["walls"][0]["type"] = spring(5000), "front"
    fallen = curve(building(**keys, analysis=shock | {"then": {"x": _pulse(40)}}))
    survey = fallen.details["building"]
    assert survey["collapse"]["wall"] == survey["failures"][0]["name"] == "wall 1-3"
    assert survey["collapse"]["time_s"] > 2.51
    assert [row["damage"] == "collapse" for row in survey["walls"]] == [False, False, True, False]


@pytest.mark.slow
@pytest.mark.parametrize("case", ["box", "irregular", "shaken"])
def test_opensees_agrees_on_a_building(case):
    small = storey(rectangle(910, 910), weight=12_000)
    structure = {
        "box": building(analysis={"type": "pushover", "to": 150, "step": 10}),
        "irregular": building(_irregular(), load_direction=20),
        "shaken": building(
            storeys=[small], analysis=_shaken(x=_pulse(6), y=_pulse(3), z=_pulse(2))
        ),
    }[case]
    result = finished(structure, curve_only=True, cross_check=True)
    assert not [warning for warning in result.warnings if "engine" in warning]
    assert max(abs(row["difference"]) for row in result.details["cross_check"]) < 0.02


@pytest.mark.slow
@pytest.mark.parametrize("name", ["light-frame-building", "clt-core"])
def test_the_example_buildings_stand_on_their_weight_and_yield(name):
    structure = woodfem.load(ROOT / f"examples/{name}.toml")
    result = finished(structure.replace(analysis=structure.analysis.replace(frames=4, step=10)))
    reaction = result.fields.nodes.reaction[-1].sum(axis=0)
    assert reaction[2] == approx(result.details["weight_N"], rel=1e-3)
    assert np.hypot(*reaction[:2]) == approx(result.curve.force[-1], rel=1e-3)
    assert not result.details["solver"]["loosened"]


def test_a_study_scales_a_buildings_earthquake_in_all_its_directions(tmp_path):
    shock = {"type": "time-history", "x": _pulse(1), "y": _pulse(2), "z": _pulse(1), "rest": 0}
    model = building(wall_types={"wall": spring(2000)}, analysis=shock)
    study = woodfem.Study(model=model, intensities={"pga": ["1 m/s2", "3 m/s2"]})
    low, high = woodfem.sweep(study, workers=1).rows
    assert high["peak_drift_rad"] == approx(3 * low["peak_drift_rad"], rel=1e-3)


def test_a_lone_post_takes_its_share_of_a_beam():
    level = storey(rectangle(SIDE, 1820), weight=12_000)
    level["floors"][0]["joists_along"] = "y"
    level["walls"] = round_about(rectangle(SIDE, 1820), "wall")[1:]
    level["posts"] = {"at": [1820, 0], "section": [105, 105]}
    level["beams"] = {"start": [0, 0], "end": [SIDE, 0], "section": [105, 105], "E": 1e3}
    result = finished(building(wall_types={"wall": spring(1e3)}, storeys=[level], analysis=NUDGE))
    table = result.fields.connectors
    # The middle support of two equal spans takes five eighths of the load.
    assert table.force[0, table.sets["lone posts"][0], 0] == approx(-6000 * 5 / 8, rel=0.02)


@pytest.mark.slow
def test_the_example_house_shakes_with_every_nail():
    house = woodfem.load(ROOT / "examples/two-storey-house.toml")
    result = curve(house.replace(analysis=_shaken(x=_pulse(3), y=_pulse(3), z=None)))
    assert result.details["nails"] > 10_000
    assert len(result.details["building"]["walls"]) == 57
    assert result.response["energy_balance_error"] < 0.02
    assert result.response["peak_drift_rad"] > 1 / 200


def test_damping_is_set_on_the_sway_though_many_beams_bounce_more_slowly():
    level = storey(rectangle(7280, 5460), weight=40_000)
    level["floors"][0]["joists_along"] = "x"
    level["beams"] = [
        {"start": [x, 0], "end": [x, 5460], "section": [150, 105], "E": 7000}
        for x in range(910, 7280, 910)
    ]
    kick = {
        "type": "time-history",
        "x": {"values": [5.0, 0.0], "dt": 0.004},
        "rest": 1,
        "damping": 0.05,
    }
    result = curve(building(wall_types={"wall": spring(5000)}, storeys=[level], analysis=kick))
    sway = result.curve.displacement
    peaks = sway[1:-1][(sway[1:-1] > sway[:-2]) & (sway[1:-1] > sway[2:])]
    assert len(result.modes) > 6
    assert math.log(peaks[0] / peaks[4]) / 4 / (2 * math.pi) == approx(0.05, rel=0.03)


def test_a_shared_post_is_counted_once():
    types = {"wall": spring(1e3, posts={"section": [105, 105], "E": 5000})}
    nodes = finished(building(wall_types=types, analysis=NUDGE)).fields.nodes
    head = nodes.sets["post 1-1"][nodes.position[nodes.sets["post 1-1"], 2].argmax()]
    assert nodes.displacement[0, head, 2] == approx(
        -WEIGHT / 4 * HEIGHT / (5000 * 105**2), rel=0.01
    )


def test_a_triangular_floor_rests_on_its_walls_under_its_centroid():
    level = storey([[0, 0], [SIDE, 0], [0, 1820]])
    level["floors"][0]["joists_along"] = "y"
    keys = {"wall_types": {"wall": spring(1e3)}, "storeys": [level], "analysis": NUDGE}
    nodes = finished(building(**keys, p_delta=False)).fields.nodes
    centre = nodes.reaction[0, :, 2] @ nodes.position[:, :2] / WEIGHT
    assert centre == approx([SIDE / 3, 1820 / 3], abs=2)
