"""Floors seen in plan: where their mass lies, and how their weight leans on the storeys below."""

import math
from collections.abc import Collection, Sequence
from itertools import pairwise, product

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.meshing.region import Rectangle, merge_close, subdivide
from woodfem.model.behaviour import elastic
from woodfem.model.builder import ModelBuilder, Point
from woodfem.model.model import FIXED, ROTATION, Terms
from woodfem.model.plane import lying
from woodfem.parts.devices import lean

# A floor of multiplier 1 carries 1.96 N/mm at 1/150 rad.
_FLOOR_RIGIDITY = 150 * 1.96
# With this many strips each way, periods are within half a percent of the continuous floor's.
_STRIPS = 16

Weight = tuple[float, Rectangle]


def centre_of(weights: Sequence[Weight]) -> Point:
    middles = [((box.left + box.right) / 2, (box.bottom + box.top) / 2) for _, box in weights]
    x, y = np.average(middles, axis=0, weights=[weight or 1e-9 for weight, _ in weights]).tolist()
    return round(x, 6), round(y, 6)


def _polar_moment(weights: Sequence[Weight]) -> float:
    """The second moment of the weights about their common centre."""
    centre = centre_of(weights)
    return sum(
        weight * ((box.right - box.left) ** 2 + (box.top - box.bottom) ** 2) / 12
        + weight * math.dist(centre_of([(weight, box)]), centre) ** 2
        for weight, box in weights
    )


def around(boxes: Sequence[Rectangle]) -> Rectangle:
    lefts, rights, bottoms, tops = zip(*boxes, strict=True)
    return Rectangle(min(lefts), max(rights), min(bottoms), max(tops))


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


class Deck:
    """The ground, and the base of the floors. Direction 0 is x, and 1 is y."""

    def __init__(self, builder: ModelBuilder, level: float = 0.0) -> None:
        self.builder, self.level, self.plane = builder, level, lying((0.0, 0.0, level))

    def node(self, point: Point) -> int:
        with self.builder.on(self.plane):
            return self.builder.node(point, held=FIXED)

    def spread(self, weights: Sequence[Weight], direction: int) -> Terms:
        """The mean sway that some weights would have on this deck."""
        return []

    def twist(self) -> Terms:
        """Its mean rotation."""
        return []

    def lean_on(self, below: "Deck", weights: Sequence[Weight]) -> None:
        """P-delta: each part of the weight pushes with its own sway over the storey's height."""
        centre, total = centre_of(weights), sum(weight for weight, _ in weights)
        height = self.level - below.level
        if isinstance(self, FlexibleFloor) or isinstance(below, FlexibleFloor):
            floor = self if isinstance(self, FlexibleFloor) else below
            assert isinstance(floor, FlexibleFloor)
            parts = [
                (point, {("axial", "shear")[direction]: share * total})
                for direction in (0, 1)
                for point, share in floor.strips(weights, direction).items()
            ]
        else:
            parts = [(centre, {"axial": total, "shear": total, "rotation": _polar_moment(weights)})]
        for point, springs in parts:
            lean(self.builder, (below.node(point), self.node(point)), height, springs)


class RigidFloor(Deck):
    def __init__(
        self, builder: ModelBuilder, level: float, weight: Weight, free: Collection[int]
    ) -> None:
        super().__init__(builder, level)
        self._nodes: dict[Point, int] = {}
        with builder.on(self.plane):
            held = [freedom for freedom in FIXED if freedom not in free]
            self.centre = builder.node(centre_of([weight]), held=held)
        gyration = math.sqrt(_polar_moment([(1.0, weight[1])])) * (ROTATION in free)
        directions = [freedom for freedom in free if freedom != ROTATION]
        builder.add_mass(self.centre, weight[0], directions, gyration)

    def node(self, point: Point) -> int:
        if point not in self._nodes:
            with self.builder.on(self.plane):
                self._nodes[point] = self.builder.arm(self.centre, point)
        return self._nodes[point]

    def spread(self, weights: Sequence[Weight], direction: int) -> Terms:
        return [(self.node(centre_of(weights)), direction, 1.0)]

    def twist(self) -> Terms:
        return [(self.centre, ROTATION, 1.0)]

    def outline(self, box: Rectangle) -> None:
        left, right, front, back = box
        corners = (left, front), (right, front), (right, back), (left, back)
        self.builder.outlines.append([self.node(point) for point in corners])


