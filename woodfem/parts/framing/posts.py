"""The posts, studs and panels of a storey at which its walls are joined and held down."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import combinations, product

from woodfem.elements.catalogue import LawBook, NamedLaw
from woodfem.elements.laws import Law
from woodfem.meshing.plan import SNAP, Point, Stretch
from woodfem.model.behaviour import Behaviour, share_of, with_weak_spring
from woodfem.model.builder import ModelBuilder
from woodfem.model.plane import Plane
from woodfem.parts.framing.shared_posts import SharedPost
from woodfem.parts.hardware.fitting import UP

_HEIGHTS_OF_NAILS = (0.125, 0.375, 0.625, 0.875)
_NEAR = 2 * SNAP
# Assumed: a hold-down this near to a post of the storey below, in mm, is bolted to it.
_OVER_A_POST = 100.0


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
    meets: list[Point] = field(default_factory=list)
    """The junctions that it serves. One may lie beside it, where it is in the way of a post."""
    post: SharedPost | None = None

    def planes(self) -> set[Plane]:
        """Those of the walls that it belongs to."""
        return {claim.plane for claim in self.post.claims} if self.post else {self.plane}


def plain_law(laws: LawBook) -> Callable[[Law | str, str, bool], NamedLaw]:
    """The `find_law` of timber, in which a law is the same wherever it is."""
    return lambda law, key, _: laws.find(law, key)


class Uprights:
    """Those of one storey."""

    def __init__(self, builder: ModelBuilder, storey: int, foot: float, level: float) -> None:
        self.builder = builder
        self.storey = storey
        self.foot = foot
        self.level = level
        self.all: list[Upright] = []
        self.panels: list[tuple[Stretch, Callable[[float, float], int]]] = []
        """Each CLT panel in plan, with its node at a place on its axis and a height."""
        self.last_steps: list[Callable[[], None]] = []
        """What walls leave until every storey has its hardware, such as meshing a panel."""
        self._squares: dict[tuple[int, int], list[Upright]] = defaultdict(list)
        self._sharers: dict[Upright, object] = {}
        self._count = 0

    def at(self, point: Point) -> list[Upright]:
        x, y = (math.floor(value / _NEAR) for value in point)
        squares = product((x - 1, x, x + 1), (y - 1, y, y + 1))
        near = [each for square in squares for each in self._squares.get(square, ())]
        return sorted((u for u in near if math.dist(u.point, point) <= _NEAR), key=self.all.index)

    def heads_under(self, bolt: Point, foot: Point, plane: Plane | None) -> list[int]:
        """The heads that a hold-down of the next storey reaches. If any stands in a given `plane`,
        it is only that.

        Those under its `bolt` come first, and then the nearest beside the `foot` that it holds.
        """
        under = self.at(bolt)
        for stretch, node in () if under else self.panels:
            if stretch.holds(bolt):
                along = min(max(stretch.axis.along(bolt), stretch.low), stretch.high)
                return [node(along, self.level)]
        distances = [round(math.dist(each.point, foot)) for each in self.all]
        if not under and min(distances, default=math.inf) <= _OVER_A_POST:
            under = [u for u, d in zip(self.all, distances, strict=True) if d == min(distances)]
        for each in under:
            if plane and plane in each.planes():
                line = each.post.line_in(plane) if each.post else each
                return [line.node(self.level)]
        return [each.node(self.level) for each in under]

    def next_name(self) -> str:
        self._count += 1
        return f"post {self.storey}-{self._count}"

    def add(self, upright: Upright) -> Upright:
        x, y = (math.floor(value / _NEAR) for value in upright.point)
        self._squares[x, y].append(upright)
        self.all.append(upright)
        return upright

    def post_at(self, point: Point, sharers: object, base: int, laws: LawBook) -> Upright:
        """The post that walls with the same `sharers` have at a point. A new one lies in the
        builder's current plane, and stands on the node `base`."""
        for upright in self.at(point):
            if self._sharers.get(upright) == sharers:
                return upright
        plane = self.builder.plane
        post = SharedPost(self.builder, self.next_name(), self.foot, self.level)

        def node(height: float) -> int:
            return post.line_in(plane).node(height)

        upright = Upright(point, plane, node, plain_law(laws), base, post.name, post=post)
        self._sharers[upright] = sharers
        return self.add(upright)

    def meetings(self) -> Iterator[list[Upright]]:
        """The groups that stand at one junction, and are not one post."""
        groups: list[tuple[Point, dict[Upright, None]]] = []
        for upright in self.all:
            for point in (upright.point, *upright.meets):
                group = next((g for at, g in groups if math.dist(at, point) <= _NEAR), None)
                if group is None:
                    groups.append((point, group := {}))
                group[upright] = None
        return (list(group) for _, group in groups if len(group) > 1)

    def nail(self, group: list[Upright], law: Behaviour, spacing: float) -> None:
        """They slip up and down against each other. The floors keep them together.

        It takes one row of nails fewer than there are uprights. Which pairs have them is not
        known, so all pairs share them alike.
        """
        height = self.level - self.foot
        count = height / spacing * 2 / len(group)
        row = {"axial": with_weak_spring(share_of(law, count / len(_HEIGHTS_OF_NAILS)))}
        for (one, other), share in product(combinations(group, 2), _HEIGHTS_OF_NAILS):
            at = self.foot + share * height
            name = f"{one.name} nailed to {other.name}"
            with self.builder.on(one.plane):
                self.builder.connector(
                    name, ["corner nails"], (one.node(at), other.node(at)), UP, row
                )

    def finish(self) -> None:
        for step in self.last_steps:
            step()
        for upright in self.all:
            if upright.post:
                upright.post.finish()
