"""How weight comes down a building: through joists to beams, and on to walls and posts."""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from woodfem.core.arrays import Floats
from woodfem.meshing.framing import tributary_lengths
from woodfem.meshing.plan import SNAP, Axis, Point, Stretch
from woodfem.meshing.region import TOLERANCE, cuts, merge_close, subdivide
from woodfem.structures.building.bearers import bearers_of
from woodfem.structures.building.framing import Framing, Run
from woodfem.structures.building.placed_floors import PlacedFloor
from woodfem.structures.building.placed_walls import PlacedWall

# A floor's weight is taken down in strips no wider than this, in mm.
_STRIP = 115.0
Bearers = Sequence[tuple[Run, Stretch]]
_Share = tuple[Run, Point, float]
"""A beam, a point of the plan on it, and the area of floor that rests there."""
Loads = dict[Run, Floats]
"""A force at each station of each beam."""


@dataclass(frozen=True)
class Weights:
    """Of the beams on top of one storey."""

    floors: Loads
    own_walls: Loads
    """The whole weight of the storey's walls."""
    walls: Loads
    """The upper part of those, and the lower part of the walls that stand on these beams."""
    borne: Loads
    """What the walls and posts under each station carry at the middle of their height."""


def _nothing(framing: Framing) -> Loads:
    return {run: np.zeros(len(run.stations)) for run in framing.runs}


def _put(loads: Loads, run: Run, along: float, force: float) -> None:
    """Shares a force between the two stations beside it, by the lever rule."""
    at = float(np.interp(along, run.stations, np.arange(len(run.stations))))
    before = min(int(at), len(run.stations) - 2)
    loads[run][before : before + 2] += force * np.array([before + 1 - at, at - before])


def _within(strip: Axis, shape: shapely.Polygon) -> list[tuple[float, float]]:
    """The stretches of a line that lie in a shape."""
    places = [strip.along(corner) for corner in shapely.get_coordinates(shape)]
    line = shapely.LineString([strip.point(min(places) - SNAP), strip.point(max(places) + SNAP)])
    parts = [part for part in shapely.get_parts(line.intersection(shape)) if part.length > 0]
    ends = [[strip.along(part.coords[end]) for end in (0, -1)] for part in parts]
    return [(min(pair), max(pair)) for pair in ends]


def _met(strip: Axis, bearers: Bearers) -> list[tuple[float, Run]]:
    """Where a line crosses each bearer, in order."""
    met = []
    for run, stretch in bearers:
        if not stretch.axis.is_parallel(strip):
            along = stretch.axis.offset(strip.origin) / strip.sine_to(stretch.axis)
            if stretch.spans(stretch.axis.along(strip.point(along)), 0.0):
                met.append((along, run))
    return sorted(met, key=lambda each: each[0])


def _reactions(supports: Sequence[float], loaded: Sequence[tuple[float, float]]) -> Floats:
    """The length of a joist that each support carries, if some stretches of it are loaded.

    It spans simply from each support to the next, and overhangs the first and the last.
    """
    whole = sum(high - low for low, high in loaded)
    if len(supports) == 1:
        return np.array([whole])
    reactions = np.zeros(len(supports))
    for low, high in loaded:
        for start, end in pairwise(cuts(low, high, supports).tolist()):
            middle = (start + end) / 2
            near = min(max(bisect(supports, middle) - 1, 0), len(supports) - 2)
            far_share = (middle - supports[near]) / max(supports[near + 1] - supports[near], SNAP)
            reactions[near : near + 2] += (end - start) * np.array([1 - far_share, far_share])
    # A long overhang would lift a support, but no beam can be given less than no weight.
    reactions = reactions.clip(min=0.0)
    return np.asarray(reactions * whole / reactions.sum())


def _to_the_nearest(point: Point, bearers: Bearers, area: float) -> Iterator[_Share]:
    """Bearers that are equally near share alike."""
    nearest = []
    for run, stretch in bearers:
        along = min(max(stretch.axis.along(point), stretch.low), stretch.high)
        nearest.append((run, stretch.axis.point(along)))
    least = min(math.dist(point, place) for _, place in nearest)
    chosen = [(run, place) for run, place in nearest if math.dist(point, place) < least + TOLERANCE]
    for run, place in chosen:
        yield run, place, area / len(chosen)


def _of_strip(floor: PlacedFloor, strip: Axis, width: float, bearers: Bearers) -> Iterator[_Share]:
    """A strip spans from bearer to bearer, past any hole. One that crosses no bearer, as over a
    gable, hangs on the nearest."""
    met = _met(strip, bearers)
    solid = _within(strip, floor.shape)
    for start, end in _within(strip, floor.outline):
        loaded = [(low, high) for low, high in solid if start < (low + high) / 2 < end]
        supports = [(along, run) for along, run in met if start - SNAP <= along <= end + SNAP]
        if loaded and supports:
            lengths = _reactions([along for along, _ in supports], loaded)
            for (along, run), length in zip(supports, lengths.tolist(), strict=True):
                yield run, strip.point(along), length * width
            continue
        for ends in loaded:
            for low, high in pairwise(subdivide(np.array(ends), _STRIP).tolist()):
                point = strip.point((low + high) / 2)
                yield from _to_the_nearest(point, bearers, (high - low) * width)


