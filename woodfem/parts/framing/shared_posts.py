"""A post that several walls may share. What it is does not hang on the order of the walls.

Each end has the joint that is weakest in tension. In each plane it has the smallest section.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from woodfem.elements.catalogue import LawBook
from woodfem.elements.joints import Joint
from woodfem.meshing.framing import Junction
from woodfem.meshing.plan import Axis, Stretch
from woodfem.model.behaviour import RIGID
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import Column
from woodfem.model.plane import Plane
from woodfem.parts.framing.frame_model import FrameModel
from woodfem.parts.framing.keys import Frame
from woodfem.parts.framing.members import Origin, joint_of
from woodfem.parts.framing.timbers import Profile, Timberline
from woodfem.parts.hardware.fitting import UP

_TIES_IN_A_POST = 4


def tensile_strength(laws: LawBook, joint: Joint | str, key: str) -> float:
    """The pull in N that a joint holds. A pinned or rigid one holds any."""
    if isinstance(joint, str):
        return math.inf
    given = {"pull_out": joint.pull_out, "tenon": joint.tenon}
    grips = [laws.find(law, f"{key}.{name}").pull_out() for name, law in given.items() if law]
    return sum(grip.strength for grip in grips)


@dataclass(frozen=True, eq=False)
class Claim:
    """What one wall would have a post be."""

    kind: str
    """The name of the wall's type."""
    plane: Plane
    x: float
    profile: Profile
    joints: tuple[Joint | str, ...]
    """At the foot and at the head."""
    strengths: tuple[float, ...]

    @staticmethod
    def of(
        laws: LawBook,
        kind: str,
        frame: Frame,
        origin: Origin,
        plane: Plane,
        x: float,
        profile: Profile,
    ) -> "Claim":
        ends = [joint_of(frame, origin, end) for end in ("foot", "head")]
        strengths = tuple(tensile_strength(laws, *each) for each in ends)
        return Claim(kind, plane, x, profile, tuple(joint for joint, _ in ends), strengths)

    def size(self) -> tuple[float, ...]:
        profile = self.profile
        return profile.depth * profile.width, profile.depth, *profile.moduli

    def weakness(self, end: int) -> tuple[object, ...]:
        """The claim with the least of this gives the joint at an end."""
        return self.strengths[end], self.size(), repr(self.joints[end]), self.kind


class SharedPost:
    """It stands in the plane of each wall that claims it, and is tied together."""

    def __init__(self, builder: ModelBuilder, name: str, foot: float, level: float) -> None:
        self.builder = builder
        self.name = name
        self.claims: list[Claim] = []
        self.joints: dict[int, int] = {}
        """The connector that carries its tension, at its foot (0) and its head (1)."""
        self.columns: list[tuple[Plane, Column, float]] = []
        """Itself as each wall sees it, with the load at which it would buckle along that wall."""
        self._heights = foot, level
        self._lines: dict[Plane, Timberline] = {}
        self._sills: dict[int, Plane] = {}
        """The nodes that its walls stand it on."""
        self._is_on_a_sill = False

    def line_in(self, plane: Plane) -> Timberline:
        """Its nodes are asked for by their height."""
        if plane not in self._lines:
            x = next(claim.x for claim in self.claims if claim.plane == plane)
            stretch = Stretch(Axis((x, 0.0), UP), *self._heights)
            with self.builder.on(plane):
                self._lines[plane] = Timberline(self.builder, self.name, stretch)
        return self._lines[plane]

    def governing(self, end: int, plane: Plane | None = None) -> Claim:
        """The claim that gives the joint at an end, among all or among those in a plane."""
        claims = (claim for claim in self.claims if plane in (None, claim.plane))
        return min(claims, key=lambda claim: claim.weakness(end))

    @property
    def is_held(self) -> bool:
        """Whether its foot cannot lift."""
        return isinstance(self.governing(0).joints[0], str)

    def overruled(self) -> Iterator[tuple[str, str]]:
        """The types whose joint is used, each with one that asked for another."""
        for end, claim in product((0, 1), self.claims):
            governing = self.governing(end)
            if claim.strengths[end] != governing.strengths[end] or (
                claim.plane == governing.plane and claim.joints[end] != governing.joints[end]
            ):
                yield governing.kind, claim.kind

    def _bearing_share(self, end: int) -> float:
        """Each plane in which its joint rocks has a like share of the bearing. A post that rocks
        in one plane lifts off in the others, and so still has its whole weight on one edge."""

        def rocks(claim: Claim) -> bool:
            joint = claim.joints[end]
            return isinstance(joint, Joint) and joint.rocking

        if not rocks(self.governing(end)):
            return 0.0
        planes = {claim.plane for claim in self.claims}
        return 1 / sum(rocks(self.governing(end, plane)) for plane in planes)

    def join(self, wall: FrameModel, claim: Claim, junction: Junction, has_sill: bool) -> None:
        """Adds a wall's part of the joint at one end."""
        end = junction.end or 0
        if end == 0:
            self._sills[wall.node(junction.host, junction.point)] = claim.plane
            self._is_on_a_sill |= has_sill
        if claim is self.governing(end):
            self.joints[end] = wall.add_joint(junction, self._bearing_share(end))
        elif claim is self.governing(end, claim.plane):
            wall.add_joint(junction, self._bearing_share(end), only=("shear", "rotation"))

    def _splice_sills(self) -> None:
        """The sills that meet under it are one, whichever of them its joint is in."""
        firsts: dict[Plane, int] = {}
        first = next(iter(self._sills))
        for node, plane in self._sills.items():
            with self.builder.on(plane):
                if plane in firsts:
                    self.builder.link((firsts[plane], node), UP, axial=RIGID, shear=RIGID)
                elif node != first:
                    self.builder.link((first, node), UP)
            firsts.setdefault(plane, node)

    def _as_column(self) -> Column:
        """A wall that crosses another holds the post across that one's plane."""
        along: dict[Plane, float] = {}
        for plane, _, in_plane in self.columns:
            along[plane] = max(along.get(plane, 0.0), in_plane)
        parts = [column for _, column, _ in self.columns]
        loads = along.values() if len(along) > 1 else (each.buckling_force for each in parts)
        foot = tuple(connector for each in parts for connector in each.foot)
        head = tuple(connector for each in parts for connector in each.head)
        return Column(self.name, foot, head, min(loads))

    def finish(self) -> None:
        self.builder.columns.append(self._as_column())
        if self._is_on_a_sill:
            self._splice_sills()
        first, *others = self._lines.values()
        heights = np.linspace(*self._heights, _TIES_IN_A_POST).tolist()
        with self.builder.on(first.plane):
            for other, height in product(others, heights):
                self.builder.link((first.node(height), other.node(height)), UP)
        for plane, line in self._lines.items():
            smallest = min((each for each in self.claims if each.plane == plane), key=Claim.size)
            line.finish("posts", smallest.profile.section(1 / len(self._lines)))
