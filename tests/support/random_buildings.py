"""Seeded small buildings, and the changes to their files that should not matter."""

import copy
import math
import random

import numpy as np

from support.buildings import moved
from support.random_walls import random_openings, random_type

SYSTEMS = ("sheathed", "sheathed", "two types", "braced", "mud", "clt")
_POSTS_AND_BEAMS = {
    "timber": "sugi",
    "sill": {"section": [105, 105]},
    "top_beam": {"section": [210, 105]},
    "posts": {"section": [105, 105], "spacing": 910},
    "joints": {"pull_out": "CP-T"},
}


def _wall_type(system, draw):
    if system == "clt":
        shear = {"law": {"type": "bracket", "shape": "L", "screws": 10}, "spacing": 900}
        spline = {"type": "spline", "diameter": 6, "penetration": 70, "thickness": 24}
        joints = {"law": spline, "spacing": 150}
        clt = {"layup": "S60-3-3", "panel_width": 1820, "shear": shear, "panel_joints": joints}
        return {"clt": clt | {"mesh_size": 400}}
    if system == "mud":
        nuki = {"section": [105, 15], "at": [450, 1350, 2150]}
        return {"frame": _POSTS_AND_BEAMS, "mud": {"base_coat": 30}, "nuki": nuki}
    if system == "braced":
        rocking = {"pull_out": "CP-T", "rocking": draw.random() < 0.5}
        brace = {"section": [90, 45], "pull_out": "BP-2-brace-plates"}
        return {"frame": _POSTS_AND_BEAMS | {"joints": rocking}, "brace": brace}
    kind = random_type(draw)
    kind["sheathing"]["spacing"] = 250  # Few nails, to be quick.
    if kind["frame"]["joints"]["pull_out"] == "CP-T":
        kind["frame"]["joints"] = {"pull_out": draw.choice(["CP-T", "V-plate"])}
    return kind | ({"anchors": {"spacing": 1200}} if draw.random() < 0.5 else {})


def _wall(start, end, name, system, height, draw):
    wall = {"start": list(start), "end": list(end), "type": name}
    length = math.dist(start, end)
    if system in ("braced", "mud"):
        if length > 2000 and draw.random() < 0.6:
            wall["openings"] = [{"x": [910, 1820], "y": [draw.choice([0, 900]), 2000]}]
    elif length > 2000:
        # The first 700 mm stay solid, so that every wall resists something.
        for opening in random_openings(draw, length - 800, height - 300, most=1):
            wall["openings"] = [opening | {"x": [x + 700 for x in opening["x"]]}]
    if system == "braced":
        wall["braces"] = draw.choice(["rising", "falling", "crossed"])
    return wall


def random_building(seed):
    """An oblong or an L, of one or two storeys. Only braces and mud keep to a module."""
    draw = random.Random(seed)
    system = SYSTEMS[seed % len(SYSTEMS)]
    types = {"a": _wall_type(system, draw) | {"weight": "0.5 kN/m2"}}
    types["b"] = _wall_type(system, draw) if system == "two types" else types["a"]

    def size(low, high):
        return 910 * draw.randint(low, high) + (system not in ("braced", "mud")) * draw.randint(
            0, 900
        )

    length = size(3, 4)
    width = size(2, 3)
    outline = [[0, 0], [length, 0], [length, width], [0, width]]
    if draw.random() < 0.4:
        wing = size(1, 1)
        outline[3:] = [[1820, width], [1820, width + wing], [0, width + wing]]
    held = draw.choice(["corners", "wall ends"])
    storeys = []
    for _ in range(draw.choice([1, 1, 2])):
        height = draw.randint(2400, 2900)
        ends = list(zip(outline, outline[1:] + outline[:1], strict=True))
        if draw.random() < 0.5:
            ends.append(([910, 0], [910, width]))
        walls = [_wall(*pair, draw.choice("ab"), system, height, draw) for pair in ends]
        floor = {"outline": outline, "type": "rigid", "weight": "1.2 kN/m2"}
        hold_downs = {"at": held, "law": "S-HD20"}
        storeys.append(
            {"height": height, "walls": walls, "floors": floor, "hold_downs": hold_downs}
        )
    return {
        "wall_types": types,
        "storeys": storeys,
        "load_direction": draw.choice([0, 90, 180, 30]),
        "analysis": {"type": "pushover", "to": 40, "step": 2},
    }


def _with_walls(keys, change):
    keys = copy.deepcopy(keys)
    for storey in keys["storeys"]:
        storey["walls"] = change(storey["walls"])
    return keys


def shuffled(keys, draw):
    return _with_walls(keys, lambda walls: draw.sample(walls, len(walls)))


def _from_its_end(wall):
    length = math.dist(wall["start"], wall["end"])
    other = wall | {"start": wall["end"], "end": wall["start"]}
    if "braces" in wall:
        other["braces"] = {"rising": "falling", "falling": "rising"}.get(wall["braces"], "crossed")
    other["openings"] = [
        opening | {"x": [length - x for x in opening["x"][::-1]]}
        for opening in wall.get("openings", [])
    ]
    return other


def redrawn(keys, draw):
    """With about half of its walls drawn from the other end."""
    return _with_walls(keys, lambda walls: [draw.choice([w, _from_its_end(w)]) for w in walls])


def _in_two(wall, draw):
    """It is parted anywhere, even in an opening. A braced wall is parted at a post, since its bays
    are its own."""
    start, end = np.array([wall["start"], wall["end"]], dtype=float)
    length = math.dist(start, end)
    at = 910 if "braces" in wall else draw.randint(150, round(length) - 150)
    spans = [(each["x"], each["y"]) for each in wall.get("openings", [])]
    near = [x for span, _ in spans for x in span if abs(x - at) < 100]
    at = near[0] if near else at
    before = [{"x": [x[0], min(x[1], at)], "y": y} for x, y in spans if x[0] < at]
    after = [{"x": [max(x[0], at) - at, x[1] - at], "y": y} for x, y in spans if x[1] > at]
    if length - at < 100 or any(each["x"] == [0, length - at] for each in after):
        return [wall]  # A wall that is all opening is a bay of its own.
    middle = (start + (end - start) * at / length).tolist()
    return [wall | {"end": middle, "openings": before}, wall | {"start": middle, "openings": after}]


def split(keys, draw):
    """With each wall written as two in line."""
    return _with_walls(keys, lambda walls: [part for w in walls for part in _in_two(w, draw)])


def turned(keys, draw):
    """With another origin, and turned by any angle."""
    degrees = draw.uniform(0, 360)
    cosine = math.cos(math.radians(degrees))
    sine = math.sin(math.radians(degrees))
    direction = (keys["load_direction"] + degrees) % 360
    return moved(keys, [[cosine, -sine], [sine, cosine]]) | {"load_direction": direction}


def mirrored(keys, draw):
    return moved(keys, [[-1, 0], [0, 1]]) | {"load_direction": 180 - keys["load_direction"]}


CHANGES = {each.__name__: each for each in (shuffled, redrawn, split, turned, mirrored)}
