"""Plane shapes whose edges are all level or upright."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby, product
from typing import NamedTuple

import numpy as np

from woodfem.core.arrays import Flags, Floats

# Positions closer than this are one position, so that rounded inches still meet.
TOLERANCE = 1.0
# Lines whose directions have a smaller sine run the same way, as far as a nail can tell.
_PARALLEL = 0.02


class Rectangle(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float

    def grown(self, by: float) -> "Rectangle":
        return Rectangle(self.left - by, self.right + by, self.bottom - by, self.top + by)

    def overlaps(self, other: "Rectangle") -> bool:
        across = min(self.right, other.right) - max(self.left, other.left)
        up = min(self.top, other.top) - max(self.bottom, other.bottom)
        return min(across, up) > TOLERANCE

    def contains(self, x: float | Floats, y: float | Floats) -> Flags:
        inside = (self.left <= x) & (x <= self.right) & (self.bottom <= y) & (y <= self.top)
        return np.asarray(inside)


@dataclass(frozen=True)
class Line:
    """An upright line at x = `at`, or a level one at y = `at`."""

    upright: bool
    at: float
    start: float
    end: float

    @property
    def direction(self) -> tuple[float, float]:
        return (0.0, 1.0) if self.upright else (1.0, 0.0)

    @property
    def normal(self) -> tuple[float, float]:
        """The way in which `at` grows."""
        return (1.0, 0.0) if self.upright else (0.0, 1.0)

    def offset(self, point: tuple[float, float]) -> float:
        """How far a point lies from the line, along its normal."""
        x, y = self.normal
        return point[0] * x + point[1] * y - self.at

    def is_parallel(self, other: "Line") -> bool:
        x, y = self.normal
        cosine, sine = other.direction
        return abs(x * cosine + y * sine) < _PARALLEL

    def between(self, start: float, end: float) -> "Line":
        """Another stretch of the same line."""
        return replace(self, start=start, end=end)

    def point(self, along: float) -> tuple[float, float]:
        return (self.at, along) if self.upright else (along, self.at)

    def local(self, point: tuple[float, float]) -> tuple[float, float]:
        """A point's position along the line, and its distance from it."""
        across, along = point if self.upright else point[::-1]
        return along, abs(across - self.at)

    def spans(self, along: float, margin: float = TOLERANCE) -> bool:
        return self.start - margin <= along <= self.end + margin

    def spread(self, spacing: float) -> Floats:
        """Even positions from end to end. The number of spaces is rounded to the nearest."""
        spaces = math.floor((self.end - self.start) / spacing + 0.5 + 1e-6)
        return np.linspace(self.start, self.end, max(spaces, 1) + 1)

    def __str__(self) -> str:
        return f"{'x' if self.upright else 'y'} = {self.at:.6g}"


class Places:
    """Points, each of which stands for all later ones within the tolerance of it."""

    def __init__(self) -> None:
        self._squares: dict[tuple[int, int], list[tuple[float, float]]] = {}

    def snap(self, point: tuple[float, float]) -> tuple[float, float]:
        i, j = (math.floor(value / TOLERANCE) for value in point)
        for square in product((i, i - 1, i + 1), (j, j - 1, j + 1)):
            for known in self._squares.get(square, ()):
                if math.dist(known, point) <= TOLERANCE:
                    return known
        self._squares.setdefault((i, j), []).append(point)
        return point


def merge_close(values: Iterable[float], within: float = TOLERANCE) -> Floats:
    """Sorted positions, with each run of close ones replaced by its middle."""
    ordered = np.sort(np.fromiter(values, dtype=float))
    runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > within) + 1)
    return np.array([(run[0] + run[-1]) / 2 for run in runs if len(run)])


def cuts(start: float, end: float, inner: Iterable[float], within: float = TOLERANCE) -> Floats:
    """Two ends and the distinct positions that lie between them."""
    between = (value for value in inner if start + within < value < end - within)
    return np.array([start, *merge_close(between, within), end])


def subdivide(positions: Floats, size: float) -> Floats:
    """Positions with more put evenly into any gap wider than `size`."""
    ends = np.cumsum([0, *np.ceil(np.diff(positions) / size - 1e-6).clip(min=1)])
    return np.asarray(np.interp(np.arange(ends[-1] + 1), ends, positions))


