"""A floor of any outline that is rigid in its own plane."""

import math
from collections.abc import Collection, Sequence

import shapely

from woodfem.meshing.plan import Point
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIRST, FIXED, ROTATION, SECOND
from woodfem.model.plane import lying
from woodfem.parts.weights import Mass, Spread, centre_of, polar_moment


class RigidFloor:
    """One node at the centre of its mass, with a rigid arm to each point that is asked for.

    Args:
        builder: The model.
        level: Its height above the ground, in mm.
        weights: Its own weight, and those of any walls that shake with it.
        free: The freedoms in which it can move. By default it slides both ways and twists.
        name: The name of the set of its nodes, if it is to have one.
    """

    def __init__(
        self,
        builder: ModelBuilder,
        level: float,
        weights: Sequence[Spread],
        free: Collection[int] = (FIRST, SECOND, ROTATION),
        name: str = "",
    ) -> None:
        self._builder = builder
        self._name = name
        self._nodes: dict[Point, int] = {}
        self.plane = lying((0.0, 0.0, level))
        held = [freedom for freedom in FIXED if freedom not in free]
        with builder.on(self.plane):
            self.centre = builder.node(centre_of(weights), name, held=held)
        total = sum(each.weight for each in weights)
        if ROTATION not in free:
            gyration = 0.0
        elif total:
            gyration = math.sqrt(polar_moment(weights) / total)
        else:
            gyration = math.sqrt(weights[0].gyration_squared())
        slides = tuple(freedom for freedom in free if freedom != ROTATION)
        self.masses = [Mass(self.centre, total, slides, gyration)]

    def node(self, point: Point) -> int:
        """A node that moves rigidly with it, at a point of the plan."""
        known = round(point[0], 1), round(point[1], 1)
        if known not in self._nodes:
            with self._builder.on(self.plane):
                self._nodes[known] = self._builder.arm(self.centre, point, self._name)
        return self._nodes[known]

    def carrying(self, weights: Sequence[Spread]) -> list[Mass]:
        """Some weights, on one node at their centre."""
        return [Mass(self.node(centre_of(weights)), sum(each.weight for each in weights))]

    def draw(self, shape: shapely.Polygon) -> None:
        """Gives it an outline for pictures."""
        is_quadrilateral = len(shape.exterior.coords) == 5 and shape.equals(shape.convex_hull)
        faces = [shape] if is_quadrilateral else shapely.constrained_delaunay_triangles(shape).geoms
        for face in faces:
            corners = [self.node(point) for point in face.exterior.coords[:-1]]
            # A triangle repeats its last corner.
            self._builder.outlines.append([*corners, corners[-1]][:4])
