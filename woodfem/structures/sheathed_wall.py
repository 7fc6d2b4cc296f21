"""A sheathed wall: one panel on its foundation, with its loads."""

from collections.abc import Iterable
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from woodfem.core.description import Description, OneOrMore, Renamed
from woodfem.core.errors import InputError
from woodfem.core.units import ForcePerLength, Length, Load
from woodfem.elements.catalogue import LawBook
from woodfem.loading.patterns import LoadPattern
from woodfem.meshing.framing import beam_at
from woodfem.model.builder import ModelBuilder
from woodfem.model.model import FIRST, SECOND, Model, scaled
from woodfem.parts.shapes import Ordinal, doubts_about_height
from woodfem.parts.walls import account
from woodfem.parts.walls.alone import Alone
from woodfem.parts.walls.framed_wall import FramedWall
from woodfem.parts.walls.keys import Panel
from woodfem.parts.walls.layout import lay_out_wall, places_on
from woodfem.structures.assembly.tiers import (
    Tier,
    assemble,
    plane_tiers,
    push,
    resultant_height,
    storey_gauges,
)
from woodfem.structures.base import Springs, Structure


class VerticalLoad(Description):
    """Downward load on a beam. The three ways of giving it add up."""

    total: Load = 0.0
    """This force is spread evenly over the length of the wall."""
    per_length: ForcePerLength = 0.0
    """This line load acts over the length of the wall."""
    points: tuple[tuple[Length, Load], ...] = ()
    """Each [x, force] is a single load."""
    floor: Ordinal | None = None
    """This floor beam, counted from the lowest, takes the load. By default the top beam does."""
    p_delta: bool = True
    """With false, this one load is left out of the wall's P-delta."""


class WallChecks(Description):
    """The building that a wall stands in, for a design by a code only."""

    service_class: Annotated[int, Field(ge=1, le=3, strict=True)] = 2
    """This is the service class of Eurocode 5: 1 is heated, 2 is covered and 3 is exposed."""
    load_duration: Literal[
        "permanent", "long-term", "medium-term", "short-term", "instantaneous"
    ] = "short-term"
    """This is the load-duration class of Eurocode 5. A national annex takes wind as "short-term" or
    as "instantaneous"."""
    seismic_category: Literal["A", "B", "C", "D", "E", "F"] | None = None
    """This is the seismic design category. In D to F, SDPWS asks for wider framing behind strong
    sheathing. By default it is unknown, and such a wall on 2x framing is not covered."""


class SheathedWall(Panel, Structure, Renamed):
    """A timber frame with sheets, braces or both. x = 0, y = 0 is the left end of the sill.

    Source:
        The model follows Miyazawa (HOWTEC, 1999): beams, plane elements and a spring for each nail.

    Example:
        >>> post = {"section": [105, 105]}
        >>> posts = post | {"spacing": 910}
        >>> frame = {"timber": "sugi", "sill": post, "top_beam": post, "posts": posts}
        >>> plywood = {"material": "plywood", "thickness": 9, "sheet": [910, 2730]}
        >>> nailed = plywood | {"fastener": "N50", "spacing": 150}
        >>> wall = woodfem.SheathedWall(length="2P", height=2730, frame=frame, sheathing=nailed)
        >>> print(f"{woodfem.run(wall).peak_force / 1000:.1f} kN")
        13.9 kN
    """

    kind: Literal["sheathed-wall"] = "sheathed-wall"
    vertical_load: OneOrMore[VerticalLoad] = ()
    """This load is applied after any pretension, and before the lateral load."""
    weight: OneOrMore[Load] = ()
    """This weight shakes with each beam, from the lowest. By default it is the beam's vertical
    load."""
    p_delta: bool = True
    """With true, the vertical load adds to the overturning as the wall sways."""
    load_at: Length | None = None
    """The top beam is pushed, and its displacement is read, at this x. By default it is the
    middle."""
    load_pattern: LoadPattern = "top"
    """This shares a stack's lateral load among its beams. Give a name, or each beam's share from
    the lowest. Displacement is read at their resultant."""
    checks: WallChecks | None = None
    """This table gives what a design by a code needs besides the wall."""

    _aliases: ClassVar[dict[str, str]] = {"seismic_weight": "weight"}

    def _cautions(self) -> Iterable[str]:
        yield from super()._cautions()
        yield from doubts_about_height(self.height, "height")

    def _assumed(self) -> Iterable[str]:
        if self.analysis._is_static:
            return ()
        if self.weight:
            return ["The seismic weight is only a mass. P-delta comes from the vertical load."]
        return ["The mass is that of the vertical load."]


