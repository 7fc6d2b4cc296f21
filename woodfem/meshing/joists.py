"""Joists, sheets and nails over an outline of any shape. Joists run along y."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError
from woodfem.meshing.grid import Mesh, grid_mesh, refuse_too_fine
from woodfem.meshing.plan import SNAP, Axis, Point, Stretch, edges_of
from woodfem.meshing.region import TOLERANCE, Line, Rectangle, Region, cuts

_SIDES = {(1, 0): "bottom", (0, 1): "right", (-1, 0): "top", (0, -1): "left"}
# Nails keep this far apart.
_CLOSEST = 20.0


@dataclass(frozen=True, eq=False)
class Bar:
    """A joist, a beam or a piece of blocking."""

    kind: str
    stretch: Stretch
    width: float

    def covers(self, point: Point) -> bool:
        axis, reach = self.stretch.axis, self.width / 2 + TOLERANCE
        return abs(axis.offset(point)) <= reach and self.stretch.spans(axis.along(point))


def _clear_of(stretch: Stretch, beams: Sequence[Bar]) -> Iterator[Stretch]:
    """What is left of it where no beam runs along it."""
    axis, start, taken = stretch.axis, stretch.low, []
    for beam in beams:
        if all(abs(axis.offset(end)) <= SNAP for end in beam.stretch.ends):
            taken.append(sorted(map(axis.along, beam.stretch.ends)))
    for low, high in [*sorted(taken), [stretch.high] * 2]:
        if min(low, stretch.high) - start > 5 * SNAP:
            yield Stretch(axis, start, min(low, stretch.high))
        start = max(start, high)


def joists(shape: shapely.Polygon, beams: Sequence[Bar], spacing: float) -> Iterator[Stretch]:
    left, bottom, right, top = shape.bounds
    for x in np.arange(left + spacing, right - SNAP, spacing).tolist():
        for part in Stretch(Axis((x, 0.0), (0.0, 1.0)), bottom, top).inside(shape):
            yield from _clear_of(part, beams)


def blocking(shape: shapely.Polygon, bars: Sequence[Bar], y: float) -> Iterator[Stretch]:
    """A row, cut at every member that it meets."""
    row = Stretch(Axis((0.0, y), (1.0, 0.0)), *shape.bounds[::2])
    met = [point[0] for bar in bars if (point := row.crossing(bar.stretch))]
    for part in (clear for each in row.inside(shape) for clear in _clear_of(each, bars)):
        for low, high in pairwise(part.stations(met, math.inf)):
            yield Stretch(row.axis, low, high)


def sheet_rows(shape: shapely.Polygon, size: float, sliver: float) -> list[float]:
    _, bottom, _, top = shape.bounds
    return list(cuts(bottom, top, np.arange(bottom, top, size), sliver).tolist())


def sheets(
    shape: shapely.Polygon, size: Point, stagger: float, sliver: float
) -> Iterator[shapely.Polygon]:
    """Rectangles in rows, cut to the outline."""
    left, _, right, _ = shape.bounds
    for row, (low, high) in enumerate(pairwise(sheet_rows(shape, size[1], sliver))):
        joints = np.arange(left + row % 2 * stagger % size[0], right, size[0])
        for start, end in pairwise(cuts(left, right, joints, sliver).tolist()):
            for piece in shapely.get_parts(shapely.box(start, low, end, high).intersection(shape)):
                if isinstance(piece, shapely.Polygon) and not piece.buffer(-sliver / 2).is_empty:
                    yield piece.simplify(1e-3)


def _spread(stretch: Stretch, spacing: float) -> list[Point]:
    line = Line(False, 0.0, stretch.low, stretch.high)
    return [stretch.axis.point(along) for along in line.spread(spacing).tolist()]


def nails(
    sheet: shapely.Polygon,
    bars: Sequence[Bar],
    spacing: Mapping[str, float | None],
    edge_distance: float,
) -> list[tuple[Point, Bar, str]]:
    """Each nail, with the member that it is driven into and the side of the sheet that it is on.
    An edge is nailed where a member runs along it. One along the joists must have such a member."""
    inner = shapely.orient_polygons(sheet.buffer(-edge_distance, join_style="mitre"))
    found: list[tuple[Point, Bar, str]] = []
    rows: list[tuple[Stretch, Bar]] = []

    def add(point: Point, bar: Bar, side: str) -> None:
        if all(math.dist(point, other) >= _CLOSEST for other, _, _ in found):
            found.append(((round(point[0], 3), round(point[1], 3)), bar, side))

    for edge in (Stretch.between(*pair) for pair in edges_of(inner)):
        side = _SIDES.get(tuple(np.round(edge.axis.direction, 6)), "edge")
        if (pitch := spacing[side]) is None:
            continue
        along = [bar for bar in bars if abs(bar.stretch.axis.sine_to(edge.axis)) < 0.02]
        along.sort(key=lambda bar: round(abs(bar.stretch.axis.offset(edge.middle))))
        behind = [(p, next((b for b in along if b.covers(p)), None)) for p in _spread(edge, pitch)]
        if side in ("left", "right") and edge.length > pitch and not any(b for _, b in behind):
            raise InputError(
                "the end of a sheet falls between two joists. Make the length of a sheet, and any "
                "stagger, a multiple of the joists' spacing."
            )
        for point, bar in behind:
            if bar:
                add(point, bar, side)
        rows += [(edge, bar) for bar in {bar for _, bar in behind if bar}]
    for bar in bars if (pitch := spacing["field"]) else ():
        for part in (part for part in bar.stretch.inside(inner) if part.length > _CLOSEST):
            for point in _spread(part, pitch or 0.0):
                is_taken = any(
                    edge.holds(point, bar.width / 2 + TOLERANCE) and other.covers(point)
                    for edge, other in rows
                )
                if not is_taken and shapely.dwithin(inner, shapely.Point(point), 0.01):
                    add(point, bar, "field")
    return sorted(found, key=lambda nail: nail[0])


def mesh(sheet: shapely.Polygon, placed: Sequence[tuple[Point, Bar, str]], size: float) -> Mesh:
    """Quadrilaterals for a whole rectangle on square framing, and otherwise triangles."""
    from scipy.spatial import Delaunay, KDTree

    left, bottom, right, top = sheet.bounds
    region, points = (
        Region.of(Rectangle(left, right, bottom, top)),
        np.array([p for p, *_ in placed]),
    )
    is_square = all(abs(math.prod(bar.stretch.axis.direction)) < 1e-9 for _, bar, _ in placed)
    if is_square and sheet.area > (1 - 1e-6) * (right - left) * (top - bottom):
        loose = [side == "field" and not bar.stretch.axis.direction[0] for _, bar, side in placed]
        return grid_mesh(region, points, np.array(loose), size)
    refuse_too_fine(region, size := 0.6 * size)
    border = shapely.get_coordinates(shapely.segmentize(sheet, size))
    grid: Floats = np.mgrid[left:right:size, bottom:top:size].reshape(2, -1).T
    grid = grid[shapely.contains_xy(sheet.buffer(-size / 2), *grid.T)]
    more = [
        each[KDTree(points).query(each)[0] > gap] for each, gap in ((border, 2), (grid, size / 2))
    ]
    nodes = np.vstack([points, np.unique(np.vstack(more).round(3), axis=0)])
    cells = Delaunay(nodes).simplices.astype(np.int64)
    area = np.linalg.det(nodes[cells[:, 1:]] - nodes[cells[:, :1]])
    cells[area < 0] = cells[area < 0, ::-1]
    cells = cells[(np.abs(area) > 2) & shapely.contains_xy(sheet, *nodes[cells].mean(axis=1).T)]
    used = np.union1d(cells, np.arange(len(points)))
    return Mesh(nodes[used], np.searchsorted(used, cells), np.arange(len(points)))
