"""Finds the keys of a building that its plan, or its other keys, leave with nothing to do.

A key that released files may have is warned of. A wall's own keys are refused.
"""

import math
from collections.abc import Iterator, Sequence

from woodfem.core.errors import InputError, located
from woodfem.meshing.plan import SNAP
from woodfem.model.builder import ModelBuilder
from woodfem.parts.clt.keys import MESH_SIZE
from woodfem.parts.framing.keys import Uprights
from woodfem.parts.walls.account import NO_BREAK
from woodfem.parts.walls.types import TypeFrame, WallType
from woodfem.structures.building.keys import Building
from woodfem.structures.building.placed_walls import PlacedWall

_UPRIGHTS = ("posts", "studs")
_ONE_SPRING = "does nothing, as a wall with a `law` has uprights only at its ends. Remove it."


def _places_a_member(wall: PlacedWall, name: str, x: float) -> bool:
    members = wall.layout.members if wall.layout else ()
    return any(f"{each.kind}s" == name and abs(each.line.at - x) <= SNAP for each in members)


def _never_breaks(table: Uprights, walls: Sequence[PlacedWall]) -> bool:
    """Whether it has a bending strength that no upright of some walls breaks at."""
    layouts = (wall.layout for wall in walls if wall.layout)
    strengths = {place.strength for layout in layouts for place in layout.traditional.breaks}
    return table.bending_strength is not None and table.bending_strength not in strengths


def _of_uprights(frame: TypeFrame, name: str, walls: Sequence[PlacedWall]) -> Iterator[str]:
    """A type's "posts" or "studs" that no wall of it has room for."""
    first = (frame.posts or frame.studs)[0]
    for number, table in enumerate(getattr(frame, name), start=1):
        key = f"{name}[{number}]"
        here = [wall for wall in walls if not table.storeys or wall.storey in table.storeys]
        if table is not first and not (table.at or table.spacing):
            yield f"{key} has neither `at` nor `spacing`, and so places nothing."
        elif not here:
            yield f"{key} places nothing: no wall of this type is in its `storeys`."
        for x in table.at if here else ():
            if not any(_places_a_member(wall, name, x) for wall in here):
                yield f"{key} places nothing at x = {x:g}: no wall of this type has room for it."


def _of_a_spring(frame: TypeFrame, walls: Sequence[PlacedWall]) -> Iterator[str]:
    """The frame of a type that has a `law` is only its two ends and its beams."""
    for key in ("blocking", "lintels", *["studs"] * bool(frame.posts)):
        if getattr(frame, key):
            yield f"{key} {_ONE_SPRING}"
    name = "posts" if frame.posts else "studs"
    for number, table in enumerate(getattr(frame, name), start=1):
        if table.spacing and any(table.spacing < wall.length - SNAP for wall in walls):
            yield f"{name}[{number}].spacing {_ONE_SPRING}"
        for x in table.at:
            if not any(_places_a_member(wall, name, x) for wall in walls):
                yield f"{name}[{number}].at = {x:g} {_ONE_SPRING}"


def _of_a_frame(kind: WallType, frame: TypeFrame, walls: Sequence[PlacedWall]) -> Iterator[str]:
    if kind.law:
        yield from _of_a_spring(frame, walls)
    for name in _UPRIGHTS:
        if not kind.law:
            yield from _of_uprights(frame, name, walls)
        for number, table in enumerate(getattr(frame, name), start=1):
            if _never_breaks(table, walls):
                yield f"{name}[{number}].bending_strength {NO_BREAK}"


def _of_a_type(kind: WallType, walls: Sequence[PlacedWall]) -> Iterator[str]:
    """Each sentence begins with a key of the type. `walls` are those of the type."""
    if kind.frame:
        yield from (f"frame.{text}" for text in _of_a_frame(kind, kind.frame, walls))
    if kind.brace and not any(wall.keys.braces for wall in walls):
        yield (
            "brace does nothing, as no wall of this type asks for it. Give those that have it "
            'braces = "rising", "falling" or "crossed".'
        )
    has_openings = any(wall.openings for wall in walls)
    if kind.clt and kind.clt.mesh_size != MESH_SIZE and not (kind.clt.model or has_openings):
        yield 'clt.mesh_size does nothing to frame panels. Use model = "detailed".'
    if kind.clt and kind.clt.panel_joints:
        widest = (kind.clt.panel_width or math.inf) + SNAP
        if not any(wall.length > widest or wall.seams or wall.openings for wall in walls):
            yield "clt.panel_joints does nothing, as each wall is one panel. Give a panel_width."
    is_upstairs = all(wall.storey > 1 for wall in walls)
    if kind.anchors and is_upstairs and kind._frame.construction == "post-and-beam":
        yield (
            "anchors does nothing, as every wall of this type is upstairs, where post and beam "
            "has no sill. Remove it, and hold the posts with their joints or with hold_downs."
        )


def _refuse_own_uprights(wall: PlacedWall, part: PlacedWall) -> None:
    """`part` is one of the written walls of a built one."""
    for name in _UPRIGHTS:
        for number, table in enumerate(getattr(part.keys, name), start=1):
            with located(f"{part.key}.{name}[{number}]"):
                if _never_breaks(table, [wall]):
                    raise InputError(NO_BREAK, "bending_strength")


def _refuse_own_keys(wall: PlacedWall) -> None:
    for part in wall.written:
        _refuse_own_uprights(wall, part)
        for number, table in enumerate(part.keys.hold_downs, start=1):
            if table.to == "sill" and wall.type.clt and wall.storey == 1:
                problem = "a CLT wall stands on the foundation, and has no sill. Remove it."
                raise InputError(problem, f"{part.key}.hold_downs[{number}].to")


def account_for_keys(
    builder: ModelBuilder, building: Building, walls: Sequence[PlacedWall]
) -> None:
    """`walls` are the built walls of every storey."""
    for wall in walls:
        _refuse_own_keys(wall)
    unused = []
    for name, kind in building.wall_types.items():
        own = [wall for wall in walls if wall.keys.type == name]
        if not own:
            unused.append(f"wall_types.{name}")
            continue
        for text in _of_a_type(kind, own):
            builder.warn(f"wall_types.{name}.{text}")
    floors = {floor.type for storey in building.storeys for floor in storey.floors}
    unused += [f"floor_types.{name}" for name in building.floor_types if name not in floors]
    # A file may keep types to choose from, so these are not warned of.
    if unused:
        builder.assume(f"Nothing in the plan is built of {', '.join(unused)}.")
    has_sheets = floors != {"rigid"} or any(wall.type.sheathing for wall in walls)
    is_sized = building.mesh_size != Building.model_fields["mesh_size"].default
    if is_sized and not has_sheets and any(wall.type.clt for wall in walls):
        builder.warn("mesh_size does nothing, as it is for nailed sheets. Move it to `clt`.")
