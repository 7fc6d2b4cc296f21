"""A floor of sheets nailed to joists and beams, over an outline of any shape."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from woodfem.core.arrays import Floats
from woodfem.core.limits import within_limit
from woodfem.elements.catalogue import LawBook
from woodfem.meshing import joists
from woodfem.meshing.joists import Bar
from woodfem.meshing.plan import Point
from woodfem.meshing.skew import line_between
from woodfem.model.builder import ModelBuilder
from woodfem.parts.floors.frame import FloorFrame
from woodfem.parts.floors.keys import Joisted
from woodfem.parts.floors.sheets import FloorSheets
from woodfem.parts.framing.keys import Beam
from woodfem.parts.framing.timbers import Profile
from woodfem.parts.layers.sheet_model import nail_on, with_draws

# Pictures show a sheet this far above or below the centre lines of the joists, in mm.
_SHEET_OFFSET = 50.0


@dataclass(frozen=True)
class FloorBeam:
    """A member that a floor is given: along an edge, around a hole, or over a wall."""

    name: str
    ends: tuple[Point, Point]
    """In plan."""
    profile: Profile
    """As it bends in plan."""
    kind: str = "beam"
    """One that is not a "beam" ends on the floor's `joints`: "end joist", "header" or "joist"."""
    group: str = "beams in plan"
    axial_share: float = 1.0
    """Its share of the stiffness along its length, if it also stands in an upright plane."""


def joist_profile(builder: ModelBuilder, keys: Joisted) -> Profile:
    """The joists of a floor, as they bend in plan."""
    section = keys.joists.section
    return Profile.of(builder, keys._joist_timber(), Beam(section=section), section)


def member_profile(builder: ModelBuilder, keys: Joisted, table: Beam) -> Profile:
    """The rims or the blocking of a floor, as they bend in plan."""
    return Profile.of(builder, keys._other_timber(), table, table.section)


class NailedFloor:
    """It lies in the builder's current plane, with its joists along that plane's second axis.

    Its joists and sheets are set out from that plane's origin, which must be the corner of the
    rectangle around it. Ask `frame` for any nodes that must lie exactly, and then add its sheets.

    Args:
        builder: The model.
        laws: The laws of its nails and joints.
        keys: Its description.
        outline: Its outer edge, in plan.
        shape: The same without its holes.
        beams: They must run along every edge of that shape.
        joint_group: The set of connectors that its joints belong to.
    """

    def __init__(
        self,
        builder: ModelBuilder,
        laws: LawBook,
        keys: Joisted,
        outline: shapely.Polygon,
        shape: shapely.Geometry,
        beams: Sequence[FloorBeam],
        joint_group: str = "joints",
    ) -> None:
        self.builder = builder
        self.plane = builder.plane
        self.shape = shapely.transform(shape, self.own)
        """In its own axes."""
        self.frame = FloorFrame(builder, laws)
        self.beams = [self._add_beam(beam) for beam in beams]
        """The members that it was given, in the same order."""
        overhang = max(bar.width for bar in self.beams)
        self._sheets = FloorSheets(keys, shapely.transform(outline, self.own), self.shape, overhang)
        self.joists = self._add_joists(keys)
        if keys.blocking:
            self._add_blocking(member_profile(builder, keys, keys.blocking))
        self.frame.join(keys.joints, joint_group)

    def own(self, points: Sequence[Point] | Floats) -> Floats:
        """From the plan to its own axes. Rounding lays it out alike however the plan is turned."""
        moved = np.reshape(points, (-1, 2)) - self.plane.origin[:2]
        return np.asarray((moved @ self.plane.axes[:2, :2].T).round(3) + 0.0)

    def _add_beam(self, beam: FloorBeam) -> Bar:
        start, end = sorted((x, y) for x, y in self.own(beam.ends).tolist())
        line = line_between(start, end)
        return self.frame.add(
            beam.name, beam.kind, beam.group, line, beam.profile, beam.axial_share
        )

    def _add_joists(self, keys: Joisted) -> list[Bar]:
        spacing = keys.joists.spacing
        within_limit("members", self.shape.bounds[2] / spacing, "Check the unit.", "joists")
        profile = joist_profile(self.builder, keys)
        nail_rows = sorted(self._sheets.nail_rows)
        return [
            self.frame.add(self.builder.next_name("joist"), "joist", "joists", line, profile)
            for line in joists.joists(self.shape, self.beams, spacing, profile.depth, nail_rows)
        ]

    def _add_blocking(self, profile: Profile) -> None:
        bars = list(self.frame.bars)
        for y in self._sheets.joints_across():
            for line in joists.blocking(self.shape, bars, y):
                name = self.builder.next_name("blocking")
                self.frame.add(name, "blocking", "blocking", line, profile)
            within_limit("floor members", len(self.frame.bars), "Use larger sheets.", "blocking")

    def add_sheets(
        self, mesh_size: float, random: np.random.Generator, is_in_rows: bool = False
    ) -> None:
        """Adds its sheets and their nails. The front face is the upper one."""
        sheets = self._sheets.nailed(self.builder, self.frame.bars)
        sheets = [replace(sheet, is_in_rows=is_in_rows) for sheet in sheets]
        sheets = with_draws(sheets, random)
        nail_on(self.frame, sheets, mesh_size, self.plane.axes[2, 2] * _SHEET_OFFSET)