def _span(loads: Loads, floor: PlacedFloor, across: Axis, weight: float, bearers: Bearers) -> None:
    """Brings a weight that lies evenly on a floor to its bearers, in strips square to an axis."""
    ends = [point for _, stretch in bearers for point in stretch.ends]
    corners = [across.along(point) for point in shapely.get_coordinates(floor.shape)]
    inner = [at for at in map(across.along, ends) if min(corners) < at < max(corners)]
    shares: list[_Share] = []
    for left, right in pairwise(subdivide(merge_close([*corners, *inner]), _STRIP).tolist()):
        strip = Axis(across.point((left + right) / 2), (-across.direction[1], across.direction[0]))
        shares += _of_strip(floor, strip, right - left, bearers)
    whole = sum(area for _, _, area in shares)
    for run, point, area in shares:
        _put(loads, run, run.stretch.axis.along(point), weight * area / whole)


def _of_floors(framing: Framing, added: Mapping[str, float]) -> Loads:
    loads = _nothing(framing)
    bearers = bearers_of(framing)
    for floor in framing.storey.floors:
        ways = [floor.across]
        if not floor.type and floor.keys.joists_along is None:
            ways.append(Axis(floor.across.origin, floor.joists))
        weight = floor.weight + added.get(floor.key, 0.0)
        for across in ways:
            _span(loads, floor, across, weight / len(ways), bearers)
    return loads


def _of_walls(framing: Framing, walls: Iterable[tuple[PlacedWall, float]]) -> Loads:
    """Of a share of each wall."""
    loads = _nothing(framing)
    for wall, share in walls:
        run = framing.under(wall.stretch)
        lengths = tributary_lengths(np.clip(run.stations, wall.stretch.low, wall.stretch.high))
        is_on = np.array([wall.stretch.spans(at) for at in run.stations])
        loads[run] += share * wall.weight * lengths * is_on / (lengths @ is_on)
    return loads


def _to_supports(framing: Framing, loads: Loads) -> Loads:
    """A station that nothing bears passes its load to its neighbours along the beams, as in a
    simple span. A beam that ends on another takes none of that one's load."""
    from scipy import sparse
    from scipy.sparse import csgraph, linalg

    counts = np.cumsum([0, *(len(run.stations) for run in loads)])
    first, size = dict(zip(loads, counts.tolist(), strict=False)), int(counts[-1])

    def station(run: Run, point: Point) -> int:
        along = run.stretch.axis.along(point)
        return int(first[run] + np.abs(np.subtract(run.stations, along)).argmin())

    pairs = np.array([[station(a, at), station(b, at)] for a, b, at in framing.crossings]).T
    same = sparse.coo_array((np.ones(pairs.shape[1]), pairs), (size, size))
    count, joint = csgraph.connected_components(same, directed=False)
    is_borne = np.array([run.is_borne(at) for run in loads for at in run.stations])
    bearers = np.bincount(joint, is_borne, count)
    passing: dict[tuple[int, int], float] = defaultdict(float)
    for run in loads:
        for index, at in enumerate(run.stations):
            # An end passes load along its own beam only if it has nowhere else to go.
            eagerness = 1.0 if 0 < index < len(run.stations) - 1 else 1e-6
            for other in (each for each in (index - 1, index + 1) if 0 <= each < len(run.stations)):
                ends = joint[first[run] + other], joint[first[run] + index]
                passing[ends] += eagerness / abs(run.stations[other] - at)
    flow = sparse.csc_array((list(passing.values()), np.array(list(passing)).T), (count, count))
    flow = flow @ sparse.diags_array((bearers == 0) / flow.sum(axis=0))
    applied = np.bincount(joint, np.concatenate(list(loads.values())), count)
    passed = linalg.spsolve((sparse.eye_array(count) - flow).tocsc(), applied)
    borne = (passed / bearers.clip(min=1))[joint] * is_borne
    return dict(zip(loads, np.split(borne, counts[1:-1]), strict=True))


def forces_in(loads: Loads) -> Iterator[tuple[Run, float, float]]:
    """Each force that is not zero, with its beam and its place along that."""
    for run, forces in loads.items():
        for index in np.flatnonzero(forces > 1e-9).tolist():
            yield run, run.stations[index], float(forces[index])


def take_down(
    framings: Sequence[Framing], added: Mapping[str, float] | None = None
) -> list[Weights]:
    """From the ground up. `added` is more weight on some floors, by their keys."""
    found: list[Weights] = []
    for index, framing in reversed(list(enumerate(framings))):
        above = framings[index + 1].storey.walls if found else []
        floors, under = _of_floors(framing, added or {}), framing.storey.walls
        own = _of_walls(framing, ((wall, 1.0) for wall in under))
        shares = [(wall, wall.upper_share) for wall in under]
        walls = _of_walls(framing, shares + [(wall, 1 - wall.upper_share) for wall in above])
        loads = {run: floors[run] + walls[run] for run in floors}
        for run, along, force in forces_in(found[0].borne if found else {}):
            point = run.stretch.axis.point(along)
            walled = [wall for wall in run.walls if wall.stretch.spans(along)]
            below = framing.under(walled[0].stretch) if walled else framing.at(point, "")
            _put(loads, below, below.stretch.axis.along(point), force)
        found.insert(0, Weights(floors, own, walls, _to_supports(framing, loads)))
    return found
