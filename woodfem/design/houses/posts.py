"""The posts of a storey, and the hardware on each."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from woodfem.codes.japan.workbook import SUGI
from woodfem.codes.walls import MOST_SLACK
from woodfem.design.houses.piers import point_on
from woodfem.elements import catalogue
from woodfem.elements.catalogue import LawBook
from woodfem.elements.joints import Joint
from woodfem.meshing.plan import SNAP, Point
from woodfem.parts.framing.members import Origin, joint_of
from woodfem.parts.framing.shared_posts import tensile_strength
from woodfem.parts.walls.ties import ContinuousRod
from woodfem.structures.building.framing import Framing, Run
from woodfem.structures.building.holding import HoldDownPlace, RodPlace, hold_down_places
from woodfem.structures.building.keys import PlanHoldDown, PlanTieRod
from woodfem.structures.building.placed_walls import PlacedWall
from woodfem.structures.building.takedown import Weights, forces_in
from woodfem.structures.building.wall_extras import WallHoldDown, WallTieRod

# Assumed: a tie-rod holds down the nearest post, if that is no farther away than this.
ROD_REACH = 300.0
_MOST_BEAMS = 4


@dataclass(eq=False)
class Post:
    point: Point
    foot: Joint | str
    head: Joint | str
    key: str
    """Where its joints are described."""
    side: float
    """The smaller of its section."""
    strength: float
    """That of its timber in compression, as far as the check of its size counts on it."""
    is_stud: bool = False
    joint_rating: float | None = None
    hold_downs: list[tuple[PlanHoldDown | WallHoldDown, str]] = field(default_factory=list)
    """Each with its key."""
    rods: list[PlanTieRod | WallTieRod] = field(default_factory=list)
    load: float = 0.0
    """The weight that it carries at the middle of its height."""
    sizing_load: float = 0.0
    """That, with the greater live load for which posts are sized."""
    unsure: set[str] = field(default_factory=set)
    """The keys of its ties that are slack, or that hang on a sill's anchor bolts."""


def _strength(timber: str | None) -> float:
    """Assumed: that of ungraded sugi, unless the catalogue has less."""
    entry = catalogue.entry("timber", timber) if timber else {}
    return float(min(entry.get("compression_strength", SUGI), SUGI))


def is_slack(laws: LawBook, joint: Joint | str, key: str) -> bool:
    """Whether a post lifts too far before its own joint holds."""
    if isinstance(joint, str) or not joint.pull_out:
        return False
    return laws.find(joint.pull_out, f"{key}.pull_out").pull_out().slack > MOST_SLACK


def _gap(rod: ContinuousRod, storey: int) -> float:
    """Under the nut on top of a storey. Shrinkage adds up from the ground."""
    if rod.take_up:
        return rod.take_up.seating
    return sum(rod.shrinkage[:storey]) if rod.shrinkage[1:] else storey * rod.shrinkage[0]


class Posts:
    """Where walls share a post, each end has the joint that is weakest in tension, as in the
    analysis. The lowest of their ratings counts, and the smallest of their sections."""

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
                    key = f"{storey.key}.posts[{number}]"
                    strength = _strength(table.timber)
                    self._add(Post(point, joint, joint, key, min(table.section), strength))
        for place in places:
            self._add_hold_down(place)
        for post in self.all:
            if any(is_slack(laws, joint, post.key) for joint in (post.foot, post.head)):
                post.unsure.add(post.key)

    def _add_hold_down(self, place: HoldDownPlace) -> None:
        post = self.nearest(place.point)
        table = place.table
        post.hold_downs.append((table, place.key))
        slack = self._laws.find(table.law, f"{place.key}.law").in_tension(table.slack).slack
        is_bolted = any(grip.wall.type.anchors for grip in place.grips)
        if slack > MOST_SLACK or (is_bolted and getattr(table, "to", None) == "sill"):
            post.unsure.add(place.key)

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
        found.joint_rating = None if None in ratings else min(each or 0.0 for each in ratings)
        # A post takes the place of a stud, and only among equals does the smaller count.
        timbers = [each for each in (found, post) if not each.is_stud] or [found, post]
        found.side = min(each.side for each in timbers)
        found.strength = min(each.strength for each in timbers)
        found.is_stud = found.is_stud and post.is_stud
        found.key = foot.key
        found.foot = foot.foot
        found.head = head.head

    def _add_wall(self, wall: PlacedWall, held: Sequence[float]) -> None:
        frame = wall.type._frame
        key = f"wall_types.{wall.keys.type}.frame.joints"
        edges = [0.0, wall.length, *held, *(x for pier in wall.piers() for x in pier)]
        origins = dict.fromkeys(edges, Origin((frame.posts or frame.studs)[0], key))
        studs = set()
        if layout := wall.layout:
            edges += [layout.built(x) for brace in layout.keys.braces for x in brace.x]
            for member in layout.whole_uprights():
                if near := [x for x in edges if abs(x - member.line.at) <= SNAP]:
                    origins.pop(near[0], None)
                if near or member.kind == "post":
                    origins[member.line.at] = layout.members[member]
                # In a frame without posts, the studs take their part.
                if member.kind == "stud" and frame.posts:
                    studs.add(member.line.at)
        for x, origin in sorted(origins.items()):
            foot, head = (joint_of(frame, origin, end)[0] for end in ("foot", "head"))
            post = Post(
                point=point_on(wall, x),
                foot=foot,
                head=head,
                key=key,
                side=min(origin.table.section),
                strength=_strength(origin.table.timber or frame.timber),
                is_stud=x in studs,
                joint_rating=wall.type.joint_rating,
            )
            self._add(post)

    def nearest(self, point: Point) -> Post:
        return self.all[int(np.square(self._points - point).sum(axis=1).argmin())]

    def at(self, point: Point, within: float = 2 * SNAP) -> Post | None:
        post = self.nearest(point) if self.all else None
        return post if post and math.dist(post.point, point) <= within else None

    def add_rod(self, rod: RodPlace) -> bool:
        """Returns whether a post is near enough for it to hold. A continuous rod counts in each
        storey as a tie-rod of its diameter there, and loses its rating under a slack nut."""
        table = rod.table
        is_loose = False
        if isinstance(table, ContinuousRod):
            storey = min(self.framing.storey.number, len(table.diameter))
            steel = {"diameter": table.diameter[storey - 1], "yield_stress": table.yield_stress}
            is_loose = _gap(table, self.framing.storey.number) > MOST_SLACK
            table = PlanTieRod(at=(rod.point,), rating=None if is_loose else table.rating, **steel)
        if post := self.at(rod.point, ROD_REACH):
            post.rods.append(table)
            if is_loose:
                post.unsure.add(rod.key)
        return post is not None

    def _on(self, run: Run) -> list[tuple[float, Post]]:
        if run not in self._on_runs:
            under = (post for post in self.all if run.stretch.holds(post.point, 2 * SNAP))
            self._on_runs[run] = [(run.stretch.axis.along(post.point), post) for post in under]
        return self._on_runs[run]

    def carrying(self, weights: Weights) -> Iterator[tuple[Post, float]]:
        """Each part of the weight on the storey, with the post that takes it."""
        for run, along, force in forces_in(weights.borne):
            for post, share in self.sharing(run.stretch.axis.point(along)):
                yield post, share * force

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
