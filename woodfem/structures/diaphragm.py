"""A nailed floor or roof, seen in plan and loaded in its own plane."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import ClassVar, Literal

import numpy as np
import shapely

from woodfem.core.description import OneOrMore
from woodfem.core.errors import InputError
from woodfem.core.units import Load
from woodfem.elements.catalogue import LawBook
from woodfem.meshing.framing import tributary_lengths
from woodfem.meshing.joists import Bar
from woodfem.meshing.plan import Point
from woodfem.meshing.region import TOLERANCE, Line, Rectangle, subdivide, without
from woodfem.model.behaviour import RIGID
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import Model
from woodfem.parts.floors.frame import FloorFrame
from woodfem.parts.floors.keys import Joisted
from woodfem.parts.floors.nailed import FloorBeam, NailedFloor, joist_profile, member_profile
from woodfem.parts.framing.keys import Beam
from woodfem.parts.framing.openings import refuse_outside
from woodfem.parts.framing.timbers import Profile
from woodfem.parts.layers.keys import Nailed
from woodfem.parts.shapes import Box, Dimension, rectangle
from woodfem.parts.weights import WEIGHTLESS, Mass
from woodfem.structures.assembly.rig import add_rig
from woodfem.structures.assembly.tiers import Tier, assemble, push
from woodfem.structures.base import Springs, Structure

# An even load is applied at points about this far apart, where no joists set them.
_LOAD_SPACING = 600.0


class Diaphragm(Joisted, Nailed, Structure):
    """A nailed floor or roof in plan. Its joists run along y, and are spaced along x."""

    kind: Literal["diaphragm"] = "diaphragm"
    length: Dimension
    """The length runs along x, between the centre lines of the two end joists."""
    width: Dimension
    """The width runs along y, between the centre lines of the two rims."""
    openings: OneOrMore[Box] = ()
    """Holes are measured between the centre lines of the joists and headers around them."""
    support: Literal["both ends", "cantilever"] = "both ends"
    """Walls hold the two edges that run along the load. A cantilever is fixed along the one of
    them that passes through the origin."""
    load_direction: Literal["x", "y"] = "y"
    """With "y" the load runs along the joists, and the span is the length."""
    load_pattern: Literal["uniform", "point"] = "uniform"
    """A point load is at the middle of the span, or at the tip of a cantilever. The curve gives
    the whole load against the mean displacement under it."""
    weight: Load = 0.0
    """This weight shakes with the floor, and is spread evenly along the span."""

    _lies_level: ClassVar[bool] = True

    def _assumed(self) -> Iterable[str]:
        yield from super()._assumed()
        yield from self._defaulted(
            support="The floor spans between two rigid walls.",
            load_pattern="The load is spread evenly along the span, half on each chord.",
        )


def _holes(floor: Diaphragm) -> list[Rectangle]:
    for number, hole in enumerate(floor.openings, start=1):
        for axis, span, size in (("x", hole.x, floor.length), ("y", hole.y, floor.width)):
            for value in span:
                refuse_outside(value, 0, size, "the floor", f"openings[{number}].{axis}")
    holes = [rectangle(hole) for hole in floor.openings]
    for (first, one), (second, other) in combinations(enumerate(holes, start=1), 2):
        if one.overlaps(other):
            raise InputError(f"overlaps opening {first}. Move one of them.", f"openings[{second}]")
    return holes


def _ends(line: Line) -> tuple[Point, Point]:
    return line.point(line.start), line.point(line.end)


def _rims(floor: Diaphragm, profile: Profile) -> list[FloorBeam]:
    """The two along x, and then the two along y."""
    rims = []
    for name, y in (("front rim", 0.0), ("back rim", floor.width)):
        rims.append(FloorBeam(name, _ends(Line(False, y, 0.0, floor.length)), profile, group=name))
    for name, x in (("end joist 1", 0.0), ("end joist 2", floor.length)):
        ends = _ends(Line(True, x, 0.0, floor.width))
        rims.append(FloorBeam(name, ends, profile, "end joist", "end joists"))
    return rims


def _trimmers(
    floor: Diaphragm, holes: Sequence[Rectangle], rim_width: float, width: float
) -> Iterator[Line]:
    """A joist along each side of a hole, from rim to rim except through other holes."""
    placed = [(0.0, rim_width), (floor.length, rim_width)]
    for number, hole in enumerate(holes, start=1):
        for x in (hole.left, hole.right):
            if any(abs(x - other) <= TOLERANCE for other, _ in placed):
                continue
            for other, its_width in placed:
                if abs(x - other) < (width + its_width) / 2 - TOLERANCE:
                    raise InputError(
                        f"a joist at x = {x:g} would overlap that at x = {other:g}. Openings are "
                        "measured between the centre lines of the members around them.",
                        f"openings[{number}].x",
                    )
            placed.append((x, width))
            crossed = [each for each in holes if each.left + TOLERANCE < x < each.right - TOLERANCE]
            gaps = [(each.bottom, each.top) for each in crossed]
            yield from without(Line(True, x, 0.0, floor.width), gaps)


def _headers(floor: Diaphragm, holes: Sequence[Rectangle]) -> list[Line]:
    """A member along each end of a hole, where there is no rim or other header."""
    lines = [Line(False, y, 0.0, floor.length) for y in (0.0, floor.width)]
    for hole in sorted(holes, key=lambda each: each.left - each.right):  # The widest first.
        for y in (hole.top, hole.bottom):
            shared = [(line.start, line.end) for line in lines if abs(line.at - y) <= TOLERANCE]
            lines += without(Line(False, y, hole.left, hole.right), shared)
    return lines[2:]


def _framed(builder: ModelBuilder, floor: Diaphragm) -> NailedFloor:
    """The floor without its sheets. Its first four beams are its rims."""
    holes = _holes(floor)
    joist = joist_profile(builder, floor)
    rim = member_profile(builder, floor, floor.rims or Beam(section=floor.joists.section))
    beams = _rims(floor, rim)
    for line in _trimmers(floor, holes, rim.depth, joist.depth):
        beams.append(FloorBeam(builder.next_name("trimmer"), _ends(line), joist, "joist", "joists"))
    for line in _headers(floor, holes):
        name = builder.next_name("header")
        beams.append(FloorBeam(name, _ends(line), joist, "header", "headers"))
    outline = shapely.box(0.0, 0.0, floor.length, floor.width)
    boxes = [shapely.box(hole.left, hole.bottom, hole.right, hole.top) for hole in holes]
    shape = outline.difference(shapely.union_all(boxes))
    if shape.buffer(-TOLERANCE).is_empty:
        raise InputError("they leave no floor. Make them smaller.", "openings")
    return NailedFloor(builder, LawBook(floor.laws, builder.assume), floor, outline, shape, beams)


def _hold(frame: FloorFrame, bar: Bar, *, is_fixed: bool, is_steadied: bool) -> None:
    """A wall under a member holds it along its length. A fixed one holds it across, too."""
    builder = frame.builder
    nodes = frame.nodes(bar)
    for index, node in enumerate(nodes):
        springs = {"axial": RIGID}
        if is_fixed or (is_steadied and index == len(nodes) // 2):
            springs["shear"] = RIGID
        name = f"{bar.name} support {index + 1}"
        ends = builder.ground(node), node
        builder.connector(name, ["supports"], ends, bar.line.direction, springs)


def generate(floor: Diaphragm, _: Springs) -> Model:
    builder = ModelBuilder()
    nailed = _framed(builder, floor)
    frame = nailed.frame
    direction = "xy".index(floor.load_direction)
    if floor.load_direction == "y":
        span = floor.length
        chords = nailed.beams[:2]
        struts = nailed.beams[2:4]
        stations = np.unique([bar.line.at for bar in frame.bars if bar.line.upright])
    else:
        span = floor.width
        chords = nailed.beams[2:4]
        struts = nailed.beams[:2]
        stations = subdivide(np.array([0, span]), _LOAD_SPACING)
    is_cantilever = floor.support == "cantilever"
    farthest = span if is_cantilever else span / 2

    def on_chords(along: float) -> list[int]:
        return [frame.node(chord, chord.line.point(along)) for chord in chords]

    builder.check_force(floor.weight, "weight")
    weights = (floor.weight or WEIGHTLESS) * tributary_lengths(stations) / span
    masses = [
        Mass(node, weight / 2, (direction,))
        for along, weight in zip(stations.tolist(), weights.tolist(), strict=True)
        for node in on_chords(along)
    ]
    gauged = on_chords(farthest)
    builder.gauges["deflection"] = [(node, direction, 0.5) for node in gauged]
    nailed.add_sheets(floor.mesh_size, np.random.default_rng(floor.seed))
    frame.finish()
    for bar in frame.bars:
        first, *_others, last = frame.nodes(bar)
        for end, node in zip(bar.end_names, (first, last), strict=True):
            builder.names[f"{bar.name} {end}"] = node
    for strut in struts[: 1 if is_cantilever else 2]:
        _hold(frame, strut, is_fixed=is_cantilever, is_steadied=strut is struts[0])
    tiers = [Tier(farthest, floor.weight, masses)]
    floors = assemble(builder, tiers, "top")
    if floor.load_pattern == "uniform":
        control = push(builder, tiers, floors, direction)
    else:
        control = add_rig(builder, [(node, 0.5) for node in gauged], direction)
    builder.assume(
        "The rims stay elastic. Once the nails have failed, the force can rise again by their "
        "bending alone, so take the first peak as the strength."
    )
    if floor.load_direction == "x" and not floor.blocking:
        builder.warn(
            "The load enters through the two end joists, and with no blocking their nails may pull "
            "off first. A floor that is loaded where its weight lies can be twice as strong. To "
            "load it so, make it the floor of a building."
        )
    settings = {"direction": direction, "nail_springs": floor.nail_springs, "reduce": floor.reduce}
    return builder.finish(floor.name, floors, control, farthest, **settings)
