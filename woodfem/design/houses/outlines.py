"""The floor area of a storey, on the centre lines of its walls, and its outer corners.

It is what the walls enclose with the least bridging that leaves only wing walls outside.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

from woodfem.meshing.plan import SNAP, Point, Stretch, outer_corners
from woodfem.structures.building.plan import PlacedStorey

# Assumed: a wall that stands out farther than this may be the side of a room with an open front.
_LONGEST_WING = 1500.0


class Outline(NamedTuple):
    shape: shapely.Geometry
    corners: list[Point]
    """Where a post counts as at an outer corner."""


def _filled(shape: shapely.Geometry) -> shapely.Geometry:
    parts = (part for part in shapely.get_parts(shape) if isinstance(part, shapely.Polygon))
    return shapely.union_all([shapely.Polygon(part.exterior) for part in parts if part.area])


def _grown(shape: shapely.Geometry, by: float) -> shapely.Geometry:
    return shape.buffer(by, join_style="mitre", cap_style="square")


def _lines(stretches: Sequence[Stretch]) -> shapely.Geometry:
    return shapely.MultiLineString([each.ends for each in stretches])


def _run_on(walls: Sequence[Stretch], hull: shapely.Geometry) -> Iterator[Stretch]:
    """Each wall, with any free end carried on to the next wall or to the edge of `hull`."""
    for wall in walls:
        axis = wall.axis
        others = [each for each in walls if each is not wall]
        whole = Stretch(axis, wall.low - hull.length, wall.high + hull.length)
        stops = [axis.along(point) for each in others if (point := whole.crossing(each))]
        stops += [at for each in others if each.axis == axis for at in (each.low, each.high)]
        stops += [at for part in whole.inside(hull) for at in (part.low, part.high)]
        low = max((at for at in stops if at <= wall.low + SNAP), default=wall.low)
        high = min((at for at in stops if at >= wall.high - SNAP), default=wall.high)
        yield Stretch(axis, min(low, wall.low), max(high, wall.high))


def _free_ends(wall: Stretch, walls: Sequence[Stretch]) -> list[Point]:
    others = [each for each in walls if each is not wall]
    return [end for end in wall.ends if not any(each.holds(end) for each in others)]


def _arms(point: Point, walls: Sequence[Stretch]) -> int:
    """How many ways walls lead from a point."""
    return sum(
        abs(wall.axis.along(point) - end) > SNAP
        for wall in walls
        if wall.holds(point)
        for end in (wall.low, wall.high)
    )


def _trimmed(wall: Stretch, walls: Sequence[Stretch]) -> Stretch | None:
    """What is left of a wall without each short free end that branches off others."""
    crossings = (wall.crossing(each) for each in walls if each is not wall)
    roots = [wall.axis.along(at) for at in crossings if at and _arms(at, walls) > 2]
    low = wall.low
    high = wall.high
    for tip in map(wall.axis.along, _free_ends(wall, walls) if roots else ()):
        if tip < wall.low + SNAP and min(roots) - tip <= _LONGEST_WING:
            low = min(roots)
        if tip > wall.high - SNAP and tip - max(roots) <= _LONGEST_WING:
            high = max(roots)
    return Stretch(wall.axis, low, high) if high - low > SNAP else None


def _without_wings(walls: Sequence[Stretch]) -> list[Stretch]:
    """Whole wings go first, so that none makes a wing of the end of the wall that it stands on."""
    kept = [wall for wall in walls if _trimmed(wall, walls)]
    return [rest for wall in kept if (rest := _trimmed(wall, kept))]


def _open_sides(walls: Sequence[Stretch]) -> Iterator[shapely.Geometry]:
    """From each free end, a line straight across to the free end that faces it, or else to the
    nearest wall that does."""
    tips = {tip: wall for wall in walls for tip in _free_ends(wall, walls)}
    for tip, wall in tips.items():
        at = wall.axis.along(tip)
        facing = []
        for other in walls:
            along = other.axis.along(tip)
            foot = other.axis.point(along)
            is_across = abs(wall.axis.along(foot) - at) <= SNAP and not wall.holds(foot)
            if is_across and other.holds(foot):
                line = shapely.LineString([tip, foot])
                facing.append((_arms(foot, walls) > 1, line.length, line))
        if facing:
            yield min(facing, key=lambda each: each[:2])[2]


def _bridged(walls: Sequence[Stretch], body: Sequence[Stretch]) -> Iterator[shapely.Geometry]:
    """Ever bolder readings of where the outer walls run. `body` is the walls without wings."""
    yield _lines(walls)
    for bound in (shapely.convex_hull, shapely.envelope):
        for own in (body, walls):
            yield _lines(list(_run_on(own, bound(_lines(own)))))
    for own in (body, walls):
        joined = list(_run_on(own, _lines(own).convex_hull))
        yield shapely.union_all([_lines(joined), *_open_sides(joined)])


def _enclosed(lines: shapely.Geometry) -> shapely.Geometry:
    inner = _grown(_filled(_grown(lines, SNAP)), -1.5 * SNAP)
    return _grown(inner, 0.5 * SNAP).simplify(1e-3)


def _shape(storey: PlacedStorey) -> Outline:
    """Its corners are those of any tighter reading that may be the right one."""
    walls = [wall.stretch for wall in storey.walls]
    body = _without_wings(walls) or walls
    corners: list[Point] = []
    widest = None
    for lines in _bridged(walls, body) if walls else ():
        enclosed = _enclosed(lines)
        if enclosed.is_empty:
            continue
        near = _grown(enclosed, 2 * SNAP)
        outside = [
            each for each in shapely.difference(shapely.get_parts(_lines(walls)), near) if each
        ]
        is_attached = [each.distance(near) < SNAP for each in outside]
        is_short = [_grown(near, _LONGEST_WING).contains(each) for each in outside]
        if all(is_attached) and all(is_short):
            return Outline(enclosed, corners)
        if all(a or b for a, b in zip(is_attached, is_short, strict=True)):
            corners = corners or outer_corners(shapely.get_parts(enclosed))
            widest = max(widest or enclosed, enclosed, key=lambda each: each.area)
    if widest:  # A wall that no bridging makes part of a room is a wing, however long.
        return Outline(widest, corners)
    floors = [_grown(shapely.Polygon(floor.keys.outline), SNAP) for floor in storey.floors]
    whole = _grown(shapely.union_all(floors), -SNAP)
    standing = shapely.GeometryCollection([_lines(body), *_posts(storey)])
    within = _filled(whole.intersection(standing.envelope))
    return Outline((whole if within.is_empty else within).simplify(1e-3), corners)


def _posts(storey: PlacedStorey) -> list[shapely.Point]:
    return [shapely.Point(point) for table in storey.keys.posts for point in table.at]


def outline_of(storey: PlacedStorey, above: shapely.Geometry | None) -> Outline:
    """What the walls enclose, and what its posts carry of the storey above. So eaves, porches,
    balconies and wing walls do not count. If the walls enclose nothing, it is the floors, as far as
    the rectangle round the walls and posts. The end of a wall outside it counts as a corner, since
    no more weight holds it down."""
    shape, tighter = _shape(storey)
    if (posts := _posts(storey)) and above:
        standing = shapely.GeometryCollection([shape, *posts])
        shape = _filled(shape.union(above.intersection(standing.envelope))).simplify(1e-3)
    inside = _grown(shape, -2 * SNAP)
    near = _grown(shape, 2 * SNAP)
    ends = [end for wall in storey.walls for end in wall.stretch.ends]
    corners = outer_corners(shapely.get_parts(shape))
    corners += [at for at in tighter if not inside.contains(shapely.Point(at))]
    corners += [at for at in ends if not near.contains(shapely.Point(at))]
    return Outline(shape, corners)
