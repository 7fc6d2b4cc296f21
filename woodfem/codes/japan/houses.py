"""Design checks for timber houses, in N and mm."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from woodfem.codes.damage import YAMADA
from woodfem.codes.japan import quantity
from woodfem.core.errors import InputError, require_positive

Lines = Sequence[tuple[float, float]]
"""The stiffness and the place of each wall line."""
# The drifts, in rad, at which the shears of a storey are added up.
DAMAGE_DRIFT = 1 / 90
SAFETY_DRIFT = 1 / 20


def damage_level(drift: float) -> str:
    """Name the damage of a timber house from its peak drift.

    Args:
        drift: The peak drift of a storey, in rad. Its sign is ignored.

    Returns:
        "none or slight" up to 1/120 rad, "minor" up to 1/60, "moderate" up to 1/30, and "severe"
        beyond that.

    Source:
        Yamada (2009).

    Example:
        >>> design.damage_level(1 / 50)
        'moderate'
    """
    return YAMADA.level(drift)


def wall_quantity(walls: Sequence[tuple[float, float]], floor_area: float) -> float:
    """Work out the rated length of wall for each unit of floor area.

    Args:
        walls: The (wall multiplier, length in mm) of each wall in one direction.
        floor_area: The area of the floor, in mm².

    Returns:
        The wall quantity, in cm/m².

    Example:
        >>> design.wall_quantity([(2.5, 3640), (2.0, 1820)], floor_area=50e6)
        25.48
    """
    require_positive(floor_area=floor_area)
    rated_length = sum(multiplier * length for multiplier, length in walls)
    return quantity.per_floor_area(rated_length, floor_area)


def centre_of_stiffness(lines: Lines) -> float:
    """The mean place of parallel wall lines, by their stiffness."""
    total = sum(stiffness for stiffness, _ in lines)
    return sum(stiffness * at for stiffness, at in lines) / total


def twisting_stiffness(along: Lines, across: Lines) -> float:
    """KR: the stiffness of all lines against twist about their centre of stiffness."""
    twisting = 0.0
    for lines in (along, across):
        if lines:
            centre = centre_of_stiffness(lines)
            twisting += sum(stiffness * (at - centre) ** 2 for stiffness, at in lines)
    return twisting


def elastic_radius(along: Lines, across: Lines) -> float:
    """√(KR/ΣK): the stiffness of all lines against twist, over that of the lines along the load."""
    return math.sqrt(twisting_stiffness(along, across) / sum(stiffness for stiffness, _ in along))


def eccentricity_ratio(along: Lines, across: Lines) -> float:
    """Work out Re, which measures how far a storey twists under a load in one direction.

    The Japanese limit is 0.3 for timber houses, and 0.15 in general.

    Args:
        along: The (stiffness, offset from the centre of mass) of each wall line along the load, in
            N/mm and mm.
        across: The same of each wall line across the load.

    Returns:
        The distance from the centre of mass to the centre of stiffness, over the elastic radius.

    Source:
        The Japanese code.

    Example:
        >>> along, across = [(3000, -3640), (2000, 3640)], [(2500, -2730), (2500, 2730)]
        >>> round(design.eccentricity_ratio(along, across), 3)
        0.162
    """
    require_positive(along=sum(stiffness for stiffness, _ in along))
    radius = elastic_radius(along, across)
    require_positive(across=radius)
    return abs(centre_of_stiffness(along)) / radius


def required_wall_factor(eccentricity: float, *, both_directions: bool = False) -> float:
    """Work out the factor on the wall quantity that keeps damage at that of a symmetric house.

    Args:
        eccentricity: The eccentricity ratio Re, from 0 to 1.
        both_directions: With True, the house is eccentric in both directions, and not in one.

    Returns:
        The factor by which to multiply the wall quantity.

    Source:
        Yamada (2009).
    """
    if not 0 <= eccentricity <= 1 + 1e-9:
        raise InputError("the formula was fitted from 0 to 1.", "eccentricity")
    if both_directions:
        return 0.967 + 0.689 * math.exp((eccentricity - 0.885) / 0.292)
    return 0.562 + 0.715 * math.exp((eccentricity - 0.323) / 0.712)


def storey_shear(
    elements: Sequence[tuple[ArrayLike, ArrayLike]], drift: float, carried_weight: float = 0.0
) -> float:
    """Add up the shears of a storey's walls at one drift, less P-delta.

    Args:
        elements: The (drifts in rad, shears in N) curve of each wall or frame.
        drift: The drift in rad. The usual ones are 1/90 and 1/20.
        carried_weight: The weight that the storey carries, in N. Leave it out if the curves include
            P-delta already.

    Returns:
        The shear of the storey, in N.

    Example:
        >>> wall = ([0, 1 / 120, 1 / 15], [0, 8000, 15000])
        >>> round(design.storey_shear([wall, wall], drift=1 / 20, carried_weight=100e3))
        21000
    """
    curves = [np.array(element, dtype=float) for element in elements]
    if any(not drifts[0] <= drift <= drifts[-1] * (1 + 1e-9) for drifts, _ in curves):
        raise InputError("lies beyond the end of a curve. Extend the curve.", "drift")
    return float(sum(np.interp(drift, *curve) for curve in curves) - drift * carried_weight)


def zone_widths(
    *, core: float, left: float = 0.0, right: float = 0.0, beyond: float = 0.0
) -> dict[str, float]:
    """Find the width of weight that each zone of a house with a partial upper storey carries alone.

    A wing within 1.5 m is part of the core. The zones overlap on purpose.

    Args:
        core: The width of the two-storey core, in mm.
        left: The span from the core to the nearest wall line of a one-storey wing on its left, in
            mm.
        right: The same span of a wing on its right, in mm.
        beyond: A further span on the right, in mm.

    Returns:
        The width in mm of the "core", and of "left" and "right" where they are zones of their own.
    """
    require_positive(core=core)
    zones = {"core": core}
    for name, span, further in (("left", left, 0.0), ("right", right, beyond)):
        if span > 1500:
            zones["core"] += span / 2
            zones[name] = 2 * span / 3 + further
        else:
            zones["core"] += span + further
    return zones


def dividing_line(length: float, width: float, lines: Sequence[float]) -> float | None:
    """Find where a plan that is more than four times as long as it is wide is split in two zones.

    Args:
        length: The long side of the plan, in mm.
        width: The short side of the plan, in mm.
        lines: The places of the wall lines along the long side, in mm from one end.

    Returns:
        The place of the wall line nearest the middle, which counts in both zones. It is None for a
        plan that needs no split.
    """
    require_positive(length=length, width=width, lines=len(lines))
    return min(lines, key=lambda at: abs(at - length / 2)) if length > 4 * width else None
