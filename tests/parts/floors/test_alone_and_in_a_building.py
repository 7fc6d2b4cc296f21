"""A nailed floor in a building is the floor that a diaphragm is."""

import math

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem.structures.kinds import build

from support.buildings import building, moved, rectangle, spring, storey
from support.keys import with_keys
from support.tools import finished

LENGTH = 5460
WIDTH = 1820
SHEETS = {"material": "plywood", "thickness": 12, "sheet": [910, 1820], "fastener": "N50"}
SHEETS |= {"spacing": {"edge": 150, "field": 300}}
FLOOR = {
    "joists": {"timber": "sugi", "section": [45, 180], "spacing": 455},
    "rims": {"section": [105, 180]},
    "blocking": {"section": [45, 105]},
    "sheathing": SHEETS,
}
HOLE = {"x": [1365, 1820], "y": [300, 700]}
HALVES = [{"x": [x, x + 2730], "y": [0, WIDTH]} for x in (0, 2730)]
CASES = {
    "blocked": {},
    "unblocked": {"blocking": None},
    "a hole": {"openings": HOLE},
    "sheets cut round a hole": {"openings": HOLE, "sheathing.at_openings": "cut"},
    "stagger and start": {"sheathing.stagger": 455, "sheathing.start": "right"},
    "upright on both faces": {"sheathing.laid": "upright", "sheathing.face": "both"},
    "sheets": {"sheathing.sheet": None, "sheathing.sheets": HALVES},
    "area": {"sheathing.area": {"x": [0, LENGTH], "y": [0, 1365]}},
    "omit": {"sheathing.omit": {"x": [0, 50], "y": [0, 600]}},
    "nails": {"sheathing.nails": [[30, 100 + 150 * row] for row in range(5)]},
    "bearing": {"blocking": None, "sheathing.bearing": True},
    "tear_out": {"sheathing.tear_out": {"diameter": 2.75, "length": 50, "shear_strength": 3}},
    "joints": {"blocking": None, "joints": {"pull_out": "CP-T", "rocking": True}},
}
PUSH = {"type": "pushover", "to": 30, "step": 2}


def spanning(keys, holes=()):
    """A floor between two walls that do not give. A third, limp wall only steadies it."""
    level = storey(rectangle(LENGTH, WIDTH), floor="nailed", weight=0)
    if holes:
        level["floors"][0]["holes"] = holes
    level["walls"] = [*level["walls"][1::2], level["walls"][0] | {"end": [455, 0], "type": "limp"}]
    like_the_rims = {"E": None, "timber": "sugi", "posts": {"section": [105, 105], "E": 1e8}}
    return {
        "wall_types": {"wall": spring(1e7, **like_the_rims), "limp": spring(1, **like_the_rims)},
        "floor_types": {"nailed": keys},
        "storeys": [level],
        "load_direction": "y",
        "analysis": PUSH,
    }


@pytest.mark.parametrize("case", CASES)
def test_a_floor_in_a_building_gives_the_curve_of_a_diaphragm(case):
    keys = with_keys(FLOOR, CASES[case])
    alone = woodfem.Diaphragm(**keys, length=LENGTH, width=WIDTH, analysis=PUSH)
    holes = [rectangle(455, 400, 1365, 300)] if keys.pop("openings", None) else []
    expected = finished(alone, curve_only=True)
    inside = finished(building(spanning(keys, holes)), curve_only=True)
    assert inside.details["nails"] == expected.details["nails"]
    # A building is loaded less where there is a hole, and its beams are pinned to each other.
    tolerance = 0.03 if holes or "joints" in keys else 0.015
    assert inside.curve.force == approx(expected.curve.force, rel=tolerance)
    # The nails have yielded by then.
    assert inside.curve.force[-1] < 0.5 * 15 * inside.curve.force[1]


@pytest.mark.parametrize("mirror", [1, -1])
def test_places_on_a_floor_are_measured_from_its_own_corner(mirror):
    """However the plan is moved, turned or mirrored, a listed nail stays at the same joist."""
    cosine = math.cos(math.radians(25))
    sine = math.sin(math.radians(25))
    matrix = np.array([[cosine, -sine], [sine, cosine]]) @ [[mirror, 0], [0, 1]]
    keys = moved(spanning(with_keys(FLOOR, {"sheathing.nails": [[455, 600]]})), matrix)
    model, _ = build(building(keys))
    (nail,) = model.connectors.sets["listed"]
    x, y, _ = model.nodes.position[model.connectors.nodes[nail, 0]]
    assert [x, y] == approx(matrix @ [455, 600] + [500, -7000], abs=0.01)


def test_a_skew_edge_is_nailed_and_can_tear_out():
    """The edge is 3-4-5, so each nail lies 12 mm inside the line 3x + 4y = 10,920."""
    tear_out = {"diameter": 2.75, "length": 50}
    floor = with_keys(FLOOR, {"sheathing.tear_out": tear_out})
    level = storey([[0, 0], [3640, 0], [0, 2730]], floor="nailed")
    level["floors"][0]["joists_along"] = "y"
    keys = {"wall_types": {"wall": spring(1e3)}, "floor_types": {"nailed": floor}}
    model, _ = build(building(**keys, storeys=[level]))
    nails = model.connectors.sets["edge"]
    x, y, _ = model.nodes.position[model.connectors.nodes[nails, 0]].T
    assert (10_920 - 3 * x - 4 * y) / 5 == approx(12, abs=0.01)
    assert len(nails) == approx(4550 / 150, abs=4)
    # A sheet tears when it is pulled back from its edge, towards the origin.
    pulls = [
        np.array([edge.x, edge.y]) @ model.axes[model.connectors.nodes[nail, 0], :2, :2]
        for nail, edge in model.edges
        if nail in nails and edge.power == 1 and edge.x and edge.y
    ]
    assert len(pulls) >= len(nails)
    assert np.array(pulls) == approx(np.tile([-0.6, -0.8], (len(pulls), 1)), abs=1e-4)


def test_a_joist_that_would_overlap_a_beam_is_left_out():
    def joists_at(x):
        level = storey(rectangle(3640, 1820), floor="nailed")
        level["beams"] = {"start": [x, 0], "end": [x, 1820], "section": [180, 105]}
        keys = {"wall_types": {"wall": spring(1e3)}, "floor_types": {"nailed": FLOOR}}
        model, _ = build(building(**keys, storeys=[level]))
        ends = model.beams.nodes[model.beams.sets["joists"]]
        return set(model.nodes.position[ends, 0].round().ravel())

    every = set(range(455, 3640, 455))
    assert joists_at(1000) == every
    assert joists_at(970) == every - {910}
    # The sheets that meet at 1,820 would miss a beam at 1,880.
    assert joists_at(1880) == every
