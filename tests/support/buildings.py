"""Buildings that several test files use."""

import numpy as np

import woodfem

from support.tools import changed

SIDE, HEIGHT, WEIGHT = 3640, 2730, 60_000
SHEETS = {"material": "plywood", "thickness": 9, "sheet": [910, 2730], "fastener": "N50"}
SHEETS |= {"spacing": 150}
FRAME = {
    "timber": "sugi",
    "joints": "pinned",
    "sill": {"section": [105, 105]},
    "top_beam": {"section": [180, 105]},
    "posts": {"section": [105, 105], "spacing": 910},
}
# So stiff that only the springs of a building give.
STIFF = {"E": 1e8, "joints": "pinned", "posts": {"section": [105, 105]}}
STIFF |= {"sill": FRAME["sill"], "top_beam": FRAME["top_beam"]}
BOARDS = {
    "joists": {"timber": "sugi", "section": [45, 105], "spacing": 455},
    "sheathing": SHEETS | {"thickness": 12, "sheet": [910, 1820]},
}


def spring(stiffness, **frame):
    return {"frame": STIFF | frame, "law": {"type": "elastic", "stiffness": stiffness}}


def rectangle(length=SIDE, width=SIDE, x=0, y=0):
    return [[x, y], [x + length, y], [x + length, y + width], [x, y + width]]


def round_about(outline, *types):
    """A wall along each edge. The types are repeated as far as needed."""
    ends = zip(outline, [*outline[1:], outline[0]], strict=True)
    return [
        {"start": start, "end": end, "type": types[index % len(types)]}
        for index, (start, end) in enumerate(ends)
    ]


def storey(outline=None, types=("wall",), floor="rigid", weight=WEIGHT, **keys):
    outline = outline or rectangle()
    floors = [{"outline": outline, "type": floor, "weight": weight}]
    return {"height": HEIGHT, "floors": floors, "walls": round_about(outline, *types)} | keys


BOX = {
    "wall_types": {"wall": {"frame": FRAME, "sheathing": SHEETS}},
    "floor_types": {"boards": BOARDS},
    "storeys": [storey()],
    "analysis": {"type": "pushover", "to": 150},
}
NUDGE = {"type": "pushover", "to": 1, "step": 1}


def building(base=BOX, **changes):
    return woodfem.Building(**changed(base, **changes))


def moved(value, matrix, key=""):
    """The keys of a building, with every point of its plan put through a matrix."""
    if isinstance(value, dict) and key != "wall_types":
        return {name: moved(item, matrix, name) for name, item in value.items()}
    if key in ("start", "end", "outline", "holes", "at") and isinstance(value, list):
        return (np.array(value) @ np.transpose(matrix) + [500, -7000]).tolist()
    return [moved(item, matrix) for item in value] if isinstance(value, list) else value
