"""Statutory wall multipliers, in N and mm.

Source: article 46 of the Enforcement Order and notice 1100 of 1981, as revised in 2025. They were
read second-hand, and this is only a part of the list.
"""

from collections.abc import Iterator
from typing import NamedTuple

from woodfem.codes.facings import Facing
from woodfem.codes.japan.nails import nail_name

SHEAR_PER_LENGTH = 1.96
"""The allowable shear of a multiplier of 1, in N/mm."""
# By the least thickness of a brace that is 90 mm wide: its multiplier alone, and crossed.
_BRACES = {90: (3.0, 5.0), 45: (2.0, 4.0), 30: (1.5, 3.0), 15: (1.0, 2.0)}
# Nails in the middle of a sheet are at most this far apart, in every row of the table.
_FIELD_SPACING = 150.0
# Assumed: the least distance of a nail from the edge of a sheet, and the thinnest stud.
_EDGE_DISTANCE = 9.5
_THINNEST_STUD = 27.0
# Assumed: a nail goes at least this many diameters into the timber.
_LEAST_PENETRATION = 8.0
# Assumed, from design practice: the narrowest sheathed wall, and the most that its height may be
# over its width.
_NARROWEST_WALL = 600.0
_SLENDEREST_WALL = 5.0


class _SheetRow(NamedTuple):
    """One face that is nailed all round."""

    family: str
    thinnest: float
    nails: tuple[str, ...]
    spacing: float
    widest_bay: float
    """Between two uprights."""
    multiplier: float


# The strongest rows come first. The thicknesses, the nail of gypsum board and the row of OSB at
# 150 mm are from memory. The bays are assumed: only a row at 75 mm needs a stud behind each sheet.
_SHEETS = (
    _SheetRow("MDF", 9.0, ("N50",), 75.0, 500.0, 4.3),
    _SheetRow("particleboard", 9.0, ("N50",), 75.0, 500.0, 4.3),
    _SheetRow("plywood", 9.0, ("CN50",), 75.0, 500.0, 3.7),
    _SheetRow("OSB", 9.0, ("N50",), 75.0, 500.0, 3.7),
    _SheetRow("plywood", 7.5, ("N50", "CN50"), 150.0, 1000.0, 2.5),
    _SheetRow("OSB", 7.5, ("N50",), 150.0, 1000.0, 2.5),
    _SheetRow("gypsum", 12.0, ("GNF40",), 150.0, 1000.0, 0.9),
)


class Listed(NamedTuple):
    """What the table gives one face of sheets."""

    multiplier: float
    most: float
    """That of a stronger row whose sheets and edge nails it has, since it pulls as hard."""
    unmet: str | None = None
    """The first condition by which it misses every row. It then has no multiplier."""


def cap(brace_section: tuple[float, float] | None, is_crossed: bool) -> float:
    """The most that a wall's multipliers add up to: 7, or 5 with crossed braces of 90 by 90 mm."""
    is_heaviest = brace_section is not None and brace_class(brace_section) == 90
    return 5.0 if is_heaviest and is_crossed else 7.0


def least_width(height: float) -> float:
    """Of a run of sheathed wall that design practice counts."""
    return max(_NARROWEST_WALL, height / _SLENDEREST_WALL)


def brace_class(section: tuple[float, float]) -> int:
    """The thickness of the largest listed brace that fits inside a section, or 0 if none does."""
    fitting = (size for size in _BRACES if min(section) >= size and max(section) >= 90)
    return next(fitting, 0)


def brace_multiplier(section: tuple[float, float], given: float | None, is_crossed: bool) -> float:
    """Of the braces of one bay. `given` is a rating of one brace that replaces the table's."""
    single, crossed = _BRACES.get(brace_class(section), (0.0, 0.0))
    if given is not None and given != single:
        single = given
        crossed = 2 * given
    return crossed if is_crossed else single


def tall_brace_factor(length: float, height: float) -> float:
    """3.5·Ld/Ho, at most 1, for a braced bay that is more than 3.2 m high."""
    return min(1.0, 3.5 * length / height) if height > 3200 else 1.0


def _conditions(row: _SheetRow, facing: Facing, widest_bay: float) -> Iterator[tuple[str, bool]]:
    """The name of each condition of a row, and whether it is met."""
    nail = facing.fixing
    is_driven_home = nail is not None and nail.penetration >= max(
        nail.length - facing.thickness, _LEAST_PENETRATION * nail.diameter
    )
    yield "family", facing.family == row.family
    yield "thickness", facing.thickness >= row.thinnest
    yield "nail", nail is not None and nail_name(nail) in row.nails
    yield "spacing", facing.edge_spacing <= row.spacing
    yield "field nails", facing.field_spacing <= _FIELD_SPACING or not facing.has_studs
    yield "nails left out", not facing.nails_left_out
    yield "edges", facing.is_blocked and facing.edge_distance >= _EDGE_DISTANCE
    yield "framing", is_driven_home and facing.narrowest_member >= _THINNEST_STUD
    yield "break-out", not facing.may_break_out
    yield "studs", widest_bay <= row.widest_bay + 1


def sheet_multiplier(facing: Facing, widest_bay: float) -> Listed:
    """Look up one face of sheets, which must meet every condition of a row.

    Args:
        facing: The sheets and their nails.
        widest_bay: The greatest distance between two uprights behind them, in mm.
    """
    most = 0.0
    nearest = 0, "family"
    for row in _SHEETS:
        conditions = list(_conditions(row, facing, widest_bay))
        unmet = [(index, name) for index, (name, is_met) in enumerate(conditions) if not is_met]
        if all(name == "studs" for _, name in unmet):
            most = max(most, row.multiplier)
        if not unmet:
            return Listed(row.multiplier, most)
        nearest = max(nearest, unmet[0])
    return Listed(0.0, most, nearest[1])
