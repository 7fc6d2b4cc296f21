"""From the description of a CLT wall or building to its model."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from woodfem.core.errors import InputError, located
from woodfem.core.limits import within_limit
from woodfem.elements.catalogue import LawBook
from woodfem.meshing.region import TOLERANCE, Rectangle
from woodfem.model.behaviour import RIGID, share_of
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIXED, ROTATION, SECOND, Model, Terms
from woodfem.model.plane import upright
from woodfem.parts.clt import coupling, seating
from woodfem.parts.clt.gauges import add_drift_split
from woodfem.parts.clt.keys import CltFloor
from woodfem.parts.clt.line import Setting, WallLine
from woodfem.parts.clt.panels import BeddedPanel, DetailedPanel, FramePanel
from woodfem.parts.floors.decks import Deck, RigidFloor, centre_of
from woodfem.parts.shapes import rectangle
from woodfem.structures.base import Springs
from woodfem.structures.clt.keys import Clt, CltBuilding, CltWall
from woodfem.structures.storeyed import (
    finish_in_plane,
    finish_on_decks,
    levels_of,
    plans_of,
    refuse_huddled_lines,
    shear_shares,
)

_FRAME_PANELS = {"even": BeddedPanel, "three springs": FramePanel}


def _line_loads(structure: Clt, lines: Sequence[WallLine]) -> list[float]:
    """The vertical load of each floor, per length of the panels under it."""
    loads = []
    for number, storey in enumerate(structure.storeys, start=1):
        length = sum(panel.width for line in lines for panel in line.in_storey(number))
        if not length:
            raise InputError(f"storey {number} has no panels. Add some.", "panels")
        lines[0].builder.check_force(storey.vertical_load or 0, f"storeys[{number}].vertical_load")
        loads.append(
            (storey.weight if storey.vertical_load is None else storey.vertical_load) / length
        )
    return loads


def _connect(line: WallLine, loads: Sequence[float]) -> None:
    seating.connect(line, loads)
    coupling.add_panel_joints(line)
    coupling.add_lintels(line)


def _setting(builder: ModelBuilder, structure: Clt) -> Setting:
    levels = [0.0, *levels_of(structure.storeys)]
    return Setting(
        LawBook(structure.laws, builder.assume), levels, structure.base, structure.uplift
    )


def _complete(
    structure: Clt, lines: Sequence[WallLine], drifts: Sequence[Terms], direction: int
) -> None:
    builder, shears = lines[0].builder, shear_shares(structure, structure.storeys)
    add_drift_split([line for line in lines if line.along == direction], drifts, shears)
    for line in lines:
        with builder.on(line.plane):
            for panel in line.panels:
                panel.finish()
            for storey, beam in enumerate(line.floors[1:], start=1):
                touching = [*line.in_storey(storey), *line.in_storey(storey + 1)]
                held = [(each.box.left, each.box.right) for each in touching if structure.uplift]
                if line.floor:
                    beam.finish(line.floor, line.floor_is_strong, held)
    if structure.check_at and not any(storey.weight for storey in structure.storeys):
        raise InputError("needs the weights of the storeys. Add them.", "check_at")
    builder.assume(
        "CLT follows the FY2014 trial design study. Assumed: crushed timber keeps an eighth of its "
        "stiffness, yielded bolts 1 %, and brackets have the default pinching."
    )


def _drifts(tops: Sequence[int], feet: Sequence[int], direction: int) -> list[Terms]:
    """The sway of each storey. The lowest has no foot among the nodes, as it is on the ground."""
    below: list[Terms] = [[], *([(node, direction, -1.0)] for node in feet)]
    return [[(node, direction, 1.0), *terms] for node, terms in zip(tops, below, strict=True)]


def _link_heads(line: WallLine, middle: float) -> int:
    """A loading bar that moves the heads of the panels alike, and leaves them free to lift."""
    builder = line.builder
    bar = builder.node((middle, line.levels[1]), held=[SECOND, ROTATION])
    for panel in line.panels:
        for x, share in panel.bearing_shares("head"):
            ends = bar, panel.node((x, panel.box.top))
            builder.link(ends, (1, 0), axial=share_of(RIGID, share))
    return bar


def generate_wall(wall: CltWall, _: Springs) -> Model:
    builder = ModelBuilder()
    if wall.openings and wall.model == "frame":
        raise InputError(
            'a frame model has none. Give panels and lintels, or use model = "detailed".',
            "openings",
        )
    for number in (n for n, storey in enumerate(wall.storeys, start=1) if storey.plan):
        raise InputError("belongs to a building. Remove it.", f"storeys[{number}].plan")
    floor = wall.floor or (CltFloor() if len(wall.storeys) > 1 else None)
    make_panel = (
        _FRAME_PANELS[wall.bed]
        if wall.model == "frame"
        else partial(DetailedPanel, size=wall.mesh_size)
    )
    openings = [rectangle(box) for box in wall.openings]
    line = WallLine(builder, _setting(builder, wall), wall, floor, make_panel, openings=openings)
    if wall.model == "detailed":
        area = sum(panel.width * (panel.box.top - panel.box.bottom) for panel in line.panels)
        remedy = "Raise it, or check the sizes of the panels."
        within_limit("sheet elements", 3 * area / wall.mesh_size**2, remedy, "mesh_size")
    _connect(line, _line_loads(wall, [line]))
    whole = Rectangle(
        min(p.box.left for p in line.panels),
        max(p.box.right for p in line.panels),
        0,
        line.levels[-1],
    )
    for number, opening in enumerate(openings, start=1):
        corners = np.array(opening[:2]), np.array(opening[2:])
        if not whole.grown(TOLERANCE).contains(*corners).all() or not any(
            p.box.overlaps(opening) for p in line.panels
        ):
            raise InputError("lies outside the panels. Move it.", f"openings[{number}]")
    middle = (whole.left + whole.right) / 2
    floors = (
        [beam.node(middle) for beam in line.floors[1:]] if floor else [_link_heads(line, middle)]
    )
    if floor:
        ends = line.floors[-1].node(whole.left), line.floors[-1].node(whole.right)
        builder.gauges["tilt of the top"] = [(ends[0], 1, 1.0), (ends[1], 1, -1.0)]
    builder.facts["wall_length_mm"] = whole.right - whole.left
    _complete(wall, [line], _drifts(floors, floors[:-1], 0), 0)
    return finish_in_plane(builder, wall, wall.storeys, floors)


def _places(building: CltBuilding, storey: int) -> tuple[list[float], list[float]]:
    """The x and the y of the ends of a storey's panels."""
    places: dict[str, list[float]] = {"x": [], "y": []}
    for wall in building.walls:
        for panels in (each for each in wall.panels if storey in (each.storeys or [storey])):
            places[wall.along] += panels.x
            places["y" if wall.along == "x" else "x"] += wall.at
    return places["x"], places["y"]


