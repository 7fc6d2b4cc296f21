"""What should not matter in a building file does not."""

import random

import numpy as np
import pytest
from pytest import approx

import woodfem
from woodfem.structures.kinds import build

from support.buildings import BOX, FRAME, SHEETS, building, rectangle, round_about, storey
from support.random_buildings import CHANGES, SYSTEMS, random_building
from support.tools import changed, finished, periods

QUICK = (0, 3, 4, 5, 14)
SEEDS = [s if s in QUICK else pytest.param(s, marks=pytest.mark.slow) for s in range(18)]


def forces(keys):
    return finished(woodfem.Building(**keys), curve_only=True).curve.force


def hold_downs(structure):
    model, _ = build(structure)
    return sorted(
        (round(z.point[0]), round(z.point[1])) for z in model.zones if z.kind == "hold-down"
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_order_direction_splits_turns_and_mirrors_leave_the_curve(seed):
    keys = random_building(seed)
    expected = forces(keys)
    for name, change in CHANGES.items():
        bound = (0.03 if name == "split" else 0.01) * expected.max()
        found = forces(change(keys, random.Random(seed)))
        assert found == approx(expected, abs=bound), f"{name}, {SYSTEMS[seed % len(SYSTEMS)]}"


def _wider(outline, by):
    """A rectilinear outline that runs anticlockwise, with eaves."""
    points = np.array(outline, dtype=float)
    along = np.sign(np.roll(points, -1, axis=0) - points)
    outwards = along[:, ::-1] * [1, -1]
    return (points + by * (outwards + np.roll(outwards, 1, axis=0))).tolist()


U_SHAPE = [
    [0, 0],
    [5460, 0],
    [5460, 3640],
    [3640, 3640],
    [3640, 1820],
    [1820, 1820],
    [1820, 3640],
    [0, 3640],
]
U_CORNERS = [(0, 0), (0, 3640), (1820, 3640), (3640, 3640), (5460, 0), (5460, 3640)]


@pytest.mark.parametrize("eaves", [0, 600])
@pytest.mark.parametrize("is_closed", [True, False])
def test_corners_are_those_of_the_walls(eaves, is_closed):
    level = storey(U_SHAPE, hold_downs={"at": "corners", "law": "S-HD20"})
    level["floors"][0]["outline"] = _wider(U_SHAPE, eaves)
    if not is_closed:
        level["walls"][0]["end"] = [1820, 0]
    assert hold_downs(building(storeys=[level])) == U_CORNERS


@pytest.mark.parametrize("is_a_notch", [False, True])
def test_a_stair_well_at_an_outer_wall_makes_no_corner(is_a_notch):
    well = [[0, 2275], [910, 2275], [910, 1365], [0, 1365]]
    level = storey(hold_downs={"at": "corners", "law": "S-HD25"})
    level["walls"][3:] = [{"start": [0, 1365], "end": [0, 2275], "type": "wall"}]
    level["floors"][0] |= {"outline": [*rectangle(), *well]} if is_a_notch else {"holes": [well]}
    assert hold_downs(building(storeys=[level])) == sorted(map(tuple, rectangle()))


def test_a_wall_that_runs_on_has_no_end_there():
    level = storey(hold_downs={"at": "wall ends", "law": "S-HD25"})
    level["walls"][:1] = round_about([[0, 0], [1000, 0], [3640, 0]], "wall")[:2]
    assert hold_downs(building(storeys=[level])) == sorted(map(tuple, rectangle()))


def test_each_written_wall_keeps_its_own_result():
    level = storey()
    level["walls"][:1] = [
        {"start": [0, 0], "end": [910, 0], "type": "wall", "name": "A"},
        {"start": [3640, 0], "end": [910, 0], "type": "wall", "name": "B"},
    ]
    model, _ = build(building(storeys=[level]))
    nails = {
        zone.name: sum("nail" in model.connectors.names[each] for each in zone.connectors)
        for zone in model.zones
    }
    # A sheet of 910 by 2730 mm has 2 · (6 + 18) nails at 150 mm.
    assert (nails["wall A"], nails["wall B"]) == (48, 144)
    assert any("wall A and wall B" in each for each in model.assumptions)
    result = finished(building(storeys=[level], analysis={"type": "pushover", "to": 5}))
    assert result.curve.gauges["wall A"][-1] == approx(-result.curve.gauges["wall B"][-1], rel=0.01)


def test_the_draws_of_named_walls_do_not_hang_on_their_order():
    keys = changed(BOX, wall_types__wall={"frame": FRAME, "sheathing": SHEETS | {"scatter": 0.4}})
    keys["analysis"] = {"type": "pushover", "to": 30, "step": 5}
    walls = keys["storeys"][0]["walls"]
    unnamed = forces(keys)
    walls.reverse()
    assert forces(keys) != approx(unnamed, rel=1e-3)
    for wall, name in zip(walls, "NESW", strict=True):
        wall["name"] = name
    named = forces(keys)
    walls.reverse()
    assert forces(keys) == approx(named, rel=1e-5)


def test_a_stair_well_may_be_a_hole_or_a_notch():
    well = [[910, 0], [910, 950], [3000, 950], [3000, 0]]
    frame = FRAME | {"top_beam": {"section": [76, 105]}}
    found = []
    for floor in ({"holes": [well]}, {"outline": [[0, 0], *well, *rectangle()[1:]]}):
        level = storey()
        level["floors"][0] |= floor
        box = building(wall_types__wall__frame=frame, storeys=[level], analysis={"type": "modes"})
        found.append(periods(box)[:3])
    assert found[1] == approx(found[0], rel=0.01)


def test_a_strap_runs_on_from_one_written_wall_to_the_next():
    frame = FRAME | {"construction": "light-frame", "joints": {}}
    strap = {"straps": {"y": [900, 2000], "law": "strap 16 gauge"}, "type": "wall"}
    window = {"y": [900, 2000]}
    whole = [strap | {"start": [0, 0], "end": [3640, 0], "openings": window | {"x": [910, 1820]}}]
    parts = [
        strap | {"start": [910, 0], "end": [0, 0]},
        strap | {"start": [3640, 0], "end": [910, 0], "openings": window | {"x": [1820, 2730]}},
    ]
    for walls in (whole, parts):
        level = storey()
        level["walls"][:1] = walls
        model, _ = build(building(wall_types__wall__frame=frame, storeys=[level]))
        names = {model.connectors.names[each] for each in model.connectors.sets["straps"]}
        assert {f"wall 1-1 strap at ({x}, 0), y = 900" for x in (910, 1820)} <= names
