"""A structure has collapsed if it cannot stand, and the result says where."""

import math

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem import Motion

from support.buildings import (
    BOARDS,
    FRAME,
    HEIGHT,
    NUDGE,
    SHEETS,
    STIFF,
    building,
    rectangle,
    spring,
    storey,
)
from support.storeys import G, oscillator
from support.tools import changed, finished

STIFFNESS = (4 * math.pi) ** 2
# With P-delta, one tonne on a storey of 3 m has no resistance left at 100 mm.
PLASTIC = {"type": "multilinear", "points": [[G / 30 / STIFFNESS, G / 30], [1000, G / 30 + 1e-3]]}


def pushed_for(seconds, **keys):
    """A steady 1 m/s², which is three times what the storey can carry, and then nothing."""
    ground = Motion(np.ones(round(seconds / 0.005)), 0.005)
    return finished(oscillator(PLASTIC, p_delta=True, x=ground, damping=0, rest=0, **keys))


def test_a_storey_that_is_still_falling_is_followed_until_it_falls():
    """As a rigid-plastic body it falls if x + v/λ passes 100 mm, where λ² = g/h. That is so after
    a push of 0.22 s, which takes it to only 17 mm."""
    result = pushed_for(0.3)
    assert abs(result.curve.displacement[60]) < 50
    assert result.response["damage"] == "collapse"
    assert result.response["collapse"]["time_s"] > 0.8
    assert any("past its `rest`" in each for each in result.assumptions)


def test_one_that_comes_to_rest_is_followed_until_it_does():
    result = pushed_for(0.2)
    assert result.response["collapse"] is None
    last = result.curve.displacement[result.curve.series["time_s"] > 0.8]
    assert np.abs(last).max() <= np.abs(result.curve.displacement).max() < 100
    assert not any("may yet fall" in each for each in result.warnings)


def test_a_run_that_has_settled_is_not_lengthened():
    ground = Motion(np.ones(40), 0.005)
    result = finished(oscillator(PLASTIC, p_delta=True, x=ground, rest=5))
    assert result.curve.series["time_s"][-1] == approx(5.2)


def test_a_pushover_that_falls_names_the_storey_and_the_wall():
    brittle = {"type": "pinching4", "points": [[5, 5000], [10, 8000], [20, 9000], [30, 1]]}
    strong = {"type": "elastic", "stiffness": 3000}
    types = {name: {"frame": STIFF, "law": law} for name, law in (("a", strong), ("b", brittle))}
    storeys = [storey(types=("b",)), storey(types=("a",))]
    push = {"type": "pushover", "to": 400, "step": 2}
    result = woodfem.run(
        building(wall_types=types, storeys=storeys, load_direction=10, analysis=push)
    )
    assert any("in storey 1 and first at wall 1-" in each for each in result.warnings)
    collapse = result.details["building"]["collapse"]
    assert (collapse["storey"], collapse["time_s"]) == (1, None)
    assert collapse["wall"].startswith("wall 1-")


def test_a_part_that_nothing_holds_up_is_named_and_is_no_collapse():
    level = storey(rectangle(3640, 3640))
    level["walls"][1::2] = [
        w | {"start": [w["start"][0], 1000], "end": [w["end"][0], 2000]}
        for w in level["walls"][1::2]
    ]
    level["beams"] = [
        {"start": [x, 0], "end": [x, 3640], "section": [10, 10], "E": 100} for x in (0, 3640)
    ]
    result = woodfem.run(building(wall_types={"wall": spring(1000)}, storeys=[level]))
    assert result.status == "stopped"
    assert "beam 1-" in result.message
    assert "no storey had drifted far" in result.message


def test_a_step_that_passes_the_whole_curve_misses_nothing():
    law = {"type": "pinching4", "points": [[5, 500], [10, 800], [20, 900], [30, 1]]}
    house = oscillator(law, p_delta=True, x=Motion(np.ones(2), 0.01))
    result = finished(house.replace(analysis=woodfem.Pushover(to=200, step=200)))
    assert any("falls below zero at" in each for each in result.warnings)
    assert not any("unstable" in each for each in result.warnings)


