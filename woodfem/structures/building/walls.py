"""Stands the walls of a storey between its two levels."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from woodfem.core.errors import InputError, located
from woodfem.core.limits import within_limit
from woodfem.elements.catalogue import LawBook, NamedLaw
from woodfem.elements.fasteners import Fastener
from woodfem.elements.laws import Pinching4
from woodfem.meshing.plan import Stretch
from woodfem.model.behaviour import Behaviour, share_of
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIRST, Zone
from woodfem.parts.framing.posts import Upright, Uprights
from woodfem.parts.framing.timbers import Timberline, standing_on
from woodfem.parts.walls.clt_wall import add_clt_wall
from woodfem.parts.walls.framed_wall import FramedWall, Site
from woodfem.parts.walls.keys import Panel
from woodfem.structures.base import Springs
from woodfem.structures.building.clt_loads import loads_on
from woodfem.structures.building.keys import Described
from woodfem.structures.building.levels import Level, blaming
from woodfem.structures.building.plan import PlacedWall
from woodfem.structures.building.wall_keys import panel_keys

_PLY = 38.0


def _spring(
    builder: ModelBuilder, laws: LawBook, wall: PlacedWall, springs: Springs
) -> Behaviour | None:
    if wall.type.law:
        given = laws.find(wall.type.law, "law").behaviour()
        return share_of(given, wall.length / (wall.type.length or wall.length))
    if not (fitted := springs.get(wall.key)):
        return None
    builder.assume(
        "Each wall is a spring fitted to its own simulated cycles, with feet that cannot lift. In "
        "the building only its posts hold it down, and not its nails along the sill or its studs."
    )
    for note in (note.partition(": ")[2] for note in fitted.notes):
        if note.startswith(("Law '", "Sheet '")):
            builder.assume(note)
    law, spring = fitted.law.law, fitted.law.behaviour()
    for warning in (text for text in fitted.warnings if text not in set(law._cautions())):
        builder.warn(warning)
    if not isinstance(law, Pinching4) or not law.negative_points:
        return spring
    slopes = [points[0][1] / points[0][0] for points in (law.points, law.negative_points)]
    if max(slopes) > 1.5 * min(slopes):
        builder.warn(
            "The springs of walls that are much stiffer one way, as with a single brace, dissipate "
            "too much in small cycles. Check a small earthquake with every nail."
        )
    # As with its braces, the periods are those with every gap closed.
    return replace(spring, stiffness=max(slopes))


def _corner_nail(builder: ModelBuilder, named: NamedLaw, pair: Sequence[Upright]) -> Behaviour:
    """A fastener from dimensions goes through one ply of a stud into the other."""
    if not isinstance(law := named.law, Fastener):
        return named.behaviour()
    timbers = [profile.timber for each in pair for _, profile in each.lines.values()]
    timber = law.timber or next(filter(None, timbers), None)
    if not timber:
        raise InputError("these walls have no named timber. Give it `timber`.", named.key)
    with located(named.key):
        law = law.placed(timber=timber, sheet=timber, thickness=_PLY)
        builder.assume(
            f"Corner nails pass through {law.thickness:g} mm of {law.sheet} into {timber}."
        )
        for warning in law.capacity().warnings:
            builder.warn(warning)
    return replace(named, law=law).behaviour()


def add_walls(
    building: Described,
    laws: LawBook,
    level: Level,
    below: Callable[[Stretch], Timberline],
    springs: Springs,
) -> Uprights:
    """Each wall has a gauge of its name, which reads its sway from its start towards its end."""
    builder, storey = level.builder, level.storey
    uprights = Uprights(builder, storey.number, storey.foot, storey.level)
    for number, wall in enumerate(storey.walls):
        stretch, first = wall.stretch, builder.connector_count
        beams = below(stretch), level.beams[level.framing.under(stretch)]
        joins = [0.0, wall.length, *wall.junctions]
        site = Site(wall.name, stretch.axis, wall.on_axis(0.0), wall.sign, *beams, uprights, joins)
        with (
            builder.on(standing_on(stretch.axis)),
            builder.naming(wall.name),
            blaming(
                f"wall_types.{wall.keys.type}{'.clt' * bool(wall.type.clt)}", str(wall), wall.key
            ),
        ):
            if wall.type.clt:
                is_top = storey.number == len(building.storeys)
                loads = loads_on(level, site, wall.length)
                add_clt_wall(
                    builder,
                    laws,
                    wall.type.clt,
                    site,
                    wall.length,
                    wall.openings,
                    (),
                    loads,
                    is_top,
                )
            else:
                spring = _spring(builder, laws, wall, springs)
                keys = panel_keys(building, wall, only_ends=spring is not None)
                seed = (building.seed * 100 + storey.number) * 10_000 + number
                frame = FramedWall(builder, laws, Panel(**keys, seed=seed), site, wall.type.anchors)
                if spring:
                    frame.add_spring(spring)
        within_limit("building connectors", builder.connector_count, "Model less of it.", wall.key)
        builder.gauges[wall.name] = [
            (beam.node(along), FIRST, wall.sign * side / 2)
            for beam, side in zip(beams, (-1, 1), strict=True)
            for along in (stretch.low, stretch.high)
        ]
        own = range(first, builder.connector_count)
        builder.zones.append(Zone(wall.name, "wall", storey.number, stretch.middle, own))
    for one, other in uprights.meetings():
        nails = building.corner_nails
        if "corner_nails" not in building.model_fields_set:
            builder.assume("Walls that meet, and share no post, are joined by N50 nails at 300 mm.")
        law = _corner_nail(builder, laws.find(nails.law, "corner_nails.law"), (one, other))
        uprights.nail(one, other, law, nails.spacing)
    return uprights
