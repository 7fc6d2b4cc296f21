"""The sheets of a wall, and the timber that a carpenter puts behind their edges."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from woodfem.core.limits import within_limit
from woodfem.meshing.region import TOLERANCE, Line, Rectangle, Region, cuts
from woodfem.meshing.set_out import Row
from woodfem.parts.framing.carpentry import Carpenter
from woodfem.parts.framing.members import Added, Skeleton
from woodfem.parts.layers.sheathing import Sheathing
from woodfem.parts.layers.sheet_layout import Sheet, bare_sheets
from woodfem.parts.layers.tiling import Tiling
from woodfem.parts.shapes import rectangle

BEHIND_AN_EDGE = "behind the edge of a sheet"


class WallTiling(Tiling):
    """Whole sheets, which start afresh in each storey."""

    def __init__(self, sheathing: Sheathing, frame: Skeleton, key: str) -> None:
        self.frame = frame
        wall = frame.wall
        reach = max(wall.frame.overhang, wall.frame.sill.section[0], wall.frame.top_beam.section[0])
        super().__init__(
            sheathing, key, "wall", Rectangle(0.0, wall.length, 0.0, wall.height), reach
        )

    def _bands(self) -> Iterable[tuple[float, float]]:
        # A strip that lies on a floor beam belongs to the storey beside it.
        on_a_beam = self.narrowest + self.frame.frame.top_beam.section[0]
        return pairwise(
            cuts(self.area.bottom, self.area.top, self.frame.levels, on_a_beam).tolist()
        )

    def regions(self) -> Iterator[Region]:
        """What the openings leave of the tiles."""
        for tile in self.tiles():
            region = Region.of(tile, self.frame.holes())
            yield from region.pieces() if self.sheathing.at_openings == "cut" else region.strips()


class FittedTiling(WallTiling):
    """Sheets that are cut to meet on the frame, and to leave no slivers."""

    frame: Carpenter

    def _row(
        self,
        ends: tuple[float, float],
        size: float,
        whole: Sequence[float],
        members: Iterable[tuple[float, float]],
        notched: Sequence[float] = (),
        parted: Sequence[float] = (),
    ) -> list[float]:
        distance = self.sheathing.edge_distance
        row = Row(
            *ends,
            size=size,
            whole=whole,
            narrowest=self.narrowest,
            members=sorted(set(members)),
            new_width=self.frame.backing(distance, Added("stud", BEHIND_AN_EDGE)).width,
            edge_distance=distance,
            parted=parted,
            notched=notched,
        )
        return row.joints()

    def _up(self, low: float, high: float) -> list[float]:
        frame = self.frame
        whole = np.arange(low, high, self.up).tolist()
        last_nails = whole[-1] - self.sheathing.edge_distance
        for beam in frame.beams():
            # Whole sheets whose nails reach the beam need no strip above them.
            is_above = abs(beam.line.at - high) <= TOLERANCE and high - whole[-1] > self.narrowest
            is_clear = all(each.top < whole[-1] - self.narrowest for each in self._below(high))
            if (
                is_above
                and is_clear
                and len(whole) > 1
                and high - last_nails <= beam.origin.width / 2
            ):
                high = whole[-1]
        level = [*frame.beams(), *frame.blocking(frame.uprights())]
        members = [(each.line.at, each.origin.width) for each in level]
        notched = [y for each in frame.openings for y in each[2:] if low < y < high]
        return self._row((low, high), self.up, whole, members, notched=notched)

    def _below(self, level: float) -> list[Rectangle]:
        """The openings that end under a level, and so have sheets between them and it."""
        return [each for each in self.frame.openings if each.top < level - TOLERANCE]

    def _across(self, whole: Sequence[float], bottom: float, top: float) -> list[float]:
        frame = self.frame
        band = self.area._replace(bottom=bottom, top=top)
        members = [
            (stand.x, stand.origin.width)
            for storey, stands in enumerate(frame.stands, start=1)
            if frame.band(storey).overlaps(band)
            for stand in stands
        ]
        jambs = [x for each in frame.openings if each.overlaps(band) for x in each[:2]]
        jambs = [x for x in jambs if band.left + self.narrowest <= x <= band.right - self.narrowest]
        edges = {"notched" if self.sheathing.at_openings == "cut" else "parted": jambs}
        return self._row((band.left, band.right), self.across, whole, members, **edges)

    def regions(self) -> Iterator[Region]:
        """Each gets its studs at once, so that the next row of sheets can meet on them too."""
        for region in super().regions():
            for edge, nails in _nailed_edges(self.sheathing, region):
                if edge.upright:
                    self.frame.back_upright(edge, nails, self.sheathing.edge_distance)
            yield region


def _nailed_edges(sheathing: Sheathing, region: Region) -> Iterator[tuple[Line, float]]:
    """Each edge that takes spaced nails, with the position of their row."""
    if sheathing.spacing is None:
        return
    omitted = [rectangle(box).grown(TOLERANCE) for box in sheathing.omit]
    inset = sheathing.edge_distance
    for side, edge in region.edges():
        nails = edge.at + (inset if side in ("left", "bottom") else -inset)
        row = Line(edge.upright, nails, edge.start + inset, edge.end - inset)
        ends = row.point(row.start), row.point(row.end)
        is_omitted = any(all(area.contains(*end) for end in ends) for area in omitted)
        if not is_omitted and sheathing.spacing._along(side) is not None:
            yield edge, nails


def cut_sheets(tables: Sequence[Sheathing], frame: Skeleton) -> list[Sheet]:
    """The sheets of a wall, without nails. A carpenter also adds the timber behind their edges."""
    tiling = FittedTiling if isinstance(frame, Carpenter) else WallTiling
    sheets = bare_sheets(tables, lambda table, key: tiling(table, frame, key).regions())
    for count, sheet in enumerate(sheets, start=1):
        within_limit("sheets", count, "Check the size of a sheet.", sheet.key)
    if isinstance(frame, Carpenter):
        # Blocking runs from stud to stud, and so waits until they all stand.
        for sheet in sheets:
            for edge, nails in _nailed_edges(sheet.sheathing, sheet.region):
                if not edge.upright and not sheet.sheathing.unblocked:
                    frame.back_level(edge, nails, sheet.sheathing.edge_distance, BEHIND_AN_EDGE)
    return sheets
