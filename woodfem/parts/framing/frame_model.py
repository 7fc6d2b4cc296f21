"""Turns the members of a frame into beams and joints."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.elements.catalogue import LawBook
from woodfem.elements.joints import Contact, Joint
from woodfem.meshing.framing import BEAMS, Junction, Member, junctions, stations
from woodfem.meshing.plan import Axis, Stretch
from woodfem.meshing.region import TOLERANCE
from woodfem.model.builder import ModelBuilder, Point
from woodfem.model.roles import ADDED
from woodfem.parts.framing import joint_model
from woodfem.parts.framing.keys import Frame, Timber
from woodfem.parts.framing.members import Origin, joint_of
from woodfem.parts.framing.timbers import Profile, Timberline, moduli_of

Place = tuple[Member, Point]


class FrameModel:
    """The frame in a model, with a node at each place where something is attached."""

    def __init__(
        self, builder: ModelBuilder, laws: LawBook, frame: Frame, members: Mapping[Member, Origin]
    ) -> None:
        self.builder = builder
        self.laws = laws
        self.frame = frame
        self.members = members
        self.beams = [member for member in members if member.kind in BEAMS]
        """From the sill up."""
        self.junctions = list(junctions(list(members)))
        self.lines: dict[Member, Timberline] = {}
        self.stations: dict[Member, Floats] = {}
        self.nodes: dict[Member, list[int]] = {}
        self.end_joints: dict[tuple[Member, int | None], range] = {}
        """The connectors of the joint at each end of a member."""
        self._own: list[Member] = []

    def own_line(self, member: Member, *, is_fixed: bool = False) -> Timberline:
        """Starts a member that no other wall shares."""
        line = member.line
        axis = Axis(line.point(0.0), (0.0, 1.0) if line.upright else (1.0, 0.0))
        self._own.append(member)
        stretch = Stretch(axis, line.start, line.end)
        return Timberline(self.builder, member.name, stretch, is_fixed=is_fixed)

    def add_nodes(self, fittings: Iterable[Place], nails: Iterable[Place]) -> None:
        """Once every member has its line."""
        joints = [
            (side, each.point) for each in self.junctions for side in (each.member, each.host)
        ]
        exact = _by_member([*joints, *fittings])
        nailed = _by_member(nails)
        for member, origin in self.members.items():
            line = self.lines[member]
            places = stations(member.line, exact[member], nailed[member]).tolist()
            places = [along for along in places if not line.is_in_gap(along)]
            self.stations[member] = np.array(places)
            add = line.exact_node if member in self._own else line.node
            self.nodes[member] = [add(along) for along in places]
            if origin.added:
                line.sets.add(ADDED)
        for member in self._own:
            ends = self.nodes[member][0], self.nodes[member][-1]
            for end_name, node in zip(member.end_names, ends, strict=True):
                self.builder.names[f"{member.name} {end_name}"] = node

    def finish(self) -> None:
        """Adds the elements of its own members, once nothing more will be fixed to them."""
        for member in self._own:
            table = self.members[member].table
            section = Profile.of(self.builder, self.frame, table, table.section).section()
            self.lines[member].finish(member.group, section)

    def node(self, member: Member, point: Point) -> int:
        """The member's node nearest to a point."""
        along, _ = member.line.local(point)
        return self.nodes[member][int(np.abs(self.stations[member] - along).argmin())]

    def standing(self) -> list[Member]:
        """The uprights that stand on the sill, from the left."""
        foot = self.beams[0].line.at + TOLERANCE
        uprights = (m for m in self.members if m.line.upright and m.line.start <= foot)
        return sorted(uprights, key=lambda member: member.line.at)

    def moduli(self, own: Timber) -> tuple[float, float]:
        return moduli_of(self.builder, self.frame, own)

    def timber(self, member: Member) -> tuple[str | None, float]:
        """The name of a member's timber, and its size through the wall."""
        table = self.members[member].table
        return table.timber or self.frame.timber, table.section[1]

    def joint_at(self, member: Member, end: int) -> tuple[Joint | str, str]:
        """The joint at one end of a member, and the key that gives it."""
        return joint_of(self.frame, self.members[member], member.end_names[end])

    def add_joint(
        self, junction: Junction, bearing_share: float = 1.0, only: Sequence[str] = ()
    ) -> int:
        """Joins two members. Returns the connector that carries the joint's tension.

        Args:
            junction: Where they meet.
            bearing_share: The share of a rocking joint's bearing that acts in this plane.
            only: The names of the springs to add, if another plane has the rest.
        """
        member = junction.member
        host = junction.host
        end = junction.end
        joint, key = ("pinned", "") if end is None else self.joint_at(member, end)
        thickness = min(self.members[each].table.section[1] for each in (member, host))
        modulus, _ = self.moduli(self.members[host].table)
        contact = Contact(member.width, thickness, host.width, modulus)
        place = f"across {host.name}" if end is None else member.end_names[end]
        name = f"{member.name} {place}" + (", across" if only else "")
        # The axis points into the member, so that pulling out is tension at either end.
        inwards = -1.0 if end == 1 else 1.0
        first = self.builder.connector_count
        connector = joint_model.add_joint(
            self.builder,
            self.laws,
            name,
            joint,
            key,
            contact=contact,
            parts=(host.name, member.name),
            ends=(self.node(host, junction.point), self.node(member, junction.point)),
            axis=(0.0, inwards) if member.line.upright else (inwards, 0.0),
            bearing_share=bearing_share,
            only=only,
        )
        self.end_joints[member, end] = range(first, self.builder.connector_count)
        return connector


def _by_member(places: Iterable[Place]) -> dict[Member, list[float]]:
    positions = defaultdict(list)
    for member, point in places:
        positions[member].append(member.line.local(point)[0])
    return positions
