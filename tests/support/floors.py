"""A nailed floor that several test files use."""

import woodfem

from support.tools import changed
from support.walls import ELASTIC

SHEETS = {"sheet": [900, 1800], "thickness": 12, "E": 5000, "G": 400, "fastener": ELASTIC}
SHEETS |= {"spacing": {"edge": 150, "field": "none"}, "edge_distance": 0}
FLOOR = {
    "length": 7200,
    "width": 3600,
    "joists": {"E": 10_000, "section": [45, 180], "spacing": 900},
    "rims": {"section": [90, 180]},
    "blocking": {"section": [45, 180]},
    "sheathing": SHEETS,
    "mesh_size": 300,
    "analysis": {"type": "pushover", "to": 2, "step": 2},
}


def floor(**changes):
    return woodfem.Diaphragm(**changed(FLOOR, **changes))
