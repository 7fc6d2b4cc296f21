"""Whatever a framed wall has alone, it has in a building: a box is two of the wall."""

import numpy as np
import pytest
from pytest import approx

import woodfem

from support.buildings import rectangle, spring
from support.tools import finished

WIDTH = 3000
HEIGHT = 2440
LIGHT = {
    "construction": "light-frame",
    "timber": "DF-L",
    "joints": {"pull_out": "end nails 2-16d"},
    "sill": {"section": "2x4"},
    "top_beam": {"section": "2-2x4"},
    "studs": {"section": "2x4", "spacing": 610},
}
POSTS = {
    "timber": "sugi",
    "joints": {"pull_out": "CP-T"},
    "sill": {"section": [105, 105]},
    "top_beam": {"section": [180, 105]},
    "posts": {"section": [105, 105], "spacing": 1220},
}
SHEETS = {"material": "OSB", "thickness": 11, "sheet": [1220, 2440], "fastener": "8d common"}
SHEETS |= {"spacing": {"edge": 150, "field": 300}}
HELD = {"hold_downs": {"at": "ends", "law": "HDU8"}}
WINDOW = {"x": [700, 1650], "y": [900, 1950]}
DOOR = {"x": [700, 1650], "y": [0, 2050]}
BRACE = {"section": [90, 45], "pull_out": "BP-2-brace-plates"}
BOLTS = {"tension": "anchor bolt 5/8 in", "shear": "anchor bolt 5/8 in"}
SHEATHED = {"frame": LIGHT, "sheathing": SHEETS}

# For each kind: the keys of its type, those of the wall itself, and any that differ when alone.
KINDS = {
    "light frame": (SHEATHED, HELD, {}),
    "no hold-downs": (SHEATHED, {}, {}),
    "offset hold-downs": (
        SHEATHED,
        {"hold_downs": {"at": "ends", "law": "HDU2", "offset": 120}},
        {},
    ),
    "door, held at its piers": (
        SHEATHED,
        {"openings": DOOR, "hold_downs": {"at": "pier ends", "law": "HDU2", "offset": 70}},
        {},
    ),
    "straps": (
        SHEATHED,
        HELD | {"openings": WINDOW, "straps": {"y": WINDOW["y"], "law": "strap 16 gauge"}},
        {},
    ),
    "own studs and blocking": (
        SHEATHED,
        HELD | {"studs": [300, 900], "blocking": [1000]},
        {
            "frame": LIGHT
            | {"studs": LIGHT["studs"] | {"at": [300, 900]}}
            | {"blocking": {"section": "2x4", "at": [1000]}},
            "studs": None,
            "blocking": None,
        },
    ),
    "tear-out": (
        {"frame": LIGHT, "sheathing": SHEETS | {"edge_distance": 6, "tear_out": True}},
        HELD,
        {},
    ),
    "anchors, with hold-downs on the sill": (
        SHEATHED | {"anchors": BOLTS | {"spacing": 1220}},
        {"hold_downs": {"at": "ends", "law": "HDU2", "offset": 70, "to": "sill"}},
        {
            "frame": LIGHT
            | {"sill": LIGHT["sill"] | {"anchorage": BOLTS | {"bolts": [610, 1830]}}},
            "anchors": None,
        },
    ),
    "tie-rods": (
        SHEATHED,
        {"tie_rods": {"at": [150, 2290], "diameter": 12, "pretension": 3000}},
        {},
    ),
    "continuous rods": (
        SHEATHED,
        {"continuous_rods": {"at": [150, 2290], "diameter": 16, "shrinkage": 6}},
        {},
    ),
    "post and beam": ({"frame": POSTS, "sheathing": SHEETS}, {"openings": WINDOW}, {}),
    "braces": (
        {"frame": POSTS, "brace": BRACE},
        HELD | {"braces": "falling"},
        {
            "brace": None,
            "braces": [BRACE | {"x": [x, x + 1220], "direction": "falling"} for x in (0, 1220)],
        },
    ),
    "mud and nuki": (
        {
            "frame": POSTS,
            "mud": {"base_coat": 30},
            "nuki": {"section": [105, 15], "at": [600, 1800]},
        },
        HELD,
        {},
    ),
}
QUICK = ("offset hold-downs", "straps", "continuous rods", "braces")
LENGTH = 2440
PUSH = {"type": "pushover", "to": 200, "step": 1}


def box(kind, own, storeys=1):
    """Two walls along x. What lies across them cannot hold them down."""
    walls = [own | {"start": [0, y], "end": [LENGTH, y], "type": "wall"} for y in (0, WIDTH)]
    walls += [{"start": [x, 300], "end": [x, WIDTH - 300], "type": "loose"} for x in (0, LENGTH)]
    floor = {"outline": rectangle(LENGTH, WIDTH), "type": "rigid", "weight": 200}
    floor["joists_along"] = "y"
    beams = [
        {"start": [x, 0], "end": [x, WIDTH], "section": [10, 10], "E": 100} for x in (0, LENGTH)
    ]
    level = {"height": HEIGHT, "walls": walls, "floors": floor, "beams": beams}
    types = {"wall": kind, "loose": spring(50_000)}
    return woodfem.Building(wall_types=types, storeys=[level] * storeys, analysis=PUSH)


@pytest.mark.parametrize(
    "name",
    [name if name in QUICK else pytest.param(name, marks=pytest.mark.slow) for name in KINDS],
)
def test_a_box_is_two_of_its_wall_to_past_the_peak(name):
    kind, own, when_alone = KINDS[name]
    keys = {key: value for key, value in (kind | own | when_alone).items() if value is not None}
    wall = woodfem.SheathedWall(length=LENGTH, height=HEIGHT, analysis=PUSH, **keys)
    expected = 2 * finished(wall, curve_only=True).curve.force
    found = finished(box(kind, own), curve_only=True).curve.force
    peak = int(expected.argmax())
    fallen = peak + int(np.argmax(expected[peak:] < 0.9 * expected[peak]))
    assert fallen > peak, "the wall must be pushed past its peak"
    assert found[:fallen] == approx(expected[:fallen], abs=0.03 * expected[peak])
