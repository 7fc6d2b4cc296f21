"""The outer corners of a storey. They are those of its walls, whatever eaves or voids it has."""

import math
from collections.abc import Iterator, Sequence

import shapely

from woodfem.meshing.plan import SNAP, Point, Stretch, outer_corners

# Walls are drawn this thick, so that rounded ends still close a room.
_THICK = SNAP / 2


def _filled(shape: shapely.Geometry) -> list[shapely.Polygon]:
    """Its parts with all that they enclose, less anything that is no thicker than a wall."""
    whole = shapely.union_all([shapely.Polygon(part.exterior) for part in shapely.get_parts(shape)])
    rooms = whole.buffer(-2 * _THICK, join_style="mitre").buffer(_THICK, join_style="mitre")
    return [part for part in shapely.get_parts(rooms) if not part.is_empty]


def wall_outlines(
    walls: Sequence[Stretch], floors: Sequence[shapely.Polygon]
) -> Iterator[shapely.Polygon]:
    """Their hull, and whatever shows an outline that is not convex. `floors` have no holes."""
    lines = shapely.MultiLineString([wall.ends for wall in walls])
    hull = lines.convex_hull
    if not isinstance(hull, shapely.Polygon):
        return
    yield hull
    drawn = lines.buffer(_THICK, cap_style="square", join_style="mitre")
    yield from (room for room in _filled(drawn) if room.area > hull.area / 2)
    # Where the walls do not close, the floors give the outline, less eaves of even width.
    covered = [floor.buffer(_THICK, join_style="mitre") for floor in floors]
    for part in _filled(shapely.union_all([drawn, *covered])):
        eaves = part.exterior.distance(lines)
        inner = part.buffer(-eaves, join_style="mitre")
        yield from (each for each in shapely.get_parts(inner) if not each.is_empty)


def storey_corners(walls: Sequence[Stretch], outlines: Sequence[shapely.Polygon]) -> list[Point]:
    """The ends of walls at which an outline points outwards."""
    ends = [end for wall in walls for end in wall.ends]
    found: list[Point] = []
    for corner in outer_corners(outlines):
        nearest = min(ends, key=lambda end: math.dist(end, corner))
        is_new = all(math.dist(nearest, known) > 2 * SNAP for known in found)
        if is_new and math.dist(nearest, corner) <= 2 * SNAP:
            found.append(nearest)
    return found
