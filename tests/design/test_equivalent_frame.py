"""The capacity of frames, against mechanisms worked by hand."""

import math

import pytest
from pytest import approx

import woodfem
from woodfem import design
from woodfem.design.components import timber
from woodfem.design.components.laws import in_tension
from woodfem.design.frames.capacity import frame_capacity
from woodfem.elements.catalogue import LawBook
from woodfem.validation.suite.house_checks import equivalent_frame

from support.tools import changed
from support.walls import PANEL


def tie(force):
    return {"type": "slip", "stiffness": 1000, "yield_force": force, "hardening": 0}


BRACE = {"section": [90, 45], "x": [0, 1500], "direction": "rising", "pull_out": tie(5000)}
FRAME = changed(PANEL, length=1500, height=2000, sheathing=None, frame__posts__at=[0, 1500])
FRAME |= {"braces": [BRACE]}
LIFTING = {"frame__joints": {"pull_out": tie(1000)}}


def capacity(base=FRAME, **changes):
    return frame_capacity(woodfem.SheathedWall(**changed(base, **changes)))


def shears(sides):
    return [side["top_load"]["shear_N"] for side in sides]


def test_a_brace_pulls_out_one_way_and_buckles_the_other():
    push, pull = sides = capacity()
    euler = math.pi**2 * 9000 * 90 * 45**3 / 12 / 2500**2
    assert shears(sides) == approx([0.6 * 5000, 0.6 * euler])
    assert push["top_load"]["mechanism"] == ["storey 1: the brace from x = 0 to 1500 pulls out"]
    assert pull["top_load"]["mechanism"] == ["storey 1: the brace from x = 0 to 1500 buckles"]


def test_a_pier_overturns_against_its_hardware_and_its_load():
    keys = LIFTING | {
        "vertical_load": {"total": 2000},
        "hold_downs": {"at": 1500, "law": tie(3000)},
    }
    sides = capacity(**keys)
    assert shears(sides) == approx([(1000 + 1000) * 0.75, (1000 + 1000 + 3000) * 0.75])
    assert sides[0]["top_load"]["mechanism"] == [
        "storey 1: the foot of the post at x = 0 pulls out"
    ]


def test_a_beam_takes_moment_back_until_it_yields():
    """The beam runs on to a third post, and presses the lifting one down through its own hinge."""
    posts = [
        {"section": [100, 100], "at": 0, "joints": {}},
        {"section": [100, 100], "at": [1500, 3000]},
    ]
    push, _ = capacity(length=3000, frame__posts=posts, braces=BRACE | {"pull_out": tie(50_000)})
    assert push["top_load"]["shear_N"] == approx(timber.BENDING * 100**3 / 6 / 2000)
    assert push["top_load"]["mechanism"][0] == "the beam over storey 1 yields at x = 1500"


TWO = changed(FRAME, height=4000, frame__floor_beams={"section": [100, 100], "at": 2000})
TWO["braces"] = [BRACE | {"pull_out": tie(10_000)}, BRACE | {"storey": 2}]


def test_each_storey_has_its_own_shear_and_the_weaker_limits_a_load_at_the_top():
    push, _ = capacity(TWO)
    assert [row["shear_N"] for row in push["storeys"]] == approx([6000, 3000])
    assert push["top_load"]["shear_N"] == approx(3000)


@pytest.mark.parametrize("kind", ["tie_rods", "continuous_rods"])
def test_a_rod_holds_the_overturning_of_both_storeys(kind):
    rod = {kind: {"at": 0, "diameter": 10, "yield_stress": 80}}
    push, _ = capacity(TWO, frame__joints={}, **rod)
    assert push["top_load"]["shear_N"] == approx(80 * math.pi * 25 * 1500 / 4000)


def test_a_sheathed_pier_yields_with_its_nails_and_a_hanging_wall_holds_it_down():
    nails = [
        (x, y)
        for x in range(0, 901, 150)
        for y in range(0, 1801, 150)
        if not x % 900 or not y % 1800
    ]
    array = design.nail_array(nails, nail_stiffness=1000, nail_yield=100)
    assert shears(capacity(PANEL, sheathing__fastener=tie(100))) == approx(
        [array.yield_moment / 1800] * 2
    )
    door = changed(
        PANEL, length=1800, frame__posts__at=[0, 900, 1800], sheathing__fastener=tie(100)
    )
    door["frame"]["posts"] = [
        {"section": [100, 100], "at": 0, "joints": {}},
        {"section": [100, 100], "at": [900, 1800]},
    ]
    door |= {"openings": {"x": [900, 1800], "y": [0, 1500]}}
    push, _ = capacity(door, frame__top_beam={"section": [10, 100]})
    nails = [(x, y) for x in range(0, 901, 150) for y in (0, 150, 300) if not x % 900 or y != 150]
    hanging = design.nail_array(nails, nail_stiffness=1000, nail_yield=100).yield_moment
    assert push["top_load"]["shear_N"] * 1800 == approx(hanging + timber.BENDING * 100 * 10**2 / 6)


def test_the_tested_frames():
    """One brace of the upper storey buckles, and the other pulls out of its plates."""
    length = math.hypot(910, 3000)
    plates = in_tension(LawBook({}, lambda _: None), "box-brace-connectors", "").strength
    braces = (math.pi**2 * 10510 * 90 * 45**3 / 12 / (0.565 * length) ** 2 + plates) * 910 / length
    for side in equivalent_frame("S2HDK01").values():
        lower, upper = side["storeys"]
        assert upper["shear_N"] == approx(braces)
        # Its hold-down yields just before the crossed braces of the lower storey are spent.
        assert 1.9 * braces < lower["shear_N"] < 2 * braces
        assert lower["mechanism"][0].startswith("storey 1: the tie at the foot")
    plated = equivalent_frame("S2OOK01")["push"]["top_load"]
    assert plated["shear_N"] < braces
    assert "storey 2: the foot of the post at x = 0 pulls out" in plated["mechanism"][:2]
