"""Straight members, which get a node wherever one is asked for. Walls and floors may share them."""

from bisect import bisect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from woodfem.core.errors import InputError
from woodfem.elements import catalogue
from woodfem.meshing.plan import Axis, Point, Stretch
from woodfem.meshing.region import TOLERANCE, subdivide
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIXED
from woodfem.model.plane import Plane
from woodfem.parts.framing.keys import Timber

# Places closer than this share a node, since very short beams spoil the matrix.
_SHORTEST = 5.0
_LONGEST = 460.0
Section = tuple[float, float, float, float, float]
"""E, G, area, second moment of area, and shear area."""


def moduli_of(builder: ModelBuilder, frame: Timber, own: Timber) -> tuple[float, float]:
    """E and G: a member's own, or else the frame's. G is 0 if nobody gives it."""
    found: dict[str, float] = {}
    tables = frame, own
    named = tables[1].timber or (None if tables[1].E and tables[1].G else tables[0].timber)
    for table in tables:
        if table.timber:
            entry = catalogue.entry("timber", table.timber)
            found = {key: entry[key] for key in "EG"}
        found |= {key: getattr(table, key) for key in "EG" if getattr(table, key)}
    if "E" not in found:
        raise InputError("this is required, unless `timber` is given. Add it.", "frame.E")
    builder.check_modulus(found["E"], "E of the timber")
    if named:
        builder.assume(f"Timber '{named}': {catalogue.entry('timber', named)['source']}")
    return found["E"], found.get("G", 0.0)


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
        self.builder = builder
        self.plane = builder.plane
        self.name = name
        self.stretch = stretch
        self.sets: set[str] = set()
        """Any that its elements belong to, besides those of its name and its group."""
        self._held = FIXED if is_fixed else ()
        self._places: list[float] = []
        self._nodes: list[int] = []
        self._cuts: dict[tuple[int, int], int] = {}
        self._gaps: list[list[float]] = []
        self.clamped: list[tuple[float, float]] = []
        """The stretches along which CLT panels keep it from bending."""

    @property
    def nodes(self) -> list[int]:
        """Those that it has so far, in order."""
        return list(self._nodes)

    def node(self, along: float, reach: float = _SHORTEST) -> int:
        """A node that it has within `reach` of a place, or else a new one."""
        index = bisect(self._places, along)
        for near in (index - 1, index):
            if 0 <= near < len(self._places) and abs(self._places[near] - along) <= reach:
                return self._nodes[near]
        with self.builder.on(self.plane):
            node = self.builder.node(self.stretch.axis.point(along), self.name, held=self._held)
        self._places.insert(index, along)
        self._nodes.insert(index, node)
        return node

    def exact_node(self, along: float) -> int:
        return self.node(along, 0.0)

    def leave_gap(self, one: float, other: float) -> None:
        """Leaves out the timber between two places, as at a doorway."""
        self._gaps.append(sorted((one, other)))

    def is_in_gap(self, along: float) -> bool:
        return any(low + TOLERANCE < along < high - TOLERANCE for low, high in self._gaps)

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

    def finish(self, group: str, section: Section | Callable[[float], Section]) -> None:
        """Adds its elements, once every node has been asked for. Its section may vary."""
        for end in (self.stretch.low, self.stretch.high, *(x for gap in self._gaps for x in gap)):
            self.node(end)
        for along in subdivide(np.array(self._places), _LONGEST).tolist():
            if not self.is_in_gap(along):
                self.node(along)
        sets = dict.fromkeys([group, self.name, *sorted(self.sets)])
        for (low, high), ends in zip(pairwise(self._places), pairwise(self._nodes), strict=True):
            middle = min(max((low + high) / 2, self.stretch.low), self.stretch.high)
            if not self.is_in_gap(middle):
                first = self._cuts.get((ends[0], 1), ends[0])
                last = self._cuts.get((ends[1], -1), ends[1])
                self.builder.beam(
                    first, last, section(middle) if callable(section) else section, sets
                )


def level_line(
    builder: ModelBuilder, name: str, stretch: Stretch, level: float, *, is_fixed: bool = False
) -> Timberline:
    """A beam or a sill along a stretch of the plan. Its nodes are asked for by their place on the
    stretch's axis."""
    with builder.on(standing_on(stretch.axis)):
        own = Stretch(Axis((0.0, level), (1.0, 0.0)), stretch.low, stretch.high)
        return Timberline(builder, name, own, is_fixed=is_fixed)
