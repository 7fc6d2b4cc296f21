"""Reads what the design codes need off the description of a sheathed wall."""

import math
import re
from collections.abc import Iterator

from woodfem.codes.design import OutOfScopeError
from woodfem.codes.facings import Box
from woodfem.codes.japan.n_values import RATINGS
from woodfem.codes.walls import Anchor, Service, Strap, Wall
from woodfem.core.errors import InputError
from woodfem.design.components.timber import modulus
from woodfem.design.facings import bays_of, facings_of
from woodfem.elements import catalogue
from woodfem.elements.catalogue import LawBook, NamedLaw
from woodfem.meshing.framing import Member
from woodfem.parts.hardware.tie_rods import TieRod, rod_behaviour
from woodfem.parts.layers.wall_sheets import BEHIND_AN_EDGE
from woodfem.parts.walls import account
from woodfem.parts.walls.keys import Panel
from woodfem.parts.walls.layout import WallLayout, lay_out_wall
from woodfem.structures.sheathed_wall import SheathedWall, WallChecks

# The specific gravity of the lightest group of Douglas fir.
_DOUGLAS_FIR = 0.49
# The catalogue gives the post that a hold-down is rated on beside the source of its rating.
_LEAST_POST = re.compile(r"at least ([\d.]+) by ([\d.]+) in\b")


def _post_at(layout: WallLayout, x: float) -> Member:
    uprights = (member for member in layout.members if member.line.upright)
    return min(uprights, key=lambda member: abs(member.line.at - x))


def _on_its_post(layout: WallLayout, laws: LawBook, named: NamedLaw, x: float) -> NamedLaw:
    """A hold-down that the catalogue rates in two timbers has its higher rating only on a post
    that is shown to be as dense as Douglas fir."""
    name = layout.members[_post_at(layout, x)].table.timber or layout.keys.frame.timber
    timber = catalogue.entry("timber", name) if name else {}
    if named.name in laws.own or timber.get("specific_gravity", 0.0) >= _DOUGLAS_FIR:
        return named
    try:
        return laws.find(f"{named.name}-SPF", "hold_downs")
    except InputError:
        return named


def _lacking_post(
    layout: WallLayout, laws: LawBook, named: NamedLaw, x: float
) -> tuple[float, float] | None:
    """The least post of a hold-down of the catalogue, in inches, if its own is smaller."""
    if named.name in laws.own or named.name not in catalogue.entries("hardware"):
        return None
    found = _LEAST_POST.search(catalogue.entry("hardware", named.name)["source"])
    if not found:
        return None
    least = float(found[1]), float(found[2])
    section = sorted(layout.members[_post_at(layout, x)].table.section)
    # Sizes in mm are rounded, as 76 for 3 in.
    is_enough = all(own + 1 >= 25.4 * size for own, size in zip(section, least, strict=True))
    return None if is_enough else least


def _hold_downs(layout: WallLayout, laws: LawBook, notes: list[str]) -> Iterator[Anchor]:
    is_bolted = layout.keys.frame.sill.anchorage != "fixed"
    for number, table in enumerate(layout.keys.hold_downs, start=1):
        given = laws.find(table.law, f"hold_downs[{number}].law")
        for x, offset in table._feet():
            named = _on_its_post(layout, laws, given, x)
            if named is not given:
                notes.append(
                    f"{given.name} is rated on Douglas fir or southern pine. Its post is not shown "
                    f"to be as dense, so it counts as {named.name}."
                )
            law = named.in_tension(table.slack)
            listed = None if named.name in laws.own else RATINGS.get(named.name)
            yield Anchor(
                at=x,
                stiffness=law.stiffness,
                slack=law.slack,
                offset=offset,
                strength=law.strength,
                allowable=getattr(named.law, "allowable", listed),
                is_on_bolted_sill=is_bolted and table.to == "sill",
                post_width=_post_at(layout, x).width,
                lacking_post=_lacking_post(layout, laws, named, x),
            )


def _rods(wall: Panel) -> Iterator[Anchor]:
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
    if any(each.added and each.added.why == BEHIND_AN_EDGE for each in layout.members.values()):
        yield (
            "Studs or blocking were added behind the edges of sheets, and the figures hold only if "
            "they are built."
        )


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
    notes = list(_notes(layout))
    anchors = (*_hold_downs(layout, laws, notes), *_rods(layout.keys))
    return Wall(
        length=wall.length,
        height=wall.height,
        openings=tuple(Box(*box) for box in layout.openings),
        facings=facings_of(layout, laws),
        timbers=tuple(catalogue.entry("timber", name) if name else {} for name in names),
        chord_rigidity=min(modulus(wall.frame, each) * math.prod(each.section) for each in chords),
        stud_spacing=max((spacing for spacing, _ in bays), default=0.0),
        clear_span=max((spacing - timber for spacing, timber in bays), default=0.0),
        anchors=anchors,
        straps=tuple(_straps(layout, laws)),
        service=Service(checks.service_class, checks.load_duration, checks.seismic_category),
        notes=tuple(notes),
        is_sill_bolted=wall.frame.sill.anchorage != "fixed",
    )