class FlexibleFloor(Deck):
    """A grid of lines that do not stretch, with bays between them that only shear."""

    def __init__(
        self,
        builder: ModelBuilder,
        level: float,
        weight: Weight,
        grid: Sequence[Floats],
        multiplier: float,
    ) -> None:
        super().__init__(builder, level)
        self._grid = grid
        xs, ys = (each.tolist() for each in grid)
        with builder.on(self.plane):
            self._nodes = {point: builder.node(point, held=[ROTATION]) for point in product(xs, ys)}
            for across, deep in product(pairwise(xs), pairwise(ys)):
                self._add_bay(Rectangle(*across, *deep), multiplier)
            links = [((a, y), (b, y), (1, 0)) for a, b in pairwise(xs) for y in ys]
            links += [((x, a), (x, b), (0, 1)) for a, b in pairwise(ys) for x in xs]
            for start, end, axis in links:
                builder.link((self._nodes[start], self._nodes[end]), axis)
        for direction in (0, 1):
            for node, _, share in self.spread([weight], direction):
                builder.add_mass(node, share * weight[0], [direction])

    def _add_bay(self, bay: Rectangle, multiplier: float) -> None:
        builder, (left, right, front, back) = self.builder, bay
        points = (left, front), (right, front), (right, back), (left, back)
        builder.outlines.append(corners := [self._nodes[point] for point in points])
        across, deep = right - left, back - front
        diagonal = math.hypot(across, deep)
        law = elastic(multiplier * _FLOOR_RIGIDITY * diagonal**2 / (across * deep))
        ends, axis = (corners[0], corners[2]), (across / diagonal, deep / diagonal)
        builder.connector(
            builder.next_name("floor bay"), ["floor bays"], ends, axis, {"axial": law}
        )

    def strips(self, weights: Sequence[Weight], direction: int) -> dict[Point, float]:
        """A point on each line that runs along a direction, with its share of the weights.

        A line does not stretch, so one point stands for all of it.
        """
        lines, loads = self._grid[1 - direction], np.zeros(len(self._grid[1 - direction]))
        for weight, box in weights:
            low, high = box[:2] if direction else box[2:]
            halves = np.diff(lines.clip(low, high)) / 2
            loads += weight * (np.r_[halves, 0] + np.r_[0, halves]) / (2 * halves.sum())
        along = self._nearest(centre_of(weights))[direction]
        return {
            ((at, along) if direction else (along, at)): load / loads.sum()
            for at, load in zip(lines.tolist(), loads.tolist(), strict=True)
            if load > 0
        }

    def _nearest(self, point: Point) -> Point:
        x, y = (
            float(lines[np.abs(lines - at).argmin()])
            for lines, at in zip(self._grid, point, strict=True)
        )
        return x, y

    def node(self, point: Point) -> int:
        return self._nodes[self._nearest(point)]

    def spread(self, weights: Sequence[Weight], direction: int) -> Terms:
        strips = self.strips(weights, direction).items()
        return [(self._nodes[point], direction, share) for point, share in strips]

    def twist(self) -> Terms:
        (left, *_, right), (front, *_, back) = (each.tolist() for each in self._grid)
        turns = (1, 0.5 / (right - left)), (0, -0.5 / (back - front))
        corners = (self._nodes[left, front], -1), (self._nodes[right, back], 1)
        return [(node, freedom, sign * turn) for node, sign in corners for freedom, turn in turns]


def add_p_delta(decks: Sequence[Deck], weights: Sequence[Weight]) -> None:
    """`decks` start with the ground. Each storey carries the weights above it, where they lie."""
    for index, (below, above) in enumerate(pairwise(decks)):
        above.lean_on(below, weights[index:])
