"""Where the walls and floors of a building are. No model is needed for this."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, combinations

import shapely

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.meshing.plan import (
    SNAP,
    Axes,
    Point,
    edges_of,
    neighbours,
    place,
)
from woodfem.parts.framing.faults import FramingError
from woodfem.structures.building.corners import storey_corners, wall_outlines
from woodfem.structures.building.joining import join_in_line
from woodfem.structures.building.keys import Building, Storey
from woodfem.structures.building.magnitudes import unit_warnings
from woodfem.structures.building.placed_floors import PlacedFloor, place_floor
from woodfem.structures.building.placed_walls import PlacedWall, faulty_openings, place_wall
from woodfem.structures.building.setting_out import SettingOut

# Centre lines that are closer than this belong to walls that touch.
_THINNEST = 60.0


@dataclass(frozen=True, eq=False)
class PlacedStorey:
    number: int
    keys: Storey
    foot: float
    level: float
    written: list[PlacedWall]
    """Its walls as they are listed."""
    walls: list[PlacedWall]
    """Its walls as they are built."""
    floors: list[PlacedFloor]

    @property
    def key(self) -> str:
        return f"storeys[{self.number}]"

    @property
    def weight(self) -> float:
        return sum(wall.weight for wall in self.walls) + sum(floor.weight for floor in self.floors)

    def outlines(self) -> list[shapely.Polygon]:
        """The shapes that its walls go round."""
        floors = [shapely.Polygon(floor.keys.outline) for floor in self.floors]
        return list(wall_outlines([wall.stretch for wall in self.walls], floors))

    def corners(self) -> list[Point]:
        """The outer corners of its walls."""
        return storey_corners([wall.stretch for wall in self.walls], self.outlines())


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
                wall.junctions.append(wall.from_start(point))
        elif not any(map(one.stretch.holds, other.stretch.ends)):
            yield (
                f"The end of {other}, just misses {one}, so they are not joined. Walls are given "
                "by their centre lines. If they do meet, move that end, or the model is too weak."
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


def _refuse_twin_names(walls: Iterable[PlacedWall]) -> None:
    known: dict[str, PlacedWall] = {}
    for wall in walls:
        if (first := known.setdefault(wall.name, wall)) is not wall:
            named = wall if wall.keys.name else first
            problem = f"{first.key} and {wall.key} are both called {wall.name}. Rename one."
            raise InputError(problem, f"{named.key}.name")


def _refuse_overlapping(floors: Sequence[PlacedFloor]) -> None:
    for one, other in combinations(floors, 2):
        if not (shared := one.shape.buffer(-SNAP).intersection(other.shape)).is_empty:
            where = place(shared.representative_point().coords[0])
            raise InputError(f"it overlaps {one.name} at {where}. Trim one.", other.key)


def _held_points(storeys: Iterable[Storey]) -> list[Point]:
    tables = (table for storey in storeys for table in storey.hold_downs)
    return [point for table in tables if not isinstance(table.at, str) for point in table.at]


def place_building(building: Building) -> BuildingPlan:
    """Raises a FramingError, with every fault, if there are walls that cannot be built."""
    numbered = list(enumerate(building.storeys, start=1))
    within_limit("walls", sum(len(each.walls) for _, each in numbered), "Use fewer.", "storeys")
    within_limit("floors", sum(len(each.floors) for _, each in numbered), "Use fewer.", "storeys")
    within_limit("beams", sum(len(each.beams) for _, each in numbered), "Use fewer.", "storeys")
    floors = [
        [place_floor(building, n, i + 1) for i in range(len(each.floors))] for n, each in numbered
    ]
    segments = [(one.start, one.end) for _, each in numbered for one in (*each.walls, *each.beams)]
    segments += [edge for level in floors for floor in level for edge in edges_of(floor.shape)]
    axes = Axes(segments)
    levels = [0.0, *accumulate(each.height for _, each in numbered)]
    placed = [
        [place_wall(building, axes, n, i + 1) for i in range(len(each.walls))]
        for n, each in numbered
    ]
    _refuse_twin_names(wall for written in placed for wall in written)
    setting_out = SettingOut(building, [wall for written in placed for wall in written])
    storeys: list[PlacedStorey] = []
    warnings = list(unit_warnings(building, [floor for level in floors for floor in level]))
    for (number, keys), written, own in zip(numbered, placed, floors, strict=True):
        warnings += _meet(written)
        _refuse_ledges(storeys[-1].written if storeys else (), written)
        _refuse_overlapping(own)
        faulty = {wall: elevation for wall in written if (elevation := faulty_openings(wall))}
        setting_out.faulty += faulty.values()
        sound = [wall for wall in written if wall not in faulty]
        held = _held_points(building.storeys[number - 1 : number + 1])
        built = setting_out.of_storey(join_in_line(sound, held)) if sound else []
        storeys.append(
            PlacedStorey(number, keys, levels[number - 1], levels[number], written, built, own)
        )
    if setting_out.faulty:
        raise FramingError.of(setting_out.faulty)
    return BuildingPlan(axes, storeys, warnings)
