"""A framed wall in a building: between two beams, and with posts that other walls may share."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from woodfem.elements.catalogue import LawBook
from woodfem.elements.joints import Contact, joint_springs
from woodfem.meshing.framing import BEAMS, Junction, Member
from woodfem.meshing.plan import SNAP, Axis
from woodfem.meshing.region import TOLERANCE, Line, Region
from woodfem.model.behaviour import RIGID, RIGID_IN_ROTATION, Behaviour, with_weak_spring
from woodfem.model.builder import ModelBuilder, Point
from woodfem.model.roles import Role
from woodfem.parts.framing.frame_model import FrameModel
from woodfem.parts.framing.members import Origin, lay_out_members, opening_rectangles
from woodfem.parts.framing.posts import Upright, Uprights
from woodfem.parts.framing.timbers import Profile, Timberline
from woodfem.parts.hardware.anchor_bolts import AnchorBolts
from woodfem.parts.hardware.fitting import UP
from woodfem.parts.layers.bracing import add_brace
from woodfem.parts.layers.sheet_layout import Sheet, lay_out_sheets
from woodfem.parts.layers.sheet_model import add_sheets
from woodfem.parts.layers.traditional_layout import lay_out_traditional
from woodfem.parts.layers.traditional_model import add_traditional
from woodfem.parts.walls.keys import Panel
from woodfem.parts.walls.types import Anchors

# An upright this near to where another wall meets is nailed to that wall.
_BESIDE = 150.0
_MIRRORED = {"rising": "falling", "falling": "rising", "front": "back", "back": "front"}


@dataclass(frozen=True)
class Site:
    """Where a wall stands. It takes points of the wall's own elevation to those of its plane."""

    name: str
    axis: Axis
    start: float
    sign: int
    below: Timberline
    above: Timberline
    uprights: Uprights
    joins: Sequence[float]
    """The x at which it ends, or meets other walls."""

    def x(self, x: float) -> float:
        return self.start + self.sign * x

    def point(self, point: Point) -> Point:
        return self.x(point[0]), self.uprights.foot + point[1]

    def line(self, line: Line) -> Line:
        ends = sorted(self.point(line.point(at)) for at in (line.start, line.end))
        at, along = (0, 1) if line.upright else (1, 0)
        return Line(line.upright, ends[0][at], ends[0][along], ends[1][along])

    def region(self, region: Region) -> Region:
        xs = self.start + self.sign * region.xs
        return Region(xs[:: self.sign], self.uprights.foot + region.ys, region.filled[:: self.sign])

    def seen(self, word: str) -> str:
        return _MIRRORED.get(word, word) if self.sign < 0 else word


