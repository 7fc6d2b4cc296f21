"""The members of a floor and the joints between them, in a model."""

from collections import defaultdict
from dataclasses import dataclass

from woodfem.elements.catalogue import LawBook
from woodfem.elements.joints import Contact, Joint
from woodfem.meshing.framing import Member
from woodfem.meshing.joists import Bar
from woodfem.meshing.plan import SNAP, Point, crossings
from woodfem.meshing.region import Line
from woodfem.meshing.skew import stretch_of
from woodfem.model.builder import ModelBuilder
from woodfem.parts.framing.joint_model import add_joint
from woodfem.parts.framing.timbers import Profile, Timberline


@dataclass(frozen=True)
class _Timber:
    line: Timberline
    profile: Profile
    axial_share: float


def _end_at(bar: Bar, point: Point) -> int | None:
    """The end of a bar that is at a point, 0 or 1, or None if it runs past."""
    along, _ = bar.line.local(point)
    if bar.line.spans(along, -SNAP):
        return None
    return int(along > (bar.line.start + bar.line.end) / 2)


class FloorFrame:
    """What a floor's sheets are nailed to. It lies in the builder's current plane."""

    def __init__(self, builder: ModelBuilder, laws: LawBook) -> None:
        self.builder = builder
        self.laws = laws
        self.bars: list[Bar] = []
        self._timbers: dict[Member, _Timber] = {}

    def add(
        self,
        name: str,
        kind: str,
        group: str,
        line: Line,
        profile: Profile,
        axial_share: float = 1.0,
    ) -> Bar:
        """`profile` is as it bends in plan. `axial_share` is of its stiffness along its length."""
        bar = Bar(name, kind, line, profile.depth, group)
        timberline = Timberline(self.builder, name, stretch_of(line))
        self.bars.append(bar)
        self._timbers[bar] = _Timber(timberline, profile, axial_share)
        return bar

    def node(self, member: Member, point: Point) -> int:
        """The member's node nearest to a point. It gets one there if it has none."""
        return self._timbers[member].line.near(point)

    def nodes(self, bar: Bar) -> list[int]:
        """All its nodes in order, once it is finished."""
        return self._timbers[bar].line.nodes

    def timber(self, member: Member) -> tuple[str | None, float]:
        """The name of a member's timber, and its size along a nail."""
        profile = self._timbers[member].profile
        return profile.timber, profile.width

    def join(self, joint: Joint | str, group: str) -> None:
        """Each end gets the joint. Beams, and members that cross, are pinned to each other."""
        hosts: dict[tuple[Bar, int], list[tuple[Bar, Point]]] = defaultdict(list)
        for first, second, point in crossings([stretch_of(bar.line) for bar in self.bars]):
            # Of two that meet, one that runs past is the host, or else the higher in rank.
            host, bar = sorted(
                (self.bars[first], self.bars[second]),
                key=lambda each: (each.kind != "beam", _end_at(each, point) is not None, each.rank),
            )
            end = _end_at(bar, point)
            if end is None or bar.kind == "beam":
                self._add_joint(bar, None, host, point, "pinned", group)
            else:
                hosts[bar, end].append((host, point))
        for (bar, end), met in hosts.items():
            host, point = min(met, key=lambda each: (_end_at(*each) is not None, each[0].rank))
            self._add_joint(bar, end, host, point, joint, group)

    def _add_joint(
        self, bar: Bar, end: int | None, host: Bar, point: Point, joint: Joint | str, group: str
    ) -> None:
        own = self._timbers[bar].profile
        bearing = self._timbers[host].profile
        thickness = min(own.width, bearing.width)
        inward = -1 if end == 1 else 1
        x, y = bar.line.direction
        place = f"across {host.name}" if end is None else bar.end_names[end]
        add_joint(
            self.builder,
            self.laws,
            f"{bar.name} {place}",
            joint,
            "joints",
            contact=Contact(own.depth, thickness, bearing.depth, bearing.moduli[0]),
            parts=(host.name, bar.name),
            ends=(self.node(host, point), self.node(bar, point)),
            axis=(inward * x, inward * y),
            group=group,
        )

    def finish(self) -> None:
        """Adds the members' elements, once every node has been asked for."""
        for bar, timber in self._timbers.items():
            section = timber.profile.section(timber.axial_share)
            timber.line.finish(bar.group, lambda _, section=section: section)  # type: ignore[misc]
