"""The beams and floors on top of a storey, in a model."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import pairwise

import numpy as np
import shapely

from woodfem.core.errors import InputError
from woodfem.elements.catalogue import LawBook
from woodfem.meshing.plan import Point
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import SECOND, Zone
from woodfem.model.plane import Plane
from woodfem.parts.clt.floors import FloorStrip, add_floor_hinges
from woodfem.parts.floors.keys import FloorType
from woodfem.parts.floors.nailed import FloorBeam, NailedFloor, member_profile
from woodfem.parts.floors.nailed_deck import NailedDeck
from woodfem.parts.floors.rigid import RigidFloor
from woodfem.parts.framing.keys import Beam
from woodfem.parts.framing.timbers import Profile, Section, level_line
from woodfem.parts.hardware.fitting import UP
from woodfem.parts.walls.types import WallType
from woodfem.parts.weights import Mass, Spread
from woodfem.structures.building.bearers import bearers_of
from woodfem.structures.building.framing import Framing, Run
from woodfem.structures.building.keys import Building
from woodfem.structures.building.placed_floors import PlacedFloor
from woodfem.structures.building.takedown import Weights, forces_in

# A beam stretches in its upright plane. In the floor's it only has to pass the nails' forces on.
_SHARE_IN_PLAN = 0.1


@contextmanager
def blaming(table: str, user: str, key: str) -> Iterator[None]:
    """A fault belongs to a type, unless it is in a key of the wall or floor that uses it."""
    try:
        yield
    except InputError as error:
        inner = re.sub(r"^braces\[\d+\]\.(pull_out|density)", r"brace.\1", error.key)
        if inner.startswith(("openings", "braces", "straps")):
            raise InputError(error.problem, f"{key}.{inner}") from None
        own = f"{table}.{inner}".rstrip(".")
        raise InputError(f"in {user}: {error.problem}", own) from None


class Level:
    def __init__(self, builder: ModelBuilder, framing: Framing, weights: Weights) -> None:
        self.builder, self.framing, self.weights = builder, framing, weights
        self.storey, self.decks = framing.storey, dict[PlacedFloor, RigidFloor | NailedDeck]()
        self.beams = {
            run: level_line(builder, run.name, run.stretch, self.storey.level)
            for run in framing.runs
        }
        self._bearing = {run for run, _ in bearers_of(framing)}
        self._profiles: dict[int, Profile] = {}
        for run, beam in self.beams.items():
            for along in run.stations:
                beam.node(along)
        for one, other, point in framing.crossings:
            with builder.on(self.beams[one].plane):
                builder.link((self.on(one, point), self.on(other, point)), UP)
        # A wall's whole weight hangs on its frame, and so helps to hold it down.
        for loads in (weights.floors, weights.own_walls):
            for run, along, force in forces_in(loads):
                builder.load_down(self.beams[run].node(along), force)
        self.bouncing = [
            Mass(self.beams[run].node(along), force, (SECOND,))
            for loads in (weights.floors, weights.walls)
            for run, along, force in forces_in(loads)
        ]
        """The masses that shake up and down with its beams."""

    def on(self, run: Run, point: Point) -> int:
        """The node of a beam at a point of the plan."""
        along = run.stretch.axis.along(point)
        nearest = min(run.stations, key=lambda station: abs(station - along))
        return self.beams[run].node(nearest if abs(nearest - along) < 20 else along)

    def _profile(self, run: Run, along: float) -> Profile:
        source = run.source_at(along)
        if isinstance(source, WallType) and source.clt:
            return FloorStrip.along(source.clt.floor, run.stretch.axis.direction).profile
        if id(source) not in self._profiles:
            builder, usual = self.builder, self.framing.commonest._frame
            if isinstance(source, WallType):
                frame = source._frame
                profile = Profile.of(builder, frame, frame.top_beam, frame.top_beam.section)
            elif isinstance(source, FloorType):
                assert source.rims
                profile = member_profile(builder, source, source.rims).turned()
            else:
                profile = Profile.of(builder, usual, source, source.section)
            self._profiles[id(source)] = profile
        return self._profiles[id(source)]

    def _in_plan(self, run: Run, along: float, floor: FloorType) -> Profile:
        """A beam as a nailed floor has it. Over a CLT wall or round eaves, that is its rim."""
        rim = floor.rims or Beam(section=floor.joists.section)
        source = run.source_at(along)
        if isinstance(source, WallType) and source.clt:
            self.builder.assume(
                "Over a CLT wall a nailed floor has one of its rims, or else a joist. The wall's "
                "floor strip still spreads the weight."
            )
            return member_profile(self.builder, floor, rim)
        roles = {piece.role for piece in run.pieces if piece.stretch.spans(along)}
        if roles == {"rim"} and run not in self._bearing:
            self.builder.assume(
                "Round its eaves a nailed floor has one of its rims, or else a joist. Like all its "
                "beams, that bends in plan without breaking, and so adds to its strength."
            )
            return member_profile(self.builder, floor, rim)
        return self._profile(run, along).turned()

    def floor_at(self, point: Point) -> PlacedFloor:
        """The one that it lies in, or else the nearest."""
        shapes = [floor.shape for floor in self.storey.floors]
        return self.storey.floors[
            int(shapely.distance(shapes, shapely.Point(point)).round(1).argmin())
        ]

    def near(self, point: Point) -> int:
        return self.decks[self.floor_at(point)].node(point)

    def _nailed_deck(
        self, building: Building, laws: LawBook, floor: PlacedFloor, walls: list[Spread]
    ) -> NailedDeck:
        builder = self.builder
        assert floor.type
        beams: list[FloorBeam] = []
        ties: list[tuple[str, list[Point]]] = []
        for run in self.framing.runs:
            for part in (part for own, part in run.floors if own is floor and part.length > 50):
                points = [run.stretch.axis.point(at) for at in run.stations if part.spans(at)]
                profile = self._in_plan(run, (part.low + part.high) / 2, floor.type)
                name = builder.next_name("beam")
                ends = points[0], points[-1]
                beams.append(FloorBeam(name, ends, profile, axial_share=_SHARE_IN_PLAN))
                ties.append((run.name, points))
        nailed = NailedFloor(
            builder, laws, floor.type, floor.outline, floor.shape, beams, "floor joints"
        )
        deck = NailedDeck(nailed, ties, floor.weight, walls)
        seed = [building.seed, self.storey.number, self.storey.floors.index(floor)]
        nailed.add_sheets(
            building.mesh_size, np.random.default_rng(seed), building.detail == "springs"
        )
        return deck

    def add_floors(self, building: Building, laws: LawBook) -> None:
        builder, level = self.builder, self.storey.level
        walls: dict[PlacedFloor, list[Spread]] = {f: [] for f in self.storey.floors}
        for run, along, force in forces_in(self.weights.walls):
            point = run.stretch.axis.point(along)
            walls[self.floor_at(point)].append(Spread(force, shapely.Point(point)))
        for floor in self.storey.floors:
            if floor.type is None:
                weights = [Spread(floor.weight, floor.shape), *walls[floor]]
                rigid = RigidFloor(builder, level, weights, name=floor.name)
                rigid.draw(floor.shape)
                self.decks[floor] = rigid
                continue
            first = builder.connector_count
            with (
                builder.on(floor.plane(level)),
                builder.naming(floor.name),
                blaming(f"floor_types.{floor.keys.type}", floor.name, floor.key),
            ):
                self.decks[floor] = self._nailed_deck(building, laws, floor, walls[floor])
            centre = floor.shape.centroid.coords[0]
            own = range(first, builder.connector_count)
            builder.zones.append(Zone(floor.name, "floor", self.storey.number, centre, own))
        for run in self.framing.runs:
            self._tie_to_floors(run)

    def _on_floor(self, floor: PlacedFloor, run: Run, point: Point) -> int:
        """A floor's node at a point of a beam that lies in it or touches it."""
        deck = self.decks[floor]
        return deck.on_beam(run.name, point) if isinstance(deck, NailedDeck) else deck.node(point)

    def _tie_to_floors(self, run: Run) -> None:
        """A beam moves along its length with each floor. Floors that share it move together."""
        builder, axis = self.builder, run.stretch.axis
        for along in run.stations:
            floors = dict.fromkeys(floor for floor, part in run.floors if part.spans(along))
            nodes = [self._on_floor(floor, run, axis.point(along)) for floor in floors]
            with builder.on(self.beams[run].plane):
                for node in nodes:
                    builder.link((node, self.beams[run].node(along)), (1, 0))
            with builder.on(Plane((0.0, 0.0, self.storey.level))):
                for ends in pairwise(nodes):
                    builder.link(ends, (-axis.direction[1], axis.direction[0]))

    def finish(self) -> None:
        for deck in self.decks.values():
            if isinstance(deck, NailedDeck):
                deck.finish()
        for run, beam in self.beams.items():
            add_floor_hinges(beam, partial(self._profile, run))
            beam.finish("beams", partial(self._upright_section, run))

    def _upright_section(self, run: Run, along: float) -> Section:
        """That of a beam in its upright plane, less the share that nailed floors have of it."""
        nailed = [part for floor, part in run.floors if floor.type and part.spans(along, 0.0)]
        return self._profile(run, along).section(1 - _SHARE_IN_PLAN * len(nailed))