@pytest.mark.parametrize(("side", "would_buckle"), [(60, True), (120, False)])
def test_a_post_that_would_buckle_is_named(side, would_buckle):
    """The two posts take half of a porch, whose joists span from the house to a beam on them."""
    level = storey(weight=1000)
    porch = {"outline": rectangle(3640, 2000, y=3640), "type": "rigid", "weight": 80_000}
    level["floors"].append(porch | {"joists_along": "y"})
    level["posts"] = {"at": [[0, 5640], [3640, 5640]], "section": [side, side], "E": 7000}
    level["beams"] = {"start": [0, 5640], "end": [3640, 5640], "section": [300, 105]}
    level["walls"][1::2] = [
        w | {"start": [w["start"][0], 500], "end": [w["end"][0], 3000]}
        for w in level["walls"][1::2]
    ]
    kind = {"frame": STIFF | {"E": 7000}, "law": {"type": "elastic", "stiffness": 5000}}
    result = finished(
        building(wall_types={"wall": kind}, storeys=[level], analysis=NUDGE), curve_only=True
    )
    post = next(row for row in result.details["building"]["ties"] if row["at"] == [0, 5640])
    assert post["buckling_N"] == approx(math.pi**2 * 7000 * side**4 / 12 / HEIGHT**2)
    assert post["peak_compression_N"] == approx(20_000, rel=0.03)
    assert (post["state"] == "would buckle") == would_buckle
    assert any("would buckle" in each for each in result.warnings) == would_buckle


def test_a_sheathed_stud_buckles_only_across_its_wall():
    frame = {"E": 10_000, "construction": "light-frame", "joints": "rigid"}
    frame |= {"sill": {"section": [38, 89]}, "top_beam": {"section": [400, 89], "E": 1e7}}
    frame |= {"studs": {"section": [38, 89], "at": [0, 910]}}
    keys = {"length": 910, "height": 2440, "frame": frame, "analysis": NUDGE, "p_delta": False}
    sheets = changed(BOARDS["sheathing"], sheet=[910, 2440])

    def warned(load, **more):
        wall = woodfem.SheathedWall(**keys, vertical_load={"total": 2 * load}, **more)
        return [each for each in finished(wall, curve_only=True).warnings if "buckle" in each]

    # π²·E·I/L² is 6.75 kN about the weak axis, and 37.0 kN about the strong one.
    assert "would buckle at 6.75 kN" in warned(10_000)[0]
    assert not warned(10_000, sheathing=sheets)
    assert "would buckle at 37 kN" in warned(60_000, sheathing=sheets)[0]


def test_the_sway_of_a_soft_floor_is_named_as_such():
    level = storey(rectangle(7280, 1820), floor="boards", weight=5000)
    boards = changed(BOARDS, sheathing__spacing=455)
    box = building(
        wall_types={"wall": spring(1e6)}, floor_types={"boards": boards}, storeys=[level]
    )
    box = box.replace(load_direction="y", analysis=NUDGE | {"to": 30, "step": 10}, mesh_size=910)
    assert any("the sway of the floor" in each for each in finished(box, curve_only=True).warnings)


def test_the_peak_shear_of_a_collapse_is_not_the_p_delta_of_its_fall():
    """It yields at G/30, and at the collapse drift of 1/8 it is held back by nearly three times
    that."""
    result = pushed_for(0.3)
    assert abs(result.curve.force[-1]) > 2 * G / 30
    assert result.peak_force == approx(G / 30, rel=0.03)
    assert result.response["storeys"][0]["peak_shear_N"] == result.peak_force


def test_a_wall_that_overturns_at_its_base_collapses_in_its_first_storey():
    """The upper storey tilts with the lower, and bends a little more."""
    wall = woodfem.CltWall(
        layup="S60-5-5",
        model="frame",
        storeys=[{"height": 2800, "weight": "30 kN"}] * 2,
        panels={"x": [0, 1200]},
        hold_downs={"at": [100, 1100], "law": "WHT440"},
        shear={"law": "TCN240", "spacing": 600},
        analysis={"type": "pushover", "to": "1/5 rad", "step": 20},
    )
    warnings = woodfem.run(wall, curve_only=True).warnings
    assert any("fall under its weight, in storey 1" in each for each in warnings)


