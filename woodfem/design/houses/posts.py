"""The posts of a storey, and the hardware on each."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from woodfem.core.errors import InputError
from woodfem.design.components.panels import LaidOut
from woodfem.design.components.timber import joint_of
from woodfem.design.houses.piers import point_on
from woodfem.elements.joints import Joint
from woodfem.meshing.plan import SNAP, Point, place
from woodfem.parts.framing.keys import Timber
from woodfem.structures.building.framing import Framing, Run
from woodfem.structures.building.keys import PlanHoldDown, PlanTieRod
from woodfem.structures.building.plan import PlacedStorey, PlacedWall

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
    is_wall_end: bool = False
    hold_downs: list[tuple[PlanHoldDown, str]] = field(default_factory=list)
    """Each with its key."""
    rods: list[PlanTieRod] = field(default_factory=list)
    load: float = 0.0
    """The weight that it carries at the middle of its height."""


class Posts:
    """Where walls share a post, the first wall gives its joints, as in the analysis."""

    def __init__(self, framing: Framing, panels: Mapping[PlacedWall, LaidOut | None]) -> None:
        self.framing, storey = framing, framing.storey
        self.all: list[Post] = []
        self._points = np.zeros((0, 2))
        self._on_runs: dict[Run, list[tuple[float, Post]]] = {}
        for wall in storey.walls:
            self._add_wall(wall, panels[wall])
        for number, table in enumerate(storey.keys.posts, start=1):
            joint, key = Joint(pull_out=table.pull_out), f"{storey.key}.posts[{number}]"
            for point in table.at:
                self._add(Post(point, joint, joint, key))
        for number, ties in enumerate(storey.keys.hold_downs, start=1):
            key = f"{storey.key}.hold_downs[{number}]"
            for post in self.chosen(ties.at, storey, f"{key}.at"):
                post.hold_downs.append((ties, key))

    def _add(self, post: Post) -> Post:
        if found := self.at(post.point):
            return found
        self.all.append(post)
        self._points = np.vstack([self._points, post.point])
        return post

    def _add_wall(self, wall: PlacedWall, panel: LaidOut | None) -> None:
        frame, key = wall.type._frame, f"wall_types.{wall.keys.type}.frame.joints"
        edges = [x for pier in wall.piers() for x in pier] + [0.0, wall.length]
        edges += [x for brace in (panel.keys.braces if panel else ()) for x in brace.x]
        tables: dict[float, Timber] = dict.fromkeys(edges, (frame.posts or frame.studs)[0])
        for member, origin in panel.members.items() if panel else ():
            if member.kind == "post":
                tables[member.line.at] = origin.table
        is_open = any(box.right - box.left > wall.length - SNAP for box in wall.openings)
        for x, table in sorted(tables.items()):
            joints = joint_of(frame, table, "foot"), joint_of(frame, table, "head")
            post = self._add(Post(point_on(wall, x), *joints, key, wall.type.joint_rating))
            post.is_wall_end |= not is_open and min(x, wall.length - x) <= SNAP

    def nearest(self, point: Point) -> Post:
        return self.all[int(np.square(self._points - point).sum(axis=1).argmin())]

    def at(self, point: Point, within: float = 2 * SNAP) -> Post | None:
        post = self.nearest(point) if self.all else None
        return post if post and math.dist(post.point, point) <= within else None

    def chosen(self, at: str | Sequence[Point], storey: PlacedStorey, key: str) -> list[Post]:
        if at == "wall ends":
            return [post for post in self.all if post.is_wall_end]
        if isinstance(at, str):
            return list(dict.fromkeys(filter(None, map(self.at, storey.corners()))))
        found: list[Post] = []
        for point in at:
            if not (post := self.at(point)):
                nearest = place(self.nearest(point).point)
                problem = f"no post or wall end is at {place(point)}. The nearest is at {nearest}."
                raise InputError(problem, key)
            if post in found:
                raise InputError(f"{place(point)} is listed twice. Remove one.", key)
            found.append(post)
        return found

    def add_rods(self, rod: PlanTieRod, points: Sequence[Point]) -> None:
        for post in filter(None, (self.at(point, _ROD_REACH) for point in points)):
            post.rods.append(rod)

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
