"""Turns the members of a frame into beams and joints."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.core.errors import InputError, located
from woodfem.elements import catalogue
from woodfem.elements.catalogue import LawBook
from woodfem.elements.joints import Contact, Joint, joint_springs
from woodfem.meshing.framing import BEAMS, Junction, Member, beam_at, junctions, stations
from woodfem.meshing.region import TOLERANCE
from woodfem.model.behaviour import share_of
from woodfem.model.builder import ModelBuilder, Point
from woodfem.model.model import FIXED
from woodfem.parts.framing.keys import Frame, Timber
from woodfem.parts.framing.members import Origin

Place = tuple[Member, Point]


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


class FrameModel:
    """The frame in a model, with a node at each place where something is attached."""

    def __init__(
        self,
        builder: ModelBuilder,
        laws: LawBook,
        frame: Frame,
        members: Mapping[Member, Origin],
        fittings: Iterable[Place],
        nails: Iterable[Place],
        is_sill_fixed: bool,
        cuts: Sequence[tuple[Member, float, int]] = (),
    ) -> None:
        self.builder, self.laws, self.frame, self.members = builder, laws, frame, members
        self.beams = [member for member in members if member.kind in BEAMS]
        """From the sill up."""
        with located("frame"):
            meetings = list(junctions(list(members)))
        joints = [(side, each.point) for each in meetings for side in (each.member, each.host)]
        exact, nailed = _by_member([*joints, *fittings]), _by_member(nails)
        self.stations: dict[Member, Floats] = {}
        self.nodes: dict[Member, list[int]] = {}
        self._cuts, self._cut_ends = cuts, dict[tuple[int, int], int]()
        self.held_feet: dict[bool, list[int]] = defaultdict(list)
        """The joints of feet that cannot lift, by whether that was left to the default."""
        for member in members:
            self.stations[member] = stations(member.line, exact[member], nailed[member])
            self._add_member(member, is_sill_fixed and member.kind == "sill")
        for junction in meetings:
            self._add_joint(junction)

    def node(self, member: Member, point: Point) -> int:
        """The member's node nearest to a point."""
        along, _ = member.line.local(point)
        return self.nodes[member][int(np.abs(self.stations[member] - along).argmin())]

    def cut(self, member: Member, along: float, side: int) -> tuple[int, int] | None:
        """One of the `cuts`, which part a member just before (-1) or after (1) a node. Returns
        that node and the end that faces it, or nothing if another wall has joined them already."""
        node = self.node(member, member.line.point(along))
        return node, self._cut_ends[node, side]

    def foot(self, x: float, storey: int, key: str) -> int:
        return self.nodes[self.upright(x, storey, f"{key}.at", f"{key}.floor")][0]

    def head(self, x: float, storey: int, key: str) -> int:
        return self.nodes[self.upright(x, storey, f"{key}.at", f"{key}.floor")][-1]

    def sill(self, x: float) -> int:
        return self.node(self.beams[0], (x, 0.0))

    def top(self, x: float, floor: int | None, key: str) -> int:
        beam = beam_at(self.beams, floor, f"{key}.floor")
        return self.node(beam, beam.line.point(x))

    def standing(self) -> list[Member]:
        """The uprights that stand on the sill, from the left."""
        return [m for m in self.members if m.line.upright and m.line.start <= TOLERANCE]

    def upright(self, x: float, storey: int, key: str, storey_key: str = "") -> Member:
        """The post or stud that runs through the whole of a storey at x."""
        if storey >= len(self.beams):
            raise InputError(f"there is no storey {storey}. Add frame.floor_beams.", storey_key)
        ends = [beam.line.at for beam in self.beams[storey - 1 : storey + 1]]
        whole = [m for m in self.members if m.line.upright and all(map(m.line.spans, ends))]
        nearest = min(whole, key=lambda member: abs(member.line.at - x))
        if abs(nearest.line.at - x) > TOLERANCE:
            problem = f"no post or stud stands at x = {x:g}. The nearest is at {nearest.line}."
            raise InputError(problem, key)
        return nearest

    def moduli(self, own: Timber) -> tuple[float, float]:
        return moduli_of(self.builder, self.frame, own)

    def bending(self, member: Member) -> tuple[float, tuple[float, float]]:
        """A member's E and its section."""
        table = self.members[member].table
        return self.moduli(table)[0], table.section

    def timber(self, member: Member) -> tuple[str | None, float]:
        """The name of a member's timber, and its size through the wall."""
        table = self.members[member].table
        return table.timber or self.frame.timber, table.section[1]

    def _add_member(self, member: Member, fixed: bool) -> None:
        self.nodes[member] = nodes = [
            self.builder.node(member.line.point(along), member.name, held=FIXED if fixed else ())
            for along in self.stations[member]
        ]
        width, thickness = self.members[member].table.section
        section = (
            *self.moduli(self.members[member].table),
            width * thickness,
            thickness * width**3 / 12,
        )
        for _, along, side in (each for each in self._cuts if each[0] == member):
            node = self.node(member, member.line.point(along))
            self._cut_ends[node, side] = self.builder.node(self.builder.point(node), member.name)
        for start, end in pairwise(nodes):
            ends = self._cut_ends.get((start, 1), start), self._cut_ends.get((end, -1), end)
            self.builder.beam(*ends, section, dict.fromkeys([member.group, member.name]))
        for end_name, node in zip(member.end_names, (nodes[0], nodes[-1]), strict=True):
            self.builder.names[f"{member.name} {end_name}"] = node

    def joint_at(self, member: Member, end: int) -> tuple[Joint | str, str]:
        """The joint at one end of a member, and the key that gives it."""
        origin = self.members[member]
        for key in (member.end_names[end], "joints"):
            if joint := getattr(origin.table, key, None):
                return joint, f"{origin.key}.{key}"
        return self.frame.joints, "frame.joints"

    def _add_joint(self, junction: Junction) -> None:
        member, host, end = junction.member, junction.host, junction.end
        joint, key = ("pinned", "") if end is None else self.joint_at(member, end)
        thickness = min(self.members[each].table.section[1] for each in (member, host))
        contact = Contact(
            member.width, thickness, host.width, self.moduli(self.members[host].table)[0]
        )
        # The axis points into the member, so that pulling out is tension at either end.
        inward = -1.0 if end == 1 else 1.0
        place = f"across {host.name}" if end is None else member.end_names[end]
        name, axis = (
            f"{member.name} {place}",
            (0.0, inward) if member.line.upright else (inward, 0.0),
        )
        ends = self.node(host, junction.point), self.node(member, junction.point)
        springs = joint_springs(joint, contact, self.laws, key)
        if isinstance(joint, Joint) and joint.rocking:
            bearing = springs.pop("bearing")
            for number, (offset, share) in enumerate(contact.bearing_points(), start=1):
                point = host.line.point(member.line.at + offset)
                tips = (
                    self.builder.arm(ends[0], point, host.name),
                    self.builder.arm(ends[1], point, member.name),
                )
                strip = {"bearing": share_of(bearing, share)}
                self.builder.connector(
                    f"{name} bearing {number}", ["joint bearing"], tips, axis, strip
                )
        if isinstance(joint, Joint) and joint.tenon:
            grip = {"axial": self.laws.find(joint.tenon, f"{key}.tenon").pull_out()}
            self.builder.connector(f"{name} tenon", ["tenons"], ends, axis, grip)
        index = self.builder.connector(name, ["joints"], ends, axis, springs)
        if isinstance(joint, str) and end == 0 and member.line.upright and host.kind in BEAMS:
            is_default = key == "frame.joints" and "joints" not in self.frame.model_fields_set
            self.held_feet[is_default].append(index)


def _by_member(places: Iterable[Place]) -> dict[Member, list[float]]:
    positions = defaultdict(list)
    for member, point in places:
        positions[member].append(member.line.local(point)[0])
    return positions
