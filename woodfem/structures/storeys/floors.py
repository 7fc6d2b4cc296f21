"""The floors of a storey model. Each gives the node that a wall line is attached to."""

import math
from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np

from woodfem.meshing.framing import tributary_lengths
from woodfem.meshing.region import Rectangle
from woodfem.model.behaviour import RIGID, elastic
from woodfem.model.builder import FIXED, ModelBuilder, Point
from woodfem.model.plane import plan

# A floor of multiplier 1 carries 1.96 N/mm at 1/150 rad.
_FLOOR_RIGIDITY = 150 * 1.96


class Deck:
    """The ground, and the base of the floors."""

    def __init__(self, builder: ModelBuilder, level: float = 0.0) -> None:
        self.builder, self.plane = builder, plan(level)
        self.masses: dict[int, float] = {}
        """Each node's share of the mass."""

    def node(self, point: Point) -> int:
        with self.builder.on(self.plane):
            return self.builder.node(point, held=FIXED)


class RigidFloor(Deck):
    def __init__(
        self, builder: ModelBuilder, level: float, weight: float, box: Rectangle, free: str
    ) -> None:
        """`free` names its motions among u, v and r."""
        super().__init__(builder, level)
        left, right, front, back = box
        self._nodes: dict[Point, int] = {}
        with builder.on(self.plane):
            held = "".join(motion for motion in FIXED if motion not in free)
            self._centre = builder.node(((left + right) / 2, (front + back) / 2), held=held)
        gyration = math.hypot(right - left, back - front) / 12**0.5 * ("r" in free)
        builder.add_mass(self._centre, weight, ["uv".index(m) for m in free if m != "r"], gyration)
        self.masses = {self._centre: 1.0}
        builder.outlines.append(
            [self.node(p) for p in ((left, front), (right, front), (right, back), (left, back))]
        )

    def node(self, point: Point) -> int:
        if point not in self._nodes:
            with self.builder.on(self.plane):
                self._nodes[point] = self.builder.arm(self._centre, point, held="wpq")
        return self._nodes[point]


class FlexibleFloor(Deck):
    """A grid of lines that do not stretch, with bays between them that only shear."""

    def __init__(
        self,
        builder: ModelBuilder,
        level: float,
        weight: float,
        grid: Sequence[Sequence[float]],
        multiplier: float,
    ) -> None:
        super().__init__(builder, level)
        xs, ys = grid
        shares = np.outer(*(tributary_lengths(np.array(each)) for each in grid))
        with builder.on(self.plane):
            self._nodes = {point: builder.node(point, held="wpqr") for point in product(xs, ys)}
            for (left, right), (front, back) in product(pairwise(xs), pairwise(ys)):
                corners = [
                    self._nodes[p]
                    for p in ((left, front), (right, front), (right, back), (left, back))
                ]
                builder.outlines.append(corners)
                across, deep = right - left, back - front
                diagonal = math.hypot(across, deep)
                law = elastic(multiplier * _FLOOR_RIGIDITY * diagonal**2 / (across * deep))
                axis = (across / diagonal, deep / diagonal)
                builder.connector(
                    builder.next_name("floor bay"),
                    ["floor bays"],
                    (corners[0], corners[2]),
                    axis,
                    {"axial": law},
                )
            links = [((a, y), (b, y), (1, 0)) for a, b in pairwise(xs) for y in ys]
            links += [((x, a), (x, b), (0, 1)) for a, b in pairwise(ys) for x in xs]
            for start, end, axis in links:
                builder.connector(
                    "rig", ["rig"], (self._nodes[start], self._nodes[end]), axis, {"axial": RIGID}
                )
        self.masses = dict(
            zip(self._nodes.values(), (shares / shares.sum()).ravel().tolist(), strict=True)
        )
        for node, share in self.masses.items():
            builder.add_mass(node, share * weight, [0, 1])

    def node(self, point: Point) -> int:
        return self._nodes[min(self._nodes, key=lambda known: math.dist(known, point))]
