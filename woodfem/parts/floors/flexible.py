"""The flexible floor of a storey model: a rectangle that only shears."""

import math
from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.meshing.plan import Point
from woodfem.meshing.region import Rectangle, merge_close, subdivide
from woodfem.model.behaviour import elastic
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIRST, ROTATION, SECOND
from woodfem.model.plane import lying
from woodfem.parts.weights import Mass, Spread, centre_of

# A floor of multiplier 1 carries 1.96 N/mm at 1/150 rad.
_FLOOR_RIGIDITY = 150 * 1.96
# With this many strips each way, periods are within half a percent of the continuous floor's.
_STRIPS = 16


def grid_lines(plans: Sequence[Sequence[float]], walls: Sequence[float]) -> Floats:
    """The lines of every flexible floor along one axis: at edges, at walls, and evenly between.

    `plans` are the two edges of each floor. The narrowest that lies over a gap sets its strips.
    """
    lines = merge_close([*(edge for plan in plans for edge in plan), *walls])
    pieces = [lines[:1]]
    for start, end in pairwise(lines):
        widths = [high - low for low, high in plans if low < (start + end) / 2 < high]
        width = min(widths, default=lines[-1] - lines[0])
        pieces.append(subdivide(np.array([start, end]), width / _STRIPS)[1:])
    return np.concatenate(pieces)


class FlexibleFloor:
    """A grid of lines that do not stretch, with bays between them that only shear.

    Args:
        builder: The model.
        level: Its height above the ground, in mm.
        weight: Its weight, over a rectangle.
        grid: The x and the y of its lines.
        multiplier: Its Japanese floor multiplier.
    """

    def __init__(
        self,
        builder: ModelBuilder,
        level: float,
        weight: Spread,
        grid: Sequence[Floats],
        multiplier: float,
    ) -> None:
        self._builder = builder
        self._grid = grid
        self.plane = lying((0.0, 0.0, level))
        xs, ys = (each.tolist() for each in grid)
        with builder.on(self.plane):
            self._nodes = {point: builder.node(point, held=[ROTATION]) for point in product(xs, ys)}
            for across, deep in product(pairwise(xs), pairwise(ys)):
                self._add_bay(Rectangle(*across, *deep), multiplier)
            links = [((a, y), (b, y), (1, 0)) for a, b in pairwise(xs) for y in ys]
            links += [((x, a), (x, b), (0, 1)) for a, b in pairwise(ys) for x in xs]
            for start, end, axis in links:
                builder.link((self._nodes[start], self._nodes[end]), axis)
        self.masses = self.carrying([weight])

    def _add_bay(self, bay: Rectangle, multiplier: float) -> None:
        """A diagonal that is as stiff in shear as the bay."""
        builder = self._builder
        left, right, front, back = bay
        points = (left, front), (right, front), (right, back), (left, back)
        corners = [self._nodes[point] for point in points]
        builder.outlines.append(corners)
        across = right - left
        deep = back - front
        diagonal = math.hypot(across, deep)
        law = elastic(multiplier * _FLOOR_RIGIDITY * diagonal**2 / (across * deep))
        name = builder.next_name("floor bay")
        axis = across / diagonal, deep / diagonal
        builder.connector(name, ["floor bays"], (corners[0], corners[2]), axis, {"axial": law})

    def carrying(self, weights: Sequence[Spread]) -> list[Mass]:
        """Some weights, shared for each direction among the lines that run along it.

        A line does not stretch, so one node stands for all of it.
        """
        centre = centre_of(weights)
        masses = []
        for direction, across in ((FIRST, SECOND), (SECOND, FIRST)):
            lines = self._grid[across]
            loads = np.zeros(len(lines))
            for each in weights:
                low, high = each.shape.bounds[across::2]
                halves = np.diff(lines.clip(low, high)) / 2
                loads += each.weight * (np.r_[halves, 0] + np.r_[0, halves]) / (2 * halves.sum())
            for at, load in zip(lines.tolist(), loads.tolist(), strict=True):
                point = (centre[0], at) if direction == FIRST else (at, centre[1])
                if load > 0:
                    masses.append(Mass(self.node(point), load, (direction,)))
        return masses

    def node(self, point: Point) -> int:
        """The node of its grid that is nearest to a point."""
        x, y = (
            float(lines[np.abs(lines - at).argmin()])
            for lines, at in zip(self._grid, point, strict=True)
        )
        return self._nodes[x, y]
