"""Where a part is placed: the plane in which it lies, with its origin and its two axes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from woodfem.core.arrays import Floats

Vector = tuple[float, float, float]


@dataclass(frozen=True)
class Plane:
    origin: Vector = (0.0, 0.0, 0.0)
    first: Vector = (1.0, 0.0, 0.0)
    second: Vector = (0.0, 1.0, 0.0)

    @cached_property
    def axes(self) -> Floats:
        """Its two axes and its normal, as rows."""
        return np.asarray(
            np.array([self.first, self.second, np.cross(self.first, self.second)]) + 0.0
        )

    def position(self, point: Sequence[float], depth: float = 0.0) -> Floats:
        return np.asarray(self.origin + np.array([point[0], point[1], depth]) @ self.axes)

    def point(self, position: Sequence[float] | Floats) -> tuple[float, float]:
        """The nearest point of the plane, along its own axes."""
        first, second, _ = (self.axes @ np.subtract(position, self.origin)).tolist()
        return first, second


def heading(degrees: float) -> Vector:
    """The level direction at an angle from x towards y. Right angles come out exact."""
    angle = math.radians(degrees)
    return round(math.cos(angle), 15) + 0.0, round(math.sin(angle), 15) + 0.0, 0.0


def upright(origin: Vector, degrees: float) -> Plane:
    """A wall's plane. Its second axis is z."""
    return Plane(origin, heading(degrees), (0.0, 0.0, 1.0))


def lying(origin: Vector, degrees: float = 0.0) -> Plane:
    """A floor's plane."""
    return Plane(origin, heading(degrees), heading(degrees + 90))
