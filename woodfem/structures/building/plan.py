"""Where the walls and floors of a building are. No model is needed for this."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, combinations

import shapely

from woodfem.core.errors import InputError, located
from woodfem.core.limits import within_limit
from woodfem.meshing.plan import (
    SNAP,
    Axes,
    Point,
    Stretch,
    edges_of,
    neighbours,
    outer_corners,
    place,
)
from woodfem.meshing.region import Rectangle
from woodfem.parts.framing.members import refuse_outside, refuse_overlapping
from woodfem.parts.shapes import SMALLEST
from woodfem.parts.walls.types import WallType
from woodfem.structures.building.keys import Described, Storey, Wall, type_named
from woodfem.structures.building.placed_floors import PlacedFloor, place_floor

# Centre lines that are closer than this belong to walls that touch.
_THINNEST = 60.0


@dataclass(frozen=True, eq=False)
class PlacedWall:
    name: str
    key: str
    keys: Wall
    type: WallType
    stretch: Stretch
    height: float
    openings: tuple[Rectangle, ...]
    """Measured from its start."""
    junctions: list[float] = field(default_factory=list)
    """Where other walls meet it between its ends, measured likewise."""

    def __str__(self) -> str:
        return f"{self.name}, from {place(self.keys.start)} to {place(self.keys.end)}"

    @property
    def sign(self) -> int:
        """1 if it runs the way that its axis does, and otherwise -1."""
        axis = self.stretch.axis
        return 1 if axis.along(self.keys.end) > axis.along(self.keys.start) else -1

    @property
    def length(self) -> float:
        return round(self.stretch.length, 3)

    @property
    def weight(self) -> float:
        return self.type.weight * self._solid()[0]

    @property
    def upper_share(self) -> float:
        """Of its weight, which shakes with the floor above. The rest goes with the one below."""
        area, moment = self._solid()
        return moment / area / self.height if area > 1 else 0.5

    def _solid(self) -> tuple[float, float]:
        """The area of its elevation without the openings, and the moment of that about its foot."""
        area, moment = self.length * self.height, self.length * self.height**2 / 2
        for left, right, bottom, top in self.openings:
            area -= (right - left) * (top - bottom)
            moment -= (right - left) * (top**2 - bottom**2) / 2
        return max(area, 0.0), moment

    @property
    def is_empty(self) -> bool:
        """Whether openings take all of it, so that it is only a frame."""
        return self._solid()[0] <= 2 * (self.length + self.height)

    @property
    def is_open(self) -> bool:
        """Whether openings take its whole length."""
        return not self.piers()

    def on_axis(self, x: float) -> float:
        return self.stretch.low + x if self.sign > 0 else self.stretch.high - x

    def from_start(self, point: Point) -> float:
        return round(abs(self.stretch.axis.along(point) - self.on_axis(0.0)), 3)

    def piers(self) -> list[tuple[float, float]]:
        """The stretches that have no opening, measured from its start."""
        found, start = [], 0.0
        for left, right in sorted([*(each[:2] for each in self.openings), (self.length,) * 2]):
            found += [(start, left)] if left - start > SNAP else []
            start = max(start, right)
        return found

    def bears_at(self, along: float) -> bool:
        """Whether it holds up the beam at a place on its axis. Over an opening the beam spans."""
        x = abs(along - self.on_axis(0.0))
        is_spanned = any(each.left + SNAP < x < each.right - SNAP for each in self.openings)
        return self.stretch.spans(along) and not is_spanned


@dataclass(frozen=True, eq=False)
class PlacedStorey:
    number: int
    keys: Storey
    foot: float
    level: float
    walls: list[PlacedWall]
    floors: list[PlacedFloor]

    @property
    def key(self) -> str:
        return f"storeys[{self.number}]"

    @property
    def weight(self) -> float:
        return sum(wall.weight for wall in self.walls) + sum(floor.weight for floor in self.floors)

    def corners(self) -> list[Point]:
        """The outer corners of its floors and of its walls."""
        ends = [point for wall in self.walls for point in wall.stretch.ends]
        floors = shapely.union_all(
            [each.shape.buffer(SNAP / 4, join_style="mitre") for each in self.floors]
        )
        return outer_corners([shapely.MultiPoint(ends).convex_hull, *shapely.get_parts(floors)])


def _openings(wall: Wall, length: float, height: float) -> Iterator[Rectangle]:
    for number, opening in enumerate(wall.openings, start=1):
        (left, right), key = opening.x or (0.0, length), f"openings[{number}]"
        right = length if abs(right - length) <= SNAP else right
        for name, span, size in (("x", (left, right), length), ("y", opening.y, height)):
            for value in span:
                refuse_outside(value, 0, size, "the wall", f"{key}.{name}")
            if span[1] - span[0] < SMALLEST:
                raise InputError('is too small. A bare number is in mm; write "1.9 m".', key)
        yield Rectangle(left, right, *opening.y)


def _wall(building: Described, axes: Axes, storey: int, number: int) -> PlacedWall:
    keys = building.storeys[storey - 1]
    wall, key = keys.walls[number - 1], f"storeys[{storey}].walls[{number}]"
    with located(key):
        kind = type_named(building.wall_types, wall.type, "wall_types")
        if wall.braces and not kind.brace:
            raise InputError(f"its type has none. Add wall_types.{wall.type}.brace.", "braces")
        if wall.openings and kind.law:
            raise InputError("a wall that is one spring has none. Give its piers.", "openings")
        stretch = axes.stretch(wall.start, wall.end)
        openings = tuple(_openings(wall, round(stretch.length, 3), keys.height))
        refuse_overlapping(openings)
    return PlacedWall(f"wall {storey}-{number}", key, wall, kind, stretch, keys.height, openings)


def _side_by_side(one: PlacedWall, other: PlacedWall) -> float:
    """The length over which two walls that are near each other run the same way."""
    low, high = sorted(map(one.stretch.axis.along, other.stretch.ends))
    is_parallel = abs(one.stretch.axis.sine_to(other.stretch.axis)) < 0.05
    return is_parallel * (min(high, one.stretch.high) - max(low, one.stretch.low))


def _meet(walls: Sequence[PlacedWall]) -> Iterator[str]:
    """Notes the junctions and refuses overlaps. Yields a warning for each near miss."""
    for first, second in neighbours([wall.stretch for wall in walls], _THINNEST):
        one, other = walls[first], walls[second]
        if (shared := _side_by_side(one, other)) > SNAP:
            raise InputError(
                f"{other}, overlaps {one}, for {shared:.0f} mm. Shorten or move one of them.",
                other.key,
            )
        if point := one.stretch.crossing(other.stretch):
            for wall in (one, other):
                if SNAP < (x := wall.from_start(point)) < wall.length - SNAP:
                    wall.junctions.append(x)
        elif not any(map(one.stretch.holds, other.stretch.ends)):
            yield (
                f"The end of {other}, just misses {one}, so they are not joined. Walls are given "
                "by their centre lines."
            )


def _refuse_ledges(lower: Sequence[PlacedWall], upper: Sequence[PlacedWall]) -> None:
    """A wall just off the one below would be modelled on a beam of its own, beside it."""
    walls = [*lower, *upper]
    for first, second in neighbours([wall.stretch for wall in walls], _THINNEST):
        one, other = walls[first], walls[second]
        is_stacked = first < len(lower) <= second and _side_by_side(one, other) > _THINNEST
        if is_stacked and one.stretch.axis != other.stretch.axis:
            offset = max(abs(one.stretch.axis.offset(end)) for end in other.stretch.ends)
            raise InputError(
                f"{other}, stands up to {offset:.0f} mm off the centre line of {one}. Put the two "
                "on one line.",
                other.key,
            )


@dataclass(frozen=True)
class BuildingPlan:
    axes: Axes
    storeys: list[PlacedStorey]
    warnings: list[str]


def place_building(building: Described) -> BuildingPlan:
    numbered = list(enumerate(building.storeys, start=1))
    within_limit("walls", sum(len(each.walls) for _, each in numbered), "Use fewer.", "storeys")
    within_limit("floors", sum(len(each.floors) for _, each in numbered), "Use fewer.", "storeys")
    within_limit("beams", sum(len(each.beams) for _, each in numbered), "Use fewer.", "storeys")
    floors = [
        [place_floor(building, n, i + 1) for i in range(len(each.floors))] for n, each in numbered
    ]
    segments = [(one.start, one.end) for _, each in numbered for one in (*each.walls, *each.beams)]
    segments += [edge for level in floors for floor in level for edge in edges_of(floor.shape)]
    axes, storeys, warnings = Axes(segments), list[PlacedStorey](), list[str]()
    levels = [0.0, *accumulate(each.height for _, each in numbered)]
    for (number, keys), own in zip(numbered, floors, strict=True):
        walls = [_wall(building, axes, number, index + 1) for index in range(len(keys.walls))]
        warnings += _meet(walls)
        _refuse_ledges(storeys[-1].walls if storeys else (), walls)
        for one, other in combinations(own, 2):
            if not (shared := one.shape.buffer(-SNAP).intersection(other.shape)).is_empty:
                where = place(shared.representative_point().coords[0])
                raise InputError(f"it overlaps {one.name} at {where}. Trim one.", other.key)
        storeys.append(PlacedStorey(number, keys, levels[number - 1], levels[number], walls, own))
    return BuildingPlan(axes, storeys, warnings)
