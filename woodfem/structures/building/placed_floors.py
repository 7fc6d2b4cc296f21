"""Where each floor of a building lies, and which way its joists span."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from woodfem.core.errors import InputError, located
from woodfem.meshing.plan import (
    SNAP,
    Axis,
    Point,
    edges_of,
)
from woodfem.meshing.region import TOLERANCE
from woodfem.model.plane import Plane
from woodfem.parts.floors.keys import FloorType
from woodfem.parts.shapes import SMALLEST
from woodfem.structures.building.keys import Building, PlanFloor, degrees, type_named


@dataclass(frozen=True, eq=False)
class PlacedFloor:
    name: str
    key: str
    keys: PlanFloor
    type: FloorType | None
    """None if it is rigid."""
    outline: shapely.Polygon
    shape: shapely.Polygon
    """The outline without its holes."""
    weight: float
    across: Axis
    """It runs square to the joists, from a corner."""
    side: int
    """1 if the floor lies to the left of that, and otherwise -1."""

    @property
    def joists(self) -> Point:
        return -self.side * self.across.direction[1], self.side * self.across.direction[0]

    def plane(self, level: float) -> Plane:
        """Its own axes, across and along its joists, from a corner of the rectangle around it."""
        axes = np.array([self.across.direction, self.joists])
        x, y = (shapely.get_coordinates(self.outline) @ axes.T).min(axis=0) @ axes
        return Plane((x, y, level), (*self.across.direction, 0.0), (*self.joists, 0.0))


def _polygon(outline: Sequence[Point], key: str) -> shapely.Polygon:
    shape = shapely.Polygon(outline)
    if not shape.is_valid:
        raise InputError("it crosses itself, or has no area. List its corners in order.", key)
    shape = shapely.remove_repeated_points(shape, 0.0)
    if shape.area < SMALLEST**2 * 4 or min(math.dist(*edge) for edge in edges_of(shape)) < 2 * SNAP:
        raise InputError(
            'it is too small, or has an edge under 20 mm. A bare number is in mm; write "3.64 m".',
            key,
        )
    return shape


def place_floor(building: Building, storey: int, number: int) -> PlacedFloor:
    floor = building.storeys[storey - 1].floors[number - 1]
    key, types = f"storeys[{storey}].floors[{number}]", {"rigid": None, **building.floor_types}
    with located(key):
        kind, whole = (
            type_named(types, floor.type, "floor_types"),
            _polygon(floor.outline, "outline"),
        )
        shape: shapely.Geometry = whole
        for index, outline in enumerate(floor.holes, start=1):
            hole = _polygon(outline, f"holes[{index}]")
            if not whole.buffer(SNAP).contains(hole):
                raise InputError("it reaches outside the floor. Move it.", f"holes[{index}]")
            shape = shape.difference(hole)
        if floor.holes:  # A hole on the edge may leave a hairline of floor.
            shape = (
                shape.buffer(-SNAP, join_style="mitre")
                .buffer(SNAP, join_style="mitre")
                .simplify(TOLERANCE)
            )
        if not isinstance(shape, shapely.Polygon) or shape.is_empty:
            raise InputError("they cut the floor apart. Give its pieces as floors.", "holes")
    # Of edges that only rounding sets apart, the first counts as the longest.
    longest = max(math.dist(*edge) for edge in edges_of(whole))
    start, end = next(edge for edge in edges_of(whole) if math.dist(*edge) > longest - SNAP)
    across = Axis.through(start, end)
    if floor.joists_along is not None:
        angle = math.radians(degrees(floor.joists_along) - 90)
        across = Axis(start, (round(math.cos(angle), 15), round(math.sin(angle), 15)))
        centre = across.along(whole.centroid.coords[0])
        across = Axis.through(start, across.point(math.copysign(1000, centre)))
    side = 1 if across.offset(whole.centroid.coords[0]) > 0 else -1
    weight = floor.weight
    weight = float(weight.removesuffix(" MPa")) * shape.area if isinstance(weight, str) else weight
    name = f"floor {storey}-{number}"
    return PlacedFloor(name, key, floor, kind, whole, shape, weight, across, side)
