"""Where a building's hold-downs and rods are. The analysis and the design checks both read this."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.meshing.plan import SNAP, Point, place
from woodfem.meshing.region import TOLERANCE
from woodfem.parts.shapes import SMALLEST
from woodfem.parts.walls.layout import piers_between
from woodfem.structures.building.keys import Building, PlanContinuousRod, PlanHoldDown, PlanTieRod
from woodfem.structures.building.placed_walls import PlacedWall
from woodfem.structures.building.plan import PlacedStorey
from woodfem.structures.building.wall_extras import WallContinuousRod, WallHoldDown, WallTieRod

_NEAR = 2 * SNAP
RodTable = PlanTieRod | PlanContinuousRod | WallTieRod | WallContinuousRod


@dataclass(frozen=True)
class Grip:
    """The foot of a post, stud or panel of one built wall."""

    wall: PlacedWall
    x: float

    @property
    def point(self) -> Point:
        return self.wall.point(self.x)


@dataclass(frozen=True)
class HoldDownPlace:
    table: PlanHoldDown | WallHoldDown
    key: str
    point: Point
    grips: Sequence[Grip]
    """One that was given at a point of the plan grips every wall there."""
    offset: float = 0.0
    """From the post to the bolt, towards the end of the built wall."""


@dataclass(frozen=True)
class RodPlace:
    table: RodTable
    key: str
    point: Point
    top: int
    """The highest storey that it passes."""


def _panel_feet(wall: PlacedWall) -> list[tuple[float, float]]:
    """The stretches along which the panels of a CLT wall stand on the floor."""
    assert wall.type.clt
    if not wall.type.clt._cuts_openings:
        return [(low, high) for low, high in wall.piers() if high - low >= SMALLEST]
    return piers_between(wall.length, [each for each in wall.openings if each.bottom <= TOLERANCE])


def _feet(wall: PlacedWall, x: float) -> list[float]:
    """The places on a built wall that can be held down. A panel offers the one nearest to x."""
    if wall.layout:
        return [member.line.at for member in wall.layout.whole_uprights()]
    return [min(max(x, low), high) for low, high in _panel_feet(wall)]


def _grip(wall: PlacedWall, x: float, reach: float = _NEAR) -> Grip | None:
    feet = _feet(wall, x)
    for at in (x, wall.layout.built(x) if wall.layout else x):
        nearest = min(feet, key=lambda foot: abs(foot - at), default=math.inf)
        if abs(nearest - at) <= reach:
            return Grip(wall, nearest)
    return None


def _stretches(part: PlacedWall, word: str) -> list[tuple[float, float]]:
    """Those of a written wall whose two ends a word names."""
    if word == "pier ends":
        return part.piers()
    if part.type.clt:
        feet = _panel_feet(part)
        return [(feet[0][0], feet[-1][1])] if feet else []
    return [] if part.is_one_opening and word == "wall ends" else [(0.0, part.length)]


def _is_an_end(wall: PlacedWall, part: PlacedWall, x: float, word: str) -> bool:
    """A written wall that runs on as a like one has no end there, though a pier may."""
    if all(abs(x - end) > SNAP for end in part.idle_ends):
        return True
    pier_ends = (end for pier in wall.piers() for end in pier if SNAP < end < wall.length - SNAP)
    return word == "pier ends" and any(abs(wall.x_of(part, x) - end) <= SNAP for end in pier_ends)


def _at_ends(storey: PlacedStorey, word: str) -> Iterator[Grip]:
    for wall in storey.walls:
        # Where walls are built as one, a panel's outermost foot is that of the whole.
        is_whole = wall.type.clt and word == "wall ends" and len(wall.written) > 1
        is_whole = is_whole and not any(part.is_one_opening for part in wall.written)
        for part in (wall,) if is_whole else wall.written:
            for x in (x for stretch in _stretches(part, word) for x in stretch):
                if _is_an_end(wall, part, x, word) and (grip := _grip(wall, wall.x_of(part, x))):
                    yield grip


def _grips_at(storey: PlacedStorey, point: Point) -> list[Grip]:
    walls = (wall for wall in storey.walls if wall.stretch.holds(point, _NEAR))
    return [grip for wall in walls if (grip := _grip(wall, wall.from_start(point)))]


def no_post_at(point: Point, others: Sequence[Point], key: str) -> InputError:
    nearest = min(others, key=lambda other: math.dist(other, point), default=None)
    hint = f"The nearest is at {place(nearest)}." if nearest else "Move it."
    return InputError(f"no post, stud or panel has its foot at {place(point)}. {hint}", key)


def _listed(storey: PlacedStorey, points: Sequence[Point], key: str) -> Iterator[list[Grip]]:
    within_limit("connectors", len(points), "Use fewer.", key)
    lone = [point for table in storey.keys.posts for point in table.at]
    for index, point in enumerate(points):
        if any(math.dist(point, earlier) <= _NEAR for earlier in points[:index]):
            raise InputError(f"{place(point)} is listed twice. Remove one.", key)
        grips = _grips_at(storey, point)
        if not grips and all(math.dist(point, post) > _NEAR for post in lone):
            feet = [w.point(x) for w in storey.walls for x in _feet(w, w.from_start(point))]
            raise no_post_at(point, feet, key)
        yield grips


def _of_storey(storey: PlacedStorey, table: PlanHoldDown, key: str) -> list[HoldDownPlace]:
    if not isinstance(table.at, str):
        found = list(zip(table.at, _listed(storey, table.at, f"{key}.at"), strict=True))
    elif table.at == "corners":
        found = [
            (point, grips) for point in storey.corners() if (grips := _grips_at(storey, point))
        ]
    else:
        found = [(grip.point, [grip]) for grip in _at_ends(storey, table.at)]
    if not found:
        raise InputError(f'the storey has no "{table.at}" to hold down. List points.', f"{key}.at")
    return [HoldDownPlace(table, key, point, grips) for point, grips in found]


def _of_wall(wall: PlacedWall, part: PlacedWall) -> Iterator[HoldDownPlace]:
    for number, table in enumerate(part.keys.hold_downs, start=1):
        key = f"{part.key}.hold_downs[{number}]"
        feet = table._feet(_stretches(part, "ends"), _stretches(part, "pier ends"))
        if not feet:
            raise InputError("the wall has no stretch without an opening. Remove them.", key)
        if len({round(foot.x) for foot in feet}) < len(feet):
            raise InputError("a position is listed twice. Remove one.", f"{key}.at")
        for x, offset in feet:
            if not (grip := _grip(wall, wall.x_of(part, x), SNAP)):
                own = [part.x_of(wall, at) for at in _feet(wall, wall.x_of(part, x))]
                nearest = min(own, key=lambda at: abs(at - x), default=0.0)
                problem = f"no post, stud or panel has its foot at x = {x:g}."
                remedy = f"The nearest is at x = {nearest:g}. Move it"
                remedy += "." if part.type.clt or part.type.law else ", or give the wall `studs`."
                raise InputError(f"{problem} {remedy}", f"{key}.at")
            yield HoldDownPlace(table, key, grip.point, [grip], offset * part.sign * wall.sign)


def _shares_its_post(one: Grip, other: Grip) -> bool:
    if one.wall is other.wall:
        return True
    if one.wall.type.clt or other.wall.type.clt:
        return False
    if all(each.wall.type._frame.construction == "post-and-beam" for each in (one, other)):
        return True
    is_in_line = one.wall.stretch.axis == other.wall.stretch.axis
    return is_in_line and one.wall.keys.type == other.wall.keys.type


def _is_the_same(one: HoldDownPlace, other: HoldDownPlace) -> bool:
    """Whether two walls that share a post have each asked for the same hold-down on it."""
    if math.dist(one.point, other.point) > _NEAR or not (one.grips and other.grips):
        return False
    bolts = [each.grips[0].wall.point(each.grips[0].x + each.offset) for each in (one, other)]
    if math.dist(*bolts) > _NEAR or not _shares_its_post(one.grips[0], other.grips[0]):
        return False
    if isinstance(one.table, WallHoldDown) and isinstance(other.table, WallHoldDown):
        pair = [each.table.model_dump(exclude={"at", "offset", "rating"}) for each in (one, other)]
        is_of_two_walls = one.key.rpartition(".")[0] != other.key.rpartition(".")[0]
        return is_of_two_walls and pair[0] == pair[1]
    return one.key == other.key


def hold_down_places(storey: PlacedStorey) -> list[HoldDownPlace]:
    """Those of the storey's tables, and then those of its walls."""
    asked = []
    for number, table in enumerate(storey.keys.hold_downs, start=1):
        asked += _of_storey(storey, table, f"{storey.key}.hold_downs[{number}]")
    for wall in storey.walls:
        asked += [each for part in wall.written for each in _of_wall(wall, part)]
    within_limit("connectors", len(asked), "Use fewer.", f"{storey.key}.hold_downs")
    places: list[HoldDownPlace] = []
    for each in asked:
        twin = next((earlier for earlier in places if _is_the_same(each, earlier)), None)
        if twin is None:
            places.append(each)
        elif (each.table.rating or 0.0) < (twin.table.rating or 0.0):
            places[places.index(twin)] = each  # The design checks count the lower rating.
    return places


