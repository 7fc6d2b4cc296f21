"""Ties a frame to its foundation: anchor bolts, hold-downs and tie-rods."""

from collections.abc import Iterator, Sequence

from woodfem.core.errors import InputError
from woodfem.elements.hardware import AnchorBolts, HoldDown, TieRod, rod_behaviour
from woodfem.elements.joints import ACROSS_THE_GRAIN
from woodfem.elements.laws import Bearing
from woodfem.meshing.framing import Member, tributary_lengths
from woodfem.meshing.region import TOLERANCE
from woodfem.model.behaviour import ALMOST_FREE, RIGID, Behaviour
from woodfem.structures.sheathed_wall.frame_model import FrameModel, Place
from woodfem.structures.sheathed_wall.members import refuse_outside
from woodfem.structures.sheathed_wall.wall import SheathedWall

UP = (0.0, 1.0)


def places_on(member: Member, positions: Sequence[float], key: str) -> Iterator[Place]:
    for x in positions:
        refuse_outside(x, member.line.start, member.line.end, f"the {member.name}", key)
        yield member, member.line.point(x)


def restraint_places(wall: SheathedWall, sill: Member, top_beam: Member) -> Iterator[Place]:
    """Where the restraints need nodes."""
    if isinstance(anchorage := wall.frame.sill.anchorage, AnchorBolts):
        yield from places_on(sill, anchorage.bolts, "frame.sill.anchorage.bolts")
    for number, rod in enumerate(wall.tie_rods, start=1):
        yield from places_on(top_beam, rod.at, f"tie_rods[{number}].at")


def _add_anchor_bolts(frame: FrameModel, sill: Member, anchorage: AnchorBolts) -> None:
    builder, key = frame.builder, "frame.sill.anchorage"
    depth, thickness = frame.frame.sill.section
    modulus = anchorage.bearing or frame.moduli(sill)[0] / ACROSS_THE_GRAIN / (depth / 2)
    if anchorage.bearing is None:
        builder.assume(f"The sill bears on the foundation at {modulus:.3g} N/mm³, from E90 = E/50.")
    lengths = tributary_lengths(frame.stations[sill])
    for node, length in zip(frame.nodes[sill], lengths, strict=True):
        bed = Bearing(stiffness=modulus * thickness * length).behaviour()
        name = f"sill bearing at {builder.point(node)[0]:g}"
        springs = {"bearing": bed, "axial": ALMOST_FREE}
        builder.connector(name, ["sill bearing"], (builder.ground(node), node), UP, springs)
    springs = {
        "axial": frame.laws.in_tension(anchorage.tension, f"{key}.tension"),
        "shear": frame.laws.behaviour(anchorage.shear, f"{key}.shear")
        if anchorage.shear
        else RIGID,
    }
    for number, x in enumerate(anchorage.bolts, start=1):
        node = frame.node(sill, (x, 0.0))
        ends = builder.ground(node), node
        builder.connector(f"anchor bolt {number}", ["anchor bolts"], ends, UP, springs)


def _refuse_overtightening(law: Behaviour, pretension: float, key: str) -> None:
    if pretension >= law.yield_force:
        raise InputError(f"must be below the yield force, {law.yield_force:.5g} N.", key)
    if pretension and law.slack:
        raise InputError("a connector with slack cannot be pretensioned. Remove one of them.", key)


def _add_hold_downs(frame: FrameModel, sill: Member, hold_down: HoldDown, key: str) -> None:
    builder = frame.builder
    law = frame.laws.in_tension(hold_down.law, f"{key}.law", hold_down.slack)
    _refuse_overtightening(law, hold_down.pretension, f"{key}.pretension")
    standing = frame.standing()
    held: set[Member] = set()
    for x in hold_down.at:
        post = min(standing, key=lambda member: abs(member.line.at - x))
        if abs(post.line.at - x) > TOLERANCE:
            raise InputError(
                f"no post or stud stands at x = {x:g}. The nearest is at {post.line}.", f"{key}.at"
            )
        if post in held:
            raise InputError(f"x = {x:g} is listed twice. Remove one.", f"{key}.at")
        held.add(post)
        foot, below = frame.nodes[post][0], frame.node(sill, (x, 0.0))
        builder.connector(
            builder.next_name("hold-down"),
            ["hold-downs"],
            (below if hold_down.to == "sill" else builder.ground(foot), foot),
            UP,
            {"axial": law},
            hold_down.pretension,
        )


def _add_tie_rods(frame: FrameModel, top_beam: Member, rod: TieRod, key: str) -> None:
    builder = frame.builder
    law = rod_behaviour(rod, top_beam.line.at)
    _refuse_overtightening(law, rod.pretension, f"{key}.pretension")
    for x in rod.at:
        head = frame.node(top_beam, top_beam.line.point(x))
        ends = builder.node((builder.point(head)[0], 0.0), fixed=True), head
        name = builder.next_name("tie-rod")
        builder.connector(name, ["tie-rods"], ends, UP, {"axial": law}, rod.pretension)


def _warn_of_pinned_feet(frame: FrameModel, wall: SheathedWall) -> None:
    standing = frame.standing()
    pinned = [member.name for member in standing if isinstance(frame.joint_at(member, 0)[0], str)]
    relies_on_hardware = (wall.hold_downs or wall.tie_rods) and wall.frame.sill.anchorage == "fixed"
    if pinned and (relies_on_hardware or len(pinned) < len(standing)):
        frame.builder.warn(
            f"A pinned or rigid foot cannot lift, and so acts as an unbreakable hold-down: "
            f"{', '.join(pinned)}. To let it lift, give it springs, such as foot = {{}}."
        )


def add_restraints(frame: FrameModel, wall: SheathedWall, sill: Member, top_beam: Member) -> None:
    _warn_of_pinned_feet(frame, wall)
    if isinstance(anchorage := wall.frame.sill.anchorage, AnchorBolts):
        _add_anchor_bolts(frame, sill, anchorage)
    for number, hold_down in enumerate(wall.hold_downs, start=1):
        _add_hold_downs(frame, sill, hold_down, f"hold_downs[{number}]")
    for number, rod in enumerate(wall.tie_rods, start=1):
        _add_tie_rods(frame, top_beam, rod, f"tie_rods[{number}]")
