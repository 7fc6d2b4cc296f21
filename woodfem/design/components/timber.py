"""The timber of a frame: its moduli and its strengths, in N and mm."""

import math

from woodfem.core.errors import InputError
from woodfem.elements import catalogue
from woodfem.parts.framing.keys import Timber
from woodfem.parts.hardware.tie_rods import TieRod

# HOWTEC (1999) takes three times the long-term allowable stress, which is 1.1 times the reference
# strength. Assumed for all timber: the strengths of ungraded sugi, in notices 1452 and 1024.
BENDING, TENSION, SHEAR, CRUSHING = (1.1 * strength for strength in (22.2, 13.5, 1.8, 6.0))
_MILD_STEEL = 235.0


def modulus(frame: Timber, own: Timber, name: str = "E") -> float:
    """E or G: a member's own, or else the frame's. G is assumed to be E/15 if nobody gives it."""
    for table in (own, frame):
        if given := getattr(table, name):
            return float(given)
        if table.timber:
            return float(catalogue.entry("timber", table.timber)[name])
    if name == "G":
        return modulus(frame, own) / 15
    raise InputError("this is required, unless `timber` is given. Add it.", "frame.E")


def bending_capacity(section: tuple[float, float]) -> float:
    """In the plane of the wall, in N·mm."""
    return BENDING * section[1] * section[0] ** 2 / 6


def second_moment(section: tuple[float, float]) -> float:
    return section[1] * section[0] ** 3 / 12


def rod_strength(rod: TieRod) -> float:
    """Of the rods at one position. Without a yield stress they are assumed to be mild steel."""
    area = rod.area or math.pi * (rod.diameter or 0) ** 2 / 4
    return rod.count * area * (rod.yield_stress or _MILD_STEEL)
