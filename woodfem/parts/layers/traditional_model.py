"""Adds mud panels, nuki and the places at which posts break to a frame."""

from dataclasses import replace
from itertools import pairwise

from woodfem.elements.laws.base import breaking
from woodfem.elements.laws.pinching4 import Pinching4
from woodfem.elements.traditional.mud import shape_factor
from woodfem.meshing.framing import Member
from woodfem.meshing.region import TOLERANCE
from woodfem.model.behaviour import RIGID, Behaviour, share_of, with_weak_spring
from woodfem.parts.framing.frame_model import FrameModel
from woodfem.parts.hardware.fitting import UP
from woodfem.parts.layers.traditional_layout import (
    POST_STRENGTH,
    Break,
    MudPanel,
    NukiRun,
    Traditional,
)

_PIN = {"axial": RIGID, "shear": RIGID}
# A place that can break bends as this many mm of its post do. It is assumed to be spent once it
# has turned by this angle.
_HINGE_LENGTH, _SPENT_AT = 2.0, 0.05


def _corner(frame: FrameModel, post: Member, y: float) -> tuple[int, bool]:
    """The node of the beam at a corner of a panel, or else that of the post; and which it is."""
    beam = next((each for each in frame.beams if abs(each.line.at - y) <= TOLERANCE), None)
    return frame.node(beam or post, post.line.point(y)), beam is not None


def _mud_law(frame: FrameModel, panel: MudPanel) -> Behaviour:
    coats = panel.coats()
    for name, coat in coats.items():
        frame.builder.assume(f"The {name} coat of mud: {coat.source}")
    if (factor := shape_factor(*panel.clear)) < 0.995:
        frame.builder.assume(
            "Mud panels of {:.0f} by {:.0f} mm crush at their corners, and reach {:.0%} of the "
            "tested stress.".format(*panel.clear, factor)
        )
    laws = [coat.behaviour() for coat in coats.values()]
    stiffness = sum(law.stiffness for law in laws)
    forces = zip(*(coat.points for coat in coats.values()), strict=True)
    return replace(
        laws[0],
        material=("Parallel", *(layer for law in laws for layer in law.material[1:])),
        stiffness=stiffness,
        unloading_stiffness=stiffness,
        strength=max(sum(force for _, force in points) for points in forces),
        name="mud",
    )


def _add_mud(frame: FrameModel, panel: MudPanel) -> None:
    """A rigid body on one beam, with a shear spring to each far corner. Mud carries no tension, so
    its overturning pushes the beam off the posts, and passes through the joints at both ends."""
    builder, name = frame.builder, frame.builder.next_name("mud")
    near, far = panel.top, panel.bottom
    if not _corner(frame, panel.posts[0], near)[1]:
        near, far = far, near
    half = with_weak_spring(share_of(_mud_law(frame, panel), 0.5))
    middle = sum(post.line.at for post in panel.posts) / 2
    body = builder.node((middle, (near + far) / 2), name)
    posts = sorted(panel.posts, key=lambda post: post.line.at)
    for side, post in zip(("left", "right"), posts, strict=True):
        held, sprung = (
            (_corner(frame, post, y)[0], builder.arm(body, post.line.point(y), name))
            for y in (near, far)
        )
        builder.connector(f"{name} {side} seat", (), held, UP, _PIN)
        axis = (1.0 if near > far else -1.0, 0.0)
        builder.connector(f"{name} {side}", ["mud"], sprung, axis, {"axial": half})
    corners = zip((*posts, *posts[::-1]), (panel.bottom,) * 2 + (panel.top,) * 2, strict=True)
    builder.outlines.append([frame.node(post, post.line.point(y)) for post, y in corners])


def _add_nuki(frame: FrameModel, run: NukiRun) -> None:
    builder, nuki, name = frame.builder, run.nuki, frame.builder.next_name("nuki")
    (depth, thickness), moduli = nuki.section, frame.moduli(nuki)
    nodes = [builder.node(post.line.point(run.y), name) for post in run.posts]
    section = (*moduli, depth * thickness, thickness * depth**3 / 12)
    for ends in pairwise(nodes):
        builder.beam(*ends, section, ["nuki", name])
    for post, node in zip(run.posts, nodes, strict=True):
        law = run.joint(post, moduli[0]).law(nuki.bending_strength).behaviour()
        ends = frame.node(post, post.line.point(run.y)), node
        springs = _PIN | {"rotation": replace(law, name="nuki")}
        builder.connector(f"{name} in {post.name}", ["nuki joints"], ends, (1.0, 0.0), springs)


def _add_break(frame: FrameModel, place: Break) -> None:
    if not (ends := frame.lines[place.post].cut(place.y, place.side)):
        return
    if not place.strength:
        frame.builder.assume(f"Posts beside openings in mud break at {POST_STRENGTH:g} MPa.")
    table = frame.members[place.post].table
    modulus, _ = frame.moduli(table)
    width, thickness = table.section
    moment = (place.strength or POST_STRENGTH) * thickness * width**2 / 6
    cracks = moment * _HINGE_LENGTH / (modulus * thickness * width**3 / 12)
    falling = [(cracks + s * _SPENT_AT, moment * max(1 - s, 1e-4)) for s in (0, 1 / 3, 2 / 3, 1)]
    law = Pinching4(motion="rotation", points=falling).behaviour()
    # A pinched law at rest can have no slope, and an iteration would then snap the post. So a
    # tenth of it is a plain spring, which holds until the rest is spent.
    plain = ("ElasticPP", law.stiffness, cracks)
    law = breaking(replace(law, material=("Parallel", law.material, plain, "-factors", 0.9, 0.1)))
    springs = _PIN | {"rotation": with_weak_spring(replace(law, name="post in bending"))}
    name = f"{place.post.name} {'under a hanging' if place.side < 0 else 'over a spandrel'} wall"
    frame.builder.connector(name, ["post breaks"], ends, (0.0, float(place.side)), springs)


def add_traditional(frame: FrameModel, parts: Traditional) -> None:
    for panel in parts.panels:
        _add_mud(frame, panel)
    for run in parts.runs:
        _add_nuki(frame, run)
    for place in parts.breaks:
        _add_break(frame, place)
