"""How parts report their masses and weights. `structures.assembly` puts these into the model."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from woodfem.meshing.plan import Point, edges_of
from woodfem.meshing.region import Rectangle
from woodfem.model.model import FIRST, SECOND

WEIGHTLESS = 1e-9
"""In N. A part without weight reports this much, to show where a lateral load would act on it."""


@dataclass(frozen=True)
class Mass:
    """A weight, in N, that shakes with a node."""

    node: int
    weight: float
    freedoms: tuple[int, ...] = (FIRST, SECOND)
    """The node's translations along which it shakes."""
    gyration: float = 0.0
    """Its radius of gyration in the node's plane, in mm."""


@dataclass(frozen=True)
class Leaning:
    """A weight, in N, that stands on a storey and so pushes it farther as it sways."""

    foot: int
    head: int
    height: float
    weight: float
    axis: Point | None = None
    """The one way in which it leans, in the plane of its head. By default it leans both ways."""
    polar_moment: float = 0.0
    """The weight's second moment in plan, in N·mm², with which it leans on the storey's twist."""


@dataclass(frozen=True)
class Spread:
    """A weight, in N, that lies evenly over a polygon of the plan, or at one point."""

    weight: float
    shape: shapely.Geometry

    @staticmethod
    def over(weight: float, box: Rectangle) -> "Spread":
        return Spread(weight, shapely.box(box.left, box.bottom, box.right, box.top))

    @property
    def centre(self) -> Point:
        x, y = self.shape.centroid.coords[0]
        return x, y

    def gyration_squared(self) -> float:
        """The polar second moment of its shape about its centre, over its area."""
        if not self.shape.area:
            return 0.0
        ends = np.array(list(edges_of(shapely.orient_polygons(self.shape)))) - self.centre
        # Each edge makes a triangle with the centre.
        double_areas = np.linalg.det(ends)
        squares = (ends**2).sum(axis=(1, 2)) + (ends[:, 0] * ends[:, 1]).sum(axis=1)
        return float(double_areas @ squares / 12 / self.shape.area)


def centre_of(weights: Sequence[Spread]) -> Point:
    """The common centre of some weights."""
    amounts = [each.weight or WEIGHTLESS for each in weights]
    x, y = np.average([each.centre for each in weights], axis=0, weights=amounts).tolist()
    return round(x, 6), round(y, 6)


def polar_moment(weights: Sequence[Spread]) -> float:
    """The second moment of some weights about their common centre, in N·mm²."""
    centre = centre_of(weights)
    return sum(
        each.weight * (each.gyration_squared() + math.dist(each.centre, centre) ** 2)
        for each in weights
    )
