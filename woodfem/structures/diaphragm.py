"""A nailed floor or roof, seen in plan and loaded in its own plane."""

from collections.abc import Iterable
from typing import ClassVar, Literal

import numpy as np

from woodfem.core.description import OneOrMore
from woodfem.core.errors import InputError
from woodfem.core.units import Load
from woodfem.elements.catalogue import LawBook
from woodfem.meshing.framing import Member, tributary_lengths
from woodfem.meshing.region import TOLERANCE, subdivide
from woodfem.model.behaviour import RIGID
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import Floor, Model, Terms
from woodfem.parts.devices import lever_rig
from woodfem.parts.floors.keys import Joisted
from woodfem.parts.framing.frame_model import FrameModel, Place
from woodfem.parts.layers.keys import Nailed
from woodfem.parts.shapes import Box, Dimension
from woodfem.parts.walls.panel import SheathedPanel
from woodfem.structures.base import Springs, Structure
from woodfem.structures.diaphragm_panel import floor_panel, in_floor_words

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


def _edges(panel: SheathedPanel, upright: bool) -> list[Member]:
    """The two outer members that run one way."""
    members = [member for member in panel.members if member.line.upright == upright]
    return [pick(members, key=lambda member: member.line.at) for pick in (min, max)]


def _hold(frame: FrameModel, member: Member, *, is_fixed: bool, is_steadied: bool) -> None:
    """A wall under a member holds it along its length. A fixed one holds it across, too."""
    builder, nodes = frame.builder, frame.nodes[member]
    axis = (0.0, 1.0) if member.line.upright else (1.0, 0.0)
    for index, node in enumerate(nodes):
        across = is_fixed or (is_steadied and index == len(nodes) // 2)
        springs = dict.fromkeys(("axial", "shear")[: 1 + across], RIGID)
        name = f"{member.name} support {index + 1}"
        builder.connector(name, ["supports"], (builder.ground(node), node), axis, springs)


def generate(floor: Diaphragm, _: Springs) -> Model:
    builder, direction = ModelBuilder(), "xy".index(floor.load_direction)
    span, is_cantilever = (floor.width, floor.length)[direction], floor.support == "cantilever"
    farthest = span if is_cantilever else span / 2
    with in_floor_words():
        panel = floor_panel(builder, floor, floor, floor.length, floor.width, floor.openings)
    struts, chords = _edges(panel, bool(direction)), _edges(panel, not direction)
    joists = [member.line.at for member in panel.members if member.line.upright and direction]
    stations = np.unique(joists) if joists else subdivide(np.array([0, span]), _LOAD_SPACING)

    def on_chords(along: float) -> list[Place]:
        return [(chord, chord.line.point(along)) for chord in chords]

    places = [place for along in (*stations.tolist(), farthest) for place in on_chords(along)]
    with in_floor_words():
        frame = panel.add(LawBook(floor.laws, builder.assume), places, is_grounded=False)
    if any(abs(chord.line.end - chord.line.start - span) > TOLERANCE for chord in chords):
        raise InputError("cuts through an edge of the floor. Keep it inside.", "openings")
    for strut in struts[: 1 if is_cantilever else 2]:
        _hold(frame, strut, is_fixed=is_cantilever, is_steadied=strut is struts[0])

    def spread(shares: Iterable[tuple[float, float]]) -> Terms:
        return [
            (frame.node(*place), direction, share / 2)
            for along, share in shares
            for place in on_chords(along)
        ]

    even = spread(
        zip(stations.tolist(), (tributary_lengths(stations) / span).tolist(), strict=True)
    )
    builder.gauges["deflection"] = spread([(farthest, 1.0)])
    builder.check_force(floor.weight, "weight")
    for node, _freedom, share in even:
        builder.add_mass(node, share * floor.weight, [direction])
    loads = even if floor.load_pattern == "uniform" else builder.gauges["deflection"]
    control = lever_rig(builder, [(node, share) for node, _, share in loads], direction)
    motion: tuple[Terms, Terms] = ([], even) if direction else (even, [])
    floors = [Floor(motion, ([], []), farthest, floor.weight, 1.0)]
    builder.assume(
        "The rims stay elastic. Once the nails have failed, the force can rise again by their "
        "bending alone, so take the first peak as the strength."
    )
    settings = {"direction": direction, "nail_springs": floor.nail_springs, "reduce": floor.reduce}
    return builder.finish(floor.name, floors, control, farthest, **settings)
