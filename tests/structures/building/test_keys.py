"""No key of a building is ignored. Its floors and its CLT types are tried with their packages."""

import copy

import pytest

import woodfem
from woodfem.design.houses.check import check_house
from woodfem.structures.kinds import build

from support import wall_keys as shared
from support.buildings import BOARDS, rectangle, storey
from support.clt import BRACKET
from support.keys import Refused, Trial, Warned, check_key, under, untried_keys, with_keys
from support.wall_keys import FRAME, HEIGHT, LENGTH, OTHER, ROD, SHEETS, STUDS, TIE, WINDOW

TYPE = "wall_types.*."
WALL = "storeys.walls."
# The first wall of the first storey is the only one of the first type.
PLAN = rectangle(LENGTH, LENGTH)
STOREY = storey(PLAN, ("tried", "other", "other", "other"), weight=10_000, height=HEIGHT)
UPSTAIRS = storey(PLAN, ("other",), weight=10_000, height=HEIGHT)
BUILDING = {
    "wall_types": {"tried": {"frame": FRAME}, "other": {"frame": copy.deepcopy(FRAME)}},
    "storeys": [STOREY],
}
STACK = {"storeys": [STOREY, UPSTAIRS]}
OPENED = {f"{WALL}openings": WINDOW}
ANCHORED = {f"{TYPE}anchors": {"spacing": 600}}
BRACED = {f"{TYPE}brace": {"section": [45, 90]}, f"{WALL}braces": "rising"}
SHEATHED = {f"{TYPE}sheathing": SHEETS}
SPRING = {f"{TYPE}law": TIE}
LIGHT = {f"{TYPE}frame.construction": "light-frame"}
PLAN_ROD = {"at": [0, 0], "diameter": 16}

OF_TYPES = {
    **under(TYPE, shared.OF_A_TYPE),
    **under(TYPE + "frame.sill.", shared.MEMBER, ANCHORED),
    **under(TYPE, shared.OF_AN_OPENED_TYPE, OPENED),
    **under(TYPE + "brace.", shared.OF_A_BRACE, BRACED),
    **under(TYPE + "anchors.", {"spacing": 300, "tension": OTHER, "shear": OTHER}, ANCHORED),
    **under(
        TYPE,
        {
            "weight": "0.5 kN/m2",
            "law": [Trial(OTHER, {"law": TIE}), Refused(TIE, {"sheathing": SHEETS})],
            "length": [Trial(910, {"law": TIE}), Refused(910)],
            "frame.posts.storeys": Trial(2, {"frame.posts.spacing": 600}),
            "frame.studs.storeys": Trial(2, {"frame.studs": STUDS}),
            "frame.overhang": Refused(200),
            "frame.floor_beams": Refused({"section": [180, 105], "at": 800}),
            "frame.sill.anchorage": Refused({"bolts": [200, 1000]}),
            "mud.storeys": Refused(1, {"mud": {"base_coat": 30}}),
        },
    ),
}
OWN_UPRIGHT = shared.UPRIGHT | {"storeys": Refused(1)}
OF_WALLS = {
    **under(WALL, shared.OF_A_WALL),
    **under(WALL + "posts.", OWN_UPRIGHT, {f"{WALL}posts": {"at": 600}}),
    **under(WALL + "studs.", OWN_UPRIGHT, {f"{WALL}studs": {"at": 600, "section": [45, 105]}}),
    **under(WALL + "blocking.", shared.BLOCKING, {f"{WALL}blocking": {"at": 800}}),
    **under(
        WALL,
        {
            "start": [300, 0],
            "end": [900, 0],
            "posts.bending_strength": Trial(30, {"posts": {"at": 300}, "openings": WINDOW}),
            "studs.bending_strength": Trial(30, {"studs": {"at": 300}, "openings": WINDOW}),
        },
    ),
    f"{WALL}type": Trial("other", SHEATHED),
    f"{WALL}name": Trial("front", {f"{TYPE}sheathing": SHEETS | {"scatter": 0.2}}),
    f"{WALL}braces": [Trial("falling", BRACED), Refused("rising")],
    f"{WALL}hold_downs.to": Trial("sill", ANCHORED | {f"{WALL}hold_downs": {"at": 0, "law": TIE}}),
    f"{WALL}tie_rods.floor": Trial(2, STACK | {f"{WALL}tie_rods": ROD}),
    f"{WALL}continuous_rods.floor": Trial(2, STACK | {f"{WALL}continuous_rods": ROD}),
}
BEAM = {"storeys.beams": {"start": [600, 0], "end": [600, LENGTH], "section": [150, 105]}}
POST = {"storeys.posts": {"at": [600, 600], "section": [105, 105]}}
HELD = {"storeys.hold_downs": {"at": [0, 0], "law": TIE}}
OF_STOREYS = {
    "storeys.height": 1400,
    **under("storeys.beams.", shared.MEMBER | {"start": [300, 0], "end": [300, LENGTH]}, BEAM),
    **under("storeys.posts.", shared.MEMBER | {"at": [600, 300], "pull_out": TIE}, BEAM | POST),
    "storeys.posts.G": Warned(300, BEAM | POST),
    **under("storeys.hold_downs.", shared.OF_A_TIE | {"at": "corners", "shear": OTHER}, HELD),
}
OF_THE_WHOLE = {
    **under("tie_rods.", shared.OF_A_TIE_ROD | {"at": "corners"}, {"tie_rods": PLAN_ROD}),
    **under(
        "continuous_rods.",
        shared.OF_A_CONTINUOUS_ROD | {"at": "corners"},
        {"continuous_rods": PLAN_ROD},
    ),
    "tie_rods.floor": Trial(1, STACK | {"tie_rods": PLAN_ROD}),
    "continuous_rods.floor": Trial(1, STACK | {"continuous_rods": PLAN_ROD}),
    **under("corner_nails.", {"law": OTHER, "spacing": 150}, LIGHT),
    "detail": Trial("springs", SHEATHED),
    "load_direction": "y",
    "load_pattern": [Trial("uniform", STACK), Refused([1, 2])],
    "p_delta": False,
    "mesh_size": Trial(400, SHEATHED),
    "nail_springs": Trial("xy", SHEATHED),
    "reduce": Trial(True, SHEATHED),
    "seed": Trial(2, {f"{TYPE}sheathing": SHEETS | {"scatter": 0.2}}),
}
TRIALS = OF_TYPES | OF_WALLS | OF_STOREYS | OF_THE_WHOLE

