"""Figures of a building that are plainly out of scale: in another unit, or past a limit."""

import math
from collections.abc import Iterable, Iterator

from woodfem.core.limits import within_limit
from woodfem.meshing.plan import place
from woodfem.parts.shapes import doubts_about_height
from woodfem.structures.building.keys import Building
from woodfem.structures.building.placed_floors import PlacedFloor
from woodfem.structures.building.placed_walls import PlacedWall

# In kN/m², and assumed. They lie well outside what is built, so that only a slip reaches them.
_LIGHTEST_FLOOR = 0.3
_LIGHTEST_WALL = 0.02
_HEAVIEST = 15.0
_HEAVIEST_TOTAL = 50.0
"""A small floor of a test may carry the weight of a large one."""
_KN_PER_M2 = 1e-3
_SMALL_FORCE = 100.0
"""In N. A figure below this was meant in kN, for each m² or in all."""
_LARGE_FORCE = 10_000.0
"""In N. A figure above this is no load for each m², in any unit."""
_LOWEST_HEAD = 300.0
"""In mm, and assumed. The head of a door or a window whose sizes were in cm is no higher."""
_NARROWEST = 200.0
_TALL = 900.0
"""In mm, and assumed. No door or window is both narrower than the one and taller than this."""
_LEAST_SIDE = 300.0
"""In mm, and assumed. A door or a window whose sizes were in cm has a side that is shorter."""
_EFFECT = "The mass, the periods and the seismic forces follow from it."


def _doubts_about_floor(floor: PlacedFloor) -> Iterator[str]:
    load = floor.weight / floor.shape.area / _KN_PER_M2
    key = f"{floor.key}.weight"
    if isinstance(floor.keys.weight, str):
        if 0 < load < _LIGHTEST_FLOOR / 2 or load > _HEAVIEST:
            yield (
                f"{key} is {load:.3g} kN/m², and most floors have 0.5 to 5. {_EFFECT} Check its "
                'unit, as in "1.2 kN/m2", "120 kgf/m2" or "25 psf".'
            )
    elif load > _HEAVIEST_TOTAL:
        yield (
            f"{key} is {floor.weight / 1000:g} kN for the whole floor, or {load:.0f} kN/m², and "
            f"most floors have 0.5 to 5. {_EFFECT} Check its unit."
        )
    elif 0 < floor.weight <= _LARGE_FORCE and load < _LIGHTEST_FLOOR:
        figure = f"{floor.weight:g}"
        meant = f'"{figure} N/m2"'
        if floor.weight < _SMALL_FORCE:
            meant = f'"{figure} kN/m2" or "{figure} kN"'
        elif floor.weight < 5 * _SMALL_FORCE:
            meant = f'"{figure} kgf/m2" or "{figure} kN"'
        else:
            meant += f' or "{floor.weight / 1000:g} kN/m2"'
        yield (
            f"{key} is only {figure} N for the whole floor, or {load:.2g} kN/m². {_EFFECT} "
            f"A force is the total, and is in N unless it has a unit. If you meant {meant}, write "
            "that."
        )


def _doubts_about_openings(building: Building) -> Iterator[str]:
    for number, storey in enumerate(building.storeys, start=1):
        small = []
        sizes = []
        for wall in storey.walls:
            for opening in wall.openings:
                bottom, top = opening.y
                width = opening.x[1] - opening.x[0] if opening.x else math.inf
                sizes.append((width, top - bottom))
                is_a_slit = width < _NARROWEST and top - bottom > _TALL
                if is_a_slit or top <= max(_LOWEST_HEAD, storey.height / 10):
                    size = f"is {width:g} mm wide" if is_a_slit else f"has its head at {top:g} mm"
                    small.append(f"in the wall from {place(wall.start)} {size}")
        if small:
            more = f", and {len(small) - 1} more are as small" * (len(small) > 1)
            yield (
                f"An opening of storeys[{number}] {small[0]}{more}. No door or window is so small, "
                "and the wall counts as nearly solid. A bare number is in mm. Give the unit, in a "
                "table as in 'opening_top (cm)', or leave out a mere vent."
            )
        elif sizes and (largest := max(map(min, sizes))) < _LEAST_SIDE:
            yield (
                f"Every opening of storeys[{number}] has a side of {largest:g} mm or less. No door "
                "or window is so small, and the walls count as nearly solid. A bare number is in "
                "mm. Give the unit, in a table as in 'opening_top (cm)', or leave out mere vents."
            )


def unit_warnings(building: Building, floors: Iterable[PlacedFloor]) -> Iterator[str]:
    """A warning for each weight, height or opening that seems meant in another unit."""
    for number, storey in enumerate(building.storeys, start=1):
        yield from doubts_about_height(storey.height, f"storeys[{number}].height")
    yield from _doubts_about_openings(building)
    for floor in floors:
        yield from _doubts_about_floor(floor)
    for name, kind in building.wall_types.items():
        load = kind.weight / _KN_PER_M2
        if 0 < load < _LIGHTEST_WALL or load > _HEAVIEST:
            yield (
                f"wall_types.{name}.weight is {load:.3g} kN/m², and most walls have 0.2 to 2. "
                f'{_EFFECT} A bare number is in N/mm²; write it like "0.6 kN/m2".'
            )


def _fewest_nails(floor: PlacedFloor) -> float:
    """Every joist has a row of nails under whole sheets, at the widest spacing or closer."""
    if floor.type is None:
        return 0.0
    count = 0.0
    for table in floor.type.sheathing:
        if table.spacing and not (table.sheets or table.area or table.omit):
            sides = ("field", "left", "right", "top", "bottom")
            widest = max(table.spacing._along(side) or float("inf") for side in sides)
            count += (1 - table.missing) * floor.shape.area / floor.type.joists.spacing / widest
    return count


def refuse_too_many_nails(walls: Iterable[PlacedWall], floors: Iterable[PlacedFloor]) -> None:
    """The plan shows that there will be too many, long before a model has taken its memory."""
    sheets = (sheet for wall in walls if wall.layout for sheet in wall.layout.sheets)
    count = sum(len(sheet.nails) for sheet in sheets) + sum(map(_fewest_nails, floors))
    remedy = 'Check the spacing of the nails. Or use detail = "springs", or model less of it.'
    within_limit("building connectors", count, remedy, "storeys")
