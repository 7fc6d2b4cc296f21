"""Straps, continuous rods, offset hold-downs and loads at every floor."""

import math

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem.structures.kinds import build
from woodfem.validation.suite import code_examples, code_walls
from woodfem.validation.suite.cases import table

from support.tools import changed, connector, stiffness
from support.walls import US_WALL, run, wall

STIFF = {"type": "elastic", "stiffness": 1e8}
FREE = {"bearing": STIFF}
SQUARE = {"section": [100, 100]}
# A rigid frame whose posts can lift off the sill.
BLOCK = {
    "length": 1000,
    "height": 2000,
    "frame": {
        "E": 1e10,
        "joints": "rigid",
        "sill": SQUARE,
        "top_beam": SQUARE,
        "posts": SQUARE | {"at": [0, 1000], "foot": FREE},
    },
    "analysis": {"type": "pushover", "to": 10, "step": 1},
}
UPPER = SQUARE | {"at": [0, 1000], "storeys": 2}
STACK = changed(
    BLOCK,
    height=4000,
    frame__floor_beams=SQUARE | {"at": 2000},
    frame__posts=[UPPER | {"storeys": 1, "foot": FREE}, UPPER],
    continuous_rods={"at": 0, "diameter": [20, 10]},
)
LOWER_ROD, UPPER_ROD = (205_000 * math.pi * d**2 / 4 / 2000 for d in (20, 10))


@pytest.mark.parametrize("to", ["foundation", "sill"])
def test_a_hold_down_inside_the_post_has_a_shorter_lever_and_bends_it(to):
    law = {"type": "elastic", "stiffness": 2000}
    result = run(BLOCK, hold_downs={"at": 0, "law": law, "offset": 80, "to": to})
    assert stiffness(result) == approx(2000 * (920 / 2000) ** 2, rel=2e-3)
    tension, members = connector(result, "hold-down 1")[1][-1, 0], result.fields.members
    assert result.details["tie_forces_N"] == {"hold-down 1": approx(tension)}
    assert abs(members.moment[-1, members.sets["post 1"][0], 0]) == approx(80 * tension, rel=2e-3)


def test_each_floor_of_a_stack_takes_its_share_of_the_load():
    result = run(STACK, load_pattern=[1, 3])
    assert result.height == 3500
    assert stiffness(result) == approx(LOWER_ROD * (1000 / 3500) ** 2, rel=0.005)
    upper = sum(connector(result, f"post {n} foot")[1][-1, 1] for n in (3, 4))
    assert abs(upper) == approx(0.75 * result.curve.force[-1], rel=1e-3)
    assert result.curve.series["storey_2_shear_N"] == approx(0.75 * result.curve.force)


def test_a_rod_carries_the_overturning_of_each_storey_and_its_plates_the_difference():
    result = run(STACK, frame__posts=SQUARE | {"at": [0, 1000], "foot": FREE})
    force, ties = result.curve.force[-1], result.details["tie_forces_N"]
    assert list(ties.values()) == approx(force * np.array([4, 2, 2, 2]), rel=0.005)
    assert stiffness(result) == approx(1 / (4**2 / LOWER_ROD + 2**2 / UPPER_ROD), rel=0.005)


def test_shrinkage_adds_up_from_the_ground_unless_it_is_taken_up():
    lifting = changed(STACK, frame__posts=SQUARE | {"at": [0, 1000], "foot": FREE}, analysis__to=40)
    flexibility = 4**2 / LOWER_ROD + 2**2 / UPPER_ROD
    # Each plate carries twice the load, so by virtual work its gap adds twice itself to the sway.
    shrunk = changed(lifting, continuous_rods__shrinkage=[3, 4])
    assert run(shrunk).peak_force == approx((40 - 2 * (3 + 7)) / flexibility, rel=0.005)
    taken_up = run(shrunk, continuous_rods__take_up={"seating": 1, "stiffness": 50_000})
    assert taken_up.peak_force == approx((40 - 2 * 2) / (flexibility + 8 / 50_000), rel=0.005)


def test_a_strap_alone_ties_the_lintel_and_takes_more_as_it_stiffens():
    row = table("force_transfer")[0]
    usual = code_walls.strapped_wall("", row, is_cut=False).replace(
        analysis=woodfem.Pushover(to=10, step=1)
    )
    rigid = usual.replace(straps=usual.straps[0].replace(law=STIFF))
    results = [woodfem.run(each) for each in (usual, rigid)]
    soft, stiff = (
        [c.computed / c.reference for c in code_examples._straps("", row, r)] for r in results
    )
    assert np.all(np.less(soft, stiff)) and stiff == approx([1, 1], abs=0.25)
    # Pushed to the right, the right-hand pier is pulled away from the sheet under the window.
    pulled = {name for name, force in results[1].details["tie_forces_N"].items() if force > 2000}
    assert {"strap at x = 1920.24, y = 609.6", "strap at x = 701.04, y = 1828.8"} <= pulled
    assert not {"strap at x = 1920.24, y = 1828.8", "strap at x = 701.04, y = 609.6"} & pulled
    pinned = usual.replace(frame=usual.frame.replace(joints="pinned"))
    assert any("straps[1] should carry" in warning for warning in build(pinned)[0].warnings)


@pytest.mark.parametrize(
    ("keys", "key", "words"),
    [
        (changed(US_WALL, straps={"y": 900, "law": STIFF}), "straps[1].y", "blocking"),
        (changed(US_WALL, hold_downs__offset=70), "hold_downs.offset", "one for each"),
        (changed(STACK, continuous_rods__diameter=[9] * 3), "continuous_rods[1].diameter", "or 2"),
        (changed(STACK, continuous_rods__at=1500), "continuous_rods[1].at", "outside"),
        (changed(STACK, load_pattern="triangular"), "load_pattern", "weight"),
    ],
)
def test_mistakes(keys, key, words):
    with pytest.raises(woodfem.InputError, match=words) as caught:
        build(wall(keys))
    assert caught.value.key == key
