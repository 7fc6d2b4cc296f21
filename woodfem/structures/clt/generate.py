"""From the description of a CLT wall or building to its model."""

from collections.abc import Sequence
from functools import partial

from woodfem.core.errors import InputError, located
from woodfem.elements.catalogue import LawBook
from woodfem.meshing.region import TOLERANCE, Rectangle
from woodfem.model.behaviour import RIGID, share_of
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import ROTATION, SECOND, Model, Terms
from woodfem.model.plane import Plane, upright
from woodfem.parts.clt.coupling import touching
from woodfem.parts.clt.floors import FloorBeam, FloorStrip
from woodfem.parts.clt.gauges import add_drift_split
from woodfem.parts.clt.keys import CltFloor
from woodfem.parts.clt.line import Setting, WallLine
from woodfem.parts.clt.panels import detailed_panels, frame_panels
from woodfem.parts.clt.shapes import panel_shapes
from woodfem.parts.clt.wall import connect
from woodfem.parts.floors.decks import Deck, Ground
from woodfem.parts.floors.rigid import RigidFloor
from woodfem.parts.shapes import rectangle
from woodfem.parts.weights import Spread
from woodfem.structures.base import Springs
from woodfem.structures.clt.corners import add_corners
from woodfem.structures.clt.keys import Clt, CltBuilding, CltWall
from woodfem.structures.clt.loads import line_loads, load_panels, pressed_at_rest
from woodfem.structures.storeyed import (
    deck_tiers,
    finish_in_plane,
    finish_tiers,
    levels_of,
    plans_of,
    refuse_huddled_lines,
    shear_shares,
)


def _setting(
    builder: ModelBuilder,
    laws: LawBook,
    structure: Clt,
    floor: CltFloor | None,
    prefix: str = "",
    decks: Sequence[Deck] = (),
) -> Setting:
    """For a line of wall in the builder's current plane, with a base and floors of its own."""
    levels = [0.0, *levels_of(structure.storeys)]
    beams = [FloorBeam(builder, f"{prefix}base", 0.0)]
    for number, level in enumerate(levels[1:], start=1):
        deck = decks[number - 1] if decks else None
        beams.append(FloorBeam(builder, f"{prefix}floor {number}", level, deck))
    strip = FloorStrip.along(floor, builder.plane.first) if floor else None
    is_on_foundation = structure.base == "foundation"
    return Setting(laws, levels, beams, strip, is_on_foundation, structure.uplift, prefix)


def _connect(line: WallLine, loads: Sequence[float], key: str = "") -> None:
    load_panels(line, loads)
    connect(line, partial(pressed_at_rest, line, loads))
    storeys = range(1, line.storey_count + 1)
    if line.keys.panel_joints and not any(any(touching(line, storey)) for storey in storeys):
        line.builder.warn(f"{key}panel_joints does nothing, as no two panels touch. Remove it.")


def _finish_floors(line: WallLine, strip: FloorStrip) -> None:
    for beam in line.setting.bearers[1:]:
        assert isinstance(beam, FloorBeam)
        with line.builder.on(line.plane):
            beam.finish(strip)


