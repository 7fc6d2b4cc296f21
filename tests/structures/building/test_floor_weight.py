"""How a floor's weight reaches the walls, whatever its eaves and holes and however it is drawn."""

import copy
import math
import random

import numpy as np
import pytest
from pytest import approx

from woodfem.structures.kinds import build

from support.buildings import BOARDS, NUDGE, building, moved, rectangle, spring, storey
from support.tools import finished, periods

LENGTH = 7315.2
WIDTH = 4876.8
# Its top plates are far too slight to span the house.
LIGHT_FRAME = {
    "frame": {
        "construction": "light-frame",
        "timber": "DF-L",
        "joints": {"pull_out": "end nails 2-16d"},
        "sill": {"section": "2x4"},
        "top_beam": {"section": "2-2x4"},
        "posts": {"section": "2-2x4"},
        "studs": {"section": "2x4", "spacing": "16 in"},
    },
    "sheathing": {
        "material": "OSB rated sheathing",
        "thickness": "7/16 in",
        "sheet": ["4 ft", "8 ft"],
        "fastener": "8d common",
        "spacing": {"edge": "6 in", "field": "12 in"},
    },
}
MODES = {"type": "modes"}


def house(eaves=0, **keys):
    level = storey(rectangle(LENGTH, WIDTH), height="8 ft")
    level["hold_downs"] = {"at": "wall ends", "law": "HDU5"}
    outline = rectangle(LENGTH + 2 * eaves, WIDTH + 2 * eaves, -eaves, -eaves)
    level["floors"] = {"outline": outline, "type": "rigid", "weight": "40 kN"} | keys
    return building(wall_types={"wall": LIGHT_FRAME}, storeys=[level], analysis=MODES)


def modes(structure):
    return finished(structure, curve_only=True).details["modes"]


@pytest.mark.parametrize("joists", [{"joists_along": "y"}, {}], ids=["one way", "both ways"])
@pytest.mark.parametrize(
    "addition",
    [{"eaves": 600}, {"holes": rectangle(2400, 900, 2400, 0)}],
    ids=["eaves", "a stair well at an outer wall"],
)
def test_eaves_and_stair_wells_add_no_mode(addition, joists):
    plain = modes(house(**joists))
    added = modes(house(**joists, **addition))
    for direction in (0, 1):
        sways = [
            max(each, key=lambda mode: mode["mass_share"][direction]) for each in (plain, added)
        ]
        assert sways[1]["period_s"] == approx(sways[0]["period_s"], rel=0.01)
    # The first three are the two sways and the twist, and nothing bounces nearly so slowly.
    assert np.sum([mode["mass_share"] for mode in added[:3]], axis=0) == approx([1, 1], abs=0.01)
    assert added[3]["period_s"] < 0.5 * added[1]["period_s"]


def weights_on_beams(level):
    """The plan position of each node that carries weight, and that weight."""
    model, _ = build(building(wall_types={"wall": spring(1e3)}, storeys=[level], analysis=NUDGE))
    is_loaded = model.nodes.weight > 0
    return model.nodes.position[is_loaded, :2], model.nodes.weight[is_loaded]


def test_joists_overhang_their_wall_and_a_gable_carries_its_own_eaves():
    """The roof weighs 1 kN/m², and reaches 600 mm past the front wall and the left one."""
    level = storey(rectangle(4000, 3000))
    outline = rectangle(4600, 3600, -600, -600)
    level["floors"] = {
        "outline": outline,
        "type": "rigid",
        "weight": "1 kN/m2",
        "joists_along": "y",
    }
    places, weights = weights_on_beams(level)
    assert places.min(axis=0) == approx([0, 0], abs=1e-6)
    is_inner = (places[:, 0] > 1) & (places[:, 0] < 3999)
    on_front = weights[is_inner & (places[:, 1] < 1)]
    on_back = weights[is_inner & (places[:, 1] > 2999)]
    # A joist is 3,600 long, with its middle 1,200 from the front wall. Nine bays take 4,000.
    assert on_front == approx(3.6 * 1800 / 3000 * 4000 / 9, rel=0.01)
    assert on_back == approx(3.6 * 1200 / 3000 * 4000 / 9, rel=0.01)
    on_gable = weights[(places[:, 0] < 1) & (places[:, 1] > 1) & (places[:, 1] < 2999)]
    assert on_gable == approx(0.6 * 3000 / 7, rel=0.02)


def test_a_hole_takes_its_weight_off_the_walls_by_the_lever_rule():
    level = storey(rectangle(4000, 3000), weight="1 kN/m2")
    level["floors"][0] |= {"joists_along": "y", "holes": rectangle(1000, 900, 1500, 300)}
    places, weights = weights_on_beams(level)
    on_walls = [weights[np.abs(places[:, 1] - y) < 1].sum() for y in (0, 3000)]
    # The hole would weigh 900 N, and its middle is a quarter of the way across.
    assert on_walls == approx([6000 - 675, 6000 - 225], rel=1e-6)