def _add_vertical_load(frame: FramedWall, wall: SheathedWall, load: VerticalLoad) -> float:
    """Returns the whole of the load."""
    beam = beam_at(frame.beams, load.floor, "")
    per_length = load.per_length + load.total / wall.length
    positions = frame.stations[beam]
    borders = np.clip([-np.inf, *(positions[1:] + positions[:-1]) / 2, np.inf], 0, wall.length)
    for node, length in zip(frame.nodes[beam], np.diff(borders), strict=True):
        frame.builder.load_down(node, per_length * length)
    for x, force in load.points:
        frame.builder.load_down(frame.node(beam, beam.line.point(x)), force)
    return per_length * wall.length + sum(force for _, force in load.points)


def _add_weights(frame: FramedWall, wall: SheathedWall, nodes: list[int]) -> list[Tier]:
    builder, (carried, leaning) = frame.builder, np.zeros((2, len(nodes)))
    for load in wall.vertical_load:
        weight, floor = _add_vertical_load(frame, wall, load), (load.floor or len(nodes)) - 1
        builder.check_force(weight, "vertical_load", 500)
        carried[floor] += weight
        leaning[floor] += weight * (load.p_delta and wall.p_delta)
    levels, key = [beam.line.at for beam in frame.beams[1:]], wall._spelled("weight")
    if wall.weight and len(wall.weight) != len(nodes):
        raise InputError(f"give {len(nodes)}: one for each beam above the sill.", key)
    for weight in wall.weight:
        builder.check_force(weight, key)
    weights = wall.weight or carried.tolist()
    return plane_tiers(builder, nodes, levels, weights, leaning.tolist())


def _add_gauges(frame: FramedWall, control: int, height: float) -> None:
    """The drift, split as a test laboratory does it, and the uplift of each post."""
    standing, gauges = frame.standing(), frame.builder.gauges
    left, right = standing[0], standing[-1]
    lever = height / (right.line.at - left.line.at) if left != right else 0.0
    rocking = [(frame.nodes[left][0], SECOND, lever), (frame.nodes[right][0], SECOND, -lever)]
    sliding = [(frame.sill(member.line.at), FIRST, 0.5) for member in (left, right)]
    shear = [(control, FIRST, 1.0), *scaled(-1, rocking + sliding)]
    gauges |= {"shear": shear, "rocking": rocking, "sliding": sliding}
    for member in standing:
        if member.kind == "post" or member in (left, right):
            gauges[f"uplift {member.name}"] = [(frame.nodes[member][0], SECOND, 1.0)]


def generate(wall: SheathedWall, _: Springs) -> Model:
    builder = ModelBuilder()
    layout = lay_out_wall(wall)
    load_at = wall.length / 2 if wall.load_at is None else wall.load_at
    loaded = [place for beam in layout.beams[1:] for place in places_on(beam, [load_at], "load_at")]
    places = list(loaded)
    for load in wall.vertical_load:
        beam = beam_at(layout.beams, load.floor, "vertical_load.floor")
        places += places_on(beam, [x for x, _ in load.points], "vertical_load.points")
    laws = LawBook(wall.laws, builder.assume)
    frame = FramedWall(builder, laws, layout, Alone(layout, places))
    frame.finish()
    for sentence in (*account.additions(layout), *account.lintels(layout)):
        builder.assume(sentence)
    for sentence in (*account.departures(layout), *account.idle_keys(layout)):
        builder.warn(sentence)
    nodes = [frame.node(*place) for place in loaded]
    tiers = _add_weights(frame, wall, nodes)
    floors = assemble(builder, tiers, wall.load_pattern)
    control = push(builder, tiers, floors, FIRST)
    height = resultant_height(floors)
    _add_gauges(frame, control, height)
    storey_gauges(builder, floors)
    if control != nodes[-1]:
        builder.gauges["roof"] = floors[-1].motion[FIRST]
    builder.facts["wall_length_mm"] = wall.length
    settings = {"nail_springs": wall.nail_springs, "reduce": wall.reduce}
    return builder.finish(wall.name, floors, control, height, **settings)
