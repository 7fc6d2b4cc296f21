"""Ties a frame to its foundation: anchor bolts, hold-downs and tie-rods."""

from collections.abc import Iterator, Sequence

from woodfem.core.errors import InputError
from woodfem.elements.hardware import (
    AnchorBolts,
    HoldDown,
    PostTie,
    TieRod,
    refuse_overtightening,
    rod_behaviour,
)
from woodfem.elements.joints import ACROSS_THE_GRAIN
from woodfem.elements.laws import Bearing
from woodfem.meshing.framing import Member, beam_at, tributary_lengths
from woodfem.meshing.region import merge_close
from woodfem.model.behaviour import ALMOST_FREE, RIGID
from woodfem.model.builder import FIXED
from woodfem.structures.sheathed_wall.frame_model import FrameModel, Place
from woodfem.structures.sheathed_wall.members import refuse_outside
from woodfem.structures.sheathed_wall.wall import SheathedWall

UP = (0.0, 1.0)


def places_on(member: Member, positions: Sequence[float], key: str) -> Iterator[Place]:
    for x in positions:
        refuse_outside(x, member.line.start, member.line.end, f"the {member.name}", key)
        yield member, member.line.point(x)


def restraint_places(wall: SheathedWall, members: Sequence[Member]) -> Iterator[Place]:
    """Where the restraints need nodes."""
    if isinstance(anchorage := wall.frame.sill.anchorage, AnchorBolts):
        yield from places_on(members[0], anchorage.bolts, "frame.sill.anchorage.bolts")
    for number, rod in enumerate(wall.tie_rods, start=1):
        beam = beam_at(members, rod.floor, f"tie_rods[{number}].floor")
        yield from places_on(beam, rod.at, f"tie_rods[{number}].at")


def _add_anchor_bolts(frame: FrameModel, sill: Member, anchorage: AnchorBolts) -> None:
    builder, key = frame.builder, "frame.sill.anchorage"
    depth, thickness = frame.frame.sill.section
    modulus = anchorage.bearing or frame.moduli(frame.frame.sill)[0] / ACROSS_THE_GRAIN / (
        depth / 2
    )
    if anchorage.bearing is None:
        builder.assume(f"The sill bears on the foundation at {modulus:.3g} N/mm³, from E90 = E/50.")
    lengths = tributary_lengths(frame.stations[sill])
    for node, length in zip(frame.nodes[sill], lengths, strict=True):
        bed = Bearing(stiffness=modulus * thickness * length).behaviour()
        name = f"sill bearing at {builder.point(node)[0]:g}"
        springs = {"bearing": bed, "axial": ALMOST_FREE}
        builder.connector(name, ["sill bearing"], (builder.ground(node), node), UP, springs)
    springs = {
        "axial": frame.laws.find(anchorage.tension, f"{key}.tension").in_tension(),
        "shear": frame.laws.find(anchorage.shear, f"{key}.shear").behaviour()
        if anchorage.shear
        else RIGID,
    }
    for number, x in enumerate(anchorage.bolts, start=1):
        node = frame.node(sill, (x, 0.0))
        ends = builder.ground(node), node
        builder.connector(f"anchor bolt {number}", ["anchor bolts"], ends, UP, springs)


def _add_ties(frame: FrameModel, tie: HoldDown | PostTie, key: str) -> None:
    builder, kind = frame.builder, "hold-down" if isinstance(tie, HoldDown) else "post tie"
    law = frame.laws.find(tie.law, f"{key}.law").in_tension(tie.slack)
    refuse_overtightening(law, tie.pretension, f"{key}.pretension")
    if len(merge_close(tie.at)) < len(tie.at):
        raise InputError("a position is listed twice. Remove one.", f"{key}.at")
    for x in tie.at:
        storey = 1 if isinstance(tie, HoldDown) else tie.floor + 1
        foot = frame.nodes[frame.upright(x, storey, f"{key}.at", f"{key}.floor")][0]
        if isinstance(tie, PostTie):
            below = frame.nodes[frame.upright(x, tie.floor, f"{key}.at")][-1]
        else:
            below = (
                frame.node(frame.beams[0], (x, 0.0)) if tie.to == "sill" else builder.ground(foot)
            )
        name = builder.next_name(kind)
        builder.connector(name, [f"{kind}s"], (below, foot), UP, {"axial": law}, tie.pretension)


def _add_tie_rods(frame: FrameModel, beam: Member, rod: TieRod, key: str) -> None:
    builder = frame.builder
    law = rod_behaviour(rod, beam.line.at)
    refuse_overtightening(law, rod.pretension, f"{key}.pretension")
    for x in rod.at:
        head = frame.node(beam, beam.line.point(x))
        ends = builder.node((builder.point(head)[0], 0.0), held=FIXED), head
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


def add_restraints(frame: FrameModel, wall: SheathedWall) -> None:
    _warn_of_pinned_feet(frame, wall)
    if isinstance(anchorage := wall.frame.sill.anchorage, AnchorBolts):
        _add_anchor_bolts(frame, frame.beams[0], anchorage)
    for name in ("hold_downs", "post_ties"):
        for number, tie in enumerate(getattr(wall, name), start=1):
            _add_ties(frame, tie, f"{name}[{number}]")
    for number, rod in enumerate(wall.tie_rods, start=1):
        _add_tie_rods(frame, beam_at(frame.beams, rod.floor, ""), rod, f"tie_rods[{number}]")
