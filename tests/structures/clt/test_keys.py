"""No key of a CLT wall is ignored, alone or in either kind of building."""

import copy

import pytest

import woodfem
from woodfem.structures.kinds import build

from support.buildings import BOX
from support.clt import BRACKET, HOLD_DOWN
from support.keys import Refused, Trial, check_key, under, untried_keys, with_keys

OTHER = {"type": "elastic", "stiffness": 1234}
YIELDING = {"type": "multilinear", "points": [[1, 4000], [50, 5000]]}
TURNING = {"type": "elastic", "stiffness": "500 kN*m/rad"}
PLAN = {"x": [-900, 6000], "y": [0, 6000]}
LINE = {
    "layup": "S60-5-5",
    "panels": {"x": [0, 1200, 2400]},
    "hold_downs": {"at": [100, 2300], "law": HOLD_DOWN},
    "shear": {"law": BRACKET},
    "panel_joints": {"law": BRACKET, "spacing": 300},
    "tie_rods": {"at": 600, "diameter": 16},
}
STOREYS = [{"height": 3000, "weight": 60_000}, {"height": 3000, "weight": 40_000}]
WALL = LINE | {"storeys": STOREYS, "model": "frame"}
BUILDING = {
    "storeys": STOREYS,
    "walls": [copy.deepcopy(LINE) | {"along": axis, "at": [0, 2400]} for axis in "xy"],
}
TYPE = {key: LINE[key] for key in ("layup", "shear", "panel_joints")} | {"panel_width": 1820}
PLANNED = with_keys(BOX, {"wall_types.wall": {"clt": TYPE}})

