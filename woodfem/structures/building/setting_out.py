"""Lays out the frame of each built wall, from an end that does not hang on how it was drawn.

Studs and sheets are counted from one end of a wall, which leaves any odd bay at the other.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.meshing.plan import SNAP, Point
from woodfem.meshing.region import TOLERANCE, Rectangle
from woodfem.parts.framing.faults import Elevation, Fault, FramingError
from woodfem.parts.walls.layout import WallLayout, as_written, by_carpenter
from woodfem.structures.building.joining import is_measured_from_its_start
from woodfem.structures.building.keys import Building
from woodfem.structures.building.placed_walls import PlacedWall
from woodfem.structures.building.wall_keys import own_straps, own_uprights, panel_keys


def is_on_module(wall: PlacedWall) -> bool:
    """Whether its studs and sheets come out alike from either end."""
    frame = wall.type._frame
    tables = [*frame.posts, *frame.studs]
    tables += [table for name in ("posts", "studs") for table, _ in own_uprights(wall, name)]
    pairs = [(wall.length, table.spacing) for table in tables if table.spacing]
    for sheets in wall.type.sheathing:
        width = sheets.sheet[sheets.laid == "lying"] if sheets.sheet else wall.length
        pairs += [(wall.length, width), (2 * sheets.stagger, width)]
    return all(abs(size - round(size / step) * step) <= TOLERANCE for size, step in pairs)


def _centre(walls: Sequence[PlacedWall]) -> Point:
    """That of the walls' elevations, of which openings count a little less."""
    points = [wall.stretch.middle for wall in walls]
    areas = [wall.length * wall.height for wall in walls]
    for wall in walls:
        for left, right, bottom, top in wall.openings:
            points.append(wall.point((left + right) / 2))
            areas.append(-(right - left) * (top - bottom) / 2)
    x, y = np.average(points, axis=0, weights=areas)
    return float(x), float(y)


def _relied_on(wall: PlacedWall) -> list[float]:
    """Where the hold-downs of its written walls need uprights."""
    return sorted(
        wall.x_of(part, foot.x)
        for part in wall.written
        for table in part.keys.hold_downs
        for foot in table._feet()
    )


def _looks(wall: PlacedWall, centres: Sequence[Point]) -> tuple[object, ...]:
    """What is seen from a wall's start. The end from which this is least is set out from.

    None of it changes if the plan is moved, turned or mirrored, but for the last: in a plan that
    looks the same from both ends, walls run anticlockwise.
    """

    def rounded(values: Sequence[float]) -> list[int]:
        return [round(value / SNAP + 0.123) for value in values]  # Off the round figures.

    axis = wall.stretch.axis
    return (
        sorted(rounded(opening) for opening in wall.openings),
        sorted(rounded([*wall.junctions, *wall.seams])),
        rounded(_relied_on(wall)),
        wall.keys.braces or "",
        rounded([-wall.from_start(centre) for centre in centres]),
        rounded([-wall.sign * axis.offset(centre) for centre in centres]),
    )


def _key_of_opening(wall: PlacedWall, opening: Rectangle) -> str:
    return next(
        f"{part.key}.openings[{number}]"
        for part in wall.written
        for number, box in enumerate(part.openings, start=1)
        if wall.box_of(part, box).overlaps(opening)
    )


def _blamed(wall: PlacedWall, fault: Fault) -> Fault:
    """With the key of the file that it comes from: one of the wall's own, or one of its type."""
    frame = wall.type._frame
    own = {
        "openings": [_key_of_opening(wall, opening) for opening in wall.openings],
        "straps": [key for _, key in own_straps(wall)],
        "frame.blocking": [""] * len(frame.blocking)
        + [f"{wall.key}.blocking"] * len(wall.written[0].keys.blocking),
    }
    for name in ("posts", "studs"):
        of_type = [""] * len(getattr(frame, name))
        own[f"frame.{name}"] = of_type + [key for _, key in own_uprights(wall, name)]
    key = f"wall_types.{wall.keys.type}.{fault.key}".rstrip(".")
    if fault.key.startswith("braces"):
        key = f"{wall.key}.braces"
    elif found := re.fullmatch(rf"({'|'.join(own)})(?:\[(\d+)\])?(.*)", fault.key):
        name, number, rest = found.groups()
        written = "".join(own[name][int(number or 1) - 1 :][:1])
        key = written + rest if written else key
    return replace(fault, problem=f"in {wall}: {fault.problem}", key=key)


class SettingOut:
    """Like walls are laid out once. `walls` are those of the whole building."""

    def __init__(self, building: Building, walls: Sequence[PlacedWall]) -> None:
        self._centre = _centre(walls)
        self._building = building
        self._layouts: dict[str, WallLayout | None] = {}
        self._sheets = 0
        self.faulty: list[Elevation] = []
        """The walls that cannot be built."""

    def _layout(self, wall: PlacedWall, is_as_written: bool) -> WallLayout | None:
        relied_on = _relied_on(wall)
        keys = panel_keys(self._building, wall, only_ends=bool(wall.type.law))
        likeness = repr((keys, is_as_written or relied_on))
        if likeness not in self._layouts:
            layout = as_written(keys) if is_as_written else by_carpenter(keys, relied_on)
            self._layouts[likeness] = layout
            self._sheets += len(layout.sheets) if layout else 0
            within_limit("building sheets", self._sheets, "Model less of it.", wall.key)
        return self._layouts[likeness]

    def _ways(self, wall: PlacedWall, centres: Sequence[Point]) -> list[PlacedWall]:
        """The wall from each end that it may be set out from, the better first."""
        if is_measured_from_its_start(wall.type):
            return [wall]
        if is_on_module(wall) and self._layout(wall, True):
            return [wall]
        return sorted((wall, wall.reversed()), key=lambda each: _looks(each, centres))

    def _set_out(self, wall: PlacedWall, centres: Sequence[Point]) -> PlacedWall:
        if wall.type.clt:
            return wall
        ways = self._ways(wall, centres)
        for way in ways:
            if layout := self._layout(way, True):
                return replace(way, layout=layout)
        try:
            layout = self._layout(ways[0], False)
        except FramingError:
            # Its faults are told from the start that was written, if it has them from there too.
            layout = self._layout(wall, False)
            ways = [wall]
        assert layout
        return replace(ways[0], layout=layout, openings=tuple(layout.openings))

    def of_storey(self, walls: Sequence[PlacedWall]) -> list[PlacedWall]:
        """The walls with their layouts. One that cannot be built is added to `faulty` instead."""
        centres = _centre(walls), self._centre
        built = []
        for wall in walls:
            try:
                built.append(self._set_out(wall, centres))
            except FramingError as error:
                (elevation,) = error.elevations
                faults = [_blamed(wall, fault) for fault in elevation.faults]
                self.faulty.append(replace(elevation, name=str(wall), faults=faults))
            except InputError as error:
                if error.key.startswith("storeys["):
                    raise
                fault = _blamed(wall, Fault(error.problem, error.key))
                raise InputError(fault.problem, fault.key) from None
        return built
