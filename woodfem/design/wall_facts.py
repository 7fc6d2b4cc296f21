"""Reads what the design codes need off the description of a sheathed wall."""

import math
from collections.abc import Iterator

from woodfem.codes.design import OutOfScopeError
from woodfem.codes.facings import Box
from woodfem.codes.japan.n_values import RATINGS
from woodfem.codes.walls import Anchor, Service, Strap, Wall
from woodfem.design.components.timber import modulus
from woodfem.design.facings import bays_of, facings_of
from woodfem.elements import catalogue
from woodfem.elements.catalogue import LawBook
from woodfem.parts.hardware.tie_rods import TieRod, rod_behaviour
from woodfem.parts.walls import account
from woodfem.parts.walls.keys import Panel
from woodfem.parts.walls.layout import WallLayout, lay_out_wall
from woodfem.structures.sheathed_wall import SheathedWall, WallChecks


def _anchors(wall: Panel, laws: LawBook) -> Iterator[Anchor]:
    for number, table in enumerate(wall.hold_downs, start=1):
        named = laws.find(table.law, f"hold_downs[{number}].law")
        law = named.in_tension(table.slack)
        listed = None if named.name in laws.own else RATINGS.get(named.name)
        allowable = getattr(named.law, "allowable", listed)
        for x, offset in table._feet():
            yield Anchor(x, law.stiffness, law.slack, offset, law.strength, allowable)
    for rod in wall.tie_rods:
        law = rod_behaviour(rod, wall.height)
        yield from (Anchor(x, law.stiffness, strength=law.strength, is_rod=True) for x in rod.at)
    for run in wall.continuous_rods:
        rod = TieRod(at=run.at, diameter=run.diameter[0], E=run.E, yield_stress=run.yield_stress)
        steel = rod_behaviour(rod, wall.height)
        stiffness = 1 / (1 / steel.stiffness + 1 / run._plate_stiffness())
        slack = run.take_up.seating if run.take_up else run.shrinkage[0]
        yield from (
            Anchor(x, stiffness, slack, strength=steel.strength, is_rod=True) for x in run.at
        )


def _straps(layout: WallLayout, laws: LawBook) -> Iterator[Strap]:
    for number, table in enumerate(layout.keys.straps, start=1):
        strength = laws.find(table.law, f"straps[{number}].law").in_tension().strength
        for y in table.y:
            level = layout.built(y, is_jamb=False)
            yield Strap(level, table.x or (0.0, layout.keys.length), strength)


def _notes(layout: WallLayout) -> Iterator[str]:
    wall = layout.keys
    if wall.frame.sill.anchorage != "fixed" and any(each.to == "sill" for each in wall.hold_downs):
        yield "The deflection leaves out the lifting of the sill on its anchor bolts."
    if wall.braces:
        yield "The braces are not counted."
    if wall.mud or wall.nuki:
        yield "Mud and nuki are not counted."
    if not layout.is_as_written:
        yield from account.additions(layout)
        yield from account.departures(layout)


def wall_facts(wall: SheathedWall) -> Wall:
    if wall.frame.floor_beams:
        problem = "the wall methods are for one storey. Design each as a wall of its own."
        raise OutOfScopeError(problem, "frame.floor_beams")
    if not wall.sheathing:
        raise OutOfScopeError("the wall methods are for sheathed walls. Add some.", "sheathing")
    laws = LawBook(wall.laws, lambda _: None)
    layout = lay_out_wall(wall)
    tables = {member: origin.table for member, origin in layout.members.items()}
    names = [table.timber or wall.frame.timber for table in tables.values()]
    uprights = sorted((m for m in tables if m.line.upright), key=lambda member: member.line.at)
    chords = tables[uprights[0]], tables[uprights[-1]]
    bays = [(b.line.at - a.line.at, (a.width + b.width) / 2) for a, b in bays_of(layout)]
    checks = wall.checks or WallChecks()
    return Wall(
        length=wall.length,
        height=wall.height,
        openings=tuple(Box(*box) for box in layout.openings),
        facings=facings_of(layout, laws),
        timbers=tuple(catalogue.entry("timber", name) if name else {} for name in names),
        chord_rigidity=min(modulus(wall.frame, each) * math.prod(each.section) for each in chords),
        stud_spacing=max((spacing for spacing, _ in bays), default=0.0),
        clear_span=max((spacing - timber for spacing, timber in bays), default=0.0),
        anchors=tuple(_anchors(layout.keys, laws)),
        straps=tuple(_straps(layout, laws)),
        service=Service(checks.service_class, checks.load_duration, checks.seismic_category),
        notes=tuple(_notes(layout)),
    )
