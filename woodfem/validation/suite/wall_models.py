"""The walls of HOWTEC (1999), chapter 1, as the keys of ordinary model files.

docs/validation.md lists what is assumed here.
"""

from dataclasses import dataclass
from typing import Any

from woodfem.elements import catalogue
from woodfem.elements.joints import Contact

Keys = dict[str, Any]
Row = dict[str, str]

# Length, height, and the nail spacing on posts and on studs.
_SHAPES = {"A": (910, 910, 130, 215), "B": (1820, 910, 130, 215), "C": (910, 1820, 140, 221)}
_UNIT_DRIFTS = (480, 240, 120, 90, 60, 45, 30, 20)
_DOOR_DRIFTS = (600, 300, 150, 120, 100, 60, 40, 30, 20)
_PLYWOOD = {"material": "plywood", "thickness": 9, "fastener": "N50"}
_ROCKING = {"rocking": True, "crushing": 4.8}
# Inayama's embedment of a plate as large as the post, on the top beam.
_WASHER = Contact(105, 105, 105, 9807).embedment_stiffness()
_HEAVY, _LIGHT = {"section": [105, 105]}, {"section": [45, 105]}


@dataclass(frozen=True)
class Mechanisms:
    """What the sheathed specimens are modelled with. Each can be left out, to show what it adds."""

    tear_out: bool = True
    one_joint: bool = True
    """Every post rocks on its shoulders, and is held by whatever the report names. Without this, a
    post under tie-rods has a rotation spring instead, and the rest crush at 4.8 MPa."""
    sheet_bearing: bool = True
    crushing: float = 3.3
    hardening: float = 0.043
    """These two are of the shoulders, and are calibrated on the bare frames."""

    def sheets(self) -> Keys:
        return _PLYWOOD | {"tear_out": self.tear_out and {"diameter": 2.75, "length": 50}}

    def post_end(self, *, is_clamped: bool = False, is_tenoned: bool = True) -> Keys:
        grip: Keys = {"tenon": "tenon-pull-out"} if is_tenoned else {}
        if self.one_joint:
            return grip | {"rocking": True, "crushing": self.crushing, "hardening": self.hardening}
        return grip | ({"rotation": "tenon-rotation"} if is_clamped else _ROCKING)


USUAL = Mechanisms()


def _cycles(denominators: tuple[int, ...], then: str, step: float) -> Keys:
    amplitudes = [f"1/{each} rad" for each in denominators]
    return {"type": "cyclic", "amplitudes": amplitudes, "then": then, "step": step}


def _spacing(row: Row, on_posts: float, on_studs: float) -> Keys:
    def on(member: str) -> float | str:
        return float(row["beam_nail_spacing_mm"]) if member in row["nailed_edges"] else "none"

    return {"edge": on_posts, "field": on_studs, "bottom": on("sill"), "top": on("beam")}


def peak_displacements(row: Row, direction: str) -> list[float]:
    return [float(text) for twin in "12" if (text := row[f"{direction}_{twin}_mm"])]


def unit_wall(row: Row, mechanisms: Mechanisms = USUAL) -> Keys:
    length, height, on_posts, on_studs = _SHAPES[row["type"]]
    posts = {
        "section": [int(size) for size in row["post_section_mm"].split("x")],
        "at": [0, length],
    }
    tenon = mechanisms.post_end(is_clamped=row["tie_rod_microstrain"] != "none")
    keys: Keys = {
        "length": length,
        "height": height,
        "frame": {
            "timber": "hemlock",
            "sill": _HEAVY,
            "top_beam": _HEAVY,
            "posts": posts | {"joints": "pinned" if row["post_foot"] == "pin" else tenon},
            "studs": _LIGHT | {"spacing": 455, "joints": {}},
        },
        "analysis": _cycles(_UNIT_DRIFTS, "1/7 rad", height / 910),
    }
    if row["nailed_edges"] == "none":
        # The bare frames were taken well past the protocol, as far as their recorded peaks.
        turns = [sign * height / each for each in _UNIT_DRIFTS for sign in (1, -1)]
        turns += [*peak_displacements(row, "push"), -max(peak_displacements(row, "pull"))]
        keys["analysis"] = {"type": "history", "displacements": turns, "step": 1}
    else:
        sheet = (
            {"sheet": [length, height]}
            if height >= length
            else {"sheet": [height, length], "laid": "lying"}
        )
        keys["sheathing"] = [
            mechanisms.sheets() | sheet | {"spacing": _spacing(row, on_posts, on_studs)}
        ]
    if row["tie_rod_microstrain"] != "none":
        rods = {"at": [0, length], "diameter": 16, "count": 2, "E": 205940}
        rods |= {"washer": _WASHER} if mechanisms.one_joint else {}
        keys["tie_rods"] = [rods | {"pretension": 82.8 * float(row["tie_rod_microstrain"])}]
    return keys


