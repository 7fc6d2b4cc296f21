"""Nailed floors, against the closed form of a rigid sheet and the deep beam."""

import math

import pytest
from pytest import approx

import woodfem
from woodfem.structures.kinds import build

from support.floors import SHEETS, floor
from support.rigid_sheets import array_stiffness, perimeter
from support.tools import finished, periods, stiffness


@pytest.mark.parametrize(("direction", "lever"), [("x", 1800), ("y", 900)])
def test_one_rigid_sheet_as_a_cantilever_has_the_nail_array_stiffness(direction, lever):
    sheet = SHEETS | {"E": 1e9, "G": 1e9, "laid": "upright"}
    keys = {"length": 900, "width": 1800, "joists__E": 1e9, "sheathing": sheet}
    one = floor(support="cantilever", load_pattern="point", load_direction=direction, **keys)
    expected = array_stiffness(perimeter()) * (1800 / lever) ** 2
    assert stiffness(finished(one, curve_only=True)) == approx(expected, rel=2e-3)


@pytest.mark.parametrize(
    ("direction", "span", "depth"), [("y", 7200, 3600), ("x", 7200, 3600)], ids=["along", "across"]
)
def test_a_blocked_floor_deflects_as_a_deep_beam(direction, span, depth):
    """Bending of the chords, shear of the sheets, and the slip of each sheet on its nails."""
    size = (
        {"length": span, "width": depth} if direction == "y" else {"length": depth, "width": span}
    )
    # The formula takes the members behind the nails as rigid.
    keys = {"joists__spacing": 1800, "joists__E": 1e6, "rims__E": 10_000}
    result = finished(floor(load_direction=direction, **size, **keys))
    load, inertia = result.curve.force[-1], 90 * 180 * depth**2 / 2
    slip_rigidity = array_stiffness(perimeter()) * 1800**2 / (900 * 1800)
    shear = load * span / 8 / depth * (1 / (400 * 12) + 1 / slip_rigidity)
    bending = 5 * load * span**3 / (384 * 10_000 * inertia)
    # Members that run the whole span also carry a little as beams: the rims, and across, a joist.
    beams = 2 * 10_000 * 180 * 90**3 / 12 + (direction == "x") * 1e6 * 180 * 45**3 / 12
    expected = load / (load / (shear + bending) + 384 * beams / (5 * span**3))
    assert result.curve.gauges["deflection"][-1] == approx(expected, rel=0.03)
    held = result.fields.nodes.reaction[-1].sum(axis=0)
    assert held["xy".index(direction)] == approx(-load, rel=1e-4)


def test_the_chords_carry_the_moment_of_a_floor():
    result = finished(floor(blocking__E=100))
    members = result.fields.members
    forces = [members.axial[-1, members.sets[f"{side} rim"]] for side in ("front", "back")]
    moment = result.curve.force[-1] * 7200 / 8
    assert (forces[0].min(), forces[1].max()) == approx((-moment / 3600, moment / 3600), rel=0.1)


def test_blocking_and_holes_matter_and_a_mirrored_hole_does_not():
    def stiff(**changes):
        return stiffness(finished(floor(**changes), curve_only=True))

    left, right = ({"x": [x, x + 1800], "y": [900, 2700]} for x in (0, 5400))
    blocked, holed = stiff(), stiff(openings=left)
    assert stiff(blocking=None) < 0.6 * blocked and holed < 0.85 * blocked
    assert stiff(openings=right) == approx(holed, rel=1e-3)


def test_a_floors_period_follows_from_its_stiffness():
    """By Rayleigh's quotient on the shape under an even load, which is within a few percent."""
    result = finished(floor(), curve_only=True)
    middle = result.curve.gauges["deflection"][-1] / result.curve.force[-1] * 30_000
    (period, *_) = periods(floor(weight=30_000, analysis=woodfem.Modes()))
    assert period == approx(2 * math.pi * math.sqrt(8 / math.pi**2 * middle / 9806.65), rel=0.02)


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"joists__E": None}, "joists.E", "required"),
        ({"joists__spacing": 700}, "sheathing[1]", "Add a joist"),
        ({"openings": {"x": [0, 9000], "y": [900, 1800]}}, "openings[1].x", "outside the floor"),
    ],
)
def test_mistakes_are_told_in_the_words_of_a_floor(changes, key, words):
    with pytest.raises(woodfem.InputError, match=words) as caught:
        build(floor(**changes))
    assert caught.value.key == key
