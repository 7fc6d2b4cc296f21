"""The floor area of a storey, on the centre lines of its walls."""

from collections.abc import Iterator, Sequence

import shapely

from woodfem.meshing.plan import SNAP, Stretch
from woodfem.structures.building.plan import PlacedStorey


def _filled(shape: shapely.Geometry) -> shapely.Geometry:
    parts = (part for part in shapely.get_parts(shape) if isinstance(part, shapely.Polygon))
    return shapely.union_all([shapely.Polygon(part.exterior) for part in parts if part.area])


def _grown(shape: shapely.Geometry, by: float) -> shapely.Geometry:
    return shape.buffer(by, join_style="mitre", cap_style="square")


def _lines(stretches: Sequence[Stretch]) -> shapely.Geometry:
    return shapely.MultiLineString([each.ends for each in stretches])


def _run_on(walls: Sequence[Stretch]) -> Iterator[Stretch]:
    """Each wall, with any free end carried on to the next wall or to the edge of them all."""
    hull = _lines(walls).convex_hull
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


def outline_of(storey: PlacedStorey, above: shapely.Geometry | None) -> shapely.Geometry:
    """What the walls enclose once their gaps are bridged, and what its posts carry of the storey
    above. So eaves, porches and balconies do not count. If the walls enclose nothing, it is the
    floors, as far as the rectangle round the walls and posts."""
    walls = [wall.stretch for wall in storey.walls]
    posts = [shapely.Point(point) for table in storey.keys.posts for point in table.at]
    standing = shapely.GeometryCollection([_lines(walls), *posts])
    for lines in (walls, list(_run_on(walls))):
        enclosed = _grown(_filled(_grown(_lines(lines), SNAP)), -1.5 * SNAP)
        if not enclosed.is_empty and _grown(enclosed, 3 * SNAP).contains(_lines(walls)):
            enclosed = _grown(enclosed, 0.5 * SNAP)
            if posts and above:
                enclosed = _filled(enclosed.union(above.intersection(standing.envelope)))
            return enclosed.simplify(1e-3)
    floors = [_grown(shapely.Polygon(floor.keys.outline), SNAP) for floor in storey.floors]
    whole = _grown(shapely.union_all(floors), -SNAP)
    within = _filled(whole.intersection(standing.envelope))
    return (whole if within.is_empty else within).simplify(1e-3)