def _top(table: RodTable, key: str, usual: int, storeys: int) -> int:
    if (table.floor or usual) > storeys:
        raise InputError(f"there are {storeys} storeys. Choose a lower one.", f"{key}.floor")
    return table.floor or usual


def _points(storey: PlacedStorey, word: str) -> list[Point]:
    if word == "corners":
        return [point for point in storey.corners() if _grips_at(storey, point)]
    points: list[Point] = []
    for grip in _at_ends(storey, word):
        if all(math.dist(grip.point, earlier) > _NEAR for earlier in points):
            points.append(grip.point)
    return points


def _rods_of_wall(part: PlacedWall, name: str, storeys: int) -> Iterator[RodPlace]:
    for number, table in enumerate(getattr(part.keys, name), start=1):
        key = f"{part.key}.{name}[{number}]"
        top = _top(table, key, part.storey, storeys)
        for x in table.at:
            yield RodPlace(table, key, part.point(x), top)


def _is_the_same_rod(one: RodPlace, other: RodPlace) -> bool:
    """Whether two walls have each asked for the same rod at a point where they meet."""
    if math.dist(one.point, other.point) > _NEAR or one.top != other.top:
        return False
    tables = [each.table.model_dump(exclude={"at", "floor", "rating"}) for each in (one, other)]
    return type(one.table) is type(other.table) and tables[0] == tables[1]


def rod_places(building: Building, storeys: Sequence[PlacedStorey]) -> list[RodPlace]:
    """The tie-rods and the continuous rods, of the building and of its walls."""
    places: list[RodPlace] = []
    for name in ("tie_rods", "continuous_rods"):
        for number, table in enumerate(getattr(building, name), start=1):
            key = f"{name}[{number}]"
            top = _top(table, key, len(storeys), len(storeys))
            points = _points(storeys[top - 1], table.at) if isinstance(table.at, str) else table.at
            places += [RodPlace(table, key, point, top) for point in points]
        for part in (part for storey in storeys for part in storey.written):
            own = list(_rods_of_wall(part, name, len(storeys)))
            places += [
                rod for rod in own if not any(_is_the_same_rod(rod, each) for each in places)
            ]
        within_limit("connectors", len(places), "Use fewer.", name)
    return places
