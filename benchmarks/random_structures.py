"""Seeded, plausible structures: sheathed, braced and CLT, with every law."""

import numpy as np

import woodfem


class Dice:
    def __init__(self, seed: int) -> None:
        self._random = np.random.default_rng(seed)

    def pick(self, *options):
        return options[self._random.integers(len(options))]

    def between(self, low: float, high: float) -> float:
        return float(f"{self._random.uniform(low, high):.3g}")

    def chance(self, share: float) -> bool:
        return self._random.random() < share


def _nail(dice: Dice):
    peak, slip = dice.between(800, 1500), dice.between(8, 16)
    points = [
        [0.8, 0.45 * peak],
        [3, 0.8 * peak],
        [slip, peak],
        [dice.between(2, 3) * slip, 0.1 * peak],
    ]
    saws = {
        "type": "saws",
        "k0": dice.between(450, 900),
        "f0": 0.7 * peak,
        "fi": 0.12 * peak,
        "du": slip,
    }
    saws |= {"r1": 0.04, "r2": -dice.between(0.02, 0.08), "r3": dice.between(1.1, 3), "r4": 0.02}
    return dice.pick(
        "N50",
        "N50-bilinear",
        dice.pick("folz-osb", "anderson-osb"),
        saws | {"alpha": dice.between(0.4, 0.9), "beta": dice.between(1.05, 1.2)},
        {"type": "pinching4", "points": points, "energy_damage": dice.pick(0, 0.1)},
        {"type": "multilinear", "points": points, "unloading": dice.pick("pinched", "elastic")},
        dice.pick(
            {"type": "elastic", "stiffness": 400},
            {"type": "slip", "stiffness": 500, "yield_force": peak},
        ),
    )


def _timber_wall(dice: Dice, braced: bool) -> dict:
    bays, height = dice.pick(1, 2, 2, 3), dice.pick(2400, 2730)
    length, light = 910 * bays, not braced and dice.chance(0.4)
    heavy = {"section": [38, 89] if light else [105, 105]}
    tenon = {"pull_out": "tenon-pull-out", "rotation": "tenon-rotation"}
    joints = dice.pick(
        "pinned",
        {},
        {"pull_out": "N75-withdrawal"},
        {"pull_out": "CP-T", "rocking": True, "crushing": 4.8},
        tenon,
    )
    frame = {
        "construction": "light-frame" if light else "post-and-beam",
        "timber": dice.pick("sugi", "SPF", "C24"),
        "joints": {"pull_out": "N75-withdrawal"} if light and joints != "pinned" else joints,
        "sill": heavy | {"anchorage": dice.pick("fixed", {"bolts": [200, length - 200]})},
        "top_beam": {"section": [76, 89] if light else [150, 105]},
        "posts": heavy | {"spacing": 910},
    }
    keys = {"length": length, "height": height, "frame": frame}
    if dice.chance(0.6):
        frame["studs"] = {"section": [38, 89], "spacing": 455, "joints": {}}
    if not braced or dice.chance(0.2):
        keys["sheathing"] = {
            "material": dice.pick("plywood", "OSB"),
            "thickness": dice.pick(9, 12),
            "sheet": [dice.pick(910, 910, 1820), height],
            "fastener": _nail(dice),
            "spacing": {"edge": dice.pick(150, 200), "field": 300},
            "edge_distance": dice.pick(0, 12),
            "bearing": dice.chance(0.3),
            "at_openings": dice.pick("end", "cut"),
        }
    if bays > 1 and dice.chance(0.5):
        keys["openings"] = {"x": [910, 1820], "y": [dice.pick(0, 900), 1900]}
    if braced:
        keys["braces"] = {
            "x": [0, 910],
            "section": dice.pick([90, 30], [90, 45]),
            "pull_out": "BP-brace-plates",
        }
        keys["braces"] |= {
            "direction": dice.pick("rising", "falling", "crossed"),
            "buckling_length": 0.565,
        }
    if dice.chance(0.6):
        law = dice.pick("S-HD25", {"type": "gap", "stiffness": 4000})
        keys["hold_downs"] = {"at": [0, length], "law": law, "slack": dice.pick(0, 1)}
    if dice.chance(0.3):
        keys["tie_rods"] = {"at": [0, length], "diameter": 16, "pretension": dice.pick(0, 5000)}
    if dice.chance(0.5):
        keys["vertical_load"] = {"per_length": dice.between(1, 10)}
    return keys


def _clt_wall(dice: Dice) -> dict:
    count, width = dice.pick(1, 2, 3), dice.pick(1000, 1200, 1500)
    length, model = count * width, dice.pick("frame", "detailed")
    bolt = {"type": "tension-bolt", "diameter": dice.pick(14.5, 18.2), "length": 500, "hole": 26}
    bolt |= {"washer": [150, 150], "edge": dice.pick(100, 150), "end": 400}
    strap = {
        "type": "screwed-hold-down",
        "screws": 30,
        "diameter": 5,
        "penetration": 60,
        "strap_area": 300,
    }
    spline = {"type": "spline", "diameter": 6, "penetration": 70, "thickness": 24}
    keys = {
        "model": model,
        "layup": dice.pick("S60-5-5", "S60-7-7", "Mx60-5-7"),
        "storeys": [{"height": 3000, "weight": dice.between(5, 25) * length}] * dice.pick(1, 1, 2),
        "panels": {"x": list(range(0, length + 1, width))},
        "tension": {"at": [150, length - 150], "law": dice.pick(bolt, strap, "S-HD25")},
        "shear": {
            "law": {"type": "bracket", "shape": dice.pick("L", "U"), "screws": dice.pick(12, 20)}
        },
        "panel_joints": {
            "law": dice.pick(spline, {"type": "inclined-screws"}, {"type": "steel-plate"}),
            "spacing": 200,
        },
        "friction": dice.pick(0, 0.3),
        "mesh_size": 250,
    }
    if model == "detailed" and dice.chance(0.4):
        keys["openings"] = {"x": [300, width - 300], "y": [900, 2000]}
    if dice.chance(0.3):
        keys["rods"] = {
            "at": width / 2 + 50,
            "diameter": 20,
            "pretension": 50_000,
            "yield_stress": 900,
        }
    return keys


def random_structure(seed: int):
    dice = Dice(seed)
    analysis = dice.pick(
        woodfem.Pushover(to=dice.pick("5 %", "-5 %")),
        woodfem.Cyclic(amplitudes=["0.5 %", "1.5 %", dice.pick("3 %", "4 %")]),
    )
    kind = dice.pick("sheathed", "sheathed", "braced", "clt")
    common = {"name": f"{kind} {seed}", "analysis": analysis}
    if kind == "clt":
        return woodfem.CltWall(**_clt_wall(dice), **common)
    return woodfem.SheathedWall(**_timber_wall(dice, kind == "braced"), **common)
