"""No key of a single wall is ignored."""

import pytest

import woodfem

from support import wall_keys as shared
from support.keys import Refused, Trial, Warned, check_key, under, untried_keys
from support.wall_keys import FRAME, HEIGHT, LENGTH, OTHER, ROD, SHEETS, STUDS, TIE, WINDOW

WALL = {"length": LENGTH, "height": HEIGHT, "frame": FRAME}
STACK = {"height": 2 * HEIGHT, "frame.floor_beams": {"section": [180, 105], "at": HEIGHT}}
TALL_STACK = STACK | {"height": 3 * HEIGHT, "frame.floor_beams.at": [HEIGHT, 2 * HEIGHT]}
BOLTED = {"frame.sill.anchorage": {"bolts": [200, 1000]}}
BRACED = {"braces": {"section": [45, 90], "x": [0, LENGTH], "direction": "rising"}}
SHEATHED = {"sheathing": SHEETS}
LOADED = {"vertical_load": {"total": 5000}}
POST_TIE = {"post_ties": {"at": 0, "law": TIE}}

TRIALS = {
    **shared.OF_A_TYPE,
    **under("", shared.OF_AN_OPENED_TYPE, {"openings": WINDOW}),
    **shared.OF_A_WALL,
    "length": 1000,
    "height": 1400,
    "frame.overhang": 200,
    **under("frame.floor_beams.", shared.MEMBER | {"at": 1400}, STACK),
    "frame.posts.storeys": Trial(1, STACK | {"frame.studs": STUDS}),
    "frame.studs.storeys": Trial(1, STACK | {"frame.studs": STUDS}),
    **under(
        "frame.sill.anchorage.",
        {"bolts": [300, 900], "tension": OTHER, "shear": OTHER, "bearing": 5},
        BOLTED,
    ),
    **under("braces.", shared.OF_A_BRACE | {"direction": "falling"}, BRACED),
    "braces.x": Trial([0, 600], BRACED | {"frame.posts.at": 600}),
    "braces.storey": Trial(2, BRACED | STACK),
    "mud.storeys": Trial(1, STACK | {"mud": {"base_coat": 30}}),
    "hold_downs.to": Trial("sill", BOLTED | {"hold_downs": {"at": 0, "law": TIE}}),
    **under("post_ties.", shared.OF_A_TIE | {"at": LENGTH}, STACK | POST_TIE),
    "post_ties.floor": Trial(2, TALL_STACK | POST_TIE),
    "tie_rods.floor": Trial(1, STACK | {"tie_rods": ROD}),
    **under(
        "vertical_load.",
        {"total": 6000, "per_length": 2, "points": [[300, 2000]], "p_delta": False},
        LOADED,
    ),
    "vertical_load.floor": Trial(1, STACK | LOADED),
    "weight": 10_000,
    "p_delta": Trial(False, LOADED),
    "load_at": 300,
    "load_pattern": [Trial([1, 2], STACK), Refused([1, 2])],
    "mesh_size": Trial(400, SHEATHED),
    "nail_springs": Trial("xy", SHEATHED),
    "reduce": Trial(True, SHEATHED),
    "seed": Trial(2, {"sheathing": SHEETS | {"scatter": 0.2}}),
}


def test_every_key_has_a_trial():
    """The keys of `checks` are tried with the design codes."""
    assert untried_keys(woodfem.SheathedWall, TRIALS, elsewhere=["checks"]) == set()


@pytest.mark.parametrize("key", TRIALS)
def test_a_key_moves_the_model_or_is_refused(key):
    check_key(woodfem.SheathedWall, WALL, key, TRIALS[key])


# Each of these acts elsewhere, but not with the keys that it is given here.
IDLE = {
    "frame.posts.bending_strength": Warned(30),
    "frame.studs.bending_strength": Warned(30, {"frame.studs": STUDS, "openings": WINDOW}),
    "seed": Warned(2, SHEATHED),
}


@pytest.mark.parametrize("key", IDLE)
def test_a_key_that_is_left_idle_is_named(key):
    check_key(woodfem.SheathedWall, WALL, key, IDLE[key])