def door_wall(name: str, mechanisms: Mechanisms = USUAL) -> Keys:
    left = {"3PWCO": 910, "3PWLO": 0}[name]
    nail = catalogue.entry("laws", "N75-withdrawal")
    two_nails = nail | {key: 2 * nail[key] for key in ("stiffness", "yield_force")}
    nailed_twice = _LIGHT | {"joints": {"pull_out": two_nails | {"source": "Two N75-withdrawal."}}}
    return {
        "length": 2730,
        "height": 2945,
        "frame": {
            "E": 8826,
            "G": 588,
            "joints": {"pull_out": "N75-withdrawal"},
            "sill": _HEAVY | {"anchorage": {"bolts": [200, 710, 1110, 1620, 2020, 2530]}},
            "top_beam": _HEAVY,
            "posts": _HEAVY
            | {
                "at": sorted({0, left, 1820, 2730}),
                "joints": mechanisms.post_end(is_tenoned=False) | {"pull_out": "N75-withdrawal"},
            },
            "studs": _LIGHT | {"spacing": 455},
            "blocking": nailed_twice | {"at": 1900},
            "lintels": nailed_twice,
        },
        "openings": [{"x": [left, 1820], "y": [0, 1900]}],
        "sheathing": [
            mechanisms.sheets()
            | {
                "sheet": [910, 1900],
                "spacing": {"edge": 150, "field": 200},
                "bearing": mechanisms.sheet_bearing,
            }
        ],
        "hold_downs": [{"at": [0, 2730], "law": "S-HD25"}],
        "analysis": _cycles(_DOOR_DRIFTS, "1/10 rad", 3),
    }


def braced_frame(name: str) -> Keys:
    length = 4550 if name == "S25PK01" else 3640
    posts = [0, 910, 2730, length]
    brace = {"section": [90, 45], "E": 10510, "pull_out": "box-brace-connectors"}
    braces = [
        brace
        | {"x": bay, "storey": storey, "direction": direction}
        | {"buckling_length": 1.13 / 2 if bay[1] - bay[0] == 910 else 0.785 / 2}
        for bay, single in ((posts[:2], "falling"), (posts[2:], "rising"))
        for storey, direction in ((1, "crossed"), (2, single))
    ]
    return {
        "length": length,
        "height": 6000,
        "frame": {
            "E": 6230,
            "G": 415,
            "joints": {"pull_out": "N75-withdrawal"},
            "sill": _HEAVY,
            "floor_beams": {"section": [180, 105], "at": 3000},
            "top_beam": {"section": [180, 105]},
            "posts": _HEAVY | {"at": posts, "joints": _ROCKING | {"pull_out": "V-plate"}},
            "studs": _LIGHT | {"spacing": 455},
        },
        "openings": [{"x": [910, 2730], "y": [y, y + 1900]} for y in (0, 3000)],
        "braces": braces,
        "hold_downs": [{"at": [0, length], "law": "S-HD20", "pretension": 8280}],
        "post_ties": [] if name == "S2OOK01" else [{"at": posts, "law": "S-HD20"}],
        "vertical_load": [{"total": 1545, "floor": 1}, {"total": 1545}],
        "analysis": _cycles(_DOOR_DRIFTS[:-1], "1/20 rad", 5),
    }
