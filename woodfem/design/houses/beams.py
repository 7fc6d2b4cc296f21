"""What a beam that has nothing under it takes from the walls that stand on it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from woodfem.core.arrays import Floats
from woodfem.design.components import timber
from woodfem.design.houses.elements import Element
from woodfem.design.houses.house import Level
from woodfem.meshing.plan import SNAP, Point
from woodfem.parts.floors.keys import FloorType
from woodfem.parts.walls.types import WallType
from woodfem.structures.building.framing import Run
from woodfem.structures.building.takedown import forces_in

# A housed dovetail with a strap bolt, in shear: HOWTEC (1999), chapter 3, sheet 3.2. It is assumed
# wherever a beam ends on another, and to be as strong upwards as downwards.
_END_STIFFNESS = 3651.0
_END_STRENGTH = 18_870.0
Span = tuple[Run, float, float]


def beam_section(level: Level, run: Run, along: float) -> tuple[tuple[float, float], float]:
    """[depth, width] and E of a beam on top of a storey."""
    source = run.source_at(along)
    frame = level.framing.commonest._frame
    if isinstance(source, WallType):
        beam = source._frame.top_beam
        return beam.section, timber.modulus(source._frame, beam)
    if isinstance(source, FloorType):
        assert source.rims
        given = any(each.E or each.timber for each in (source.rims, source))
        modulus = timber.modulus(source if given else source.joists, source.rims)
        return source.rims.section[::-1], modulus
    return source.section, timber.modulus(frame, source)


def moments(length: float, places: Floats, at: Floats) -> Floats:
    """In a simple span, at each of `at`, under a unit load at each of `places`."""
    return np.minimum.outer(at, places) * (length - np.maximum.outer(at, places)) / length


def deflections(length: float, places: Floats, at: Floats) -> Floats:
    """Likewise its deflection, times EI."""
    near = np.minimum.outer(at, places)
    far = length - np.maximum.outer(at, places)
    return np.asarray(near * far * (length**2 - near**2 - far**2) / (6 * length))


def _round_about(held: Sequence[float], along: float) -> tuple[float, float]:
    low = max((at for at in held if at <= along + SNAP), default=-math.inf)
    return low, min((at for at in held if at >= along - SNAP), default=math.inf)


@lru_cache(maxsize=256)
def _supports(below: Level, run: Run) -> list[float]:
    """The walls and posts under a beam, and the beams that cross it on a shorter span."""

    def borne(beam: Run) -> list[float]:
        on_walls = [
            beam.stretch.axis.along(point)
            for *pair, point in below.framing.crossings
            if beam in pair and any(each.is_borne(each.stretch.axis.along(point)) for each in pair)
        ]
        return on_walls + [at for at in beam.stations if beam.is_borne(at)]

    def gap(beam: Run, point: Point) -> float:
        low, high = _round_about(borne(beam), beam.stretch.axis.along(point))
        return high - low

    crossed = [
        run.stretch.axis.along(point)
        for one, other, point in below.framing.crossings
        if run in (one, other) and gap(other if one is run else one, point) < gap(run, point)
    ]
    return borne(run) + crossed


def _span_at(run: Run, supports: Sequence[float], along: float) -> Span | None:
    """The simple span round a place on a beam, unless something is under that place."""
    if run.is_borne(along) or any(abs(at - along) <= SNAP for at in supports):
        return None
    low, high = _round_about(supports, along)
    return run, max(low, run.stretch.low), min(high, run.stretch.high)


def _dead_loads(level: Level, below: Level, span: Span) -> tuple[Floats, Floats]:
    run, low, high = span
    own = (below.weights.floors[run] + below.weights.walls[run]).tolist()
    loads = list(zip(run.stations, own, strict=True))
    for upper, along, force in forces_in(level.weights.borne):
        if run.stretch.holds(point := upper.stretch.axis.point(along)):
            loads.append((run.stretch.axis.along(point), force))
    inside = [(at - low, force) for at, force in loads if low + SNAP < at < high - SNAP]
    places, forces = np.reshape(inside, (-1, 2)).T
    return places, forces


def _share(capacity: Floats, dead: Floats, seismic: Floats) -> float:
    """C = (capacity − dead-load effect)/seismic effect, wherever that is least."""
    is_loaded = np.abs(seismic) > 1e-6
    spare = (capacity - np.sign(seismic) * dead)[is_loaded] / np.abs(seismic[is_loaded])
    return float(np.clip(spare.min(initial=1.0), 0.0, 1.0))


def _solve(
    level: Level, below: Level, span: Span, places: Floats, forces: Floats
) -> tuple[float, Floats]:
    """C, and the deflection under each of some downward forces."""
    run, low, high = span
    length = high - low
    dead_places, dead = _dead_loads(level, below, span)
    section, modulus = beam_section(below, run, (low + high) / 2)
    at = np.concatenate([places, dead_places])
    bending = moments(length, dead_places, at) @ dead, moments(length, places, at) @ forces
    levers = [np.array([1 - each / length, each / length]) for each in (dead_places, places)]
    is_joint = np.array([not run.is_borne(low), not run.is_borne(high)])
    is_joint &= np.abs([low - run.stretch.low, high - run.stretch.high]) <= SNAP
    shear = np.where(is_joint, _END_STRENGTH, timber.SHEAR * section[0] * section[1] / 1.5)
    share = min(
        _share(np.full(len(at), timber.bending_capacity(section)), *bending),
        _share(shear, levers[0] @ dead, levers[1] @ forces),
    )
    sag = deflections(length, places, places) @ forces / (modulus * timber.second_moment(section))
    return share, sag + (is_joint * (levers[1] @ forces) / _END_STIFFNESS) @ levers[1]


def on_beams(
    level: Level, below: Level, elements: Sequence[Element], sense: int
) -> dict[Element, tuple[float, float]]:
    """C and the added drift of each element, after HOWTEC (1999), chapter 3. One that overhangs
    the storey below counts for nothing."""
    loaded: dict[Span, list[tuple[Element, float, float]]] = defaultdict(list)
    shares = dict.fromkeys(elements, 1.0)
    added = dict.fromkeys(elements, 0.0)
    for element in elements:
        run = below.framing.under(element.bay.wall.stretch)
        for point, down in zip(element.bay.ends, (-1.0 * sense, 1.0 * sense), strict=True):
            along = run.stretch.axis.along(point)
            if not below.covers(point):
                shares[element] = 0.0
            elif span := _span_at(run, _supports(below, run), along):
                loaded[span].append((element, along - span[1], down))
    for span, ends in loaded.items():
        places = np.array([at for _, at, _ in ends])
        forces = [down * e.spring.strength * level.height / e.bay.length for e, _, down in ends]
        share, sags = _solve(level, below, span, places, np.array(forces))
        for (element, _, down), sag in zip(ends, sags.tolist(), strict=True):
            shares[element] = min(shares[element], share)
            added[element] += down * sag / element.bay.length
    return {element: (shares[element], max(added[element], 0.0)) for element in elements}
