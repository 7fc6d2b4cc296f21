"""The sheets of a wall or a floor, and their nails."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

from woodfem.core.errors import InputError
from woodfem.meshing.framing import Member
from woodfem.meshing.nail_groups import Fixing, in_rows, one_by_one
from woodfem.meshing.nailing import Nail, Pattern, Point, member_behind, pattern_nails
from woodfem.meshing.region import TOLERANCE, Region
from woodfem.parts.layers.sheathing import Sheathing
from woodfem.parts.shapes import rectangle

_ON_THE_SHEET = 0.05


@dataclass(frozen=True)
class Sheet:
    name: str
    face: str
    region: Region
    sheathing: Sheathing
    key: str
    nails: tuple[Nail, ...] = ()
    is_in_rows: bool = False
    """Whether each row of its nails is to be a few springs."""
    factors: tuple[float, ...] = ()
    """On the force of each nail, once they have been drawn. Zero is a missing nail."""

    @cached_property
    def fixings(self) -> list[Fixing]:
        if self.is_in_rows:
            return in_rows(self.nails, self.factors)
        return one_by_one(self.nails, self.factors)

    def __str__(self) -> str:
        return "{} (x {:g} to {:g}, y {:g} to {:g})".format(self.name, *self.region.bounds)


def _spaced_nails(sheet: Sheet, members: Sequence[Member]) -> list[Nail]:
    sheathing, spacing = sheet.sheathing, sheet.sheathing.spacing
    if spacing is None:
        return []
    sides = ("left", "right", "top", "bottom", "edge", "field")
    pattern = Pattern(
        spacing={side: spacing._along(side) for side in sides},
        edge_distance=sheathing.edge_distance,
        omitted=[rectangle(box) for box in sheathing.omit],
        unblocked=sheathing.unblocked,
    )
    try:
        return pattern_nails(sheet.region, members, pattern)
    except InputError as error:
        raise InputError(f"{sheet}: {error.problem}", sheet.key) from None


def with_nails(sheet: Sheet, members: Sequence[Member]) -> Sheet:
    nails = _spaced_nails(sheet, members)
    for number, point in enumerate(sheet.sheathing.nails, start=1):
        if not sheet.region.contains(*point, _ON_THE_SHEET):
            continue
        key = f"{sheet.key}.nails[{number}]"
        member = member_behind(point, members, None)
        if member is None:
            raise InputError(f"there is no member behind {_place(point)}. Move the nail.", key)
        if any(math.dist(point, nail.point) < 2 * TOLERANCE for nail in nails):
            raise InputError(f"there is a nail at {_place(point)} already. Remove this one.", key)
        nails.append(Nail(_onto(sheet.region, point), member, "listed"))
    return replace(sheet, nails=tuple(nails))


def _place(point: Point) -> str:
    return "x = {:g}, y = {:g}".format(*point)


def _onto(region: Region, point: Point) -> Point:
    """The point, moved exactly onto an edge that it misses by rounding."""
    x, y = (
        next((float(line) for line in lines if abs(line - value) <= _ON_THE_SHEET), value)
        for lines, value in zip((region.xs, region.ys), point, strict=True)
    )
    return x, y


def refuse_overlaps(sheets: Sequence[Sheet]) -> None:
    for one, other in combinations(sheets, 2):
        if (
            one.face == other.face
            and one.region.bounds.overlaps(other.region.bounds)
            and any(a.overlaps(b) for a in one.region.cells() for b in other.region.cells())
        ):
            raise InputError(
                f'{other} overlaps {one}. Give it another area, or face = "back".', other.key
            )


def bare_sheets(
    tables: Sequence[Sheathing], regions_of: Callable[[Sheathing, str], Iterable[Region]]
) -> list[Sheet]:
    """The sheets of some tables, without nails. `regions_of` takes a table and its key."""
    sheets: list[Sheet] = []
    for number, sheathing in enumerate(tables, start=1):
        key = f"sheathing[{number}]"
        regions = list(regions_of(sheathing, key))
        if not regions:
            raise InputError(
                "nothing is left of these sheets outside the openings. Move them.", key
            )
        for index, box in enumerate(sheathing.omit, start=1):
            if not any(rectangle(box).grown(2).overlaps(region.bounds) for region in regions):
                raise InputError("is on none of these sheets. Move it.", f"{key}.omit[{index}]")
        for face in ("front", "back") if sheathing.face == "both" else (sheathing.face,):
            for region in regions:
                sheets.append(Sheet(f"sheet {len(sheets) + 1}", face, region, sheathing, key))
        for index, point in enumerate(sheathing.nails, start=1):
            if not any(region.contains(*point, _ON_THE_SHEET) for region in regions):
                problem = f"{_place(point)} is on none of these sheets. Move the nail."
                raise InputError(problem, f"{key}.nails[{index}]")
    return sheets
