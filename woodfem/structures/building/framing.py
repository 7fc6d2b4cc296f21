"""The beams on top of each storey: over its walls, round its floors and under the walls above."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal

import shapely

from woodfem.core.errors import InputError
from woodfem.meshing.plan import (
    SNAP,
    Axes,
    Axis,
    Point,
    Stretch,
    crossings,
    edges_of,
    joined,
    place,
)
from woodfem.parts.floors.keys import FloorType
from woodfem.parts.walls.types import WallType
from woodfem.structures.building.keys import PlanBeam
from woodfem.structures.building.placed_floors import PlacedFloor
from woodfem.structures.building.placed_walls import PlacedWall
from woodfem.structures.building.plan import BuildingPlan, PlacedStorey

# Beams take their loads, and are tied to the floors, at points no farther apart than this.
_STATIONS = 460.0
# The widest eaves, in mm, that the beams of the walls run on under.
_EAVES = 1200.0
_FAR = 1e7


@dataclass(frozen=True)
class Piece:
    stretch: Stretch
    source: PlanBeam | WallType | FloorType
    """What gives its section."""
    role: Literal["beam", "rim", "trimmer"] = "beam"
    """A "beam" is listed, or belongs to a wall. The others are added round a floor or a hole."""


@dataclass(eq=False)
class Run:
    """A beam that is continuous from end to end, whatever its sections."""

    name: str
    stretch: Stretch
    pieces: list[Piece]
    """Where they overlap, the first counts."""
    walls: list[PlacedWall]
    """Those under it."""
    floors: list[tuple[PlacedFloor, Stretch]]
    """Where it lies in a floor, or touches one."""
    posts: list[float] = field(default_factory=list)
    """Where posts that stand alone hold it up."""
    stations: list[float] = field(default_factory=list)

    def source_at(self, along: float) -> PlanBeam | WallType | FloorType:
        exact = (piece for piece in self.pieces if piece.stretch.spans(along, 0.0))
        return next(exact, next(p for p in self.pieces if p.stretch.spans(along))).source

    def is_borne(self, along: float) -> bool:
        on_post = any(abs(along - at) <= SNAP for at in self.posts)
        return on_post or any(wall.bears_at(along) for wall in self.walls)

    def spanning(self) -> Iterator[Stretch]:
        """Its stretches that have no wall under them."""
        walls = joined((wall.stretch.low, wall.stretch.high) for wall in self.walls)
        edges = [self.stretch.low, *(at for pair in walls for at in pair), self.stretch.high]
        for low, high in list(pairwise(edges))[::2]:
            if high - low > SNAP:
                yield Stretch(self.stretch.axis, low, high)


@dataclass(frozen=True)
class Framing:
    storey: PlacedStorey
    runs: list[Run]
    crossings: list[tuple[Run, Run, Point]]
    commonest: WallType
    """The type with the most wall. Its timber and its top beam serve for beams that give none."""

    def under(self, stretch: Stretch) -> Run:
        """The run that a wall stands on, or holds up."""
        middle = (stretch.low + stretch.high) / 2
        same = (run for run in self.runs if run.stretch.axis == stretch.axis)
        return next(run for run in same if run.stretch.spans(middle))

    def at(self, point: Point, key: str) -> Run:
        """A run through a point, by preference one that is held up there."""
        if not (runs := [run for run in self.runs if run.stretch.holds(point)]):
            raise InputError(
                f"there is no wall or beam at {place(point)} on top of storey "
                f"{self.storey.number}. Move it, or add one to {self.storey.key}.beams.",
                key,
            )
        return max(runs, key=lambda run: run.is_borne(run.stretch.axis.along(point)))


def _deepest_first(walls: Sequence[PlacedWall]) -> list[PlacedWall]:
    """By the section of their top beams. Where two give one beam, their order must not decide."""
    by_name = sorted(walls, key=lambda wall: wall.keys.type)
    return sorted(by_name, key=lambda wall: wall.type._frame.top_beam.section, reverse=True)


def _commonest(storey: PlacedStorey) -> WallType:
    """The type that has the greatest length of wall. Of equals, that with the deepest top beam."""
    walls = _deepest_first(storey.walls)
    lengths: dict[str, float] = defaultdict(float)
    for wall in walls:
        lengths[wall.keys.type] += wall.length
    longest = max(lengths.values())
    return next(wall.type for wall in walls if lengths[wall.keys.type] > longest - SNAP)


def _carried_on(stretch: Stretch, bearers: Sequence[Piece]) -> Stretch:
    """Lengthened at each end as far as the next beam that it can rest on."""
    axis, stops = stretch.axis, []
    for other in (piece.stretch for piece in bearers):
        if other.axis == axis:
            stops += [min(max(end, other.low), other.high) for end in (stretch.low, stretch.high)]
        elif point := Stretch(axis, -_FAR, _FAR).crossing(other):
            stops.append(axis.along(point))
    low = max((at for at in stops if at <= stretch.low + SNAP), default=stretch.low)
    high = min((at for at in stops if at >= stretch.high - SNAP), default=stretch.high)
    return Stretch(axis, min(low, stretch.low), max(high, stretch.high))


def _lookouts(
    storey: PlacedStorey, given: Sequence[Piece], rims: Sequence[Piece]
) -> Iterator[Piece]:
    """Under eaves, the beams of the walls run on to the edge of the floor."""
    outlines = storey.outlines()
    for wall in _deepest_first(storey.walls):
        axis = wall.stretch.axis
        for end, way in ((wall.stretch.low, -1), (wall.stretch.high, 1)):
            beyond = Stretch(axis, *sorted((end + way * 1.5 * SNAP, end + way * _EAVES)))
            met = [point for rim in rims if (point := beyond.crossing(rim.stretch))]
            at_end = shapely.Point(axis.point(end))
            own = [each for each in outlines if each.boundary.distance(at_end) <= SNAP]
            met = [p for p in met if any(each.distance(shapely.Point(p)) > SNAP for each in own)]
            if met:
                tip = min(met, key=lambda point: way * axis.along(point))
                if not any(piece.stretch.holds(tip) for piece in given):
                    yield Piece(Stretch(axis, *sorted((end, axis.along(tip)))), wall.type, "rim")


def _past_inner_corners(
    storey: PlacedStorey, given: Sequence[Piece], rims: Sequence[Piece]
) -> Iterator[Piece]:
    """The rims. One that ends at an inner corner of the floors, with nothing under it, is like the
    edge of a hole, and runs on to the next beam. The eaves of an L and a notch for stairs have such
    corners."""
    floors = shapely.union_all([floor.shape for floor in storey.floors])
    posts = [point for table in storey.keys.posts for point in table.at]
    for rim in rims:
        axis = rim.stretch.axis
        piece = rim
        for end, way in ((rim.stretch.low, -1), (rim.stretch.high, 1)):
            corner = axis.point(end)
            beyond = end + way * 5 * SNAP
            is_inner = floors.contains(shapely.Point(axis.point(beyond)).buffer(SNAP))
            is_held = any(piece.stretch.holds(corner) for piece in given)
            is_held |= any(math.dist(post, corner) <= SNAP for post in posts)
            if is_inner and not is_held:
                onward = _carried_on(Stretch(axis, *sorted((end, beyond))), [*given, *rims])
                low = min(piece.stretch.low, onward.low)
                high = max(piece.stretch.high, onward.high)
                piece = Piece(Stretch(axis, low, high), rim.source, "trimmer")
        yield piece


def _round_holes(
    floor: PlacedFloor, edges: Sequence[Piece], bearers: Sequence[Piece]
) -> Iterator[Piece]:
    """The edges of a floor's holes run on to the next beams. In a nailed floor, a header that can
    rest on beams along the joists ends on those."""
    joist = Axis(floor.across.origin, floor.joists)
    along = [each.stretch for each in (*edges, *bearers) if each.stretch.axis.is_parallel(joist)]
    for edge in edges:
        rests = all(any(each.holds(end) for each in along) for end in edge.stretch.ends)
        if floor.type and rests and not edge.stretch.axis.is_parallel(joist):
            yield edge
        else:
            yield replace(edge, stretch=_carried_on(edge.stretch, bearers))


def _pieces(
    axes: Axes, storey: PlacedStorey, above: Sequence[PlacedWall], commonest: WallType
) -> list[Piece]:
    given = [Piece(axes.stretch(beam.start, beam.end), beam) for beam in storey.keys.beams]
    given += [Piece(wall.stretch, wall.type) for wall in _deepest_first(storey.walls)]
    rims: list[Piece] = []
    trimmers: dict[PlacedFloor, list[Piece]] = defaultdict(list)
    for floor in storey.floors:
        source = floor.type if floor.type and floor.type.rims else commonest
        outline = shapely.Polygon(floor.keys.outline).exterior
        for edge in edges_of(floor.shape):
            stretch = axes.stretch(*edge)
            if outline.distance(shapely.Point(stretch.middle)) <= SNAP:
                rims.append(Piece(stretch, source, "rim"))
            else:
                trimmers[floor].append(Piece(stretch, source, "trimmer"))
    bearers = [*given, *_past_inner_corners(storey, given, rims), *_lookouts(storey, given, rims)]
    carried = [
        Piece(_carried_on(wall.stretch, bearers), wall.type) for wall in _deepest_first(above)
    ]
    for floor, edges in trimmers.items():
        carried += _round_holes(floor, edges, bearers)
    return [*bearers, *carried]


def _framing(axes: Axes, storey: PlacedStorey, above: Sequence[PlacedWall]) -> Framing:
    commonest = _commonest(storey)
    by_axis: dict[Axis, list[Piece]] = defaultdict(list)
    for piece in _pieces(axes, storey, above, commonest):
        by_axis[piece.stretch.axis].append(piece)
    runs: list[Run] = []
    for axis, pieces in by_axis.items():
        for low, high in joined((piece.stretch.low, piece.stretch.high) for piece in pieces):
            whole = Stretch(axis, low, high)
            own = [piece for piece in pieces if whole.holds(piece.stretch.middle)]
            walls = [
                w for w in storey.walls if w.stretch.axis == axis and whole.spans(w.stretch.low)
            ]
            floors = [
                (floor, part) for floor in storey.floors for part in whole.inside(floor.shape)
            ]
            runs.append(Run(f"beam {storey.number}-{len(runs) + 1}", whole, own, walls, floors))
    met = [(runs[a], runs[b], point) for a, b, point in crossings([run.stretch for run in runs])]
    return Framing(storey, runs, met, commonest)


def _set_stations(framing: Framing, above: PlacedStorey | None) -> None:
    storey, fixed = framing.storey, defaultdict(list)
    for one, other, point in framing.crossings:
        for run in (one, other):
            fixed[run].append(run.stretch.axis.along(point))
    for each in filter(None, (storey, above)):
        for wall in each.walls:
            xs = [0.0, wall.length, *(x for opening in wall.openings for x in opening[:2])]
            fixed[framing.under(wall.stretch)] += map(wall.on_axis, xs)
        for number, posts in enumerate(each.keys.posts, start=1):
            for point in posts.at:
                run = framing.at(point, f"{each.key}.posts[{number}].at")
                fixed[run].append(along := run.stretch.axis.along(point))
                run.posts += [along] * (each is storey)
    for run in framing.runs:
        fixed[run] += [at for _, part in run.floors for at in (part.low, part.high)]
        run.stations = run.stretch.stations(fixed[run], _STATIONS)


def frame_levels(plan: BuildingPlan) -> list[Framing]:
    framings = []
    for storey, above in zip(plan.storeys, [*plan.storeys[1:], None], strict=True):
        framings.append(_framing(plan.axes, storey, above.walls if above else ()))
        _set_stations(framings[-1], above)
    return framings
