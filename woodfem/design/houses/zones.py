"""The parts of the ground storey that must stand alone, found from the plan."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from woodfem.codes.japan.houses import dividing_line, zone_widths
from woodfem.design.houses.house import House
from woodfem.design.houses.masses import extent
from woodfem.meshing.plan import SNAP

Range = tuple[float, float]
EVERYWHERE = (-math.inf, math.inf)


@dataclass(frozen=True)
class PlanZone:
    """Its ranges are of the coordinate across the load."""

    name: str
    walls: Range = EVERYWHERE
    """The wall lines that it may count on."""
    weight: Range = EVERYWHERE
    """The part of the lowest level whose weight it takes."""
    upper_weight: Range | None = EVERYWHERE
    """Likewise for the levels above."""


def _core_and_wings(core: Range, lines: Sequence[float]) -> Iterator[PlanZone]:
    """A wing is a zone if its nearest wall line is more than 1.5 m from the two-storey core."""
    walls = list(EVERYWHERE)
    weight = list(EVERYWHERE)
    wings = []
    for index, side in enumerate((-1, 1)):
        spans = [span for at in lines if (span := side * (at - core[index])) > SNAP]
        widths = zone_widths(core=core[1] - core[0], right=min(spans, default=0.0))
        if "right" in widths:
            walls[index] = core[index]
            weight[index] = core[index] + side * (widths["core"] - (core[1] - core[0]))
            line = core[index] + side * min(spans)
            own, taken = (
                sorted((at, side * math.inf)) for at in (line, line - side * widths["right"])
            )
            wings.append(PlanZone("wing", (own[0], own[1]), (taken[0], taken[1]), None))
    if wings:
        yield PlanZone("core", (walls[0], walls[1]), (weight[0], weight[1]))
        yield from wings


def zones_of(house: House, direction: int, lines: Sequence[float]) -> Iterator[PlanZone]:
    """`lines` are those of the ground storey that resist a load along `direction`."""
    ground = house.levels[0]
    axis = 1 - direction
    yield PlanZone("whole")
    for upper in house.levels[1:2]:
        yield from _core_and_wings(extent(upper.outline, axis), lines)
    low, high = extent(ground.outline, axis)
    front, back = extent(ground.outline, direction)
    # With no line between its ends, a long plan is split in the middle.
    inner = [at - low for at in lines if low + SNAP < at < high - SNAP] or [(high - low) / 2]
    if (split := dividing_line(round(high - low), round(back - front), inner)) is not None:
        for half in ((-math.inf, low + split), (low + split, math.inf)):
            yield PlanZone("half", half, half, half)