def test_a_time_step_that_is_long_beside_the_period_is_warned_of():
    law = {"type": "elastic", "stiffness": STIFFNESS}
    ground = Motion(np.ones(5), 0.1)
    assert not finished(oscillator(law, x=ground)).warnings
    assert "time step" in finished(oscillator(law, x=ground, time_step=0.1)).warnings[0]


@pytest.mark.parametrize("filling", [{"sheathing": SHEETS}, {"mud": {"base_coat": 30}}])
def test_a_post_between_two_doors_is_held_only_above_them(filling):
    """It bends about its weak axis over the height of the doors, at π²EI/l²."""
    post = {"section": [45, 105], "spacing": 910, "E": 8000}
    wall = woodfem.SheathedWall(
        length=3640,
        height=HEIGHT,
        frame=FRAME | {"posts": post},
        **filling,
        openings=[{"x": [x, x + 910], "y": [0, 2300]} for x in (910, 1820)],
        vertical_load={"per_length": "25 kN/m"},
        analysis=NUDGE,
    )
    (warning,) = (each for each in woodfem.run(wall).warnings if "would buckle" in each)
    euler = math.pi**2 * 8000 * 105 * 45**3 / 12 / 2300**2
    assert f"would buckle at {euler / 1000:.3g} kN" in warning


def test_blocking_does_not_hold_bare_posts_that_would_bow_together():
    frame = FRAME | {"posts": {"section": [45, 105], "spacing": 910, "E": 8000}}
    frame["blocking"] = {"section": [45, 105], "at": 1300}
    brace = {"x": [0, 910], "section": [90, 45], "pull_out": "BP-brace-plates"}
    brace["direction"] = "rising"
    load = {"per_length": "25 kN/m"}
    wall = woodfem.SheathedWall(
        length=1820, height=HEIGHT, frame=frame, braces=brace, vertical_load=load, analysis=NUDGE
    )
    euler = math.pi**2 * 8000 * 105 * 45**3 / 12 / HEIGHT**2
    assert f"would buckle at {euler / 1000:.3g} kN" in " ".join(woodfem.run(wall).warnings)


def test_a_storey_that_has_broken_is_followed_though_it_has_hardly_drifted():
    brittle = {"type": "pinching4", "points": [[1, 150], [2, 200], [3, 210], [4, 0.01]]}
    ground = Motion(np.full(36, 0.5), 0.005)
    result = finished(oscillator(brittle, p_delta=True, x=ground, damping=0, rest=0))
    assert 4 < abs(result.curve.displacement[result.time < 0.181]).max() < 8
    assert result.response["damage"] == "collapse"


def test_the_peak_shears_of_a_push_leave_out_what_holds_up_the_fall():
    law = {"type": "pinching4", "points": [[5, 500], [10, 800], [20, 900], [30, 1]]}
    kind = {"frame": STIFF, "law": law}
    result = finished(building(wall_types={"wall": kind}, analysis__to=250), curve_only=True)
    assert -result.curve.force[-1] > 3 * result.peak_force
    assert result.details["building"]["storeys"][0]["peak_shear_N"] == approx(result.peak_force)


def test_a_storey_that_only_racks_is_not_blamed_for_the_one_above():
    """The lower is elastic, and drifts nine tenths as far as the upper, which passes the limit."""
    storeys = [
        {"height": 3000, "weight": G, "walls": {"law": {"type": "elastic", "stiffness": stiffness}}}
        for stiffness in (2200, 1000)
    ]
    slow = Motion(np.linspace(0, 120, 400), 0.01)
    shaking = woodfem.TimeHistory(x=slow, collapse_drift=1 / 30)
    response = finished(woodfem.StoreyModel(storeys=storeys, analysis=shaking)).response
    lower, upper = response["storeys"]
    assert 0.8 < lower["peak_drift_rad"] / upper["peak_drift_rad"] < 1
    assert response["collapse"]["storey"] == 2 and lower["damage"] != "collapse"
