"""The posts of a storey. One that walls share stands in the plane of each, and is tied together."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from woodfem.elements.catalogue import NamedLaw
from woodfem.elements.laws import Law
from woodfem.meshing.plan import SNAP, Axis, Point, Stretch
from woodfem.model.behaviour import Behaviour, share_of, with_weak_spring
from woodfem.model.builder import ModelBuilder
from woodfem.model.plane import Plane
from woodfem.parts.framing.timbers import Profile, Timberline
from woodfem.parts.hardware.fitting import UP

_TIES_IN_A_POST = 4
_HEIGHTS_OF_NAILS = (0.125, 0.375, 0.625, 0.875)


@dataclass(eq=False)
class Upright:
    """A place at which a wall can be held down or nailed to another: a post, stud or panel."""

    point: Point
    plane: Plane
    node: Callable[[float], int]
    """At a height."""
    find_law: Callable[[Law | str, str, bool], NamedLaw]
    """For a hold-down, from its law and key, and whether it reaches the storey below."""
    base: int
    """The node of the beam that it stands on."""
    name: str = ""
    is_wall_end: bool = False
    meets: list[Point] = field(default_factory=list)
    """Junctions beside it, where it is in the way of a post of their own."""
    is_held: bool = False
    """Whether its foot cannot lift."""
    joints: list[int] = field(default_factory=list)
    """The connectors that its tension passes through, at its foot and its head."""
    lines: dict[Plane, tuple[Timberline, Profile]] = field(default_factory=dict)
    """For a post, itself in each plane."""


class Uprights:
    """Those of one storey."""

    def __init__(self, builder: ModelBuilder, storey: int, foot: float, level: float) -> None:
        self.builder, self.storey, self.foot, self.level = builder, storey, foot, level
        self.all: list[Upright] = []
        self._squares: dict[tuple[int, int], list[Upright]] = defaultdict(list)
        self._shared: set[Upright] = set()
        self._count = 0
        self.panels: list[tuple[Stretch, Callable[[float, float], int]]] = []
        """Each CLT panel in plan, with its node at a place on its axis and a height."""
        self.last_steps: list[Callable[[], None]] = []
        """What walls leave until every storey has its hardware, such as meshing a panel."""

    def at(self, point: Point) -> list[Upright]:
        x, y = (math.floor(value / (2 * SNAP)) for value in point)
        squares = product((x - 1, x, x + 1), (y - 1, y, y + 1))
        near = [each for square in squares for each in self._squares.get(square, ())]
        return sorted(
            (u for u in near if math.dist(u.point, point) <= 2 * SNAP), key=self.all.index
        )

    def head_under(self, upper: Upright) -> int | None:
        """The head of the post or panel that stands under an upright of the next storey."""
        if under := sorted(self.at(upper.point), key=lambda each: each.plane != upper.plane):
            return under[0].node(self.level)
        for stretch, node in (each for each in self.panels if each[0].holds(upper.point)):
            along = min(max(stretch.axis.along(upper.point), stretch.low), stretch.high)
            return node(along, self.level)
        return None

    def next_name(self) -> str:
        self._count += 1
        return f"post {self.storey}-{self._count}"

    def add(self, upright: Upright, *, is_shared: bool = False) -> Upright:
        x, y = (math.floor(value / (2 * SNAP)) for value in upright.point)
        self._squares[x, y].append(upright)
        self.all.append(upright)
        self._shared |= {upright} if is_shared else set()
        return upright

    def shared_at(self, point: Point) -> Upright | None:
        return next((each for each in self.at(point) if each in self._shared), None)

    def line(self, name: str, x: float) -> Timberline:
        """A post in the builder's current plane. Its nodes are asked for by their height."""
        stretch = Stretch(Axis((x, 0.0), UP), self.foot, self.level)
        return Timberline(self.builder, name, stretch)

    def _tie(self, post: Upright) -> None:
        (first, _), *others = post.lines.values()
        heights = np.linspace(self.foot, self.level, _TIES_IN_A_POST).tolist()
        with self.builder.on(first.plane):
            for (other, _), height in product(others, heights):
                self.builder.link((first.node(height), other.node(height)), UP)

    def meetings(self) -> Iterator[tuple[Upright, Upright]]:
        """The pairs that stand at one point, and are not one post."""
        for upright in self.all:
            if (first := self.at(upright.point)[0]) is not upright:
                yield first, upright
            for point in upright.meets:
                yield from (
                    (upright, other) for other in self.at(point)[:1] if other is not upright
                )

    def nail(self, one: Upright, other: Upright, law: Behaviour, spacing: float) -> None:
        """They slip up and down against each other. The floors keep them together."""
        height = self.level - self.foot
        row = with_weak_spring(share_of(law, height / spacing / len(_HEIGHTS_OF_NAILS)))
        name = f"{one.name} nailed to {other.name}"
        with self.builder.on(one.plane):
            for at in (self.foot + share * height for share in _HEIGHTS_OF_NAILS):
                ends = one.node(at), other.node(at)
                self.builder.connector(name, ["corner nails"], ends, UP, {"axial": row})

    def finish(self) -> None:
        for step in self.last_steps:
            step()
        for post in (each for each in self.all if each.lines):
            self._tie(post)
            for line, profile in post.lines.values():
                section = profile.section(1 / len(post.lines))
                line.finish("posts", lambda _, section=section: section)  # type: ignore[misc]
