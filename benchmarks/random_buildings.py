"""Seeded buildings of every kind, with dimensions that keep to no module."""

import math
from itertools import pairwise

from random_structures import Dice

import woodfem

KINDS = ("light frame", "plywood", "braced", "mud", "CLT", "plywood and CLT", "mud and braced")


def _post_and_beam(dice, **joints):
    return {
        "timber": "sugi",
        "sill": {"section": [105, 105]},
        "top_beam": {"section": [dice.pick(180, 210, 240), 105]},
        "posts": {"section": [105, 105], "spacing": dice.pick(910, 950, 1000)},
        "joints": {"pull_out": dice.pick("CP-T", "V-plate")} | joints,
    }


def _wall_type(dice, kind):
    if kind == "CLT":
        bracket = {"type": "bracket", "shape": "L", "screws": dice.pick(10, 16, 20)}
        spline = {"type": "spline", "diameter": 6, "penetration": 70, "thickness": 24}
        clt = {
            "layup": dice.pick("S60-3-3", "S60-5-5"),
            "panel_width": dice.pick(1500, 2000, 2400),
            "shear": {"law": bracket, "spacing": dice.pick(700, 1000)},
            "panel_joints": {"law": spline, "spacing": dice.pick(150, 200)},
        }
        return {"weight": "0.7 kN/m2", "clt": clt}
    if kind == "light frame":
        frame = {
            "construction": "light-frame",
            "timber": "SPF",
            "joints": {"pull_out": "N75-withdrawal"},
            "sill": {"section": [38, 89]},
            "top_beam": {"section": [240, 89]},
            "posts": {"section": [76, 89]},
            "studs": {"section": [38, 89], "spacing": dice.pick(406.4, 609.6)},
        }
        sheets = {"material": "OSB", "thickness": 11, "sheet": [1219.2, 3100], "edge_distance": 10}
        sheets |= {"fastener": dice.pick("8d common", "folz-osb"), "spacing": dice.pick(150, 200)}
        anchors = {"anchors": {"spacing": 1200}} if dice.chance(0.5) else {}
        return {"weight": "0.5 kN/m2", "frame": frame, "sheathing": sheets} | anchors
    if kind == "mud":
        tenon = {"type": "long-tenon", "section": [90, 30], "length": 90, "timber": "sugi"}
        frame = _post_and_beam(dice, pull_out="long-tenon-peg", rotation=tenon)
        frame["posts"]["bending_strength"] = 30
        nuki = {"section": [105, 15], "at": [450, 1350, 2250]}
        mud = {"base_coat": 30, "middle_coat": 25}
        return {"weight": "0.9 kN/m2", "frame": frame, "mud": mud, "nuki": nuki}
    frame = _post_and_beam(dice, **dice.pick({}, {"crushing": 4.8}))
    if kind == "braced":
        plates = dice.pick("BP-brace-plates", "screwed-brace-plates")
        brace = {"section": [90, 45], "pull_out": plates, "buckling_length": 0.565}
        return {"weight": "0.5 kN/m2", "frame": frame, "brace": brace}
    sheets = {"material": "plywood", "thickness": 9, "fastener": "N50", "spacing": 150}
    sheets["sheet"] = [frame["posts"]["spacing"], 3100]
    return {"weight": "0.6 kN/m2", "frame": frame, "sheathing": sheets}


def _wall(dice, start, end, kind):
    wall = {"start": start, "end": end, "type": kind}
    length = math.dist(start, end)
    if length > 2600 and dice.chance(0.6):
        width = dice.between(650, min(1900, length - 1700))
        left = dice.between(800, length - width - 800)
        bottom = dice.pick(0, dice.between(650, 1100))
        wall["openings"] = [{"x": [left, left + width], "y": [bottom, dice.between(1900, 2150)]}]
    if kind == "braced":
        wall["braces"] = dice.pick("rising", "falling", "crossed")
    return wall


def _outline(dice, width, depth):
    """A rectangle, an L, or a rectangle with a corner cut off askew."""
    x = dice.between(0.45, 0.65) * width // 1
    y = dice.between(0.45, 0.65) * depth // 1
    corner = dice.pick([[width, depth]], [[width, y], [x, y], [x, depth]], [[width, y], [x, depth]])
    return [[0, 0], [width, 0], *corner, [0, depth]], x, y


def random_building(seed: int) -> woodfem.Building:
    """It is pushed to 1/20 rad."""
    dice = Dice(seed)
    system = KINDS[seed % len(KINDS)]
    outer, *_, inner = 2 * system.split(" and ")
    outline, x, y = _outline(dice, dice.between(3000, 5200), dice.between(2700, 3900))
    floor = dice.pick("rigid", "rigid", "rigid", "nailed")
    held = dice.pick("corners", "wall ends", *[None] * (outer != "CLT"))
    count = dice.pick(1, 1, 1, 2, 2, 3)
    has_inner_wall = outer != inner or dice.chance(0.5)
    storeys = []
    for number in range(1, count + 1):
        walls = [_wall(dice, *ends, outer) for ends in pairwise([*outline, outline[0]])]
        walls += [_wall(dice, [x, 0], [x, y], inner)] * has_inner_wall
        weight = dice.between(0.7, 1.2) if number == count else dice.between(1.3, 2.0)
        floors = {"outline": outline, "type": floor, "weight": f"{weight} kN/m2"}
        storeys.append({"height": dice.between(2440, 3050), "walls": walls, "floors": floors})
        if held:
            storeys[-1]["hold_downs"] = {"at": held, "law": dice.pick("S-HD20", "S-HD25")}
    keys = {
        "name": f"{seed}: {count} storeys of {system}, {floor} floors, held at {held}",
        "wall_types": {kind: _wall_type(dice, kind) for kind in dict.fromkeys((outer, inner))},
        "storeys": storeys,
        "load_direction": dice.pick("x", "y", "-x", "-y", 30),
        "analysis": {"type": "pushover", "to": "1/20 rad"},
    }
    if floor == "nailed":
        joists = {"timber": "sugi", "section": [45, 180], "spacing": 455}
        sheets = {"material": "plywood", "thickness": 12, "sheet": [910, 1820], "unblocked": True}
        sheets |= {"fastener": "N50-plywood-12", "spacing": 150}
        keys["floor_types"] = {"nailed": {"joists": joists, "sheathing": sheets}}
    if outer in ("light frame", "plywood") and dice.chance(0.3):
        keys["detail"] = "springs"
    return woodfem.Building(**keys)
