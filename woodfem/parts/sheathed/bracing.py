"""Adds braces to a frame."""

import math

from woodfem.core.errors import InputError
from woodfem.elements.braces import Strut
from woodfem.elements.joints import Contact
from woodfem.model.behaviour import ALMOST_FREE, with_weak_spring
from woodfem.parts.sheathed.frame import Brace
from woodfem.parts.sheathed.frame_model import FrameModel


def add_brace(frame: FrameModel, brace: Brace, key: str) -> None:
    builder = frame.builder
    left, right = (frame.upright(x, brace.storey, f"{key}.x", f"{key}.storey") for x in brace.x)
    if left == right:
        raise InputError("give the x of two different posts.", f"{key}.x")
    run, rise = right.line.at - left.line.at, left.line.end - left.line.start
    length = math.hypot(run, rise)
    seat = Contact(*brace.section, frame.frame.sill.section[0], frame.moduli(frame.frame.sill)[0])
    modulus = frame.moduli(brace)[0]
    buckling_length = brace.buckling_length * length
    strut = Strut(*brace.section, length, modulus, buckling_length, brace.bending_strength, seat)
    tie = ALMOST_FREE
    if brace.pull_out:
        tie = frame.laws.find(brace.pull_out, f"{key}.pull_out").in_tension()
    for direction, foot, head in (("rising", left, right), ("falling", right, left)):
        if brace.direction in (direction, "crossed"):
            name = builder.next_name("brace")
            builder.assume(
                f"{name.capitalize()} buckles at {strut.buckling_force / 1000:.1f} kN, and breaks "
                f"at a bending stress of {brace.bending_strength:g} MPa."
            )
            builder.connector(
                name,
                ["braces"],
                (frame.nodes[foot][0], frame.nodes[head][-1]),
                ((head.line.at - foot.line.at) / length, rise / length),
                {"axial": with_weak_spring(tie), "bearing": strut.behaviour()},
            )
