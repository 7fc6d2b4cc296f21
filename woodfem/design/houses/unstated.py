"""How much more load a house might have, where its file leaves a weight or its roof unstated."""

from woodfem.design.houses.house import House, Level
from woodfem.design.houses.masses import extent
from woodfem.parts.walls.types import WallType

# The heaviest outer wall of HOWTEC's workbook, which is of mud, in N/mm².
HEAVIEST_WALL = 1000e-6
# Assumed: the steepest usual roof, as rise over run.
STEEPEST_ROOF = 0.6


def is_unweighed(kind: WallType) -> bool:
    """A weight of 0 that is written out says that the floors include it."""
    return "weight" not in kind.model_fields_set


def weight_factor(house: House, level: Level) -> float:
    """The most that the weight which a storey carries may be, over what is given."""
    areas = [w.solid()[0] * w.upper_share for w in level.storey.walls if is_unweighed(w.type)]
    for above in house.above(level):
        areas += [wall.solid()[0] for wall in above.storey.walls if is_unweighed(wall.type)]
    if not level.carried.weight:
        return 1.0
    return 1 + HEAVIEST_WALL * sum(areas) / level.carried.weight


def is_roof_unstated(house: House) -> bool:
    has_areas = all(level.storey.keys.wind_area for level in house.levels)
    return "roof_rise" not in house.keys.checks.model_fields_set and not has_areas


def highest_roof(house: House) -> float:
    """The rise that is given, or else the most that a roof over the shorter span may have."""
    if not is_roof_unstated(house):
        return house.keys.checks.roof_rise
    spans = [extent(house.levels[-1].outline, axis) for axis in (0, 1)]
    return STEEPEST_ROOF * min(high - low for low, high in spans) / 2
