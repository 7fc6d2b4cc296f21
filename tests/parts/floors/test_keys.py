"""Each key of a diaphragm, a floor and a floor type moves the built model, or is refused."""

import pytest

import woodfem

from support.buildings import rectangle, spring, storey
from support.keys import Refused, Trial, check_key, under, untried_keys

FLOOR = {
    "joists": {"timber": "sugi", "section": [45, 180], "spacing": 455},
    "rims": {"section": [105, 180]},
    "blocking": {"section": [45, 90]},
    "sheathing": {
        "material": "plywood",
        "thickness": 12,
        "sheet": [910, 1820],
        "fastener": "N50",
        "spacing": {"edge": 300, "field": 300},
    },
}
DIAPHRAGM = FLOOR | {"length": 2730, "width": 1820, "openings": {"x": [455, 910], "y": [300, 700]}}
STOREY = storey(rectangle(2730, 1820), floor="nailed")
STOREY["floors"][0]["holes"] = rectangle(455, 400, 455, 300)
# The front has no wall, so that the floor's rims serve there.
del STOREY["walls"][0]
BUILDING = {
    "wall_types": {"wall": spring(1e3, timber="sugi")},
    "floor_types": {"nailed": FLOOR},
    "storeys": [STOREY],
}

TEAR_OUT = {"diameter": 2.75, "length": 50, "shear_strength": 2}
TORN = {"sheathing.tear_out": TEAR_OUT}
TIMBER = {"timber": "hinoki", "E": 9000, "G": 300}
SHEATHING = {
    "material": "OSB",
    "thickness": 15,
    "E": 7000,
    "E_across": 2000,
    "G": 600,
    "poisson": 0.2,
    "face": "back",
    "laid": "upright",
    "sheet": [910, 910],
    "area.x": Trial([0, 1820], given={"sheathing.area": {"x": [0, 2730], "y": [0, 1820]}}),
    "area.y": Trial([0, 910], given={"sheathing.area": {"x": [0, 2730], "y": [0, 1820]}}),
    "start": "right",
    "stagger": 910,
    "sheets": [
        Refused({"x": [0, 2730], "y": [0, 1820]}),
        Trial(
            {"x": [0, 2730], "y": [0, 1820]},
            given={"sheathing.sheet": None, "sheathing.sheets": {"x": [0, 1820], "y": [0, 910]}},
        ),
    ],
    "at_openings": "cut",
    "fastener": "8d common",
    **{f"spacing.{side}": 100 for side in ("edge", "field", "left", "right", "top", "bottom")},
    "edge_distance": 15,
    # Blocking that is too narrow for the nails is refused, unless the edges may go unnailed.
    "unblocked": Refused(False, given={"blocking.section": [15, 90], "sheathing.unblocked": True}),
    "omit": {"x": [0, 100], "y": [0, 500]},
    "nails": [[1365, 380]],
    "scatter": 0.2,
    "missing": 0.2,
    "bearing.gap": Trial(3, given={"sheathing.bearing": {}}),
    "bearing.strength": Trial(10, given={"sheathing.bearing": {}}),
    "tear_out.diameter": Trial(3.3, given=TORN),
    "tear_out.length": Trial(30, given=TORN),
    "tear_out.shear_strength": Trial(1, given=TORN),
}
JOISTED = {
    **TIMBER,
    **{f"{table}.{key}": TIMBER[key] for table in ("joists", "rims", "blocking") for key in TIMBER},
    **{f"{table}.section": [60, 150] for table in ("joists", "rims", "blocking")},
    "joists.spacing": 910,
    "joints": [
        Trial("rigid"),
        Trial({"rocking": True}, given={"joints": {}}),
        Trial({"tenon": "tenon-pull-out"}, given={"joints": {}}),
    ],
    **{f"sheathing.{key}": trial for key, trial in SHEATHING.items()},
}
NAILED = {
    "mesh_size": 100,
    "nail_springs": "xy",
    "reduce": True,
    "seed": Trial(2, given={"sheathing.scatter": 0.2}),
}
DIAPHRAGM_TRIALS = {
    **JOISTED,
    **NAILED,
    "length": 3640,
    "width": 2730,
    "openings.x": [455, 1365],
    "openings.y": [300, 1200],
    "support": "cantilever",
    "load_direction": "x",
    "load_pattern": "point",
    "weight": 10_000,
}

TYPE = "floor_types.*."
BUILDING_TRIALS = {
    **under(TYPE, JOISTED),
    "mesh_size": 100,
    "seed": Trial(2, given={f"{TYPE}sheathing.scatter": 0.2}),
    "storeys.floors.outline": rectangle(2730, 2000),
    "storeys.floors.holes": None,
    "storeys.floors.type": "rigid",
    "storeys.floors.weight": "1 kN/m2",
    "storeys.floors.joists_along": [Trial("x"), Trial("x", given={"storeys.floors.type": "rigid"})],
}


def test_every_key_has_a_trial():
    assert untried_keys(woodfem.Diaphragm, DIAPHRAGM_TRIALS) == set()
    assert untried_keys(woodfem.Building, BUILDING_TRIALS, within="storeys.floors.") == set()
    # That table is for the design checks, and says so.
    checks = [f"{TYPE}for_checks"]
    assert untried_keys(woodfem.Building, BUILDING_TRIALS, TYPE, elsewhere=checks) == set()


@pytest.mark.parametrize("key", DIAPHRAGM_TRIALS)
def test_a_key_of_a_diaphragm_moves_the_model_or_is_refused(key):
    check_key(woodfem.Diaphragm, DIAPHRAGM, key, DIAPHRAGM_TRIALS[key])


@pytest.mark.parametrize("key", BUILDING_TRIALS)
def test_a_key_of_a_buildings_floor_moves_the_model_or_is_refused(key):
    check_key(woodfem.Building, BUILDING, key, BUILDING_TRIALS[key])
