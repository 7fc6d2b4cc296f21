"""Straight lines in plan, at any angle."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from woodfem.meshing.region import merge_close, subdivide

Point = tuple[float, float]
# Points and lines of a plan that are closer than this are one, so that rounded ones still meet.
SNAP = 10.0
# Lines whose directions have a smaller sine are parallel.
_PARALLEL = 1e-3


def place(point: Sequence[float]) -> str:
    return f"({round(point[0]) + 0}, {round(point[1]) + 0})"


@dataclass(frozen=True)
class Axis:
    """A line without ends."""

    origin: Point
    direction: Point

    @staticmethod
    def through(start: Point, end: Point) -> "Axis":
        length = math.dist(start, end)
        return Axis(start, ((end[0] - start[0]) / length, (end[1] - start[1]) / length))

    def along(self, point: Sequence[float]) -> float:
        """Rounded, so that a plan which has been turned is laid out exactly as before."""
        (x, y), (cosine, sine) = self.origin, self.direction
        return round((point[0] - x) * cosine + (point[1] - y) * sine, 3) + 0.0

    def offset(self, point: Sequence[float]) -> float:
        """To the left."""
        (x, y), (cosine, sine) = self.origin, self.direction
        return (point[1] - y) * cosine - (point[0] - x) * sine

    def point(self, along: float) -> Point:
        (x, y), (cosine, sine) = self.origin, self.direction
        return x + along * cosine, y + along * sine

    def sine_to(self, other: "Axis") -> float:
        return self.direction[0] * other.direction[1] - self.direction[1] * other.direction[0]

    def is_parallel(self, other: "Axis") -> bool:
        return abs(self.sine_to(other)) < _PARALLEL


@dataclass(frozen=True)
class Stretch:
    """A part of an axis."""

    axis: Axis
    low: float
    high: float

    @staticmethod
    def between(start: Point, end: Point) -> "Stretch":
        axis = Axis.through(start, end)
        return Stretch(axis, 0.0, axis.along(end))

    @property
    def length(self) -> float:
        return self.high - self.low

    @property
    def ends(self) -> tuple[Point, Point]:
        return self.axis.point(self.low), self.axis.point(self.high)

    @property
    def middle(self) -> Point:
        return self.axis.point((self.low + self.high) / 2)

    def __str__(self) -> str:
        return "from {} to {}".format(*map(place, self.ends))

    def spans(self, along: float, margin: float = SNAP) -> bool:
        return self.low - margin <= along <= self.high + margin

    def holds(self, point: Sequence[float], margin: float = SNAP) -> bool:
        return abs(self.axis.offset(point)) <= margin and self.spans(self.axis.along(point), margin)

    def crossing(self, other: "Stretch") -> Point | None:
        """Where the two cross or touch, unless they are parallel."""
        if self.axis.is_parallel(other.axis):
            return None
        point = self.axis.point(other.axis.offset(self.axis.origin) / self.axis.sine_to(other.axis))
        if self.holds(point) and other.holds(point):
            return point
        # At a flat angle, lines that were rounded cross far from the end at which they meet.
        ends = (*self.ends, *other.ends)
        return next((end for end in ends if self.holds(end) and other.holds(end)), None)

    def stations(self, fixed: Iterable[float], spacing: float) -> list[float]:
        """Its ends, some fixed positions, and more wherever those are far apart."""
        inner = merge_close((at for at in fixed if self.spans(at, -SNAP)), SNAP)
        return list(subdivide(np.array([self.low, *inner, self.high]), spacing).round(3).tolist())

    def inside(self, shape: shapely.Geometry) -> list["Stretch"]:
        """Its parts in a polygon or along its edges. A part has no length where it only touches."""
        edges = [Stretch.between(*pair) for pair in edges_of(shape)]
        points = [point for edge in edges if (point := self.crossing(edge))]
        cuts = self.stations(map(self.axis.along, points), math.inf)
        marks = np.interp(np.arange(2 * len(cuts) - 1) / 2, np.arange(len(cuts)), cuts)
        is_in = shapely.dwithin(shape, shapely.points([self.axis.point(at) for at in marks]), SNAP)
        pieces = [(at, at) for at in np.array(cuts)[is_in[::2]].tolist()]
        pieces += [pair for pair, counts in zip(pairwise(cuts), is_in[1::2], strict=True) if counts]
        return [Stretch(self.axis, *pair) for pair in joined(pieces)]


def joined(intervals: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    """With those that overlap or touch made one."""
    whole: list[tuple[float, float]] = []
    for low, high in sorted(intervals):
        if whole and low <= whole[-1][1] + SNAP:
            whole[-1] = whole[-1][0], max(whole[-1][1], high)
        else:
            whole.append((low, high))
    return whole


def edges_of(shape: shapely.Geometry) -> Iterator[tuple[Point, Point]]:
    for ring in shapely.get_rings(shapely.get_parts(shape)):
        for start, end in pairwise(map(tuple, shapely.get_coordinates(ring).tolist())):
            if math.dist(start, end) > 1e-3:
                yield start, end


def outer_corners(shapes: Iterable[shapely.Polygon]) -> list[Point]:
    """Those corners of their outlines that point outwards."""
    found = []
    for shape in shapes:
        ring = shapely.orient_polygons(shape.simplify(SNAP)).exterior.coords[:-1]
        for index, point in enumerate(ring):
            turn = Axis.through(ring[index - 1], point).offset(ring[(index + 1) % len(ring)])
            found += [point] if turn > 2 * SNAP else []
    return found


def crossings(stretches: Sequence[Stretch]) -> Iterator[tuple[int, int, Point]]:
    """Each pair that crosses or touches, with the point."""
    for first, second in neighbours(stretches, 2 * SNAP):
        if point := stretches[first].crossing(stretches[second]):
            yield first, second, point


def neighbours(stretches: Sequence[Stretch], distance: float) -> list[tuple[int, int]]:
    lines = [shapely.LineString(each.ends) for each in stretches]
    pairs = shapely.STRtree(lines).query(lines, "dwithin", distance).T.tolist()
    return sorted((first, second) for first, second in pairs if first < second)


class Axes:
    """Gives every stretch on one line the same axis."""

    def __init__(self, segments: Iterable[tuple[Point, Point]]) -> None:
        self._axes: list[Axis] = []
        # Long ones go first, as rounding turns them least.
        for start, end in sorted(segments, key=lambda pair: -round(math.dist(*pair), 3)):
            self.stretch(start, end)

    def stretch(self, start: Point, end: Point) -> Stretch:
        near = (a for a in self._axes if max(abs(a.offset(start)), abs(a.offset(end))) <= SNAP)
        if (axis := next(near, None)) is None:
            self._axes.append(axis := Axis.through(start, end))
        return Stretch(axis, *sorted((axis.along(start), axis.along(end))))