def _runs(flags: Iterable[object]) -> Iterator[tuple[int, int]]:
    """The start and stop of each run of true values."""
    for flag, group in groupby(enumerate(flags), key=lambda item: bool(item[1])):
        if flag:
            indices = [index for index, _ in group]
            yield indices[0], indices[-1] + 1


@dataclass(frozen=True)
class Region:
    """The filled cells of a grid."""

    xs: Floats
    ys: Floats
    filled: Flags

    @staticmethod
    def of(outer: Rectangle, holes: Iterable[Rectangle] = ()) -> "Region":
        holes = [hole for hole in holes if hole.overlaps(outer)]
        xs = cuts(outer.left, outer.right, (x for hole in holes for x in hole[:2]))
        ys = cuts(outer.bottom, outer.top, (y for hole in holes for y in hole[2:]))
        x, y = np.meshgrid((xs[1:] + xs[:-1]) / 2, (ys[1:] + ys[:-1]) / 2, indexing="ij")
        filled = np.full(x.shape, outer.left < outer.right and outer.bottom < outer.top)
        for hole in holes:
            filled &= ~hole.contains(x, y)
        return Region(xs, ys, filled)

    @property
    def bounds(self) -> Rectangle:
        return Rectangle(*map(float, (self.xs[0], self.xs[-1], self.ys[0], self.ys[-1])))

    def cells(self, filled: bool = True) -> list[Rectangle]:
        return [
            Rectangle(*map(float, (*self.xs[i : i + 2], *self.ys[j : j + 2])))
            for i, j in np.argwhere(self.filled == filled)
        ]

    def contains(self, x: float | Floats, y: float | Floats, margin: float = 0.0) -> Flags:
        return np.asarray(np.any([cell.grown(margin).contains(x, y) for cell in self.cells()], 0))

    def inset(self, by: float) -> "Region":
        return Region.of(self.bounds.grown(-by), [hole.grown(by) for hole in self.cells(False)])

    def pieces(self) -> list["Region"]:
        """The parts that hang together."""
        if self.filled.all():
            return [self]
        from scipy import ndimage

        labels, _ = ndimage.label(self.filled)
        return [
            Region(self.xs[i.start : i.stop + 1], self.ys[j.start : j.stop + 1], labels[i, j] == n)
            for n, (i, j) in enumerate(ndimage.find_objects(labels), start=1)
        ]

    def strips(self) -> list["Region"]:
        """Rectangles, made by cutting upright only."""
        columns = [set(_runs(column)) for column in self.filled]
        bounds = sorted(
            (self.xs[left], self.xs[right], self.ys[bottom], self.ys[top])
            for bottom, top in set().union(*columns)
            for left, right in _runs((bottom, top) in column for column in columns)
        )
        return [Region.of(Rectangle(*map(float, each))) for each in bounds]

    def edges(self) -> Iterator[tuple[str, Line]]:
        """Each straight edge, and the side of the region that it is on."""
        views = (
            (False, self.filled.T, self.ys, self.xs, ("bottom", "top")),
            (True, self.filled, self.xs, self.ys, ("left", "right")),
        )
        for upright, filled, across, along, sides in views:
            change = np.diff(filled.astype(int), axis=0, prepend=0, append=0)
            for at, row in zip(across, change, strict=True):
                for side, sign in zip(sides, (1, -1), strict=True):
                    for start, stop in _runs(row == sign):
                        yield side, Line(upright, *map(float, (at, along[start], along[stop])))

    def clip(self, line: Line) -> Iterator[Line]:
        """The stretches of a line that lie inside."""
        along = self.ys if line.upright else self.xs
        middles = (along[1:] + along[:-1]) / 2
        for start, stop in _runs(self.contains(*line.point(middle)) for middle in middles):
            ends = max(float(along[start]), line.start), min(float(along[stop]), line.end)
            if ends[1] - ends[0] > TOLERANCE:
                yield Line(line.upright, line.at, *ends)


def without(line: Line, gaps: Iterable[tuple[float, float]]) -> Iterator[Line]:
    """What is left of a line once some stretches are taken out. An empty stretch cuts it."""
    start = line.start
    for low, high in sorted([*gaps, (line.end, line.end)]):
        if min(low, line.end) - start > TOLERANCE:
            yield line.between(start, min(low, line.end))
        start = max(start, high)
