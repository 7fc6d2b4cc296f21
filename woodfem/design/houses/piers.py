"""The stretches of wall without an opening, and their statutory multipliers."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from woodfem.codes.japan import multipliers
from woodfem.design.components.panels import LaidOut
from woodfem.meshing.plan import SNAP, Point
from woodfem.meshing.region import cuts
from woodfem.parts.framing.keys import Brace
from woodfem.parts.layers.sheathing import Sheathing
from woodfem.parts.walls.types import WallType
from woodfem.structures.building.placed_walls import PlacedWall


def direction_of(wall: PlacedWall) -> int | None:
    """0 along x, 1 along y, and None for a skew wall."""
    direction = wall.stretch.axis.direction
    return next((index for index in (0, 1) if abs(direction[1 - index]) < 1e-3), None)


def point_on(wall: PlacedWall, x: float) -> Point:
    along, across = wall.point(x)
    return round(along, 3) + 0.0, round(across, 3) + 0.0


@dataclass(frozen=True, eq=False)
class Bay:
    """A stretch of a wall that runs along x or y."""

    wall: PlacedWall
    direction: int
    span: tuple[float, float]
    """Measured from the wall's start."""

    @property
    def name(self) -> str:
        """That of the written wall that holds its middle."""
        return self.wall.part_at(sum(self.span) / 2).name

    @property
    def length(self) -> float:
        return self.span[1] - self.span[0]

    @property
    def ends(self) -> list[Point]:
        """The one with the lower coordinate first."""
        points = (point_on(self.wall, x) for x in self.span)
        return sorted(points, key=lambda point: point[self.direction])

    @property
    def at(self) -> float:
        """The coordinate of its line."""
        return round(self.wall.stretch.axis.origin[1 - self.direction], 3) + 0.0


@dataclass(frozen=True, eq=False)
class Pier(Bay):
    sheets: float
    """The multiplier of its sheets."""
    braces: float
    brace: Brace | None

    @property
    def actual(self) -> float:
        return self.sheets + self.braces

    @property
    def multiplier(self) -> float:
        return min(self.actual, multipliers.MOST)

    @property
    def brace_top(self) -> Point | None:
        """Where the top of a single brace is."""
        if not self.brace or self.brace.direction == "crossed":
            return None
        return point_on(self.wall, self.span[self.brace.direction == "rising"])


def _listed_multiplier(table: Sheathing) -> float:
    spacing = table.spacing
    is_partial = table.area or table.sheets or table.omit or table.unblocked
    if not spacing or is_partial or not isinstance(table.fastener, str):
        return 0.0
    sides = (getattr(spacing, side) or spacing.edge for side in ("left", "right", "top", "bottom"))
    widest = max(float("inf") if pitch == "none" else float(pitch) for pitch in sides)
    one = multipliers.sheet_multiplier(
        table.material or "", table.thickness, table.fastener, widest
    )
    return one * (2 if table.face == "both" else 1)


def sheets_multiplier(kind: WallType) -> float:
    """The type's own, or else that of the statutory table."""
    if kind.multiplier is not None:
        return kind.multiplier
    return sum(map(_listed_multiplier, kind.sheathing), 0.0)


def piers_of(wall: PlacedWall, direction: int, panel: LaidOut | None) -> Iterator[Pier]:
    """Each braced bay is a pier of its own."""
    braces = panel.keys.braces if panel else ()
    sheets = sheets_multiplier(wall.type)
    for low, high in wall.piers():
        edges = cuts(low, high, (x for brace in braces for x in brace.x), SNAP).tolist()
        for left, right in pairwise(edges):
            brace = next((b for b in braces if b.x[0] < (left + right) / 2 < b.x[1]), None)
            added = 0.0
            if brace and wall.type.brace:
                given = wall.type.brace.multiplier
                is_crossed = brace.direction == "crossed"
                added = multipliers.brace_multiplier(brace.section, given, is_crossed)
                added *= multipliers.tall_brace_factor(right - left, wall.height)
            yield Pier(wall, direction, (left, right), sheets, added, brace)
