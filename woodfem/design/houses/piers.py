"""The stretches of wall without an opening, and their statutory multipliers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import shapely

from woodfem.codes.facings import Span
from woodfem.codes.japan import multipliers
from woodfem.core.errors import located
from woodfem.design.components.panels import LaidOut
from woodfem.design.houses.ratings import Rated, rate_braces, rate_filling
from woodfem.meshing.plan import SNAP, Point, joined
from woodfem.meshing.region import cuts
from woodfem.parts.framing.keys import Brace
from woodfem.structures.building.placed_walls import PlacedWall

# Assumed, from design practice: the narrowest and the widest braced bay.
_BRACED_BAYS = (900.0, 2750.0)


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
    filling: Rated
    """The multiplier of its sheets, or of whatever else it has but braces."""
    bracing: Rated
    brace: Brace | None
    is_wide: bool = True
    """Whether it is in a run of bearing wall so wide that practice counts its sheets."""

    @property
    def sheets(self) -> float:
        return self.filling.least

    @property
    def braces(self) -> float:
        return self.bracing.least

    @property
    def actual(self) -> float:
        """What it is shown to have, before the cap."""
        return self.sheets + self.braces

    @property
    def most(self) -> float:
        """What it might have, before the cap."""
        return self.filling.most + self.bracing.most

    @property
    def cap(self) -> float:
        if not self.brace:
            return multipliers.cap(None, False)
        return multipliers.cap(self.brace.section, self.brace.direction == "crossed")

    @property
    def multiplier(self) -> float:
        """What counts."""
        return min(self.actual, self.cap)

    @property
    def is_usual_bay(self) -> bool:
        """Whether practice counts a brace over its length."""
        return _BRACED_BAYS[0] <= self.length <= _BRACED_BAYS[1]

    @property
    def brace_top(self) -> Point | None:
        """Where the top of a single brace is."""
        if not self.brace or self.brace.direction == "crossed":
            return None
        return point_on(self.wall, self.span[self.brace.direction == "rising"])


class Reading(NamedTuple):
    """One way to read the multipliers of piers."""

    is_strict: bool
    """Whether to leave out what design practice does, though the statute does not."""
    is_capped: bool = True

    def _of(self, pier: Pier, sheets: float, braces: float) -> float:
        if self.is_strict:
            sheets = sheets if pier.is_wide else 0.0
            braces = braces if pier.is_usual_bay else 0.0
        return min(sheets + braces, pier.cap) if self.is_capped else sheets + braces

    def least(self, pier: Pier) -> float:
        return self._of(pier, pier.filling.least, pier.bracing.least)

    def most(self, pier: Pier) -> float:
        return self._of(pier, pier.filling.most, pier.bracing.most)

    def lengths(self, piers: Sequence[Pier]) -> tuple[float, float]:
        """The least and the most that some piers provide, as multiplier times length."""
        least = sum((self.least(pier) * pier.length for pier in piers), 0.0)
        most = sum((self.most(pier) * pier.length for pier in piers), 0.0)
        return least, most


def spans_under(wall: PlacedWall, floors: shapely.Geometry) -> list[Span]:
    """The stretches of a wall that lie under floors or along their edges, from its start."""
    parts = (part for part in wall.stretch.inside(floors) if part.length > SNAP)
    ends = ((wall.x_at(part.low), wall.x_at(part.high)) for part in parts)
    return sorted((min(pair), max(pair)) for pair in ends)


def _loaded_piers(wall: PlacedWall, loaded: Sequence[Span]) -> Iterator[Span]:
    for low, high in wall.piers():
        for start, end in loaded:
            left = start if start > low + SNAP else low
            right = end if end < high - SNAP else high
            if right - left > SNAP:
                yield left, right


def piers_of(
    wall: PlacedWall, direction: int, panel: LaidOut | None, loaded: Sequence[Span]
) -> Iterator[Pier]:
    """Those in the stretches that floors load. Each braced bay is a pier of its own, and its brace
    counts only if the whole bay does."""
    every_brace = panel.keys.braces if panel else ()
    braces = [
        brace
        for brace in every_brace
        if any(start - SNAP <= brace.x[0] and brace.x[1] <= end + SNAP for start, end in loaded)
    ]
    for low, high in _loaded_piers(wall, loaded):
        edges = cuts(low, high, (x for brace in braces for x in brace.x), SNAP).tolist()
        for left, right in pairwise(edges):
            brace = next((b for b in braces if b.x[0] < (left + right) / 2 < b.x[1]), None)
            bracing = Rated()
            with located(f"wall_types.{wall.keys.type}"):
                filling = rate_filling(wall.type, panel, (left, right))
                if panel and brace and wall.type.brace:
                    bracing = rate_braces(panel, brace, wall.type.brace.multiplier, right - left)
            yield Pier(wall, direction, (left, right), filling, bracing, brace)


def with_widths(piers: Iterable[Pier]) -> list[Pier]:
    """The piers of a storey, each told whether its run of wall is wide. A bare frame, or a wall
    that is not shown to count, widens no other."""
    spans = {pier: (pier.ends[0][pier.direction], pier.ends[1][pier.direction]) for pier in piers}
    rated = defaultdict(list)
    for pier, span in spans.items():
        if pier.sheets:
            rated[pier.direction, pier.at].append(span)
    runs = {line: joined(own) for line, own in rated.items()}

    def is_wide(pier: Pier) -> bool:
        if not pier.sheets:
            return True
        middle = sum(spans[pier]) / 2
        width = next(high - low for low, high in runs[pier.direction, pier.at] if high > middle)
        return width >= multipliers.least_width(pier.wall.height)

    return [replace(pier, is_wide=is_wide(pier)) for pier in spans]
