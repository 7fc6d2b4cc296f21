"""Wall quantity, the quarter-division rule and eccentricity, for each storey and direction."""

import math
from collections import defaultdict
from collections.abc import Sequence

import shapely

from woodfem.codes.japan import houses, quantity
from woodfem.design.houses.house import House, Level
from woodfem.design.houses.masses import band, extent
from woodfem.design.houses.notes import NOT_COVERED, Row, verdict, worst
from woodfem.design.houses.piers import Pier
from woodfem.meshing.plan import SNAP, joined

# Assumed, from design practice: the narrowest sheathed wall and the narrowest braced bay.
_NARROWEST_SHEET = 600.0
_NARROWEST_BRACE = 900.0


def wind_area(house: House, level: Level, direction: int) -> float:
    """The elevation that wind along a direction meets, above 1.35 m over the storey's floor."""
    if given := level.storey.keys.wind_area:
        return given[direction]
    start = level.storey.foot + quantity.WIND_STARTS
    keys = house.keys.checks
    area = 0.0
    for each in (level, *house.above(level)):
        low, high = extent(each.outline, 1 - direction)
        area += (high - low) * max(each.storey.level - max(each.storey.foot, start), 0.0)
    share = 0.5 if keys.ridge_along == "xy"[direction] else 1.0
    return area + share * (high - low + 2 * keys.eaves) * keys.roof_rise


def _narrow_length(piers: Sequence[Pier]) -> float:
    """The part of the provided length that comes from piers too narrow for design practice."""
    narrow = 0.0
    lines = defaultdict(list)
    for pier in piers:
        low, high = (end[pier.direction] for end in pier.ends)
        lines[pier.at].append((low, high))
    unbroken = {at: joined(spans) for at, spans in lines.items()}
    for pier in piers:
        middle = sum(end[pier.direction] for end in pier.ends) / 2
        whole = next(high - low for low, high in unbroken[pier.at] if high > middle)
        kept = pier.sheets * (whole >= _NARROWEST_SHEET)
        kept += pier.braces * (pier.length >= _NARROWEST_BRACE)
        narrow += max(pier.multiplier - kept, 0.0) * pier.length
    return narrow


def _quarter(house: House, level: Level, direction: int, span: Sequence[float], lw: float) -> Row:
    """A quarter with no storey over it needs only what a one-storey house of its weight would."""
    across = 1 - direction
    low, high = span
    strip = level.outline.intersection(band(across, low, high))
    over = [each.outline.buffer(-SNAP) for each in house.above(level)[:1]]
    is_alone = bool(over) and not shapely.intersects(strip, over[0])
    required = lw * strip.area
    if is_alone:
        # Eaves beyond the outer edge belong to it. An upper wall on the inner edge does not.
        is_first = low <= extent(level.outline, across)[0] + SNAP
        reach = (-math.inf, high - 1e-2) if is_first else (low + 1e-2, math.inf)
        weight = level.masses.between(across, *reach)[0]
        required = quantity.earthquake_length(weight, 1.0, house.keys.checks.shear_coefficient)
    piers = [p for p in level.piers if p.direction == direction and low - 1 <= p.at <= high + 1]
    provided = sum((pier.multiplier * pier.length for pier in piers), 0.0)
    return {
        "span_mm": [low, high],
        "area_m2": strip.area / 1e6,
        "as_one_storey": is_alone,
        "Lw_cm_per_m2": quantity.per_floor_area(required, strip.area),
        "required_m": required / 1000,
        "provided_m": provided / 1000,
        "sufficiency": provided / required if required else 0.0,
        "uncapped_sufficiency": sum(p.actual * p.length for p in piers) / (required or math.inf),
    }


def _stiffness_lines(level: Level, direction: int) -> houses.Lines:
    """A wall's stiffness is taken as its multiplier times its length."""
    return [
        (pier.multiplier * pier.length, pier.at)
        for pier in level.piers
        if pier.direction == direction and pier.multiplier
    ]


def _eccentricity(level: Level, direction: int) -> Row:
    along = _stiffness_lines(level, direction)
    across = _stiffness_lines(level, 1 - direction)
    mass = level.carried.centre(1 - direction)
    row: Row = {
        "centre_of_mass_mm": mass,
        "centre_of_stiffness_mm": houses.centre_of_stiffness(along) if along else None,
        "elastic_radius_mm": None,
        "eccentricity": None,
    }
    # With one line of wall each way, the radius is only rounding.
    if along and (radius := houses.elastic_radius(along, across)) > 1e-2:
        from_mass = [(stiffness, at - mass) for stiffness, at in along]
        row["elastic_radius_mm"] = radius
        row["eccentricity"] = houses.eccentricity_ratio(from_mass, across)
    return row


def storey_row(house: House, level: Level, direction: int, is_covered: bool) -> Row:
    keys = house.keys.checks
    ai = house.ai[level.number - 1]
    area = level.outline.area
    piers = [pier for pier in level.piers if pier.direction == direction]
    provided = sum((p.multiplier * p.length for p in piers), 0.0)
    narrow = _narrow_length(piers)
    earthquake = quantity.earthquake_length(level.carried.weight, ai, keys.shear_coefficient)
    elevation = wind_area(house, level, direction)
    wind = quantity.wind_length(elevation, keys.wind)
    low, high = extent(level.outline, 1 - direction)
    spans = (low, low + (high - low) / 4), (high - (high - low) / 4, high)
    quarters = [_quarter(house, level, direction, span, earthquake / area) for span in spans]
    ratios = [[each[key] for each in quarters] for key in ("sufficiency", "uncapped_sufficiency")]
    is_balanced = all(map(quantity.is_balanced, ratios))
    twist = _eccentricity(level, direction)
    ratio = math.inf if twist["eccentricity"] is None else twist["eccentricity"]
    is_centred = ratio <= quantity.MOST_ECCENTRICITY

    def enough(required: float) -> str:
        needs_narrow = provided - narrow < required <= provided
        return NOT_COVERED if needs_narrow else verdict(provided >= required, is_covered)

    verdicts = {
        "earthquake": enough(earthquake),
        "wind": enough(wind),
        "quarter_division": verdict(is_balanced, is_covered),
        "eccentricity": verdict(is_centred, is_covered),
    }
    balance = verdict(is_balanced or is_centred, is_covered)
    return {
        "storey": level.number,
        "direction": "xy"[direction],
        "weight_N": level.carried.weight,
        "Ai": ai,
        "floor_area_m2": area / 1e6,
        "Lw_cm_per_m2": quantity.per_floor_area(earthquake, area),
        "wind_area_m2": elevation / 1e6,
        "provided_m": provided / 1000,
        "narrow_m": narrow / 1000,
        "required_earthquake_m": earthquake / 1000,
        "required_wind_m": wind / 1000,
        "required_m": max(earthquake, wind) / 1000,
        "quarters": quarters,
        "wall_ratio": quantity.wall_ratio(ratios[0]),
        "uncapped_wall_ratio": quantity.wall_ratio(ratios[1]),
        "quarter_division_ok": is_balanced if is_covered else None,
        **twist,
        "verdicts": verdicts,
        "verdict": worst([verdicts["earthquake"], verdicts["wind"], balance]),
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
        }
        for pier in level.piers
    ]
