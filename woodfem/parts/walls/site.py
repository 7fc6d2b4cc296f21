"""Where a wall stands in a building, and the beams and posts that it has from there."""

from collections.abc import Sequence
from dataclasses import dataclass

from woodfem.core.errors import InputError
from woodfem.elements.catalogue import LawBook
from woodfem.meshing.framing import BEAMS, Junction, Member
from woodfem.meshing.plan import Axis
from woodfem.model.behaviour import RIGID, RIGID_IN_ROTATION
from woodfem.model.model import Column
from woodfem.parts.framing.frame_model import Place
from woodfem.parts.framing.posts import Upright, Uprights, plain_law
from woodfem.parts.framing.shared_posts import Claim, SharedPost
from woodfem.parts.framing.timbers import Profile, Timberline, standing_on
from woodfem.parts.hardware.anchor_bolts import AnchorBolts, spread_bolts
from woodfem.parts.hardware.fitting import UP
from woodfem.parts.walls.framed_wall import FramedWall
from woodfem.parts.walls.layout import WallLayout
from woodfem.parts.walls.placement import Placement
from woodfem.parts.walls.types import Anchors

# An upright this near to where another wall meets is nailed to that wall.
_BESIDE = 150.0


@dataclass(frozen=True)
class Site:
    """A wall's place between two beams, in the plane of its axis."""

    name: str
    axis: Axis
    start: float
    sign: int
    below: Timberline
    above: Timberline
    uprights: Uprights
    joins: Sequence[float]
    """The x at which it ends, or meets other walls."""

    @property
    def placement(self) -> Placement:
        return Placement(self.name, self.start, self.sign, self.uprights.foot)

    def x(self, x: float) -> float:
        """From the wall's own x to that of its plane."""
        return self.placement.x(x)


class InBuilding:
    """The surroundings of a framed wall. Every wall of a storey claims its posts, which this does
    as it is made, before any is added."""

    is_sill_fixed = False

    def __init__(
        self, site: Site, laws: LawBook, layout: WallLayout, kind: str, anchors: Anchors | None
    ) -> None:
        """`kind` is the name of the wall's type."""
        self.placement = site.placement
        self._site = site
        self._laws = laws
        self._layout = layout
        self._anchors = anchors
        is_light = layout.keys.frame.construction == "light-frame"
        self._has_sill = bool(anchors) if site.uprights.storey == 1 else is_light
        self._bolts: list[float] = []
        if anchors and self._has_sill:
            for plate in layout.plates():
                self._bolts += spread_bolts(*plate, anchors.spacing)
        self._posts: dict[Member, tuple[SharedPost, Claim]] = {}
        # Light frames are nailed together at corners. Only like walls in one line share a stud.
        sharers = (site.axis, kind) if is_light else "post and beam"
        for member, joins in self._joined_uprights().items():
            self._claim(member, joins, kind, sharers)

    def _joined_uprights(self) -> dict[Member, list[float]]:
        """The posts, and the studs that take their part, with the joins that each serves."""
        whole = self._layout.whole_uprights()
        found: dict[Member, list[float]] = {m: [] for m in whole if m.kind == "post"}
        for x in self._site.joins:
            nearest = min(whole, key=lambda member: abs(member.line.at - x))
            if abs(nearest.line.at - x) <= _BESIDE:
                found.setdefault(nearest, []).append(x)
        return {member: found[member] for member in whole if member in found}

    def _claim(self, member: Member, joins: list[float], kind: str, sharers: object) -> None:
        site = self._site
        frame = self._layout.keys.frame
        origin = self._layout.members[member]
        x = site.x(member.line.at)
        profile = Profile.of(site.uprights.builder, frame, origin.table, origin.table.section)
        claim = Claim.of(self._laws, kind, frame, origin, standing_on(site.axis), x, profile)
        upright = site.uprights.post_at(site.axis.point(x), sharers, site.below.node(x), self._laws)
        upright.meets += [site.axis.point(site.x(at)) for at in joins]
        assert upright.post
        upright.post.claims.append(claim)
        self._posts[member] = upright.post, claim

    def line_of(self, member: Member) -> Timberline | None:
        if member in self._posts:
            post, claim = self._posts[member]
            return post.line_in(claim.plane)
        if member.kind == "top beam":
            return self._site.above
        return self._site.below if member.kind == "sill" and not self._has_sill else None

    def places(self) -> list[Place]:
        sill = self._layout.beams[0]
        return [(sill, (x, 0.0)) for x in (*self._bolts, self._layout.keys.length / 2)]

    def join(self, wall: FramedWall, junction: Junction) -> None:
        own = (
            each for member, each in self._posts.items() if wall.placed[member] == junction.member
        )
        post, claim = next(own, (None, None))
        if post and claim and junction.end is not None and junction.host.kind in BEAMS:
            post.join(wall, claim, junction, self._has_sill)
        else:
            wall.add_joint(junction)

    def takes_column(self, member: Member, column: Column, in_plane: float) -> bool:
        if member in self._posts:
            post, claim = self._posts[member]
            post.columns.append((claim.plane, column, in_plane))
        return member in self._posts

    def seat(self, wall: FramedWall) -> None:
        builder = wall.builder
        below = self._site.below
        if self._site.uprights.storey == 1:
            for doorway in self._layout.doorways:
                below.leave_gap(*map(self._site.x, doorway[:2]))
        if self._has_sill and self._anchors:
            sill = wall.frame.sill
            keys = AnchorBolts(
                bolts=(0.0,), tension=self._anchors.tension, shear=self._anchors.shear
            )
            bolts = [wall.sill(x) for x in self._bolts]
            timber = sill.section, wall.moduli(sill)[0]
            keys._add_to(
                wall,
                "anchors",
                wall.plates(),
                bolts,
                *timber,
                lambda n: below.node(builder.point(n)[0]),
            )
        elif self._has_sill:
            held = {"axial": RIGID, "shear": RIGID, "rotation": RIGID_IN_ROTATION}
            for x in (each.line.at for each in wall.standing()):
                ends = below.node(x), wall.node(wall.beams[0], (x, self.placement.foot))
                builder.link(ends, UP, **held)


class FramedPorts:
    """The places at which a building's hardware grips a framed wall."""

    def __init__(self, site: Site, wall: FramedWall) -> None:
        self._site = site
        self._wall = wall

    def upright(self, x: float, key: str) -> Upright:
        """The post or stud at x from the wall's start."""
        site = self._site
        wall = self._wall
        member = wall.upright(x, 1, key)
        point = site.axis.point(member.line.at)
        line = wall.lines[member]
        for upright in site.uprights.at(point):
            if upright.name == member.name:
                return upright
        base = site.below.node(member.line.at)
        stud = Upright(point, line.plane, line.node, plain_law(wall.laws), base, member.name)
        return site.uprights.add(stud)

    def foot(self, x: float) -> int:
        """The foot of the post or stud at x, in this wall's own plane."""
        return self._wall.foot(x, 1, "")

    def sill(self, x: float, key: str) -> int:
        """The node of the sill or sole plate at x."""
        wall = self._wall
        if wall.layout.is_in_doorway(x) or not -1 <= x <= wall.layout.keys.length + 1:
            raise InputError("its bolt misses the sill. Put it on the other side.", key)
        return wall.lines[wall.beams[0]].node(self._site.x(x))