def _complete(
    structure: Clt, lines: Sequence[WallLine], drifts: Sequence[Terms], direction: int
) -> None:
    along_the_load = [line for line in lines if line.plane.first[direction]]
    add_drift_split(along_the_load, drifts, shear_shares(structure, structure.storeys))
    for line in lines:
        line.finish()
        if line.setting.strip:
            _finish_floors(line, line.setting.strip)
    if structure.check_at and not any(storey.weight for storey in structure.storeys):
        raise InputError("needs the weights of the storeys. Add them.", "check_at")
    lines[0].builder.assume(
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


def _refuse_idle_keys(wall: CltWall) -> None:
    if wall.openings and wall.model == "frame":
        raise InputError(
            'a frame model has none. Give panels and lintels, or use model = "detailed".',
            "openings",
        )
    for number, storey in enumerate(wall.storeys, start=1):
        if storey.plan:
            raise InputError("belongs to a building. Remove it.", f"storeys[{number}].plan")


def _refuse_stray_openings(line: WallLine, whole: Rectangle, openings: Sequence[Rectangle]) -> None:
    reach = whole.grown(TOLERANCE)
    for number, opening in enumerate(openings, start=1):
        corners = (opening.left, opening.bottom), (opening.right, opening.top)
        is_inside = all(reach.contains(*corner) for corner in corners)
        if not is_inside or not any(panel.box.overlaps(opening) for panel in line.panels):
            raise InputError("lies outside the panels. Move it.", f"openings[{number}]")


def generate_wall(wall: CltWall, _: Springs) -> Model:
    _refuse_idle_keys(wall)
    builder = ModelBuilder()
    floor = wall.floor or (CltFloor() if len(wall.storeys) > 1 else None)
    setting = _setting(builder, LawBook(wall.laws, builder.assume), wall, floor)
    openings = [rectangle(box) for box in wall.openings]
    shapes = panel_shapes(wall, setting.levels, openings)
    if wall.model == "frame":
        make_panel = frame_panels(wall.bed)
    else:
        make_panel = detailed_panels(shapes, wall.mesh_size)
    line = WallLine(builder, setting, wall, shapes, make_panel)
    _connect(line, line_loads(wall, [line]))
    left = min(panel.box.left for panel in line.panels)
    right = max(panel.box.right for panel in line.panels)
    _refuse_stray_openings(line, Rectangle(left, right, 0, line.levels[-1]), openings)
    middle = (left + right) / 2
    if floor:
        floors = [beam.node(middle) for beam in setting.bearers[1:]]
        top = setting.bearers[-1]
        tilt = [(top.node(left), SECOND, 1.0), (top.node(right), SECOND, -1.0)]
        builder.gauges["tilt of the top"] = tilt
    else:
        floors = [_link_heads(line, middle)]
    builder.facts["wall_length_mm"] = right - left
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


def _plane(along: str, at: float) -> Plane:
    return upright((0, at, 0), 0) if along == "x" else upright((at, 0, 0), 90)


def _lines(
    builder: ModelBuilder, building: CltBuilding, decks: Sequence[Deck]
) -> dict[WallLine, str]:
    """Each line of wall, with the key of its table."""
    laws = LawBook(building.laws, builder.assume)
    lines: dict[WallLine, str] = {}
    for number, wall in enumerate(building.walls, start=1):
        key = f"walls[{number}]"
        floor = building.floor or CltFloor()
        floor = floor.replace(width=wall.floor_width or floor.width)
        for at in wall.at:
            plane = _plane(wall.along, at)
            prefix = f"{'y' if wall.along == 'x' else 'x'}={at:g} "
            if any(line.plane == plane for line in lines):
                problem = f"there is a wall at {prefix}already. Put its panels there."
                raise InputError(problem, f"{key}.at")
            with builder.on(plane), located(key):
                setting = _setting(builder, laws, building, floor, prefix, decks)
                shapes = panel_shapes(wall, setting.levels)
                lines[WallLine(builder, setting, wall, shapes, frame_panels(building.bed))] = key
    return lines


def generate_building(building: CltBuilding, _: Springs) -> Model:
    builder = ModelBuilder(3)
    storeys = building.storeys
    refuse_huddled_lines([(wall.along, wall.at) for wall in building.walls], "walls")
    places = [_places(building, number) for number in range(1, len(storeys) + 1)]
    plans = plans_of(builder, building.plan, [storey.plan for storey in storeys], places)
    weights = [Spread.over(storey.weight, box) for storey, box in zip(storeys, plans, strict=True)]
    decks = [
        RigidFloor(builder, level, [weight])
        for level, weight in zip(levels_of(storeys), weights, strict=True)
    ]
    floors = [deck.centre for deck in decks]
    builder.names |= {f"floor {number}": node for number, node in enumerate(floors, start=1)}
    keys = _lines(builder, building, decks)
    lines = list(keys)
    _refuse_loose_floors(lines)
    loads = line_loads(building, lines)
    for line, key in keys.items():
        with located(key):
            _connect(line, loads, f"{key}.")
    if building.corner_joints and not add_corners(lines, building.corner_joints):
        builder.warn("The corner joints do nothing: no two walls meet.")
    direction = "xy".index(building.load_direction)
    feet = [deck.node(weight.centre) for deck, weight in zip(decks, weights[1:], strict=False)]
    _complete(building, lines, _drifts(floors, feet, direction), direction)
    tiers = deck_tiers(builder, building, [Ground(builder), *decks], weights)
    return finish_tiers(builder, building, tiers, direction, has_plan=True)
