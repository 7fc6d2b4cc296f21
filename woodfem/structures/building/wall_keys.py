"""A wall of a building as the keys of a single panel."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from woodfem.core.errors import InputError
from woodfem.meshing.plan import SNAP
from woodfem.meshing.region import TOLERANCE
from woodfem.parts.framing.keys import Frame, Uprights
from woodfem.parts.walls.types import TypeUprights
from woodfem.structures.building.keys import Described
from woodfem.structures.building.plan import PlacedWall

Keys = dict[str, Any]


def _given(table: Any, *without: str) -> Keys:
    return {key: getattr(table, key) for key in table.model_fields_set if key not in without}


def _is_in_the_way(wall: PlacedWall, x: float, width: float) -> bool:
    """Whether an upright there would displace a post, or leave part of a stud's place bare."""
    frame = wall.type._frame
    for table in (*frame.posts, *frame.studs):
        own = np.array([*table.at, *np.arange(0, wall.length, table.spacing or wall.length)])
        covers = max((width - table.section[0]) / 2 * (table not in frame.posts), TOLERANCE)
        if ((covers < abs(own - x)) & (abs(own - x) < (width + table.section[0]) / 2)).any():
            return True
    return False


def _joined(wall: PlacedWall, table: TypeUprights, junctions: Sequence[float]) -> list[float]:
    """Where the first table has uprights of its own: at the ends, and where other walls meet."""
    width, xs = table.section[0], [0.0, wall.length]
    jambs = [x for opening in wall.openings for x in opening[:2]]
    junctions = [x for x in junctions if not _is_in_the_way(wall, x, width)]
    for x in [*(x for x in table.at if x < wall.length), *junctions]:
        is_in_opening = any(each.left - width < x < each.right + width for each in wall.openings)
        is_jamb = any(abs(x - jamb) <= TOLERANCE for jamb in jambs)
        if all(abs(x - other) >= width for other in xs) and (is_jamb or not is_in_opening):
            xs.append(x)
    return sorted(xs)


def _frame(wall: PlacedWall, junctions: Sequence[float], only_ends: bool, **joints: str) -> Frame:
    frame = wall.type._frame
    first, name = (frame.posts[0], "posts") if frame.posts else (frame.studs[0], "studs")
    at = [0.0, wall.length] if only_ends else _joined(wall, first, junctions)
    tables: Keys = {"posts": [], "studs": []}
    tables[name].append(Uprights(**_given(first, "at", "spacing") | joints, at=tuple(at)))
    for kind in () if only_ends else ("posts", "studs"):
        for table in getattr(frame, kind):
            own = [x for x in table.at if x < wall.length and table is not first]
            own = [x for x in own if min(abs(x - other) for other in at) >= table.section[0]]
            if own or table.spacing:
                tables[kind].append(Uprights(**_given(table) | joints | {"at": own}))
    left_out = ("blocking",) * only_ends
    return Frame(**_given(frame, *left_out) | tables)


def _braces(wall: PlacedWall) -> list[Keys]:
    if not (wall.keys.braces and wall.type.brace):
        return []
    frame, xs = wall.type._frame, {0.0, wall.length}
    for table in frame.posts:
        xs |= {*table.at, *np.arange(0, wall.length, table.spacing or wall.length).tolist()}
    xs = {x for x in xs if x < wall.length - 300 or x == wall.length}
    for opening in wall.openings:
        xs = {x for x in xs if not opening.left - 300 < x < opening.right + 300} | {*opening[:2]}
    xs |= {0.0, wall.length}
    bays = [
        bay
        for bay in pairwise(sorted(xs))
        if any(low - SNAP <= bay[0] and bay[1] <= high + SNAP for low, high in wall.piers())
    ]
    if not bays:
        raise InputError("the wall has no bay without an opening. Remove them.", "braces")
    keys = _given(wall.type.brace, "multiplier") | {"direction": wall.keys.braces}
    return [keys | {"x": bay} for bay in bays]


def panel_keys(building: Described, wall: PlacedWall, *, only_ends: bool = False) -> Keys:
    """With `only_ends`, it is the bare frame that holds a spring."""
    keys: Keys = {"length": wall.length, "height": wall.height}
    keys["frame"] = _frame(wall, wall.junctions, only_ends)
    if only_ends:
        return keys
    keys["openings"] = [{"x": each[:2], "y": each[2:]} for each in wall.openings]
    keys |= {"sheathing": () if wall.is_empty else wall.type.sheathing, "braces": _braces(wall)}
    keys |= {"mud": wall.type.mud or (), "nuki": wall.type.nuki}
    return keys | {"mesh_size": building.mesh_size}


def shear_wall_keys(building: Described, wall: PlacedWall) -> Keys:
    """The wall alone, with uprights that cannot lift, so that its spring only shears."""
    keys = panel_keys(building, wall)
    sizes = [f"{each.right - each.left:g} by {each.top - each.bottom:g}" for each in wall.openings]
    words = [f"{wall.keys.type} wall of {wall.length:g} mm", *(f"opening {each}" for each in sizes)]
    # A post where another wall meets it parts the mud, and is one more joint for the nuki.
    junctions = wall.junctions if wall.type.mud or wall.type.nuki else ()
    # Mud pulls on the heads of its posts too. The spring will not, so its fit must include them.
    pinned = dict.fromkeys(("foot",) if wall.type.mud else ("foot", "head"), "pinned")
    return keys | {
        "name": ", ".join([*words, *([f"{wall.keys.braces} braces"] if wall.keys.braces else [])]),
        "frame": _frame(wall, junctions, False, **pinned),
        "laws": building.laws,
        "nail_springs": building.nail_springs,
        "seed": building.seed,
    }