class FramedWall(FrameModel):
    """It is added in the plane of its axis, which must be the builder's current one."""

    def __init__(
        self, builder: ModelBuilder, laws: LawBook, keys: Panel, site: Site, anchors: Anchors | None
    ) -> None:
        self.builder, self.laws, self.frame, self.site = builder, laws, keys.frame, site
        is_light, is_lowest = keys.frame.construction == "light-frame", site.uprights.storey == 1
        self._has_sill = bool(anchors) if is_lowest else is_light
        self._lines: dict[Member, Timberline] = {}
        self._posts: dict[Member, tuple[Upright, bool]] = {}
        """The post of each member that has one, and whether it is new to this plane."""
        openings = opening_rectangles(keys)
        own = lay_out_members(keys, openings, builder, {})
        whole = [
            m for m in own if m.line.upright and m.line.end - m.line.start > keys.height - TOLERANCE
        ]
        self._joins: dict[Member, list[float]] = {m: [] for m in whole if m.kind == "post"}
        """The posts, and the studs that take their part, with the joins that each serves."""
        for x in site.joins:
            nearest = min(whole, key=lambda member: abs(member.line.at - x))
            if abs(nearest.line.at - x) <= _BESIDE:
                self._joins.setdefault(nearest, []).append(x)
        moved = {member: self._placed(member, origin, keys) for member, origin in own.items()}
        sheets = [self._moved(each, moved) for each in lay_out_sheets(keys, openings, list(own))]
        members = {moved[member]: origin for member, origin in own.items()}
        sill, bolts = next(iter(members)), np.zeros(0)
        if anchors and self._has_sill:
            count = max(round(keys.length / anchors.spacing), 2)
            bolts = site.start + site.sign * keys.length * (np.arange(count) + 0.5) / count
        middle = site.x(keys.length / 2)
        places = [(sill, sill.line.point(x)) for x in (*bolts.tolist(), middle)]
        traditional = lay_out_traditional(keys, openings, own).moved(moved, site.uprights.foot)
        places += traditional.places()
        nails = [(nail.member, nail.point) for sheet in sheets for nail in sheet.nails]
        super().__init__(
            builder, laws, keys.frame, members, places, nails, False, traditional.cuts()
        )
        if sheets:
            add_sheets(self, sheets, keys.mesh_size, keys.seed)
        for brace in keys.braces:
            span, direction = sorted(map(site.x, brace.x)), site.seen(brace.direction)
            add_brace(self, brace.replace(x=span, direction=direction), "brace")
        add_traditional(self, traditional)
        if self._has_sill:
            self._seat(anchors, bolts.tolist())

    def _placed(self, member: Member, origin: Origin, keys: Panel) -> Member:
        site, line = self.site, self.site.line(member.line)
        shared = {"top beam": site.above} | ({} if self._has_sill else {"sill": site.below})
        if member.kind in shared:
            self._lines[member := replace(member, name=shared[member.kind].name, line=line)] = (
                shared[member.kind]
            )
            return member
        if member not in self._joins:
            name = f"{site.name} sill" if member.kind == "sill" else member.name
            return replace(member, name=name, line=line)
        post = self._post(line.at, keys.frame.construction == "post-and-beam")
        beside = (x for x in self._joins[member] if abs(x - member.line.at) > 2 * SNAP)
        post.meets += [site.axis.point(site.x(x)) for x in beside]
        post.is_wall_end |= min(member.line.at, keys.length - member.line.at) <= SNAP and (
            not any(box.x[1] - box.x[0] > keys.length - SNAP for box in keys.openings)
        )
        if is_new := self.builder.plane not in post.lines:
            profile = Profile.of(self.builder, keys.frame, origin.table, origin.table.section)
            post.lines[self.builder.plane] = site.uprights.line(post.name, line.at), profile
        member = replace(member, name=post.name, line=line)
        self._lines[member], self._posts[member] = post.lines[self.builder.plane][0], (post, is_new)
        return member

    def _post(self, x: float, is_shared: bool) -> Upright:
        site, plane, laws = self.site, self.builder.plane, self.laws
        if is_shared and (found := site.uprights.shared_at(site.axis.point(x))):
            return found
        post: Upright = Upright(
            site.axis.point(x),
            plane,
            lambda height: post.lines[plane][0].node(height),
            lambda law, key, _: laws.find(law, key),
            site.below.node(x),
            site.uprights.next_name(),
        )
        return site.uprights.add(post, is_shared=is_shared)

    def _moved(self, sheet: Sheet, members: dict[Member, Member]) -> Sheet:
        site = self.site
        return replace(
            sheet,
            name=f"{site.name} {sheet.name}",
            face=site.seen(sheet.face),
            region=site.region(sheet.region),
            nails=tuple(
                replace(nail, point=site.point(nail.point), member=members[nail.member])
                for nail in sheet.nails
            ),
        )

    def _add_member(self, member: Member, fixed: bool) -> None:
        if member in self._lines:
            self.nodes[member] = list(map(self._lines[member].node, self.stations[member].tolist()))
        else:
            super()._add_member(member, fixed)

    def bending(self, member: Member) -> tuple[float, tuple[float, float]]:
        if member not in self._posts:
            return super().bending(member)
        profile = self._posts[member][0].lines[self.builder.plane][1]
        return profile.moduli[0], (profile.depth, profile.width)

    def cut(self, member: Member, along: float, side: int) -> tuple[int, int] | None:
        if member in self._lines:
            return self._lines[member].cut(along, side)
        return super().cut(member, along, side)

    def _add_joint(self, junction: Junction) -> None:
        member, host, end = junction.member, junction.host, junction.end
        if member not in self._posts or end is None or host.kind not in BEAMS:
            super()._add_joint(junction)
            return
        post, is_new = self._posts[member]
        if is_new and len(post.lines) == 1:
            super()._add_joint(junction)
            post.is_held |= end == 0 and isinstance(self.joint_at(member, end)[0], str)
            post.joints.append(self.builder.connector_count - 1)
        elif is_new:
            # Its tension and its bearing pass through the joint in its first plane.
            joint, key = self.joint_at(member, end)
            contact = Contact(member.width, member.width, host.width, 1.0)
            springs = joint_springs(joint, contact, self.laws, key)
            springs = {name: springs[name] for name in ("shear", "rotation") if name in springs}
            ends = self.node(host, junction.point), self.node(member, junction.point)
            name = f"{member.name} {member.end_names[end]}, across"
            self.builder.connector(name, ["joints"], ends, (0.0, 1.0 - 2 * end), springs)

    def _seat(self, anchors: Anchors | None, bolts: list[float]) -> None:
        """Puts its own sill on what is below."""
        builder, sill, below = self.builder, self.beams[0], self.site.below
        if anchors:
            keys = AnchorBolts(bolts=tuple(bolts), tension=anchors.tension, shear=anchors.shear)
            timber = self.frame.sill.section, self.moduli(self.frame.sill)[0]
            # It bears under each upright and each anchor, which keeps the model small.
            xs = sorted({*bolts, *(each.line.at for each in self.standing())})
            nodes = list(dict.fromkeys(map(self.sill, xs)))
            keys._add_to(
                self, "anchors", nodes, *timber, lambda node: below.node(builder.point(node)[0])
            )
            return
        for x in (each.line.at for each in self.standing()):
            held = {"axial": RIGID, "shear": RIGID, "rotation": RIGID_IN_ROTATION}
            builder.link((below.node(x), self.node(sill, sill.line.point(x))), UP, **held)

    def standing(self) -> list[Member]:
        foot = self.site.uprights.foot + TOLERANCE
        uprights = (m for m in self.members if m.line.upright and m.line.start <= foot)
        return sorted(uprights, key=lambda member: member.line.at)

    def add_spring(self, law: Behaviour) -> None:
        """A panel that only shears. It passes its overturning to the feet of the two end posts."""
        builder, site, (first, *_, last) = self.builder, self.site, self.standing()
        middle, name = (first.line.at + last.line.at) / 2, f"{site.name} spring"
        body = builder.node((middle, site.uprights.level), name)
        for post in (first, last):
            corner = builder.arm(body, (post.line.at, site.uprights.foot), name)
            builder.link((self.nodes[post][0], corner), UP)
        builder.link(
            (self.sill(middle), builder.arm(body, (middle, site.uprights.foot), name)), (1, 0)
        )
        ends, springs = (body, site.above.node(middle)), {"axial": with_weak_spring(law)}
        builder.connector(name, ["walls"], ends, (site.sign, 0), springs, role=Role.WALL)
        builder.outlines.append(
            [self.nodes[first][0], self.nodes[last][0], self.nodes[last][-1], self.nodes[first][-1]]
        )
