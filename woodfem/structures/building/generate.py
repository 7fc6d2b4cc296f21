"""From the description of a building to its model."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

from woodfem.elements.catalogue import LawBook
from woodfem.meshing.plan import Stretch, joined
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import Floor, Model, Watch, Zone
from woodfem.parts.framing.posts import Uprights
from woodfem.parts.framing.timbers import Profile, Timberline, level_line
from woodfem.structures.base import Springs
from woodfem.structures.building import account, hardware, loads
from woodfem.structures.building.framing import frame_levels
from woodfem.structures.building.holding import rod_places
from woodfem.structures.building.idle_keys import account_for_keys
from woodfem.structures.building.keys import Building
from woodfem.structures.building.levels import Level
from woodfem.structures.building.magnitudes import refuse_too_many_nails
from woodfem.structures.building.plan import PlacedStorey, place_building
from woodfem.structures.building.stability import idle_walls, refuse_falling, refuse_sliding
from woodfem.structures.building.takedown import take_down
from woodfem.structures.building.walls import StoreyWalls

_HELD_FEET = (
    "Posts with pinned or rigid feet cannot lift, and act as hold-downs that never break. They "
    "carry up to {force} of uplift, at {name}. Unless the building is held down that well, it is "
    "weaker than this: give the frame's joints a pull_out law, and add its hold-downs."
)


class _Foundation:
    """A fixed sill under each line of wall."""

    def __init__(self, builder: ModelBuilder, storey: PlacedStorey) -> None:
        self._sills: dict[Stretch, Timberline] = {}
        stretches = [wall.stretch for wall in storey.walls]
        for axis in dict.fromkeys(each.axis for each in stretches):
            for ends in joined((each.low, each.high) for each in stretches if each.axis == axis):
                name, whole = builder.next_name("sill"), Stretch(axis, *ends)
                self._sills[whole] = level_line(builder, name, whole, 0.0, is_fixed=True)

    def under(self, stretch: Stretch) -> Timberline:
        same = (whole for whole in self._sills if whole.axis == stretch.axis)
        return self._sills[next(whole for whole in same if whole.holds(stretch.middle))]

    def finish(self) -> None:
        # It does not move, so its section serves only for pictures.
        for sill in self._sills.values():
            sill.finish("sills", lambda _: Profile((1e4, 0.0), 105.0, 105.0).section())


def _beam_under(level: Level, stretch: Stretch) -> Timberline:
    return level.beams[level.framing.under(stretch)]


def _listed(points: Any) -> list[list[float]]:
    return [[round(x, 3) + 0.0, round(y, 3) + 0.0] for x, y in points]


def _plan_facts(level: Level, floor: Floor, zones: Sequence[Zone]) -> dict[str, Any]:
    """What pictures of the storey need."""
    storey = level.storey
    return {
        "storey": storey.number,
        "level_mm": storey.level,
        "height_mm": storey.keys.height,
        "centre_of_mass": list(floor.centre),
        "walls": [
            {"name": wall.name, "type": wall.keys.type, "braces": wall.keys.braces}
            | {"start": list(wall.keys.start), "end": list(wall.keys.end)}
            | {"openings": [list(opening) for opening in wall.openings]}
            for wall in storey.written
        ],
        "floors": [
            {
                "name": each.name,
                "type": each.keys.type,
                "outline": _listed(each.shape.exterior.coords[:-1]),
                "holes": [_listed(hole.coords[:-1]) for hole in each.shape.interiors],
                "joist_angle": each.type and math.degrees(math.atan2(*each.joists[::-1])) % 180,
                "weight_N": each.weight,
            }
            for each in storey.floors
        ],
        "beams": [
            dict(zip(("start", "end"), _listed(stretch.ends), strict=True))
            for run in level.framing.runs
            for stretch in run.spanning()
        ],
        "ties": [
            {"name": zone.name, "kind": zone.kind, "at": _listed([zone.point])[0]}
            for zone in zones
            if zone.is_tie and zone.storey == storey.number
        ],
    }


def _watch_posts(builder: ModelBuilder, building: Building, uprights: Sequence[Uprights]) -> None:
    has_hardware = any(zone.kind in ("hold-down", "tie-rod") for zone in builder.zones)
    held = []
    for storey in uprights:
        for upright in storey.all:
            if post := upright.post:
                joints = [post.joints[end] for end in (0, 1)]
                builder.zones.append(Zone(post.name, "post", storey.storey, upright.point, joints))
                held += joints[:1] if post.is_held else []
    if held:
        frames = [kind._frame for kind in building.wall_types.values() if not kind.clt]
        is_default = any("joints" not in frame.model_fields_set for frame in frames)
        is_warning = is_default or has_hardware
        builder.watches.append(Watch(tuple(held), "held_feet_uplift_N", _HELD_FEET, is_warning))


def generate(building: Building, _: Springs) -> Model:
    builder = ModelBuilder(3)
    plan = place_building(building)
    built = [wall for storey in plan.storeys for wall in storey.walls]
    decks = [floor for storey in plan.storeys for floor in storey.floors]
    if building.detail == "nails":
        refuse_too_many_nails(built, decks)
    framings, laws = frame_levels(plan), LawBook(building.laws, builder.assume)
    for framing in framings:
        refuse_sliding(framing)
        refuse_falling(framing)
    for warning in (*plan.warnings, *(text for each in framings for text in idle_walls(each))):
        builder.warn(warning)
    account_for_keys(builder, building, built)
    foundation = _Foundation(builder, plan.storeys[0])
    rods = rod_places(building, plan.storeys)
    levels: list[Level] = []
    uprights: list[Uprights] = []
    for framing, weights in zip(framings, take_down(framings), strict=True):
        level, below = Level(builder, framing, weights), levels[-1] if levels else None
        beam_under = partial(_beam_under, below) if below else foundation.under
        walls = StoreyWalls(building, laws, level, beam_under)
        own = walls.uprights
        account.account_for_wall_ends(builder, level.storey)
        account.account_for_springs(builder, list(walls.springs), rods)
        hardware.add_hold_downs(level.storey, walls, uprights[-1] if uprights else None)
        hardware.add_lone_posts(laws, level, below, own)
        level.add_floors(building, laws)
        levels.append(level)
        uprights.append(own)
    hardware.add_rods(building, rods, levels)
    account.account_for_walls(builder, built)
    account.account_for_posts(builder, uprights)
    account.account_for_corners(builder, building, uprights)
    _watch_posts(builder, building, uprights)
    floors, control, height = loads.add_loads(building, levels)
    foundation.finish()
    for level, own in zip(levels, uprights, strict=True):
        own.finish()
        level.finish()
    weight = sum(storey.weight for storey in plan.storeys)
    builder.facts |= {"weight_N": weight, "detail": building.detail}
    builder.facts["plan"] = [
        _plan_facts(level, floor, builder.zones)
        for level, floor in zip(levels, floors, strict=True)
    ]
    builder.assume(
        "Walls carry nothing across their plane, and floors nothing across theirs. Beams run on "
        "through their supports, are pinned to each other, and never break. Posts break only "
        "beside openings, in mud walls or if they have a bending_strength."
    )
    is_for_speed = building.detail == "springs" and building.reduce is None
    settings = {"nail_springs": building.nail_springs, "reduce": is_for_speed or building.reduce}
    return builder.finish(building.name, floors, control, height, **settings)
