"""The floors of a building, in plan. They carry nothing across their plane: beams do that."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
import shapely

from woodfem.core.arrays import Floats
from woodfem.meshing.plan import Point, edges_of
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIRST, SECOND
from woodfem.model.plane import Plane, lying

PointWeights = Sequence[tuple[Point, float]]


@dataclass(frozen=True)
class Mass:
    """A weight that shakes with a node of a floor."""

    node: int
    point: Point
    weight: float
    gyration: float = 0.0


class Deck(Protocol):
    plane: Plane
    masses: list[Mass]

    def on_beam(self, beam: str, point: Point) -> int:
        """A node at a point of a beam that lies in it or touches it."""

    def near(self, point: Point) -> int:
        """A node that moves as it does at a point."""

    def finish(self) -> None: ...


def _polar_moment(shape: shapely.Polygon) -> float:
    """Of its area, about its centroid."""
    ends = np.array(list(edges_of(shapely.orient_polygons(shape)))) - shape.centroid.coords[0]
    squares = (ends**2).sum(axis=(1, 2)) + (ends[:, 0] * ends[:, 1]).sum(axis=1)
    return float(np.linalg.det(ends) @ squares / 12)


class RigidDeck:
    def __init__(
        self,
        builder: ModelBuilder,
        name: str,
        level: float,
        shape: shapely.Polygon,
        weight: float,
        walls: PointWeights,
    ) -> None:
        self._builder, self._name, self.plane = builder, name, lying((0.0, 0.0, level))
        points: Floats = np.array([shape.centroid.coords[0], *(point for point, _ in walls)])
        weights = np.array([weight, *(each for _, each in walls)])
        shares = (weights + np.eye(len(weights))[0] * 1e-9) / (weights.sum() + 1e-9)
        centre = shares @ points
        squares = shares @ ((points - centre) ** 2).sum(axis=1)
        gyration = math.sqrt(squares + shares[0] * _polar_moment(shape) / shape.area)
        self._nodes: dict[Point, int] = {}
        with builder.on(self.plane):
            self._centre = builder.node(centre.tolist(), name)
        self.masses = [Mass(self._centre, tuple(centre.tolist()), float(weights.sum()), gyration)]
        builder.add_mass(self._centre, float(weights.sum()), [FIRST, SECOND], gyration)
        is_quad = len(shape.exterior.coords) == 5 and shape.equals(shape.convex_hull)
        faces = [shape] if is_quad else shapely.constrained_delaunay_triangles(shape).geoms
        for face in faces:
            corners = [self.near(point) for point in face.exterior.coords[:-1]]
            builder.outlines.append([*corners, corners[-1]][:4])

    def on_beam(self, beam: str, point: Point) -> int:
        return self.near(point)

    def near(self, point: Point) -> int:
        if (known := (round(point[0], 1), round(point[1], 1))) not in self._nodes:
            with self._builder.on(self.plane):
                self._nodes[known] = self._builder.arm(self._centre, point, self._name)
        return self._nodes[known]

    def finish(self) -> None:
        pass
