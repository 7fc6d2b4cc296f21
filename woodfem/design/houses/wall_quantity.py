"""The wall that a storey has, against what earthquake and wind require."""

import shapely

from woodfem.codes.japan import quantity
from woodfem.codes.verdicts import FAIL, NOT_COVERED, PASS, agreed, bounded, worst
from woodfem.design.houses.balance import balance
from woodfem.design.houses.house import House, Level
from woodfem.design.houses.masses import extent
from woodfem.design.houses.notes import Row
from woodfem.design.houses.piers import Reading
from woodfem.design.houses.unstated import highest_roof, weight_factor


def elevation(house: House, level: Level, direction: int, roof_rise: float) -> float:
    """The elevation that wind along a direction meets, above 1.35 m over the storey's floor,
    as the plan gives it under a roof of some rise."""
    start = level.storey.foot + quantity.WIND_STARTS
    keys = house.keys.checks
    area = 0.0
    for each in (level, *house.above(level)):
        # Wing walls catch the wind too.
        walls = [shapely.LineString(wall.stretch.ends) for wall in each.storey.walls]
        low, high = extent(shapely.GeometryCollection([each.outline, *walls]), 1 - direction)
        area += (high - low) * max(each.storey.level - max(each.storey.foot, start), 0.0)
    share = 0.5 if keys.ridge_along == "xy"[direction] else 1.0
    return area + share * (high - low + 2 * keys.eaves) * roof_rise


def storey_row(house: House, level: Level, direction: int, is_covered: bool) -> Row:
    keys = house.keys.checks
    ai = house.ai[level.number - 1]
    area = level.outline.area
    piers = [pier for pier in level.piers if pier.direction == direction]
    # With the piers that practice leaves out, and without them.
    readings = [Reading(is_strict).lengths(piers) for is_strict in (False, True)]
    provided = readings[0][0]
    earthquake = quantity.earthquake_length(level.carried.weight, ai, keys.shear_coefficient)
    given = level.storey.keys.wind_area
    wind_area = given[direction] if given else elevation(house, level, direction, keys.roof_rise)
    wind = quantity.wind_length(wind_area, keys.wind)
    # Neither a roof that is left out, nor an area that is given below the plan's, earns a pass.
    highest = keys.roof_rise if given else highest_roof(house)
    most_wind = quantity.wind_length(elevation(house, level, direction, highest), keys.wind)

    def enough(*lengths: float) -> str:
        return agreed(
            bounded(least >= required, most >= required)
            for least, most in readings
            for required in lengths
        )

    figures, of_balance = balance(house, level, direction, earthquake / area)
    verdicts = {
        "earthquake": enough(earthquake, earthquake * weight_factor(house, level)),
        "wind": enough(wind, max(wind, most_wind)),
        **of_balance,
    }
    if not is_covered:
        verdicts = dict.fromkeys(verdicts, NOT_COVERED)
    return {
        "storey": level.number,
        "direction": "xy"[direction],
        "weight_N": level.carried.weight,
        "Ai": ai,
        "floor_area_m2": area / 1e6,
        "Lw_cm_per_m2": quantity.per_floor_area(earthquake, area),
        "wind_area_m2": wind_area / 1e6,
        "provided_m": provided / 1000,
        "narrow_m": (provided - readings[1][0]) / 1000,
        "required_earthquake_m": earthquake / 1000,
        "required_wind_m": wind / 1000,
        "required_m": max(earthquake, wind) / 1000,
        **figures,
        "quarter_division_ok": {PASS: True, FAIL: False}.get(verdicts["quarter_division"]),
        "verdicts": verdicts,
        "verdict": worst(verdicts[check] for check in ("earthquake", "wind", "balance")),
    }


def pier_rows(level: Level) -> list[Row]:
    return [
        {
            "storey": level.number,
            "wall": pier.name,
            "type": pier.wall.keys.type,
            "direction": "xy"[pier.direction],
            "ends": [list(end) for end in pier.ends],
            "length_mm": pier.length,
            "sheets": pier.sheets,
            "braces": pier.braces,
            "brace": pier.brace and pier.brace.direction,
            "brace_top": pier.brace_top and list(pier.brace_top),
            "multiplier": pier.multiplier,
            "is_known": pier.most == pier.actual,
        }
        for pier in level.piers
    ]
