"""A wall in its place in the plan."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from woodfem.core.errors import InputError, located
from woodfem.meshing.plan import SNAP, Axes, Point, Stretch, place
from woodfem.meshing.region import Rectangle
from woodfem.parts.framing.faults import Elevation
from woodfem.parts.framing.openings import check_openings, refuse_outside
from woodfem.parts.shapes import SMALLEST
from woodfem.parts.walls.layout import WallLayout, piers_between
from woodfem.parts.walls.types import WallType
from woodfem.structures.building.keys import Building, Wall, type_named

_OTHER_SLOPE = {"rising": "falling", "falling": "rising"}
_OF_A_FRAME = ("posts", "studs", "blocking", "straps")


@dataclass(frozen=True, eq=False)
class PlacedWall:
    """Either a wall as it is written, or one as it is built. That may be several written walls in
    one line, and may be set out from the other end."""

    name: str
    key: str
    keys: Wall
    """Those of a built wall have only its ends, its type and its braces."""
    type: WallType
    stretch: Stretch
    storey: int
    height: float
    openings: tuple[Rectangle, ...]
    """Measured from its start."""
    junctions: list[float] = field(default_factory=list)
    """Where other walls meet it between its ends, measured likewise."""
    idle_ends: list[float] = field(default_factory=list)
    """The ends of a written wall at which a like wall runs on, so that nothing ends there."""
    written: tuple["PlacedWall", ...] = ()
    """The written walls that a built wall is made of."""
    seams: tuple[float, ...] = ()
    """Where those meet, and a built wall has a post or the edge of a panel."""
    layout: WallLayout | None = None
    """The members and sheets of a built wall that has a frame."""

    def __str__(self) -> str:
        names = " and ".join(each.name for each in self.written) or self.name
        return f"{names}, from {place(self.keys.start)} to {place(self.keys.end)}"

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
        return self.type.weight * self.solid()[0]

    @property
    def upper_share(self) -> float:
        """Of its weight, which shakes with the floor above. The rest goes with the one below."""
        area, moment = self.solid()
        return moment / area / self.height if area > 1 else 0.5

    def solid(self) -> tuple[float, float]:
        """The area of its elevation without the openings, and the moment of that about its foot."""
        area = self.length * self.height
        moment = area * self.height / 2
        for left, right, bottom, top in self.openings:
            area -= (right - left) * (top - bottom)
            moment -= (right - left) * (top**2 - bottom**2) / 2
        return max(area, 0.0), moment

    @property
    def is_empty(self) -> bool:
        """Whether openings take all of it, so that it is only a frame."""
        return self.solid()[0] <= 2 * (self.length + self.height)

    @property
    def is_open(self) -> bool:
        """Whether openings take its whole length."""
        return not self.piers()

    @property
    def is_one_opening(self) -> bool:
        """Whether a single opening takes its whole length."""
        return any(box.right - box.left > self.length - SNAP for box in self.openings)

    def on_axis(self, x: float) -> float:
        return self.stretch.low + x if self.sign > 0 else self.stretch.high - x

    def point(self, x: float) -> Point:
        return self.stretch.axis.point(self.on_axis(x))

    def from_start(self, point: Point) -> float:
        return self.x_at(self.stretch.axis.along(point))

    def x_at(self, along: float) -> float:
        """From a place on its axis to its own x."""
        return round(self.sign * (along - self.on_axis(0.0)), 3) + 0.0

    def x_of(self, part: "PlacedWall", x: float) -> float:
        """From the x of another wall on its axis to its own."""
        return self.x_at(part.on_axis(x))

    def box_of(self, part: "PlacedWall", box: Rectangle) -> Rectangle:
        left, right = sorted(self.x_of(part, x) for x in box[:2])
        return box._replace(left=left, right=right)

    def part_at(self, x: float) -> "PlacedWall":
        """The written wall that holds a place of a built one."""
        along = self.on_axis(x)
        return min(self.written, key=lambda e: max(e.stretch.low - along, along - e.stretch.high))

    def slope(self, sign: int = 1) -> str | None:
        """That of its braces, as seen along its axis or against it."""
        braces = self.keys.braces
        return braces if self.sign == sign else _OTHER_SLOPE.get(braces or "", braces)

    def reversed(self) -> "PlacedWall":
        """The same wall, set out from its other end."""
        ends = {"start": self.keys.end, "end": self.keys.start, "braces": self.slope(-self.sign)}
        turned = replace(self, keys=self.keys.model_copy(update=ends))
        return replace(
            turned,
            openings=tuple(turned.box_of(self, each) for each in self.openings),
            junctions=[turned.x_of(self, x) for x in self.junctions],
            seams=tuple(turned.x_of(self, x) for x in self.seams),
        )

    def piers(self) -> list[tuple[float, float]]:
        """The stretches that have no opening, measured from its start."""
        piers = piers_between(self.length, self.openings)
        return [(low, high) for low, high in piers if high - low > SNAP]

    def bears_at(self, along: float) -> bool:
        """Whether it holds up the beam at a place on its axis. Over an opening the beam spans."""
        x = self.x_at(along)
        is_spanned = any(each.left + SNAP < x < each.right - SNAP for each in self.openings)
        return self.stretch.spans(along) and not is_spanned


def _openings(wall: Wall, length: float) -> Iterator[Rectangle]:
    for number, opening in enumerate(wall.openings, start=1):
        left, right = opening.x or (0.0, length)
        if abs(right - length) <= SNAP:
            right = length
        # One at the end of its wall may run on in the next.
        is_at_an_end = right == length or (left == 0 and right > 2 * SNAP)
        width = SMALLEST if is_at_an_end else right - left
        if min(width, opening.y[1] - opening.y[0]) < SMALLEST:
            problem = 'is too small. A bare number is in mm; write "1.9 m".'
            raise InputError(problem, f"openings[{number}]")
        yield Rectangle(left, right, *opening.y)


def _refuse_what_the_type_cannot_have(wall: Wall, kind: WallType) -> None:
    if wall.braces and not kind.brace:
        raise InputError(f"its type has none. Add wall_types.{wall.type}.brace.", "braces")
    if wall.openings and kind.law:
        raise InputError("a wall that is one spring has none. Give its piers.", "openings")
    for key in _OF_A_FRAME if kind.law or kind.clt else ():
        what = "a CLT wall" if kind.clt else "a wall that is one spring"
        wall._refuse(key, f"has no meaning in {what}.")


def _refuse_what_lies_outside(wall: Wall, length: float) -> None:
    for name in ("posts", "studs", "hold_downs", "tie_rods", "continuous_rods"):
        for number, table in enumerate(getattr(wall, name), start=1):
            for x in () if isinstance(table.at, str) else table.at:
                refuse_outside(x, 0, length, "the wall", f"{name}[{number}].at")


def place_wall(building: Building, axes: Axes, storey: int, number: int) -> PlacedWall:
    """A wall as it is written. `storey` and `number` count from 1."""
    keys = building.storeys[storey - 1]
    wall = keys.walls[number - 1]
    key = f"storeys[{storey}].walls[{number}]"
    stretch = axes.stretch(wall.start, wall.end)
    with located(key):
        kind = type_named(building.wall_types, wall.type, "wall_types")
        _refuse_what_the_type_cannot_have(wall, kind)
        _refuse_what_lies_outside(wall, round(stretch.length, 3))
        openings = tuple(_openings(wall, round(stretch.length, 3)))
    name = f"wall {wall.name or f'{storey}-{number}'}"
    return PlacedWall(name, key, wall, kind, stretch, storey, keys.height, openings)


def faulty_openings(wall: PlacedWall) -> Elevation | None:
    """The elevation of a written wall whose openings leave it or overlap."""
    elevation = Elevation(wall.length, wall.height, str(wall), wall.openings)
    check_openings(elevation)
    elevation.faults = [replace(each, key=f"{wall.key}.{each.key}") for each in elevation.faults]
    return elevation if elevation.faults else None
