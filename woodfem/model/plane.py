"""A plane in space, so that walls and floors can be built in two coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from woodfem.core.arrays import Floats


@dataclass(frozen=True)
class Plane:
    first: int = 0
    second: int = 1
    """The two axes that lie in it."""
    offset: float = 0.0
    """Its place along the third."""

    @property
    def third(self) -> int:
        return 3 - self.first - self.second

    def vector(self, components: Sequence[float]) -> Floats:
        vector = np.zeros(3)
        vector[[self.first, self.second]] = components[0], components[1]
        return vector

    def position(self, point: Sequence[float], depth: float = 0.0) -> Floats:
        position = self.vector(point)
        position[self.third] = self.offset + depth
        return position

    @property
    def normal(self) -> Floats:
        return np.asarray(np.cross(self.vector((1, 0)), self.vector((0, 1))))

    def motions(self, names: str) -> list[int]:
        """Columns of a six-column array: u and v in the plane, r turning in it, w across it,
        and p and q turning about its first and second axis."""
        columns = {"u": self.first, "v": self.second, "w": self.third}
        columns |= {"p": 3 + self.first, "q": 3 + self.second, "r": 3 + self.third}
        return [columns[name] for name in names]


def plan(level: float) -> Plane:
    return Plane(0, 1, level)


def elevation(along: int, at: float) -> Plane:
    return Plane(along, 2, at)