def _refuse_loose_floors(lines: Sequence[WallLine]) -> None:
    for storey in range(1, len(lines[0].levels)):
        planes = {line.plane for line in lines if line.in_storey(storey)}
        if len(planes) < 3 or len({plane.first for plane in planes}) < 2:
            raise InputError(
                f"the structure is a mechanism: floor {storey} can slide or twist. A storey needs "
                "walls along x and along y, on at least three lines.",
                "walls",
            )


def generate_building(building: CltBuilding, _: Springs) -> Model:
    builder, storeys = ModelBuilder(3), building.storeys
    refuse_huddled_lines([(wall.along, wall.at) for wall in building.walls], "walls")
    places = [_places(building, number) for number in range(1, len(storeys) + 1)]
    plans = plans_of(builder, building.plan, [storey.plan for storey in storeys], places)
    weights = [(storey.weight, box) for storey, box in zip(storeys, plans, strict=True)]
    decks = [
        RigidFloor(builder, level, weight, FIXED)
        for level, weight in zip(levels_of(storeys), weights, strict=True)
    ]
    floors = [deck.centre for deck in decks]
    builder.names |= {f"floor {number}": node for number, node in enumerate(floors, start=1)}
    lines: list[WallLine] = []
    keys, setting, panel = [], _setting(builder, building), _FRAME_PANELS[building.bed]
    for number, wall in enumerate(building.walls, start=1):
        floor = building.floor or CltFloor()
        floor = floor.replace(width=wall.floor_width or floor.width)
        for at in wall.at:
            plane, prefix = (
                upright((0, at, 0), 0) if wall.along == "x" else upright((at, 0, 0), 90),
                f"{'y' if wall.along == 'x' else 'x'}={at:g} ",
            )
            if any(line.plane == plane for line in lines):
                raise InputError(
                    f"there is a wall at {prefix}already. Put its panels there.",
                    f"walls[{number}].at",
                )
            with builder.on(plane), located(key := f"walls[{number}]"):
                lines.append(
                    WallLine(builder, setting, wall, floor, panel, prefix=prefix, decks=decks)
                )
                keys.append(key)
    _refuse_loose_floors(lines)
    loads = _line_loads(building, lines)
    for line, key in zip(lines, keys, strict=True):
        with builder.on(line.plane), located(key):
            _connect(line, loads)
    if building.corner_joints and not coupling.add_corners(lines, building.corner_joints):
        builder.warn("The corner joints do nothing: no two walls meet.")
    direction = "xy".index(building.load_direction)
    feet = [
        deck.node(centre_of([weight])) for deck, weight in zip(decks, weights[1:], strict=False)
    ]
    _complete(building, lines, _drifts(floors, feet, direction), direction)
    return finish_on_decks(building, building.storeys, [Deck(builder), *decks], weights, direction)