@pytest.mark.parametrize("holes", [False, True], ids=["a porch", "a void"])
def test_an_edge_on_posts_carries_its_floor(holes):
    level = storey(rectangle(4000, 3000), weight="1 kN/m2")
    level["floors"][0]["joists_along"] = "y"
    if holes:
        y = 1000
        level["floors"][0]["holes"] = rectangle(2000, 1000, 1000, 0)
        expected = 2000 * 2000 / 2 * 1e-3
    else:
        y = -1500
        level["floors"][0]["outline"] = rectangle(4000, 4500, 0, y)
        expected = 2000 * 1500 / 2 * 1e-3
    level["posts"] = {"at": [[1000, y], [3000, y]], "section": [105, 105]}
    if not holes:
        level["posts"]["at"] += [[0, y], [4000, y]]
    places, weights = weights_on_beams(level)
    between = (np.abs(places[:, 1] - y) < 1) & (np.abs(places[:, 0] - 2000) < 999)
    # The span between the posts has five bays, so four fifths of its load lies inside it.
    assert weights[between].sum() == approx(0.8 * expected, rel=0.01)


def random_house(seed):
    """Two wall types with unlike beams, eaves, a stair well, and upper walls on long beams."""
    draw = random.Random(seed)
    length = draw.randrange(4000, 5000)
    width = draw.choice([length, draw.randrange(2800, 3600)])
    types = {
        "a": spring(2000, E=9000, top_beam={"section": [150, 105]}),
        "b": spring(3000, E=7000, top_beam={"section": [270, 105]}),
    }
    for kind in types.values():
        kind["weight"] = "0.4 kN/m2"
    floor = draw.choice(["rigid", "boards"])
    lower = storey(rectangle(length, width), draw.choice(["ab", "aabb"]), floor, "1.5 kN/m2")
    lower["floors"][0]["holes"] = rectangle(
        900, 700, draw.randrange(300, 1500), draw.choice([0, 250])
    )
    # The front is open, so it has a beam of the commonest type.
    lower["walls"][0]["end"] = [draw.randrange(900, 1500), 0]
    lower["walls"][2]["end"] = [draw.randrange(900, 1500), width]
    upper = storey(rectangle(length, width), "ba", weight="1 kN/m2")
    eaves = draw.randrange(300, 900)
    upper["floors"][0]["outline"] = rectangle(length + 2 * eaves, width + 2 * eaves, -eaves, -eaves)
    y = draw.randrange(1300, 2200)
    upper["walls"] += [
        {"start": [0, y], "end": [1200, y], "type": "a"},
        {"start": [length - 1500, y], "end": [length, y], "type": "b"},
    ]
    keys = {"wall_types": types, "floor_types": {"boards": BOARDS}, "storeys": [lower, upper]}
    return keys | {"analysis": NUDGE}


def redrawn(keys, seed):
    """The same building, with its walls in another order and some of them drawn backwards."""
    draw = random.Random(seed)
    keys = copy.deepcopy(keys)
    for level in keys["storeys"]:
        level["walls"].reverse()
        for wall in level["walls"]:
            if draw.random() < 0.5:
                wall["start"], wall["end"] = wall["end"], wall["start"]
    return keys


def behaviour(keys, direction):
    """Its periods, its stiffness, and how far its beams sink under their weight."""
    result = finished(building(keys, load_direction=direction))
    sag = result.fields.nodes.displacement[0, :, 2].min()
    return [*periods(building(keys, analysis=MODES))[:4], result.curve.force[-1], sag]


@pytest.mark.parametrize("seed", range(6))
def test_floors_and_beams_do_not_hang_on_how_the_plan_is_drawn(seed):
    keys = random_house(seed)
    expected = behaviour(keys, 20)
    assert behaviour(redrawn(keys, seed), 20) == approx(expected, rel=0.01)
    angle = random.Random(seed).uniform(0, 180)
    cosine = math.cos(math.radians(angle))
    sine = math.sin(math.radians(angle))
    turn = np.array([[cosine, -sine], [sine, cosine]])
    assert behaviour(moved(keys, turn), 20 + angle) == approx(expected, rel=0.01)
    mirrored = moved(redrawn(keys, seed + 1), turn @ [[1, 0], [0, -1]])
    assert behaviour(mirrored, angle - 20) == approx(expected, rel=0.01)


def test_rounding_a_turned_square_does_not_turn_its_joists():
    """Its second edge comes out 1 mm longer than its first."""
    level = storey([[0, 0], [2400, 1800], [599, 4201], [-1800, 2400]], floor="boards")
    model, _ = build(building(wall_types={"wall": spring(1e3)}, storeys=[level]))
    start, end = model.nodes.position[model.beams.nodes[model.beams.sets["joists"][0]], :2]
    assert (end - start) @ [0.8, 0.6] == approx(0, abs=0.01)


def test_a_beam_that_gives_no_section_has_that_of_the_type_with_the_most_wall():
    """Three short walls of one type do not outvote two long ones of another."""
    types = {"a": spring(1e3, top_beam={"section": [120, 105]}), "b": spring(1e3)}
    level = storey(rectangle(4000, 3000), "bbba")
    del level["walls"][0]
    level["walls"][2:] = [
        {"start": [0, y], "end": [0, y + 1000], "type": "a"} for y in (0, 1000, 2000)
    ]
    model, _ = build(building(wall_types=types, storeys=[level]))
    beams = model.beams.sets["beams"]
    is_in_front = (model.nodes.position[model.beams.nodes[beams], 1] == 0).all(axis=1)
    assert model.beams.section[beams[is_in_front], 2] == approx(180 * 105)
