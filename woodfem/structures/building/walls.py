"""Stands the walls of a storey between its two levels."""

import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from woodfem.core.errors import InputError, located
from woodfem.core.limits import within_limit
from woodfem.elements import catalogue
from woodfem.elements.catalogue import LawBook, NamedLaw
from woodfem.elements.fasteners import Fastener
from woodfem.meshing.plan import Stretch
from woodfem.model.behaviour import Behaviour, share_of
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIRST, Zone
from woodfem.parts.framing.posts import Upright, Uprights
from woodfem.parts.framing.timbers import Timberline, standing_on
from woodfem.parts.walls.clt_wall import CltWallPorts, add_clt_wall
from woodfem.parts.walls.framed_wall import FramedWall
from woodfem.parts.walls.layout import WallLayout, lay_out_wall
from woodfem.parts.walls.shear_panel import add_shear_panel
from woodfem.parts.walls.site import FramedPorts, InBuilding, Site
from woodfem.structures.building.clt_loads import loads_on
from woodfem.structures.building.keys import Building
from woodfem.structures.building.levels import Level, blaming
from woodfem.structures.building.placed_walls import PlacedWall
from woodfem.structures.building.wall_keys import panel_keys

_PLY = 38.0


def _spring(laws: LawBook, wall: PlacedWall) -> Behaviour | None:
    if not wall.type.law:
        return None
    given = laws.find(wall.type.law, f"wall_types.{wall.keys.type}.law").behaviour()
    return share_of(given, wall.length / (wall.type.length or wall.length))


def _corner_nail(builder: ModelBuilder, named: NamedLaw, group: Sequence[Upright]) -> Behaviour:
    """A fastener from dimensions goes through one ply of a stud into the lightest timber there."""
    if not isinstance(law := named.law, Fastener):
        return named.behaviour()
    claims = [claim for each in group if each.post for claim in each.post.claims]
    timbers = sorted({claim.profile.timber for claim in claims if claim.profile.timber})
    with located(named.key):
        timber = law.timber or min(timbers, key=partial(catalogue.density, "timber"), default=None)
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


def _seed(building: Building, wall: PlacedWall, number: int) -> int:
    """The draws of a named wall follow its name, and those of any other its place in the list."""
    if names := [part.keys.name for part in wall.written if part.keys.name]:
        return building.seed * 2**32 + zlib.crc32(min(names).encode())
    return (building.seed * 100 + wall.storey) * 10_000 + number


class StoreyWalls:
    """The walls of a storey in a model. Each written wall has a gauge of its name, which reads its
    sway from its start towards its end."""

    def __init__(
        self,
        building: Building,
        laws: LawBook,
        level: Level,
        below: Callable[[Stretch], Timberline],
    ) -> None:
        storey = level.storey
        self._building = building
        self._laws = laws
        self._level = level
        self._builder = level.builder
        self.uprights = Uprights(level.builder, storey.number, storey.foot, storey.level)
        self.sites = {wall: self._site(wall, below(wall.stretch)) for wall in storey.walls}
        self.ports: dict[PlacedWall, CltWallPorts | FramedPorts] = {}
        self.springs: dict[PlacedWall, Behaviour] = {}
        """The laws of the walls that are one spring."""
        # Every wall says what it would have a post be before any post is made.
        framed = {wall: self._claim(wall) for wall in storey.walls if wall.layout}
        for wall in storey.walls:
            first = self._builder.connector_count
            with self._working_on(wall):
                self.ports[wall] = (
                    self._add_framed(wall, *framed[wall]) if wall.layout else self._add_clt(wall)
                )
            count = self._builder.connector_count
            within_limit("building connectors", count, "Model less of it.", wall.key)
            self._watch(wall, range(first, count))
        self._nail_corners()

    def _site(self, wall: PlacedWall, below: Timberline) -> Site:
        above = self._level.beams[self._level.framing.under(wall.stretch)]
        joins = [0.0, wall.length, *wall.junctions]
        start = wall.on_axis(0.0)
        return Site(
            wall.name, wall.stretch.axis, start, wall.sign, below, above, self.uprights, joins
        )

    @contextmanager
    def _working_on(self, wall: PlacedWall) -> Iterator[None]:
        table = f"wall_types.{wall.keys.type}{'.clt' if wall.type.clt else ''}"
        with (
            self._builder.on(standing_on(wall.stretch.axis)),
            self._builder.naming(wall.name),
            blaming(table, str(wall), wall.key),
        ):
            yield

    def _claim(self, wall: PlacedWall) -> tuple[WallLayout, InBuilding]:
        assert wall.layout
        layout = wall.layout
        with self._working_on(wall):
            if spring := _spring(self._laws, wall):
                self.springs[wall] = spring
                layout = lay_out_wall(panel_keys(self._building, wall, only_ends=True))
            number = self._level.storey.written.index(wall.written[0])
            seeded = layout.keys.model_copy(update={"seed": _seed(self._building, wall, number)})
            is_in_rows = self._building.detail == "springs"
            sheets = [replace(sheet, is_in_rows=is_in_rows) for sheet in layout.sheets]
            layout = replace(layout, keys=seeded, sheets=sheets)
            site = self.sites[wall]
            return layout, InBuilding(site, self._laws, layout, wall.keys.type, wall.type.anchors)

    def _add_framed(self, wall: PlacedWall, layout: WallLayout, around: InBuilding) -> FramedPorts:
        frame = FramedWall(self._builder, self._laws, layout, around)
        if wall in self.springs:
            add_shear_panel(frame, self.springs[wall])
        self.uprights.last_steps.append(frame.finish)
        return FramedPorts(self.sites[wall], frame)

    def _add_clt(self, wall: PlacedWall) -> CltWallPorts:
        assert wall.type.clt
        site = self.sites[wall]
        is_top = wall.storey == len(self._building.storeys)
        loads = loads_on(self._level, site, wall.length)
        return add_clt_wall(
            self._builder,
            self._laws,
            wall.type.clt,
            site,
            wall.length,
            wall.openings,
            wall.seams,
            loads,
            is_top,
        )

    def _watch(self, wall: PlacedWall, connectors: range) -> None:
        """Gives each written wall its gauge, and the connectors that lie in it."""
        builder = self._builder
        site = self.sites[wall]
        own: dict[PlacedWall, list[int]] = {part: [] for part in wall.written}
        with builder.on(standing_on(site.axis)):
            for connector in connectors:
                along, _ = builder.connector_point(connector)
                own[wall.part_at(wall.x_at(along)) if len(own) > 1 else wall.written[0]].append(
                    connector
                )
        for part, its_connectors in own.items():
            builder.gauges[part.name] = [
                (beam.node(along), FIRST, part.sign * side / 2)
                for beam, side in ((site.below, -1), (site.above, 1))
                for along in (part.stretch.low, part.stretch.high)
            ]
            middle = part.stretch.middle
            builder.zones.append(Zone(part.name, "wall", wall.storey, middle, its_connectors))

    def _nail_corners(self) -> None:
        builder = self._builder
        nails = self._building.corner_nails
        for group in self.uprights.meetings():
            if "corner_nails" not in self._building.model_fields_set:
                builder.assume(
                    "Walls that meet, and share no post, are joined by N50 nails at 300 mm."
                )
            law = _corner_nail(builder, self._laws.find(nails.law, "corner_nails.law"), group)
            self.uprights.nail(group, law, nails.spacing)
