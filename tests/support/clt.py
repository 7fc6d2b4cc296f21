"""CLT walls and buildings that several test files use."""

import pytest

import woodfem

from support.tools import changed

HOLD_DOWN = {"type": "slip", "stiffness": 10_000, "yield_force": 50_000, "hardening": 0}
BRACKET = {"type": "elastic", "stiffness": 8000}
WALL = {
    "layup": "S60-5-5",
    "storeys": {"height": 3000},
    "panels": {"x": [0, 2400]},
    "tension": {"at": [100, 2300], "law": HOLD_DOWN},
    "shear": {"law": BRACKET, "spacing": 1200},
    "mesh_size": 250,
    "analysis": {"type": "pushover", "to": 4},
}
# Plies this stiff also make the bearing rigid, since it follows their modulus.
STIFF = changed(WALL, layup={"plies": [{"angle": a, "E": 6e8} for a in (0, 90, 0)], "G": 1e8})
BOLT = {
    "diameter": 24.85,
    "length": 1250,
    "hole": 30,
    "washer": [150, 150],
    "edge": 150,
    "end": 400,
}
MODELS = pytest.mark.parametrize("model", ["frame", "detailed"])


def run(base, kind=woodfem.CltWall, **changes):
    result = woodfem.run(kind(**changed(base, **changes)))
    assert result.status == "completed", result.message
    return result


TWO_STOREYS = changed(
    WALL,
    storeys=[{"height": 3000, "weight": 60_000}, {"height": 3000, "weight": 40_000}],
    shear={"law": {"type": "bracket", "shape": "L", "screws": 20}, "spacing": 1200},
    tension__law={"type": "tension-bolt", **BOLT, "diameter": 16},
    analysis={"type": "pushover", "to": 60},
)
LINE = {key: TWO_STOREYS[key] for key in ("layup", "panels", "tension", "shear")}
BUILDING = {
    "storeys": changed(TWO_STOREYS)["storeys"],
    "walls": [LINE | {"along": axis, "at": [0, 2400]} for axis in "xy"],
    "analysis": TWO_STOREYS["analysis"],
}
# It rocks, so that its friction grows with the pull of a hold-down. It carries 60.7 kN at 20 mm.
SCREWED = {"screws": 40, "diameter": 5, "penetration": 60, "strap_area": 500}
ROCKING = {
    "layup": "S60-5-5",
    "storeys": {"height": 2400, "weight": "20 kN"},
    "panels": {"x": [0, 2400]},
    "friction": 0.4,
    "hold_downs": {"at": [100, 2300], "law": {"type": "screwed-hold-down", **SCREWED}},
    "shear": {"spacing": 2400, "law": {"type": "bracket", "shape": "U", "screws": 4}},
    "analysis": {"type": "pushover", "to": 20},
}
