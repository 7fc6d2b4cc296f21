"""Diekmann's statics of a wall that is strapped round its openings. It takes consistent units."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple


class Transfer(NamedTuple):
    hold_down: float
    beside: list[float]
    """The shear per length in each pier, beside the openings."""
    above_and_below: float
    """The shear per length over and under every opening."""
    corners: list[float]
    """The force at the left and at the right of each opening, alike at its head and its sill."""
    corner_zones: list[float]
    """The shear per length in each pier, above and below the level of the openings."""


def diekmann(
    force: float,
    height: float,
    piers: Sequence[float],
    openings: Sequence[float],
    opening_height: float,
) -> Transfer:
    """`piers` and `openings` are widths from the left. The openings share a head and a sill."""
    length = sum(piers) + sum(openings)
    solid = height - opening_height
    hold_down = force * height / length
    corners = []
    tributary = list(piers)
    for index, (width, pair) in enumerate(zip(openings, pairwise(piers), strict=True)):
        for side, pier in enumerate(pair):
            corners.append(hold_down / solid * width * pier / sum(pair))
            tributary[index + side] += width * pier / sum(pair)
    beside = [force / length * own / pier for own, pier in zip(tributary, piers, strict=True)]
    zones = [(hold_down - shear * opening_height) / solid for shear in beside]
    return Transfer(hold_down, beside, hold_down / solid, corners, zones)
