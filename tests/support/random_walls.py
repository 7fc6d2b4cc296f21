"""Seeded walls of arbitrary sizes, with up to three openings at arbitrary places."""

import random

from woodfem.meshing.region import Rectangle

_PLYWOOD = {"material": "plywood", "thickness": 9, "fastener": "N50", "spacing": 150}
_OSB = {"material": "OSB", "thickness": 11, "fastener": "8d common", "edge_distance": 10}


def random_type(draw):
    """The frame and the sheathing of a light frame, or of post and beam."""
    if draw.random() < 0.5:
        frame = {
            "construction": "light-frame",
            "timber": "SPF",
            "joints": {"pull_out": "N75-withdrawal"},
            "sill": {"section": "2x4"},
            "top_beam": {"section": "2-2x4"},
            "studs": {"section": "2x4", "spacing": draw.choice(["16 in", "24 in", 600])},
        }
        if draw.random() < 0.5:
            frame["posts"] = {"section": "2-2x4"}
        if draw.random() < 0.3:
            frame["lintels"] = {"section": [184, 89]}
        sheets = _OSB | {"sheet": draw.choice([["4 ft", "8 ft"], [1200, 2400]])}
        sheets["spacing"] = {"edge": 150, "field": 300}
    else:
        frame = {
            "timber": "sugi",
            "joints": {"pull_out": "CP-T"},
            "sill": {"section": [105, 105]},
            "top_beam": {"section": [draw.choice([105, 180, 240]), 105]},
            "posts": {"section": [105, 105], "spacing": draw.choice([910, 1820, 1000])},
        }
        if draw.random() < 0.7:
            frame["studs"] = {"section": [draw.choice([30, 45]), 105], "spacing": 455}
        sheets = _PLYWOOD | {"sheet": [910, draw.choice([1820, 2730, 3030])]}
    sheets["laid"] = draw.choice(["upright", "upright", "lying"])
    sheets["at_openings"] = draw.choice(["end", "end", "cut"])
    if draw.random() < 0.2:
        sheets["stagger"] = sheets["sheet"][0]
    return {"frame": frame, "sheathing": sheets}


def random_openings(draw, length, height, most=3):
    """Doors and windows that do not overlap. They may touch each other, or an edge of the wall."""
    found = []
    for _ in range(draw.randint(0, most)):
        width = draw.uniform(400, min(2800, length))
        left = draw.choice([draw.uniform(0, length - width)] * 8 + [0, length - width])
        bottom = draw.choice([0, draw.uniform(20, 1400)])
        top = min(bottom + draw.uniform(400, 2400), height)
        box = Rectangle(*(round(each) for each in (left, left + width, bottom, top)))
        if not any(box.overlaps(other) for other in found):
            found.append(box)
    return [{"x": list(box[:2]), "y": list(box[2:])} for box in found]


def random_wall(seed):
    """The keys of a single wall."""
    draw = random.Random(seed)
    keys = random_type(draw)
    length = draw.randint(450, 8000)
    height = draw.randint(2000, 3800)
    if "posts" in keys["frame"] and "spacing" not in keys["frame"]["posts"]:
        keys["frame"]["posts"]["at"] = [0, length]
    openings = random_openings(draw, length, height)
    return keys | {"length": length, "height": height, "openings": openings}


def box_around(keys, depth=2730):
    """A building whose first wall is a single wall. Three plain walls of its type close it."""
    length = keys["length"]
    frame = dict(keys["frame"])
    if "at" in frame.get("posts", {}):
        frame["posts"] = {"section": frame["posts"]["section"]}
    corners = [[0, 0], [length, 0], [length, depth], [0, depth]]
    ends = zip(corners, corners[1:] + corners[:1], strict=True)
    walls = [{"start": start, "end": end, "type": "wall"} for start, end in ends]
    walls[0]["openings"] = keys["openings"]
    floor = {"outline": corners, "type": "rigid", "weight": "1 kN/m2"}
    return {
        "wall_types": {"wall": {"frame": frame, "sheathing": keys["sheathing"]}},
        "storeys": [{"height": keys["height"], "walls": walls, "floors": floor}],
    }
