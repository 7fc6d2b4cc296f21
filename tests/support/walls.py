"""Sheathed walls that many tests use."""

import woodfem

from support.tools import changed

SAWS = {"type": "saws", "k0": 561, "f0": 751, "fi": 141, "du": 12.5, "r1": 0.061, "r2": -0.078}
SAWS |= {"r3": 1.4, "r4": 0.05, "alpha": 0.8, "beta": 1.1}
ELASTIC = {"type": "elastic", "stiffness": 500}
BENCHMARK = {
    "length": 2440,
    "height": 2440,
    "frame": {
        "E": 9500,
        "sill": {"section": [38, 89]},
        "top_beam": {"section": [76, 89]},
        "posts": {"section": [38, 89], "at": [0, 1220, 2440]},
        "studs": {"section": [38, 89], "at": [610, 1830]},
    },
    "sheathing": {
        "sheet": [1220, 2440],
        "thickness": 9.5,
        "E": 3900,
        "G": 1500,
        "fastener": SAWS,
        "spacing": {"edge": 152.5, "field": 305},
        "edge_distance": 0,
    },
    "analysis": {"type": "pushover", "to": 100},
}
# One sheet on a post-and-beam frame.
PANEL = {
    "length": 900,
    "height": 1800,
    "frame": {
        "E": 9000,
        "sill": {"section": [100, 100]},
        "top_beam": {"section": [100, 100]},
        "posts": {"section": [100, 100], "at": [0, 900]},
    },
    "sheathing": {
        "sheet": [900, 1800],
        "thickness": 9,
        "E": 5000,
        "G": 400,
        "fastener": ELASTIC,
        "spacing": 150,
        "edge_distance": 0,
    },
    "analysis": {"type": "pushover", "to": 4},
}
# Everything at once, and symmetric in nothing.
IRREGULAR = {
    "length": 2275,
    "height": 2400,
    "frame": {
        "timber": "hemlock",
        "joints": {"pull_out": "N75-withdrawal"},
        "sill": {"section": [105, 105], "anchorage": {"bolts": [200, 1100, 2000]}},
        "top_beam": {"section": [150, 105]},
        "posts": {"section": [105, 105], "at": [0, 910, 1820, 2275]},
        "studs": {"section": [45, 105], "at": [455, 1365]},
    },
    "openings": {"x": [910, 1820], "y": [800, 1900]},
    "sheathing": {
        "material": "plywood",
        "thickness": 9,
        "sheet": [910, 2400],
        "fastener": "N50",
        "spacing": {"edge": 200, "field": 300},
        "bearing": True,
    },
    "hold_downs": {"at": 0, "law": "S-HD25", "slack": 0.5},
    "tie_rods": {"at": 2200, "diameter": 12, "pretension": 4000},
    "vertical_load": {"total": 6000, "points": [[400, 3000]]},
    "load_at": 0,
    "analysis": {"type": "pushover", "to": 60, "step": 3},
}


def wall(base, **changes):
    return woodfem.SheathedWall(**changed(base, **changes))


def run(base, **changes):
    result = woodfem.run(wall(base, **changes))
    assert result.status == "completed", result.message
    return result


# An 8 ft North American wall, in the words of its drawing.
US_WALL = {
    "length": "8 ft",
    "height": "8 ft",
    "frame": {
        "construction": "light-frame",
        "timber": "DF-L",
        "joints": {},
        "sill": {"section": "2x4"},
        "top_beam": {"section": "2-2x4"},
        "posts": {"section": "2-2x4", "at": [0, "8 ft"]},
        "studs": {"section": "2x4", "spacing": "16 in"},
    },
    "sheathing": {
        "material": "OSB rated sheathing",
        "thickness": "15/32 in",
        "sheet": ["4 ft", "8 ft"],
        "fastener": "8d common",
        "spacing": {"edge": "6 in", "field": "12 in"},
    },
    "hold_downs": {"at": [0, "8 ft"], "law": "HDU5"},
    "analysis": {"type": "pushover", "to": 4, "step": 2},
}
_RAIL = {"section": [60, 140]}
EU_WALL = changed(
    US_WALL,
    length=2500,
    height=2500,
    frame={"timber": "C24", "sill": _RAIL, "top_beam": _RAIL, "studs": _RAIL | {"spacing": 625}},
    sheathing={"material": "OSB/3", "thickness": 15, "sheet": [1250, 2500], "spacing": 100},
    sheathing__fastener={"type": "nail", "diameter": 2.8, "length": 60, "shank": "ring"},
    hold_downs={"at": [0, 2500], "law": "WHT440"},
)
# 16 ft long, with a window 4 ft square between piers of 4 and 8 ft.
WINDOW_WALL = changed(
    US_WALL,
    length="16 ft",
    frame__posts__at=[0, "16 ft"],
    hold_downs__at=[0, "16 ft"],
    openings={"x": ["4 ft", "8 ft"], "y": ["3 ft", "7 ft"]},
)
# A post-and-beam wall that meets every condition of the grey book.
JP_WALL = {
    "length": 1820,
    "height": 2730,
    "frame": {
        "timber": "sugi",
        "joints": {},
        "sill": {"section": [105, 105]},
        "top_beam": {"section": [180, 105]},
        "posts": {"section": [105, 105], "spacing": 910},
        "studs": {"section": [45, 105], "spacing": 455},
    },
    "sheathing": {
        "material": "JAS plywood",
        "thickness": 12,
        "sheet": [910, 2730],
        "fastener": "CN50",
        "spacing": 100,
        "edge_distance": 15,
    },
    "hold_downs": {"at": [0, 1820], "law": "S-HD25"},
}
