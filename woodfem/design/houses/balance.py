"""The two rules of balance: the quarter division and the eccentricity."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence

import shapely

from woodfem.codes.japan import houses, quantity
from woodfem.codes.verdicts import agreed, best, bounded, worst
from woodfem.design.houses.house import House, Level
from woodfem.design.houses.masses import band, extent
from woodfem.design.houses.notes import Row
from woodfem.design.houses.piers import Pier, Reading
from woodfem.design.houses.unstated import weight_factor
from woodfem.meshing.plan import SNAP

# With one line of wall each way, the elastic radius is only rounding, and below this.
_LEAST_RADIUS = 1e-2


def _in_quarter(level: Level, direction: int, span: Sequence[float]) -> list[Pier]:
    along = (pier for pier in level.piers if pier.direction == direction)
    return [pier for pier in along if span[0] - 1 <= pier.at <= span[1] + 1]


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
    piers = _in_quarter(level, direction, span)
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


def _quarter_verdict(
    level: Level, direction: int, quarters: list[Row], is_strict: bool, heavier: float
) -> str:
    """The rule must hold with the cap on multipliers, and without it. `heavier` is a factor on the
    wall that is required."""
    verdicts = []
    for reading in (Reading(is_strict), Reading(is_strict, is_capped=False)):
        ranges = []
        for quarter in quarters:
            least, most = reading.lengths(_in_quarter(level, direction, quarter["span_mm"]))
            required = 1000 * heavier * quarter["required_m"] or math.inf
            ranges.append((least / required, most / required))
        verdicts.append(bounded(*quantity.balance_bounds(*ranges)))
    return worst(verdicts)


def _lines(level: Level, direction: int, multiplier: Callable[[Pier], float]) -> houses.Lines:
    """A wall's stiffness is taken as its multiplier times its length. Every line is listed."""
    stiffness: dict[float, float] = defaultdict(float)
    for pier in level.piers:
        if pier.direction == direction:
            stiffness[pier.at] += multiplier(pier) * pier.length
    return [(stiffness[at], at) for at in sorted(stiffness)]


def _stiff(lines: houses.Lines) -> houses.Lines:
    return [line for line in lines if line[0]]


def _eccentricity(level: Level, direction: int) -> Row:
    along = _stiff(_lines(level, direction, lambda pier: pier.multiplier))
    across = _stiff(_lines(level, 1 - direction, lambda pier: pier.multiplier))
    mass = level.carried.centre(1 - direction)
    row: Row = {
        "centre_of_mass_mm": mass,
        "centre_of_stiffness_mm": houses.centre_of_stiffness(along) if along else None,
        "elastic_radius_mm": None,
        "eccentricity": None,
    }
    if along and (radius := houses.elastic_radius(along, across)) > _LEAST_RADIUS:
        from_mass = [(stiffness, at - mass) for stiffness, at in along]
        row["elastic_radius_mm"] = radius
        row["eccentricity"] = houses.eccentricity_ratio(from_mass, across)
    return row


def _centres(softest: houses.Lines, stiffest: houses.Lines) -> list[float]:
    """The centre of stiffness lies farthest to one side when the lines up to some place are at
    their stiffest and the rest at their softest. These are the centres of all such mixes."""
    mixes = [
        _stiff([*first[:count], *second[count:]])
        for first, second in ((softest, stiffest), (stiffest, softest))
        for count in range(len(softest) if softest != stiffest else 1)
    ]
    return [houses.centre_of_stiffness(lines) for lines in mixes if lines]


def _eccentricity_verdict(level: Level, direction: int, is_strict: bool) -> str:
    """Stiffer walls never lessen the stiffness against twist, so that bounds the elastic radius."""
    reading = Reading(is_strict)
    softest = [_lines(level, each, reading.least) for each in (direction, 1 - direction)]
    stiffest = [_lines(level, each, reading.most) for each in (direction, 1 - direction)]
    if not (centres := _centres(softest[0], stiffest[0])):
        return bounded(False, False)
    mass = level.carried.centre(1 - direction)
    farthest = max(abs(centre - mass) for centre in centres)
    nearest = max(min(centres) - mass, mass - max(centres), 0.0)

    def is_met(offset: float, twisting: Sequence[houses.Lines], swaying: houses.Lines) -> bool:
        sway = sum(stiffness for stiffness, _ in swaying)
        twist = houses.twisting_stiffness(*map(_stiff, twisting))
        radius = math.sqrt(twist / sway) if sway else math.inf
        return radius > _LEAST_RADIUS and offset <= quantity.MOST_ECCENTRICITY * radius

    at_worst = bool(_stiff(softest[0])) and is_met(farthest, softest, stiffest[0])
    return bounded(at_worst, is_met(nearest, stiffest, softest[0]))


def balance(house: House, level: Level, direction: int, lw: float) -> tuple[Row, Row]:
    """The figures of both rules, and their verdicts.

    A storey needs one of the two. It must have that both with the piers that practice leaves out
    and without them, whatever the walls of unknown rating may be.

    Args:
        house: The house.
        level: The storey.
        direction: 0 for a load along x, and 1 for y.
        lw: The length of wall that an earthquake requires for each mm² of floor, in mm.
    """
    low, high = extent(level.outline, 1 - direction)
    spans = (low, low + (high - low) / 4), (high - (high - low) / 4, high)
    quarters = [_quarter(house, level, direction, span, lw) for span in spans]
    weights = {1.0, weight_factor(house, level)}
    by_quarters = [
        agreed(_quarter_verdict(level, direction, quarters, is_strict, each) for each in weights)
        for is_strict in (False, True)
    ]
    by_twist = [_eccentricity_verdict(level, direction, each) for each in (False, True)]
    verdicts = {
        "quarter_division": agreed(by_quarters),
        "eccentricity": agreed(by_twist),
        "balance": agreed(map(best, zip(by_quarters, by_twist, strict=True))),
    }
    figures = {
        "quarters": quarters,
        "wall_ratio": quantity.wall_ratio([each["sufficiency"] for each in quarters]),
        "uncapped_wall_ratio": quantity.wall_ratio([e["uncapped_sufficiency"] for e in quarters]),
        **_eccentricity(level, direction),
    }
    return figures, verdicts
