"""Reads what the design codes need off the description of a sheathed wall."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from woodfem.codes.design import OutOfScopeError
from woodfem.codes.walls import Anchor, Board, Box, Facing, Fixing, Wall
from woodfem.elements import catalogue
from woodfem.elements.catalogue import LawBook
from woodfem.elements.fasteners import Fastener
from woodfem.elements.laws.base import parse_law
from woodfem.parts.hardware.tie_rods import TieRod, rod_behaviour
from woodfem.parts.layers.sheathing import Sheathing
from woodfem.parts.layers.sheet_layout import Sheet
from woodfem.parts.walls import account
from woodfem.parts.walls.keys import Panel
from woodfem.parts.walls.layout import lay_out_wall
from woodfem.structures.sheathed_wall import SheathedWall


def _fixing(laws: LawBook, sheathing: Sheathing, key: str, depth: float) -> Fixing | None:
    law = laws.find(sheathing.fastener, f"{key}.fastener").law
    if sheathing.fastener == "N50" and "N50" not in laws.own:  # A fixed law, of a known nail.
        law = parse_law(catalogue.entry("fasteners", "N50 nail"))
    if not isinstance(law, Fastener) or law.count > 1:
        return None
    for name in ("timber", "density", "depth", "sheet", "thickness"):
        if getattr(law, name):
            problem = "a code takes this from the frame and the sheathing. Give it there."
            raise OutOfScopeError(problem, f"{key}.fastener.{name}")
    return Fixing(
        kind=law.type,
        shank=law._shank,
        diameter=law._core,
        length=law.length,
        penetration=min(law.length - sheathing.thickness, depth),
        head=law._head,
        moment=law._moment(),
        withdrawal_strength=getattr(law, "withdrawal_strength", None),
    )


def _board(sheet: Sheet) -> Board:
    edge, field = (
        np.reshape([n.point for n in sheet.nails if (n.side == "field") == is_field], (-1, 2))
        for is_field in (False, True)
    )
    return Board(tuple(Box(*cell) for cell in sheet.region.cells()), edge, field)


def _facing(laws: LawBook, sheets: Sequence[Sheet], depth: float) -> Facing:
    key, sheathing, spacing = sheets[0].key, sheets[0].sheathing, sheets[0].sheathing.spacing

    def pitches(*sides: str) -> list[float]:
        given = [spacing and (getattr(spacing, side) or spacing.edge) for side in sides]
        return [each if isinstance(each, float) else math.inf for each in given]

    edges = pitches("left", "right", "top", "bottom")

    def is_blocked(sheet: Sheet) -> bool:
        level = {nail.side for nail in sheet.nails if not nail.member.line.upright}
        return not sheathing.unblocked or {"top", "bottom"} <= level

    return Facing(
        key=key,
        face=sheets[0].face,
        material=catalogue.entry("sheets", sheathing.material) if sheathing.material else {},
        thickness=sheathing.thickness,
        shear_modulus=sheathing.shear_modulus(),
        fixing=_fixing(laws, sheathing, key, depth),
        edge_spacing=max(edges),
        field_spacing=pitches("field")[0],
        closest_spacing=min(edges),
        edge_distance=sheathing.edge_distance,
        is_blocked=all(map(is_blocked, sheets)),
        boards=tuple(map(_board, sheets)),
    )


def _anchors(wall: Panel, laws: LawBook) -> Iterator[Anchor]:
    for number, table in enumerate(wall.hold_downs, start=1):
        law = laws.find(table.law, f"hold_downs[{number}].law").in_tension(table.slack)
        for x, offset in table._feet():
            yield Anchor(x, law.stiffness, law.slack, offset, law.strength)
    for rod in wall.tie_rods:
        law = rod_behaviour(rod, wall.height)
        yield from (Anchor(x, law.stiffness, strength=law.strength) for x in rod.at)
    for run in wall.continuous_rods:
        steel = rod_behaviour(TieRod(at=run.at, diameter=run.diameter[0], E=run.E), wall.height)
        stiffness = 1 / (1 / steel.stiffness + 1 / run._plate_stiffness())
        slack = run.take_up.seating if run.take_up else run.shrinkage[0]
        yield from (Anchor(x, stiffness, slack) for x in run.at)


def _notes(wall: SheathedWall) -> Iterator[str]:
    yield "The capacity is that of the sheathing. Posts, hold-downs and bolts are not checked."
    if wall.frame.sill.anchorage != "fixed" and any(each.to == "sill" for each in wall.hold_downs):
        yield "The deflection leaves out the lifting of the sill on its anchor bolts."
    if wall.braces:
        yield "The braces are not counted."
    if wall.mud or wall.nuki:
        yield "Mud and nuki are not counted."
    if any(each.omit or each.missing for each in wall.sheathing):
        yield "The code takes the nailing as complete, and this model leaves nails out."


def wall_facts(wall: SheathedWall) -> Wall:
    if wall.frame.floor_beams:
        problem = "the wall methods are for one storey. Design each as a wall of its own."
        raise OutOfScopeError(problem, "frame.floor_beams")
    if not wall.sheathing:
        raise OutOfScopeError("the wall methods are for sheathed walls. Add some.", "sheathing")
    laws = LawBook(wall.laws, lambda _: None)
    layout = lay_out_wall(wall)
    openings = layout.openings
    members = layout.members
    sheets = layout.sheets
    added = (
        [] if layout.is_as_written else [*account.additions(layout), *account.departures(layout)]
    )
    tables = {member: origin.table for member, origin in members.items()}
    names = [table.timber or wall.frame.timber for table in tables.values()]
    timbers = [catalogue.entry("timber", name) if name else {} for name in names]
    uprights = sorted((m for m in members if m.line.upright), key=lambda member: member.line.at)

    def rigidity(index: int) -> float:
        table = tables[uprights[index]]
        own = catalogue.entry("timber", table.timber)["E"] if table.timber else None
        modulus = table.E or own or wall.frame.E
        modulus = modulus or catalogue.entry("timber", wall.frame.timber or "")["E"]
        return float(modulus * math.prod(table.section))

    depth = min(table.section[1] for table in tables.values())
    bays = [
        (b.line.at - a.line.at, b.line.at - a.line.at - (a.width + b.width) / 2)
        for a, b in pairwise(uprights)
        if not any(box.left <= a.line.at + 1 and b.line.at - 1 <= box.right for box in openings)
    ]
    groups = dict.fromkeys((sheet.key, sheet.face) for sheet in sheets)
    return Wall(
        length=wall.length,
        height=wall.height,
        openings=tuple(Box(*box) for box in openings),
        facings=tuple(
            _facing(laws, [each for each in sheets if (each.key, each.face) == group], depth)
            for group in groups
        ),
        timber=min(timbers, key=lambda entry: entry.get("density", 0)),
        chord_rigidity=min(rigidity(0), rigidity(-1)),
        stud_spacing=max((bay[0] for bay in bays), default=0.0),
        clear_span=max((bay[1] for bay in bays), default=0.0),
        thinnest_stud=min(member.width for member in uprights),
        anchors=tuple(_anchors(layout.keys, laws)),
        strap_levels=tuple(y for strap in wall.straps for y in strap.y),
        notes=(*_notes(wall), *added),
    )
