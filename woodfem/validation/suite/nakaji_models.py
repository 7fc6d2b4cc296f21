"""The braced walls and the mud walls of H. Nakaji (doctoral thesis, 1999), as model files.

docs/validation.md lists what is assumed here.
"""

import re
from typing import Any

from woodfem.elements import catalogue

Keys = dict[str, Any]

HEIGHT = 2730.0
# The thesis's specific gravities, as kg/m³.
_TIMBERS = {"M": ("douglas-fir", 530.0), "S": ("sugi", 450.0)}
CONNECTORS = {"A": "box-brace-connectors", "3B": "screwed-brace-plates"}
# The base coat, the middle coat, and whether there is a brace.
_MUD_WALLS = {
    "No1": (0, 0, False),
    "No2": (0, 0, False),
    "No3": (30, 0, False),
    "No4": (30, 25, False),
    "No5": (0, 0, True),
    "No6": (30, 0, True),
    "No7": (30, 25, True),
}
# Calibrated on the push of No5.
STRUT = {"buckling_length": 0.648, "bending_strength": 73.0}
# The bare frames of the braced walls were unloaded at this drift, on average.
LAST_DRIFT = 0.0744
_SQUARE = {"section": [105, 105]}
# The hold-downs' curves are not given, and none is said to have failed.
_HELD = {"type": "elastic", "stiffness": 50_000, "source": "A stiff hold-down. Assumed."}


def _frame(timber: str, length: float, rotation: Keys | str) -> Keys:
    posts = _SQUARE | {"at": [0, length], "joints": {"pull_out": _HELD, "rotation": rotation}}
    frame = {"timber": timber, "sill": _SQUARE, "top_beam": _SQUARE, "posts": posts}
    return {"length": length, "height": HEIGHT, "frame": frame}


def _tenon_in(density: float) -> Keys | str:
    """A tenon resists by embedment, which follows the density."""
    law, share = catalogue.entry("laws", "held-tenon"), density / _TIMBERS["M"][1]
    points = [[angle, share * moment] for angle, moment in law["points"]]
    source = f"The law held-tenon, scaled to {density:g} kg/m³."
    return "held-tenon" if share == 1 else law | {"points": points, "source": source}


def braced_wall(name: str) -> Keys:
    """A name is the connector, the timber and the length in modules of 910 mm, as in 3BS2."""
    connector, letter, modules = re.findall(r"(A|3B|P)([MS])(\d)", name)[0]
    (timber, density), length = _TIMBERS[letter], 910 * int(modules)
    keys = _frame(timber, length, _tenon_in(density))
    if connector in CONNECTORS:
        brace = {"section": [105, 30], "x": [0, length], "direction": "rising"}
        keys["braces"] = brace | {"pull_out": CONNECTORS[connector], "density": density}
    return keys | {"analysis": {"type": "pushover", "to": f"{LAST_DRIFT} rad", "step": 0.5}}


def mud_wall(name: str) -> Keys:
    base, middle, is_braced = _MUD_WALLS[name]
    keys = _frame("douglas-fir", 1820, "held-tenon-light")
    keys["nuki"] = {"section": [105, 15], "at": [330, 1290, 2080, 2435], "timber": "sugi"}
    if base:
        keys["mud"] = {"base_coat": base, "middle_coat": middle}
    if is_braced:
        brace = {"section": [105, 30], "x": [0, 1820], "direction": "falling"}
        keys["braces"] = brace | STRUT | {"pull_out": "BP-2-brace-plates"}
    amplitudes = [f"1/{each} rad" for each in (480, 240, 120, 60, 30, 15, 10)]
    cycles = {"type": "cyclic", "amplitudes": amplitudes, "repeats": 2, "step": 2}
    return keys | {"analysis": cycles}


def wall(name: str) -> Keys:
    return mud_wall(name) if name in _MUD_WALLS else braced_wall(name)
