"""Where the weight of a level lies in plan."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from woodfem.core.arrays import Floats
from woodfem.structures.building.plan import PlacedStorey

_FAR = 1e7


def band(axis: int, low: float, high: float) -> shapely.Polygon:
    """All the plan between two values of one coordinate."""
    low = max(low, -_FAR)
    high = min(high, _FAR)
    return shapely.box(-_FAR, low, _FAR, high) if axis else shapely.box(low, -_FAR, high, _FAR)


def extent(shape: shapely.Geometry, axis: int) -> tuple[float, float]:
    return shape.bounds[axis], shape.bounds[axis + 2]


def _sizes(shapes: Sequence[shapely.Geometry], is_floor: Sequence[bool]) -> Floats:
    return np.asarray(np.where(is_floor, shapely.area(shapes), shapely.length(shapes)))


@dataclass(frozen=True)
class Masses:
    """Floors as polygons and walls as lines, each with its weight spread evenly."""

    shapes: tuple[shapely.Geometry, ...] = ()
    weights: tuple[float, ...] = ()

    @staticmethod
    def on_top_of(storey: PlacedStorey, above: PlacedStorey | None) -> "Masses":
        walls = [(wall, wall.upper_share) for wall in storey.walls]
        walls += [(wall, 1 - wall.upper_share) for wall in (above.walls if above else ())]
        parts = [(floor.shape, floor.weight) for floor in storey.floors]
        parts += [(shapely.LineString(w.stretch.ends), share * w.weight) for w, share in walls]
        return Masses(*zip(*parts, strict=True))

    def __add__(self, other: "Masses") -> "Masses":
        return Masses(self.shapes + other.shapes, self.weights + other.weights)

    @property
    def weight(self) -> float:
        return sum(self.weights)

    def extent(self, axis: int) -> tuple[float, float]:
        return extent(shapely.GeometryCollection(self.shapes), axis)

    def between(self, axis: int, low: float, high: float) -> tuple[float, float]:
        """The weight between two values of one coordinate, and its moment about the origin."""
        is_floor = shapely.get_dimensions(self.shapes) == 2
        parts = shapely.intersection(self.shapes, band(axis, low, high))
        weights = np.multiply(self.weights, _sizes(parts, is_floor) / _sizes(self.shapes, is_floor))
        centres = shapely.get_coordinates(shapely.centroid(parts[weights > 0]))[:, axis]
        return float(weights.sum()), float(weights[weights > 0] @ centres)

    def centre(self, axis: int) -> float:
        centres = shapely.get_coordinates(shapely.centroid(self.shapes))[:, axis]
        return float(np.average(centres, weights=self.weights if self.weight else None))

    def on_lines(self, axis: int, lines: Sequence[float]) -> list[float]:
        """Shared among lines by the lever rule. The outer two must enclose all of it."""
        shares = [0.0] * len(lines)
        # A wall on a line must fall into one strip only.
        edges = [-_FAR, *(at + 1e-2 for at in lines[1:-1]), _FAR]
        for index, (low, high) in enumerate(pairwise(lines)):
            weight, moment = self.between(axis, edges[index], edges[index + 1])
            upper = (moment - weight * low) / (high - low)
            shares[index] += weight - upper
            shares[index + 1] += upper
        return shares