# These serve the design checks only. Each is given what lets it govern.
RATED = 20_000
SOFT = {"law": {"type": "multilinear", "points": [[50, 4000], [200, 5000]]}}
PITCHED = {"checks.roof_rise": 900}
FOR_CHECKS = {
    f"{TYPE}multiplier": Trial(1.5),
    f"{TYPE}joint_rating": Trial(RATED, {f"{TYPE}frame.posts.spacing": 600}),
    f"{TYPE}brace.multiplier": Trial(1.2, BRACED | {f"{TYPE}brace.pull_out": "BP-brace-plates"}),
    f"{WALL}hold_downs.rating": Trial(RATED, {f"{WALL}hold_downs": {"at": 0, "law": TIE}}),
    f"{WALL}tie_rods.rating": Trial(RATED, {f"{WALL}tie_rods": ROD | {"at": 0}}),
    f"{WALL}continuous_rods.rating": Trial(RATED, {f"{WALL}continuous_rods": ROD | {"at": 0}}),
    "storeys.hold_downs.rating": Trial(RATED, HELD),
    "storeys.wind_area": Trial(["5 m2", "6 m2"]),
    "tie_rods.rating": Trial(RATED, {"tie_rods": PLAN_ROD}),
    "continuous_rods.rating": Trial(RATED, {"continuous_rods": PLAN_ROD}),
    "checks.shear_coefficient": Trial(0.3),
    "checks.wind": Trial(75),
    # A stiff house has the same demand on any ground.
    "checks.ground_type": Trial(1, {f"wall_types.{name}": SOFT for name in ("tried", "other")}),
    "checks.roof_rise": Trial(900),
    "checks.ridge_along": Trial("x", PITCHED),
    "checks.eaves": Trial(600, PITCHED),
}


def test_every_key_has_a_trial():
    elsewhere = ("floor_types", "storeys.floors", f"{TYPE}clt")
    assert untried_keys(woodfem.Building, TRIALS | FOR_CHECKS, elsewhere=elsewhere) == set()


@pytest.mark.parametrize("key", TRIALS)
def test_a_key_moves_the_model_or_is_refused(key):
    check_key(woodfem.Building, BUILDING, key, TRIALS[key])


