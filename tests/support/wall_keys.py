"""Trials of the tables that a single wall and the walls of a building both have.

They suit a wall of `LENGTH` by `HEIGHT`, which is small and sparsely nailed so that it is quick to
build. See `support.keys`.
"""

from support.keys import Refused, Trial, Warned, under

LENGTH = 1200
HEIGHT = 1500
OTHER = {"type": "elastic", "stiffness": 1234}
TIE = {"type": "elastic", "stiffness": 5000}
# These take a moment, so that a frame stands with nothing in it.
JOINTS = {"rotation": {"type": "elastic", "stiffness": "50 kN*m/rad"}}
FRAME = {
    "timber": "sugi",
    "joints": JOINTS,
    "sill": {"section": [105, 105]},
    "top_beam": {"section": [180, 105]},
    "posts": {"section": [105, 105], "spacing": LENGTH},
}
STUDS = {"section": [45, 105], "spacing": 600}
SHEETS = {
    "material": "plywood",
    "thickness": 9,
    "sheet": [LENGTH, HEIGHT],
    "fastener": "N50",
    "spacing": 500,
}
WINDOW = {"x": [300, 900], "y": [500, 1000]}

TIMBER = {"timber": "hinoki", "E": 9000, "G": 300}
MEMBER = TIMBER | {"section": [120, 90]}
LEVEL = MEMBER | {"joints": "rigid"}
UPRIGHT = LEVEL | {"at": 400, "spacing": 400, "foot": "rigid", "head": "rigid"}
BLOCKING = LEVEL | {"at": 700}
OF_A_FRAME = {
    **TIMBER,
    "joints": "rigid",
    "construction": Trial("light-frame", {"studs": STUDS, "blocking": {"at": 800} | MEMBER}),
    **under("sill.", MEMBER),
    **under("top_beam.", MEMBER),
    **under("posts.", UPRIGHT),
    **under("studs.", UPRIGHT, {"studs": STUDS}),
    **under("blocking.", BLOCKING, {"blocking": {"section": [45, 90], "at": 800}}),
}
# These need an opening.
AT_AN_OPENING = {
    **under("lintels.", LEVEL, {"lintels": {"section": [45, 105]}}),
    "posts.bending_strength": 30,
    "studs.bending_strength": Trial(30, {"studs": STUDS | {"spacing": 300}}),
}

_TORN = {"tear_out": {"diameter": 2.75, "length": 50, "shear_strength": 2}}
_WHOLE = {"x": [0, LENGTH], "y": [0, HEIGHT]}
_HALVES = {"sheet": [600, HEIGHT]}
_LISTED = {"sheet": None, "sheets": _WHOLE}
_LEFT_OUT = {"omit": {"x": [0, 100], "y": [0, 600]}}
OF_SHEETS = {
    "material": "OSB",
    "thickness": 12,
    "E": 7000,
    "E_across": 2000,
    "G": 600,
    "poisson": 0.2,
    "face": "both",
    "laid": Trial("lying", _HALVES),
    "sheet": [600, HEIGHT],
    "area.x": Trial([0, 600], {"area": _WHOLE}),
    "area.y": Trial([0, 900], {"area": _WHOLE}),
    "start": Trial("right", {"sheet": [800, HEIGHT]}),
    "stagger": Trial(600, {"sheet": [LENGTH, 750]}),
    "sheets.x": Trial([0, 600], _LISTED),
    "sheets.y": Trial([0, 900], _LISTED),
    "fastener": "8d common",
    **{f"spacing.{side}": 300 for side in ("edge", "field", "left", "right", "top", "bottom")},
    "edge_distance": 15,
    "unblocked": Trial(True, {"sheet": [LENGTH, 750]}),
    "omit.x": Trial([1100, LENGTH], _LEFT_OUT),
    "omit.y": Trial([0, 1100], _LEFT_OUT),
    "nails": [[12, 250]],
    "scatter": 0.2,
    "missing": 0.5,
    "bearing.gap": Trial(3, _HALVES | {"bearing": {}}),
    "bearing.strength": Trial(10, _HALVES | {"bearing": {}}),
    "tear_out.diameter": Trial(3.3, _TORN),
    "tear_out.length": Trial(30, _TORN),
    "tear_out.shear_strength": Trial(1, _TORN),
}
_SHEATHED = {"frame.studs": STUDS, "sheathing": SHEETS | {"spacing": {"edge": 500, "field": 500}}}

_PLATED = {"pull_out": "box-brace-connectors"}
OF_A_BRACE = MEMBER | {
    "G": Warned(300),
    "pull_out": TIE,
    "density": [Trial(500, _PLATED), Refused(500, {"pull_out": TIE})],
    "buckling_length": 0.5,
    "bending_strength": 30,
}
_MUD = {"base_coat": 40, "middle_coat": 20, "strength_factor": 0.8}
_NUKI = TIMBER | {"section": [90, 15], "at": 600, "crushing": 3, "bending_strength": 2}
# The keys of a single wall, and of a wall type.
OF_A_TYPE = {
    **under("frame.", OF_A_FRAME),
    **under("sheathing.", OF_SHEETS, _SHEATHED),
    **under("mud.", _MUD | {"x": [0, 600]}, {"mud": {"base_coat": 30}, "frame.posts.at": 600}),
    **under("nuki.", _NUKI, {"nuki": {"section": [105, 15], "at": 700}}),
}
OF_AN_OPENED_TYPE = {
    **under("frame.", AT_AN_OPENING),
    "sheathing.at_openings": Trial("cut", _SHEATHED),
}

OF_A_TIE = {"law": OTHER, "slack": 2, "pretension": 1000}
OF_A_TIE_ROD = {
    "diameter": 20,
    "area": Trial(300, {"diameter": None, "area": 200}),
    "count": 2,
    "E": 100_000,
    "washer": 20_000,
    "yield_stress": 300,
    "pretension": 5000,
}
OF_A_CONTINUOUS_ROD = {
    "diameter": 20,
    "E": 100_000,
    "washer": 20_000,
    "yield_stress": 300,
    "shrinkage": 3,
    "take_up.seating": Trial(2, {"take_up": {}}),
    "take_up.stiffness": Trial(50_000, {"take_up": {}}),
}
ROD = {"at": 200, "diameter": 16}
_STRAP = {"y": 1000, "x": [0, LENGTH], "law": TIE}
# The keys of a single wall, and of one wall of a building.
OF_A_WALL = {
    **under("openings.", {"x": [300, 800], "y": [500, 1100]}, {"openings": WINDOW}),
    **under(
        "straps.",
        {"y": 500, "x": [0, 600], "law": OTHER},
        {"openings": WINDOW, "straps": _STRAP},
    ),
    **under(
        "hold_downs.",
        OF_A_TIE | {"at": "ends", "offset": 70},
        {"hold_downs": {"at": 0, "law": TIE}},
    ),
    **under("tie_rods.", OF_A_TIE_ROD | {"at": 400}, {"tie_rods": ROD}),
    **under("continuous_rods.", OF_A_CONTINUOUS_ROD | {"at": 400}, {"continuous_rods": ROD}),
}
