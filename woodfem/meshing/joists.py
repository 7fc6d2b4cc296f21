"""Joists, blocking and sheets over an outline of any shape. Joists run along y."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from woodfem.meshing.framing import Member
from woodfem.meshing.plan import SNAP, Point, edges_of
from woodfem.meshing.region import TOLERANCE, Line, Rectangle, cuts, without
from woodfem.meshing.skew import line_between, stretch_of

# Where two members meet, the one listed first runs through, and takes a nail in the corner.
_KINDS = ("beam", "end joist", "header", "joist", "blocking")
# No shorter piece of joist or blocking is cut.
_SHORTEST = 5 * SNAP


@dataclass(frozen=True)
class Bar(Member):
    """A member of a floor."""

    @property
    def rank(self) -> int:
        return _KINDS.index(self.kind)

    def covers(self, point: Point) -> bool:
        along, distance = self.line.local(point)
        # A beam runs out to the face of the member at its end.
        reach = self.width / 2 if self.kind == "beam" else 0.0
        return self.line.spans(along, reach + TOLERANCE) and distance <= self.width / 2 + TOLERANCE


def _beside(line: Line, bar: Bar, within: float) -> bool:
    """Whether both ends of a bar lie so near to a line."""
    return all(line.local(end)[1] <= within for end in stretch_of(bar.line).ends)


def _clear_of(line: Line, bars: Iterable[Bar]) -> list[Line]:
    """What is left of a line where none of some bars runs beside it."""
    taken = []
    for bar in bars:
        first, last = (line.local(end)[0] for end in stretch_of(bar.line).ends)
        taken.append((min(first, last), max(first, last)))
    return list(without(line, taken))


def _pieces(line: Line, shape: shapely.Geometry, bars: Sequence[Bar]) -> Iterator[Line]:
    """The stretches of a line that lie in a shape, and are clear of some bars."""
    for part in stretch_of(line).inside(shape):
        for piece in _clear_of(line.between(part.low, part.high), bars):
            if piece.end - piece.start > _SHORTEST:
                yield piece


def joists(
    shape: shapely.Geometry,
    beams: Sequence[Bar],
    spacing: float,
    width: float,
    nail_rows: Sequence[float],
) -> Iterator[Line]:
    """Joists at a spacing from x = 0. One that would overlap a beam is left out, unless some of the
    `nail_rows`, which are the x of the nails along the sheets' edges, would then miss the beam."""
    _, bottom, right, top = shape.bounds
    for x in np.arange(0.0, right, spacing).tolist():
        line = Line(True, x, bottom, top)
        own_rows = [row for row in nail_rows if abs(row - x) <= width / 2 + TOLERANCE]
        instead = []
        for beam in beams:
            overlaps = _beside(line, beam, (width + beam.width) / 2 - TOLERANCE)
            reach = beam.width / 2 + TOLERANCE
            takes_nails = all(_beside(Line(True, row, 0, 0), beam, reach) for row in own_rows)
            if _beside(line, beam, SNAP) or (overlaps and takes_nails):
                instead.append(beam)
        yield from _pieces(line, shape, instead)


def blocking(shape: shapely.Geometry, bars: Sequence[Bar], y: float) -> Iterator[Line]:
    """A row, cut at every member that it meets."""
    left, _, right, _ = shape.bounds
    row = Line(False, y, left, right)
    crossings = (stretch_of(row).crossing(stretch_of(bar.line)) for bar in bars)
    met = [point[0] for point in crossings if point]
    for piece in _pieces(row, shape, [bar for bar in bars if _beside(row, bar, SNAP)]):
        for start, end in pairwise(stretch_of(piece).stations(met, math.inf)):
            yield row.between(start, end)


def _parted(piece: shapely.Polygon, holes: shapely.Geometry, beams: Sequence[Bar]) -> list[float]:
    """The x of each side of a hole that touches a piece, where a beam can take the cut edges."""
    _, bottom, _, top = piece.bounds
    found = []
    for ends in edges_of(holes):
        side = line_between(*ends)
        if side.upright and piece.buffer(TOLERANCE).intersection(shapely.LineString(ends)).length:
            cut = Line(True, side.at, bottom, top)
            is_notched = min(side.end, top) - max(side.start, bottom) > SNAP
            unbacked = _clear_of(cut, [beam for beam in beams if _beside(cut, beam, SNAP)])
            if is_notched and sum(each.end - each.start for each in unbacked) < _SHORTEST:
                found.append(side.at)
    return found


def _polygons(shape: shapely.Geometry, sliver: float) -> list[shapely.Polygon]:
    """Its pieces that are wide enough to nail."""
    return [
        piece.simplify(1e-3)
        for piece in shapely.get_parts(shape)
        if isinstance(piece, shapely.Polygon) and not piece.buffer(-sliver / 2).is_empty
    ]


def cut_to_fit(
    tile: Rectangle,
    waste: shapely.Geometry,
    holes: shapely.Geometry,
    beams: Sequence[Bar],
    sliver: float,
) -> list[shapely.Polygon]:
    """What is left of a sheet without the `waste`, parted along the sides of the `holes`."""
    whole = shapely.box(tile.left, tile.bottom, tile.right, tile.top)
    if not whole.intersection(waste).area:
        return [whole]
    pieces = []
    for piece in _polygons(whole.difference(waste), sliver):
        left, bottom, right, top = piece.bounds
        for start, end in pairwise(cuts(left, right, _parted(piece, holes, beams), sliver)):
            pieces += _polygons(piece.intersection(shapely.box(start, bottom, end, top)), sliver)
    return sorted(pieces, key=lambda piece: (*piece.bounds[::2], *piece.bounds[1::2]))