CLT = {"wall_types.tried": {"clt": {"layup": "S60-5-5", "shear": {"law": BRACKET}}}}
AS_SPRINGS = SHEATHED | {"detail": "springs"}
ONLY_UPSTAIRS = {"storeys": [UPSTAIRS, STOREY]}
PORTALS = {
    "storeys.walls": [wall | {"openings": {"y": [0, 1200]}} for wall in STOREY["walls"]],
}
BARE_SPRING = SPRING | {f"{TYPE}frame.posts.spacing": None}
# Each of these acts elsewhere, but not with the keys that it is given here.
IDLE = {
    f"{TYPE}anchors": Warned({"spacing": 600}, ONLY_UPSTAIRS),
    f"{TYPE}brace": Warned({"section": [45, 90]}),
    f"{TYPE}frame.posts.bending_strength": [Warned(30), Warned(30, SPRING)],
    f"{TYPE}frame.posts.spacing": Warned(600, BARE_SPRING),
    f"{TYPE}frame.posts.at": Warned(600, BARE_SPRING),
    f"{TYPE}frame.studs": Warned(STUDS, SPRING),
    f"{TYPE}frame.blocking": Warned({"section": [45, 90], "at": 800}, SPRING),
    f"{TYPE}frame.lintels": Warned({"section": [45, 90]}, SPRING),
    **{
        f"{WALL}{key}": [Refused(value, SPRING), Refused(value, CLT)]
        for key, value in {
            "posts": [600],
            "studs": [600],
            "blocking": [800],
            "straps": {"y": 1000, "law": TIE},
            "braces": "rising",
        }.items()
    },
    f"{WALL}openings": Refused(WINDOW, SPRING),
    f"{WALL}posts.bending_strength": Refused(30, OPENED | {f"{WALL}posts": {"at": 1080}}),
    f"{WALL}hold_downs.to": Refused("sill", CLT | {f"{WALL}hold_downs": {"at": 0, "law": TIE}}),
    "tie_rods": Warned(PLAN_ROD | {"at": "wall ends"}, PORTALS),
    "continuous_rods": Refused(PLAN_ROD | {"at": "pier ends"}, PORTALS),
    "corner_nails": Warned({"spacing": 150}),
    "mesh_size": Warned(400, CLT),
    "seed": Warned(2, SHEATHED),
}
KINDS_OF_WALL = {"light frame": LIGHT, "CLT": CLT, "law": SPRING, "springs": AS_SPRINGS}
OWN_HARDWARE = {
    "hold_downs": {"at": "ends", "law": TIE, "offset": 70},
    "tie_rods": ROD,
    "continuous_rods": ROD,
}


@pytest.mark.parametrize("key", IDLE)
def test_a_key_that_is_left_idle_is_named(key):
    check_key(woodfem.Building, BUILDING, key, IDLE[key])


@pytest.mark.parametrize("kind", KINDS_OF_WALL)
@pytest.mark.parametrize("key", OWN_HARDWARE)
def test_a_walls_own_hardware_acts_on_every_kind_of_wall(kind, key):
    check_key(woodfem.Building, BUILDING, WALL + key, Trial(OWN_HARDWARE[key], KINDS_OF_WALL[kind]))


def built(changes):
    return build(woodfem.Building(**with_keys(BUILDING, changes)))[0]


@pytest.mark.parametrize("name", ["posts", "studs"])
def test_a_walls_own_end_upright_holds_its_spring(name):
    own = AS_SPRINGS | {WALL + name: {"at": 0}}
    check_key(woodfem.Building, BUILDING, f"{WALL}{name}.foot", Trial({"pull_out": TIE}, own))


@pytest.mark.parametrize(
    "changes",
    [
        ANCHORED,
        BRACED,
        LIGHT | ANCHORED | ONLY_UPSTAIRS | {"corner_nails.spacing": 150},
        OPENED | {f"{TYPE}frame.posts.bending_strength": 30},
        SPRING,
        {f"{TYPE}frame.lintels": {"section": [45, 90]}},
        {f"{TYPE}sheathing": SHEETS | {"missing": 0.1}, "seed": 2},
    ],
)
def test_keys_that_act_or_are_harmless_are_not_warned_of(changes):
    assert not [text for text in built(changes).warnings if "nothing" in text]


def test_types_that_the_plan_does_not_use_are_listed():
    model = built({"wall_types.spare": {"law": TIE}, "floor_types.boards": BOARDS})
    sentence = "Nothing in the plan is built of wall_types.spare, floor_types.boards."
    assert sentence in model.assumptions


def test_a_fault_in_a_types_brace_is_blamed_on_the_type():
    with pytest.raises(woodfem.InputError) as caught:
        built(BRACED | {f"{TYPE}brace.pull_out": "no such law"})
    assert caught.value.key == "wall_types.tried.brace.pull_out"


def figures(keys):
    """The checks of a house, less what only repeats its keys or remarks on them."""
    report = check_house(woodfem.Building(**keys))
    return {name: part for name, part in report.items() if name not in ("site", "notes")}


@pytest.mark.parametrize("key", FOR_CHECKS)
def test_a_key_for_the_checks_moves_them(key):
    trial = FOR_CHECKS[key]
    sheathed = {f"wall_types.{name}.sheathing": SHEETS for name in BUILDING["wall_types"]}
    without = with_keys(BUILDING, sheathed | trial.given)
    assert figures(with_keys(without, {key: trial.value})) != figures(without)
