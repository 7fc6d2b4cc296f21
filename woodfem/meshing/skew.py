"""Lines at any angle, and sheets that are cut along them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from woodfem.core.arrays import Flags, Floats
from woodfem.meshing.grid import Mesh, refuse_too_fine
from woodfem.meshing.plan import Axis, Point, Stretch, edges_of
from woodfem.meshing.region import TOLERANCE, Line, Region, merge_close

# The side of a sheet that an edge is on, by whether it is upright and runs towards larger values.
# Outlines run anticlockwise.
_SIDES = {
    (False, True): "bottom",
    (True, True): "right",
    (False, False): "top",
    (True, False): "left",
}


@dataclass(frozen=True)
class SkewLine(Line):
    """A line that is neither level nor upright. It passes `at` to the left of the origin."""

    heading: Point

    @property
    def direction(self) -> Point:
        return self.heading

    @property
    def normal(self) -> Point:
        return -self.heading[1], self.heading[0]

    def point(self, along: float) -> Point:
        cosine, sine = self.heading
        return along * cosine - self.at * sine, along * sine + self.at * cosine

    def local(self, point: Point) -> tuple[float, float]:
        cosine, sine = self.heading
        return point[0] * cosine + point[1] * sine, abs(self.offset(point))

    def __str__(self) -> str:
        return str(Stretch.between(self.point(self.start), self.point(self.end)))


def line_between(start: Point, end: Point) -> Line:
    """The line from one point to another. One that only rounding has turned is made square."""
    if abs(start[0] - end[0]) <= TOLERANCE:
        return Line(True, (start[0] + end[0]) / 2, *sorted((start[1], end[1])))
    if abs(start[1] - end[1]) <= TOLERANCE:
        return Line(False, (start[1] + end[1]) / 2, *sorted((start[0], end[0])))
    axis = Axis((0.0, 0.0), Axis.through(start, end).direction)
    return SkewLine(False, axis.offset(start), axis.along(start), axis.along(end), axis.direction)


def stretch_of(line: Line) -> Stretch:
    """The same line, with the same positions along it, as a stretch."""
    return Stretch(Axis(line.point(0.0), line.direction), line.start, line.end)


@dataclass(frozen=True)
class SkewRegion(Region):
    """A region with an edge at an angle. Its grid is only the rectangle around it."""

    outline: shapely.Geometry

    @staticmethod
    def around(outline: shapely.Geometry) -> "SkewRegion":
        left, bottom, right, top = outline.bounds
        xs = np.array([left, right])
        ys = np.array([bottom, top])
        filled = np.array([[not outline.is_empty]])
        return SkewRegion(xs, ys, filled, shapely.orient_polygons(outline))

    def contains(self, x: float | Floats, y: float | Floats, margin: float = 0.0) -> Flags:
        return np.asarray(shapely.dwithin(self.outline, shapely.points(x, y), margin))

    def inset(self, by: float) -> "SkewRegion":
        return SkewRegion.around(self.outline.buffer(-by, join_style="mitre"))

    def edges(self) -> Iterator[tuple[str, Line]]:
        """Each straight edge, and the side that it is on. That of a skew one is "edge"."""
        for start, end in edges_of(self.outline):
            line = line_between(start, end)
            if isinstance(line, SkewLine):
                yield "edge", line
            else:
                yield _SIDES[line.upright, end[line.upright] > start[line.upright]], line

    def clip(self, line: Line) -> Iterator[Line]:
        return clipped(line, self)


def clipped(line: Line, region: Region) -> Iterator[Line]:
    """The stretches of a line that lie inside a region. Either may be skew."""
    if isinstance(region, SkewRegion):
        shape = region.outline
    elif isinstance(line, SkewLine):
        boxes = [shapely.box(*cell[::2], *cell[1::2]) for cell in region.cells()]
        shape = shapely.union_all(boxes)
    else:
        yield from region.clip(line)
        return
    whole = shapely.LineString([line.point(line.start), line.point(line.end)])
    for part in shapely.get_parts(shapely.line_merge(whole.intersection(shape))):
        if part.length > TOLERANCE:
            ends = [line.local(part.coords[end])[0] for end in (0, -1)]
            yield line.between(*sorted(ends))


def region_of(outline: shapely.Polygon) -> Region:
    """A polygon as a region: a grid if all its edges are level or upright."""
    if any(isinstance(line_between(*ends), SkewLine) for ends in edges_of(outline)):
        return SkewRegion.around(outline)
    xs, ys = map(merge_close, shapely.get_coordinates(outline).T)
    middles = np.meshgrid((xs[1:] + xs[:-1]) / 2, (ys[1:] + ys[:-1]) / 2, indexing="ij")
    return Region(xs, ys, shapely.contains_xy(outline, *middles))


def skew_mesh(region: SkewRegion, points: Floats, size: float) -> Mesh:
    """Triangles of about a size, with a node at each of some points."""
    from scipy.spatial import Delaunay, KDTree

    refuse_too_fine(region, size)
    left, right, bottom, top = region.bounds
    border = shapely.get_coordinates(shapely.segmentize(region.outline, size))
    grid: Floats = np.mgrid[left:right:size, bottom:top:size].reshape(2, -1).T
    grid = grid[shapely.contains_xy(region.outline.buffer(-size / 2), *grid.T)]
    asked = KDTree(points)
    more = [border[asked.query(border)[0] > 2], grid[asked.query(grid)[0] > size / 2]]
    # Two contacts at a corner ask for the same point.
    distinct, order = np.unique(points.round(3), axis=0, return_inverse=True)
    nodes = np.vstack([distinct, np.unique(np.vstack(more).round(3), axis=0)])
    cells = Delaunay(nodes).simplices.astype(np.int64)
    double_area = np.linalg.det(nodes[cells[:, 1:]] - nodes[cells[:, :1]])
    cells[double_area < 0] = cells[double_area < 0, ::-1]
    is_inside = shapely.contains_xy(region.outline, *nodes[cells].mean(axis=1).T)
    cells = cells[(np.abs(double_area) > 2) & is_inside]
    used = np.union1d(cells, np.arange(len(distinct)))
    return Mesh(nodes[used], np.searchsorted(used, cells), order.ravel())
