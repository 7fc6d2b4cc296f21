"""Lays out the sheets of a wall and their nails."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

import numpy as np

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.meshing.framing import Member
from woodfem.meshing.nailing import Nail, Pattern, Point, member_behind, pattern_nails
from woodfem.meshing.region import TOLERANCE, Rectangle, Region, cuts
from woodfem.parts.framing.members import levels
from woodfem.parts.layers.keys import Layered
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

    def __str__(self) -> str:
        return "{} (x {:g} to {:g}, y {:g} to {:g})".format(self.name, *self.region.bounds)


def _tiles(sheathing: Sheathing, wall: Layered, key: str) -> list[Rectangle]:
    """The rectangles that the sheets would cover if there were no openings."""
    if sheathing.sheet is None:
        return [rectangle(box) for box in sheathing.sheets]
    whole = Rectangle(0.0, wall.length, 0.0, wall.height)
    left, right, bottom, top = rectangle(sheathing.area) if sheathing.area else whole
    across, up = sheathing.sheet if sheathing.laid == "upright" else sheathing.sheet[::-1]
    count = (right - left) / across * (top - bottom) / up
    within_limit("sheets", max(count, (right - left) / across, (top - bottom) / up), "", key)
    # A remainder too narrow to nail is taken up by the sheet beside it.
    tiles, sliver = [], 2 * sheathing.edge_distance + 10
    storeys = pairwise(cuts(bottom, top, levels(wall), sliver + wall.frame.top_beam.section[0]))
    rows = [
        ys
        for low, high in storeys
        for ys in pairwise(cuts(low, high, np.arange(low, high, up), sliver))
    ]
    for row, ys in enumerate(rows):
        joints = np.arange(row % 2 * sheathing.stagger % across, right - left, across)
        joints = left + joints if sheathing.start == "left" else right - joints
        tiles += [
            Rectangle(*map(float, (*xs, *ys))) for xs in pairwise(cuts(left, right, joints, sliver))
        ]
    return tiles


def _regions(
    sheathing: Sheathing, wall: Layered, openings: Sequence[Rectangle], key: str
) -> Iterator[Region]:
    reach = max(wall.frame.overhang, wall.frame.sill.section[0], wall.frame.top_beam.section[0])
    limits = Rectangle(0.0, wall.length, 0.0, wall.height).grown(reach + TOLERANCE)
    for tile in _tiles(sheathing, wall, key):
        if not limits.contains(np.array(tile[:2]), np.array(tile[2:])).all():
            problem = "the sheet at x {:g} to {:g}, y {:g} to {:g} is outside the wall. Move it."
            raise InputError(problem.format(*tile), key)
        region = Region.of(tile, openings)
        yield from region.pieces() if sheathing.at_openings == "cut" else region.strips()


def _spaced_nails(sheet: Sheet, members: Sequence[Member]) -> list[Nail]:
    sheathing, spacing = sheet.sheathing, sheet.sheathing.spacing
    if spacing is None:
        return []
    sides = ("left", "right", "top", "bottom", "edge", "field")
    pitches = {side: getattr(spacing, side) or spacing.edge for side in sides}
    pattern = Pattern(
        spacing={
            side: None if pitch == "none" else float(pitch) for side, pitch in pitches.items()
        },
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


def lay_out_sheets(
    wall: Layered, openings: Sequence[Rectangle], members: Sequence[Member]
) -> list[Sheet]:
    sheets = bare_sheets(wall.sheathing, lambda table, key: _regions(table, wall, openings, key))
    for count, sheet in enumerate(sheets, start=1):
        within_limit("sheets", count, "Check the size of a sheet.", sheet.key)
    refuse_overlaps(sheets)
    count = 0
    for index, sheet in enumerate(sheets):
        sheets[index] = with_nails(sheet, members)
        count += len(sheets[index].nails)
        within_limit("nails", count, "Check the spacing and its unit.", sheet.key)
    return sheets