PIERS = {
    "panels": [{"x": [0, 1200, 2400]}, {"x": [3000, 3600]}],
    "lintels": {"x": [2400, 3000], "depth": 600},
}
OF_ANY_WALL = {
    "layup": "S60-3-3",
    "friction": 0.3,
    "shear.law": OTHER,
    "shear.uplift": HOLD_DOWN,
    "shear.interaction": Trial(False, {"shear.law": YIELDING, "shear.uplift": HOLD_DOWN}),
    "shear.spacing": 400,
    "shear.edge": Trial("foot", {"friction": 0.3}),
    "panel_joints.law": OTHER,
    "panel_joints.spacing": 150,
    "panel_joints.holds_closed": True,
}
OF_A_LINE = OF_ANY_WALL | {
    "panels.x": [0, 1000, 2400],
    "panels.layup": "S60-3-3",
    "panels.storeys": Trial(1, {"panels": [{"x": [3000, 3600]}, LINE["panels"]]}),
    "hold_downs.at": [200, 2200],
    "hold_downs.law": OTHER,
    "hold_downs.slack": 2,
    "hold_downs.pretension": 5000,
    "hold_downs.shear": OTHER,
    "hold_downs.edge": "head",
    "hold_downs.storeys": 1,
    "shear.at": [300, 1500],
    "shear.storeys": Trial(1, {"friction": 0.3}),
    "panel_joints.storeys": 1,
    "lintels.x": Trial([1200, 3000], PIERS),
    "lintels.depth": Trial(400, PIERS),
    "lintels.moment": Trial(TURNING, PIERS),
    "lintels.shear": Trial(OTHER, PIERS),
    "lintels.storeys": Trial(1, PIERS),
    "tie_rods.at": 700,
    "tie_rods.floor": 1,
    "tie_rods.diameter": 20,
    "tie_rods.area": Trial(300, {"tie_rods.diameter": None, "tie_rods.area": 200}),
    "tie_rods.count": 2,
    "tie_rods.E": 100_000,
    "tie_rods.washer": 20_000,
    "tie_rods.yield_stress": 300,
    "tie_rods.pretension": 5000,
}
OF_A_FLOOR = {
    "floor.layup": "S60-5-5",
    "floor.strong_axis": "y",
    "floor.width": 500,
    "floor.rigid": True,
    "floor.is_roof": False,
}
OF_BOTH_KINDS = OF_A_FLOOR | {
    "storeys.height": 2700,
    "storeys.weight": 50_000,
    "storeys.vertical_load": 10_000,
    "load_pattern": "uniform",
    "p_delta": False,
    "base": "floor",
    "uplift": False,
    "bed": "three springs",
    # It asks for checks of the result, and so does not belong to the model.
    "check_at": Refused(0.2, {"storeys": [{"height": 3000}]}),
}
MESHED = {"model": "detailed", "mesh_size": 600}
WINDOW = {"openings": {"x": [300, 900], "y": [900, 2000]}}
WALL_TRIALS = (
    OF_A_LINE
    | OF_BOTH_KINDS
    | {
        "storeys.plan": Refused(PLAN),
        "model": "detailed",
        "mesh_size": Trial(400, MESHED),
        "openings.x": Trial([300, 800], MESHED | WINDOW),
        "openings.y": Trial([900, 1800], MESHED | WINDOW),
    }
)
BUILDING_TRIALS = (
    under("walls.", OF_A_LINE)
    | OF_BOTH_KINDS
    | {
        "walls.along": Trial(
            "y", {"walls": [LINE | {"along": "x", "at": 1200}, *BUILDING["walls"]]}
        ),
        "walls.at": [0, 2000],
        "walls.floor_width": 500,
        "storeys.plan": PLAN,
        "plan": PLAN,
        "corner_joints": OTHER,
        "load_direction": "y",
    }
)
IN_TYPE = "wall_types.*.clt."
OPENED = {"storeys.walls.openings": WINDOW["openings"]}
TYPE_TRIALS = under(
    IN_TYPE,
    OF_ANY_WALL
    | OF_A_FLOOR
    | {
        "panel_width": 910,
        "model": "detailed",
        "shear.at": Refused(300),
        "shear.storeys": Refused(1),
        "panel_joints.storeys": Refused(1),
    },
) | {
    f"{IN_TYPE}lintels.moment": Trial(TURNING, OPENED | {f"{IN_TYPE}lintels": {}}),
    f"{IN_TYPE}lintels.shear": Trial(OTHER, OPENED | {f"{IN_TYPE}lintels": {}}),
    f"{IN_TYPE}mesh_size": [Trial(400, OPENED), Refused(400, {f"{IN_TYPE}model": "frame"})],
    f"{IN_TYPE}bed": [
        Trial("three springs"),
        Refused("three springs", {IN_TYPE + key: value for key, value in MESHED.items()}),
    ],
}
KINDS = {
    "clt-wall": (woodfem.CltWall, WALL, WALL_TRIALS, ""),
    "clt-building": (woodfem.CltBuilding, BUILDING, BUILDING_TRIALS, ""),
    "building": (woodfem.Building, PLANNED, TYPE_TRIALS, IN_TYPE),
}


@pytest.mark.parametrize("name", KINDS)
def test_every_key_has_a_trial(name):
    kind, _, trials, within = KINDS[name]
    assert untried_keys(kind, trials, within) == set()


@pytest.mark.parametrize(("name", "key"), [(name, key) for name in KINDS for key in KINDS[name][2]])
def test_a_key_moves_the_model_or_is_refused(name, key):
    kind, base, trials, _ = KINDS[name]
    check_key(kind, base, key, trials[key])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"mesh_size": 400}, "mesh_size does nothing"),
        (MESHED | {"bed": "three springs"}, "bed does nothing"),
        ({"panels.x": [0, 2400]}, "panel_joints does nothing"),
        ({"shear.interaction": False}, "shear[1].interaction does nothing"),
        ({"shear.at": [300, 1500], "shear.spacing": 400}, "shear[1].spacing does nothing"),
        (
            {"storeys": STOREYS[:1], "friction": 0.3, "shear.edge": "head"},
            "shear[1] does nothing",
        ),
    ],
)
def test_a_key_that_other_keys_leave_idle_is_named(changes, words):
    """Files with these pairs of keys have always run, so they are not refused."""
    assert not any("does nothing" in text for text in build(woodfem.CltWall(**WALL))[0].warnings)
    model, _ = build(woodfem.CltWall(**with_keys(WALL, changes)))
    assert any(words in text for text in model.warnings)
