"""Adds braces to a frame."""

import math
from dataclasses import replace

from woodfem.core.errors import InputError, located
from woodfem.elements import catalogue
from woodfem.elements.braces import BraceEnds, Strut
from woodfem.elements.catalogue import LawBook, NamedLaw
from woodfem.elements.joints import Contact
from woodfem.meshing.framing import Member
from woodfem.model.behaviour import ALMOST_FREE, with_weak_spring
from woodfem.parts.framing.frame_model import FrameModel
from woodfem.parts.framing.keys import Brace, Frame


def brace_tie(laws: LawBook, frame: Frame, brace: Brace, key: str) -> NamedLaw | None:
    """The law of a brace in tension, in the timber that holds it."""
    if not brace.pull_out:
        return None
    named = laws.find(brace.pull_out, f"{key}.pull_out")
    if not isinstance(law := named.law, BraceEnds):
        if brace.density:
            problem = 'scales only a law of type "brace-ends". Remove it, or choose such a law.'
            raise InputError(problem, f"{key}.density")
        return named
    timbers = [] if brace.density else [each for each in (brace.timber, frame.timber) if each]
    with located(f"{key}.density"):
        densities = [catalogue.density("timber", each) for each in timbers]
    if not (density := brace.density or min(densities, default=None)):
        laws.report(f"Braces name no timber, so law '{named.name}' is for {law.density:g} kg/m³.")
    elif density != law.density:
        laws.report(f"Law '{named.name}' is scaled from {law.density:g} to {density:g} kg/m³.")
    return replace(named, law=law._in_timber(density or law.density))


def add_brace(frame: FrameModel, brace: Brace, posts: tuple[Member, Member], key: str) -> None:
    """`posts` are those at the brace's two x. A rising brace has its foot at the first."""
    builder = frame.builder
    left, right = posts
    if left == right:
        raise InputError("give the x of two different posts.", f"{key}.x")
    run = right.line.at - left.line.at
    rise = left.line.end - left.line.start
    length = math.hypot(run, rise)
    seat = Contact(*brace.section, frame.frame.sill.section[0], frame.moduli(frame.frame.sill)[0])
    modulus = frame.moduli(brace)[0]
    buckling_length = brace.buckling_length * length
    strut = Strut(*brace.section, length, modulus, buckling_length, brace.bending_strength, seat)
    named = brace_tie(frame.laws, frame.frame, brace, key)
    tie = named.in_tension() if named else ALMOST_FREE
    builder.assume(
        f"Braces of {brace.section[0]:g} by {brace.section[1]:g} mm, {length:.0f} mm long, buckle "
        f"at {strut.buckling_force / 1000:.1f} kN and break at a bending stress of "
        f"{brace.bending_strength:g} MPa."
    )
    for direction, foot, head in (("rising", left, right), ("falling", right, left)):
        if brace.direction in (direction, "crossed"):
            builder.connector(
                builder.next_name("brace"),
                ["braces"],
                (frame.nodes[foot][0], frame.nodes[head][-1]),
                ((head.line.at - foot.line.at) / length, rise / length),
                {"axial": with_weak_spring(tie), "bearing": strut.behaviour()},
            )
