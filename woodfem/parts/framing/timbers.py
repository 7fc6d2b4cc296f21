"""Members that several walls and floors share. Each gets a node wherever one is asked for."""

from bisect import bisect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from woodfem.meshing.plan import Axis, Point, Stretch
from woodfem.meshing.region import subdivide
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIXED
from woodfem.model.plane import Plane
from woodfem.parts.framing.frame_model import moduli_of
from woodfem.parts.framing.keys import Timber

# Places closer than this share a node, since very short beams spoil the matrix.
_SHORTEST, _LONGEST = 5.0, 460.0
Section = tuple[float, float, float, float, float]
"""E, G, area, second moment of area, and shear area."""


def standing_on(axis: Axis) -> Plane:
    """The plane of every wall and beam on an axis. Its first coordinate is that of the axis."""
    return Plane((*axis.origin, 0.0), (*axis.direction, 0.0), (0.0, 0.0, 1.0))


@dataclass(frozen=True)
class Profile:
    """A rectangle of timber."""

    moduli: tuple[float, float]
    depth: float
    """In the plane in which it bends."""
    width: float
    timber: str | None = None
    """Its name in the catalogue."""

    @staticmethod
    def of(
        builder: ModelBuilder, frame: Timber, own: Timber, section: Sequence[float]
    ) -> "Profile":
        return Profile(
            moduli_of(builder, frame, own), section[0], section[1], own.timber or frame.timber
        )

    def turned(self) -> "Profile":
        return Profile(self.moduli, self.width, self.depth, self.timber)

    def section(self, share: float = 1.0) -> Section:
        """`share` is of its stiffness along its length, for a member that stands in two planes."""
        area = self.depth * self.width
        return (*self.moduli, share * area, area * self.depth**2 / 12, area / 1.2)


class Timberline:
    """A straight member in one plane. Its stretch is in that plane's coordinates."""

    def __init__(
        self, builder: ModelBuilder, name: str, stretch: Stretch, *, is_fixed: bool = False
    ) -> None:
        self.builder, self.plane, self.name, self.stretch = builder, builder.plane, name, stretch
        self._held = FIXED if is_fixed else ()
        self._places: list[float] = []
        self._nodes: list[int] = []
        self._cuts: dict[tuple[int, int], int] = {}
        self.clamped: list[tuple[float, float]] = []
        """The stretches along which CLT panels keep it from bending."""

    @property
    def nodes(self) -> list[int]:
        """Those that it has so far, in order."""
        return list(self._nodes)

    def node(self, along: float) -> int:
        index = bisect(self._places, along)
        for near in (index - 1, index):
            if 0 <= near < len(self._places) and abs(self._places[near] - along) <= _SHORTEST:
                return self._nodes[near]
        with self.builder.on(self.plane):
            node = self.builder.node(self.stretch.axis.point(along), self.name, held=self._held)
        self._places.insert(index, along)
        self._nodes.insert(index, node)
        return node

    def cut(self, along: float, side: int) -> tuple[int, int] | None:
        """Parts it just before (-1) or after (1) a node. Returns that node and the new end that
        faces it, or nothing if it is parted there already."""
        if (place := (self.node(along), side)) in self._cuts:
            return None
        with self.builder.on(self.plane):
            self._cuts[place] = self.builder.node(self.builder.point(place[0]), self.name)
        return place[0], self._cuts[place]

    def near(self, point: Point) -> int:
        stretch = self.stretch
        return self.node(min(max(stretch.axis.along(point), stretch.low), stretch.high))

    def finish(self, group: str, section_at: Callable[[float], Section]) -> None:
        """Adds its elements, once every node has been asked for."""
        for end in (self.stretch.low, self.stretch.high):
            self.node(end)
        for along in subdivide(np.array(self._places), _LONGEST).tolist():
            self.node(along)
        for (low, high), ends in zip(pairwise(self._places), pairwise(self._nodes), strict=True):
            middle = min(max((low + high) / 2, self.stretch.low), self.stretch.high)
            first, last = (self._cuts.get(each, each[0]) for each in ((ends[0], 1), (ends[1], -1)))
            self.builder.beam(first, last, section_at(middle), [group, self.name])


def level_line(
    builder: ModelBuilder, name: str, stretch: Stretch, level: float, *, is_fixed: bool = False
) -> Timberline:
    """A beam or a sill along a stretch of the plan. Its nodes are asked for by their place on the
    stretch's axis."""
    with builder.on(standing_on(stretch.axis)):
        own = Stretch(Axis((0.0, level), (1.0, 0.0)), stretch.low, stretch.high)
        return Timberline(builder, name, own, is_fixed=is_fixed)
