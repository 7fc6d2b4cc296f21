"""The posts of a storey, and the hardware on each."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from woodfem.design.components.timber import joint_of
from woodfem.design.houses.piers import point_on
from woodfem.elements.catalogue import LawBook
from woodfem.elements.joints import Joint
from woodfem.meshing.plan import SNAP, Point
from woodfem.parts.framing.keys import Timber
from woodfem.parts.framing.shared_posts import tensile_strength
from woodfem.parts.walls.ties import ContinuousRod
from woodfem.structures.building.framing import Framing, Run
from woodfem.structures.building.holding import RodPlace, hold_down_places
from woodfem.structures.building.keys import PlanHoldDown, PlanTieRod
from woodfem.structures.building.placed_walls import PlacedWall
from woodfem.structures.building.wall_extras import WallHoldDown, WallTieRod

# Assumed: a tie-rod holds down the nearest post, if that is no farther away than this.
_ROD_REACH = 300.0
_MOST_BEAMS = 4


@dataclass(eq=False)
class Post:
    point: Point
    foot: Joint | str
    head: Joint | str
    key: str
    """Where its joints are described."""
    joint_rating: float | None = None
    hold_downs: list[tuple[PlanHoldDown | WallHoldDown, str]] = field(default_factory=list)
    """Each with its key."""
    rods: list[PlanTieRod | WallTieRod] = field(default_factory=list)
    load: float = 0.0
    """The weight that it carries at the middle of its height."""


class Posts:
    """Where walls share a post, each end has the joint that is weakest in tension, as in the
    analysis. The lowest of their ratings counts."""

    def __init__(self, framing: Framing, laws: LawBook) -> None:
        storey = framing.storey
        self.framing = framing
        self.all: list[Post] = []
        self._laws = laws
        self._points = np.zeros((0, 2))
        self._on_runs: dict[Run, list[tuple[float, Post]]] = {}
        places = hold_down_places(storey)
        for wall in storey.walls:
            held = [grip.x for place in places for grip in place.grips if grip.wall is wall]
            self._add_wall(wall, held)
        for number, table in enumerate(storey.keys.posts, start=1):
            joint = Joint(pull_out=table.pull_out)
            for point in table.at:
                if not self.at(point):
                    self._add(Post(point, joint, joint, f"{storey.key}.posts[{number}]"))
        for place in places:
            self.nearest(place.point).hold_downs.append((place.table, place.key))

    def _weakness(self, post: Post, end: str) -> tuple[float, float, str]:
        """Among joints of one strength, that without a rating is the least to be relied on."""
        joint = getattr(post, end)
        rating = -1.0 if post.joint_rating is None else post.joint_rating
        return tensile_strength(self._laws, joint, post.key), rating, repr(joint)

    def _add(self, post: Post) -> None:
        if not (found := self.at(post.point)):
            self.all.append(post)
            self._points = np.vstack([self._points, post.point])
            return
        foot = min(found, post, key=lambda each: self._weakness(each, "foot"))
        head = min(found, post, key=lambda each: self._weakness(each, "head"))
        ratings = [foot.joint_rating, head.joint_rating]
        found.joint_rating = None if None in ratings else min(filter(None, ratings), default=0.0)
        found.key = foot.key
        found.foot = foot.foot
        found.head = head.head

    def _add_wall(self, wall: PlacedWall, held: Sequence[float]) -> None:
        frame = wall.type._frame
        key = f"wall_types.{wall.keys.type}.frame.joints"
        edges = [0.0, wall.length, *held, *(x for pier in wall.piers() for x in pier)]
        tables: dict[float, Timber] = dict.fromkeys(edges, (frame.posts or frame.studs)[0])
        if layout := wall.layout:
            edges += [layout.built(x) for brace in layout.keys.braces for x in brace.x]
            for member in layout.whole_uprights():
                if near := [x for x in edges if abs(x - member.line.at) <= SNAP]:
                    tables.pop(near[0], None)
                if near or member.kind == "post":
                    tables[member.line.at] = layout.members[member].table
        for x, table in sorted(tables.items()):
            foot, head = (joint_of(frame, table, end) for end in ("foot", "head"))
            self._add(Post(point_on(wall, x), foot, head, key, wall.type.joint_rating))

    def nearest(self, point: Point) -> Post:
        return self.all[int(np.square(self._points - point).sum(axis=1).argmin())]

    def at(self, point: Point, within: float = 2 * SNAP) -> Post | None:
        post = self.nearest(point) if self.all else None
        return post if post and math.dist(post.point, point) <= within else None

    def add_rod(self, rod: RodPlace) -> None:
        """A continuous rod counts in each storey as a tie-rod of its diameter there."""
        table = rod.table
        if isinstance(table, ContinuousRod):
            storey = min(self.framing.storey.number, len(table.diameter))
            steel = {"diameter": table.diameter[storey - 1], "yield_stress": table.yield_stress}
            table = PlanTieRod(at=(rod.point,), rating=table.rating, **steel)
        if post := self.at(rod.point, _ROD_REACH):
            post.rods.append(table)

    def _on(self, run: Run) -> list[tuple[float, Post]]:
        if run not in self._on_runs:
            under = (post for post in self.all if run.stretch.holds(post.point, 2 * SNAP))
            self._on_runs[run] = [(run.stretch.axis.along(post.point), post) for post in under]
        return self._on_runs[run]

    def sharing(self, point: Point, passed: tuple[Run, ...] = ()) -> list[tuple[Post, float]]:
        """The posts that take a force on the beams above them, by the lever rule. A beam with no
        post on one side passes that share to the beam that it ends on."""
        if post := self.at(point):
            return [(post, 1.0)]
        spans = []
        for run in (r for r in self.framing.runs if r not in passed and r.stretch.holds(point)):
            along, places = run.stretch.axis.along(point), [at for at, _ in self._on(run)]
            low = max((at for at in places if at < along), default=run.stretch.low)
            high = min((at for at in places if at > along), default=run.stretch.high)
            if min(along - low, high - along) > SNAP:
                spans.append((sum(end not in places for end in (low, high)), high - low, low, run))
        if not spans or len(passed) == _MOST_BEAMS:
            return [(self.nearest(point), 1.0)]
        _, length, low, run = min(spans, key=lambda span: span[:2])
        share = (run.stretch.axis.along(point) - low) / length
        return [
            (post, part * its_share)
            for end, part in ((low, 1 - share), (low + length, share))
            for post, its_share in self.sharing(run.stretch.axis.point(end), (*passed, run))
        ]
