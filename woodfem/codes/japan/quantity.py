"""The length of wall that a house needs, and its balance, in N and mm.

Source: article 46 of the Enforcement Order, notice 1100 as revised in 2025, and notice 1352 of
2000. They were read second-hand.
"""

from collections.abc import Sequence

from woodfem.codes.japan.multipliers import SHEAR_PER_LENGTH

WIND_STARTS = 1350.0
"""Wind on the elevation below this height over a floor goes to that floor."""
MOST_ECCENTRICITY = 0.3
MOST_STOREYS = 2
MOST_AREA = 300e6
MOST_HEIGHT = 16_000.0
# HOWTEC's workbook 1.2.1 puts the lowest floor this far above the ground.
_BASE = 500.0


def house_height(storey_heights: Sequence[float], roof_rise: float) -> float:
    """From the ground to the middle of the roof."""
    return _BASE + sum(storey_heights) + roof_rise / 2


def period(height: float) -> float:
    """T = 0.03·h, in s (notice 1793 of 1980)."""
    return 0.03e-3 * height


def earthquake_length(carried_weight: float, ai: float, shear_coefficient: float) -> float:
    """Lw·Af = Ai·C0·Σw/1.96: the length of wall, of multiplier 1, that an earthquake requires."""
    return ai * shear_coefficient * carried_weight / SHEAR_PER_LENGTH


def wind_length(area: float, cm_per_m2: float) -> float:
    """Likewise for wind, from the area of the elevation in mm²."""
    return cm_per_m2 * 1e-5 * area


def per_floor_area(length: float, area: float) -> float:
    """A length of wall over an area of floor, in cm/m²."""
    return 1e5 * length / area


def wall_ratio(sufficiencies: Sequence[float]) -> float:
    """The smaller over the larger of provided/required in the two outer quarters."""
    return min(sufficiencies) / max(sufficiencies) if max(sufficiencies) else 0.0


def is_balanced(sufficiencies: Sequence[float]) -> bool:
    """The quarter-division rule: both quarters have more than they need, or a ratio of 0.5."""
    return min(sufficiencies) > 1 or wall_ratio(sufficiencies) >= 0.5 - 1e-9


def balance_bounds(one: tuple[float, float], other: tuple[float, float]) -> tuple[bool, bool]:
    """Whether the quarter-division rule is met at worst, and at best.

    Args:
        one: The least and the most that provided/required may be, in one outer quarter.
        other: The same in the other.
    """
    at_worst = is_balanced([one[0], other[1]]) and is_balanced([one[1], other[0]])
    weaker = min(one[1], other[1])
    most_alike = [max(one[0], weaker), max(other[0], weaker)]
    return at_worst, is_balanced(most_alike)
