"""Reads what the design codes need off the sheets and nails of a wall that has been laid out."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from woodfem.codes.facings import Board, Box, Clearance, Facing, Fixing, SheetJoint
from woodfem.elements import catalogue
from woodfem.elements.catalogue import LawBook
from woodfem.elements.fasteners import Fastener
from woodfem.elements.laws import Law
from woodfem.elements.laws.base import parse_law
from woodfem.meshing.framing import Member
from woodfem.meshing.nailing import Nail
from woodfem.meshing.region import Line
from woodfem.parts.layers.sheathing import Sheathing
from woodfem.parts.layers.sheet_layout import Sheet
from woodfem.parts.walls.layout import WallLayout

_SIDES = ("left", "right", "top", "bottom")
# The catalogue's fixed laws that are those of a known nail.
_NAIL_OF_LAW = {
    "N50": "N50 nail",
    "N50-bilinear": "N50 nail",
    "N50-plywood-12": "N50 nail",
    "N38-plywood-12": "N38",
    "N38-sugi-board-12": "N38",
    "N32-gypsum-12": "N32",
}
_OVERRIDES = ("timber", "density", "depth", "sheet", "thickness")
# Assumed: a nail this near to an edge is in the row along it, and listed nails make a row if they
# would do for this spacing.
_EDGE_BAND = 50.0
_LISTED_SPACING = 150.0
# The number of spaces along an edge is rounded, so one may be half as long again as was asked.
_ROUNDED_SPACE = 1.5


def _fastener(laws: LawBook, sheathing: Sheathing, key: str) -> Law:
    name = sheathing.fastener
    if isinstance(name, str) and name in _NAIL_OF_LAW and name not in laws.own:
        nail: Law = parse_law(catalogue.entry("fasteners", _NAIL_OF_LAW[name]))
        return nail
    return laws.find(name, f"{key}.fastener").law


def _extra(law: Law) -> str | None:
    """The key that makes a fastener's law more than one fastener through a sheet."""
    if not isinstance(law, Fastener):
        return None
    given = {"count": law.count > 1, "joint": law.joint, "layup": law.layup}
    return next((key for key, value in given.items() if value), None)


def _fixing(law: Law, thickness: float, depth: float) -> Fixing | None:
    if not isinstance(law, Fastener) or _extra(law):
        return None
    return Fixing(
        kind=law.type,
        shank=law._shank,
        diameter=law._core,
        length=law.length,
        penetration=min(law.length - thickness, depth),
        head=law._head,
        strength=law.strength,
        moment=law._moment(),
        withdrawal_strength=getattr(law, "withdrawal_strength", None),
    )


def _pitch(sheathing: Sheathing, side: str) -> float:
    """It is infinite where there are no spaced nails."""
    return (sheathing.spacing and sheathing.spacing._along(side)) or math.inf


def _rows(sheet: Sheet) -> Iterator[tuple[str, Line, list[Nail]]]:
    """Each edge of a sheet with its side, and the nails that run along it. Those in studs that
    merely cross a level edge do not."""
    band = max(_EDGE_BAND, sheet.sheathing.edge_distance) + 1
    nails = [nail for nail in sheet.nails if nail.side != "field"]
    for side, edge in sheet.region.edges():
        row = []
        for nail in nails:
            along, distance = edge.local(nail.point)
            is_along = edge.upright or not nail.member.line.upright
            if is_along and distance <= band and edge.spans(along):
                row.append(nail)
        yield side, edge, row


def _is_nailed(sheathing: Sheathing, side: str, edge: Line, row: Sequence[Nail]) -> bool:
    pitch = _pitch(sheathing, side)
    pitch = pitch if pitch < math.inf else _LISTED_SPACING
    places = sorted([edge.start, edge.end, *(edge.local(nail.point)[0] for nail in row)])
    widest = max(after - before for before, after in pairwise(places))
    return widest <= _ROUNDED_SPACE * pitch + 2 * sheathing.edge_distance + 1


class _Nailing:
    """How one sheet is nailed."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.rows = list(_rows(sheet))

    def backing(self) -> Iterator[tuple[str, Nail]]:
        """Each nail in a member that runs along an edge, with the side of that edge."""
        for side, edge, row in self.rows:
            yield from ((side, nail) for nail in row if nail.member.line.is_parallel(edge))

    def edge_distance(self) -> float:
        distances = [edge.local(nail.point)[1] for _, edge, row in self.rows for nail in row]
        return min(distances, default=self.sheet.sheathing.edge_distance)

    def clearance(self, shared: set[Member]) -> Clearance:
        clearances = [
            Clearance(_timber_distance(nail, nail.member in shared), nail.point)
            for _, nail in self.backing()
        ]
        return min(clearances, default=Clearance(math.inf, (0.0, 0.0)))

    def board(self, uprights: Sequence[Member], shared: set[Member]) -> Board:
        sheet = self.sheet
        bounds = sheet.region.bounds
        behind = {nail.member.kind for _, nail in self.backing()}
        middle = (bounds.bottom + bounds.top) / 2

        def is_stud(member: Member) -> bool:
            clear = member.width / 2 + sheet.sheathing.edge_distance
            is_inside = bounds.left + clear < member.line.at < bounds.right - clear
            return is_inside and member.line.spans(middle)

        return Board(
            cells=tuple(Box(*cell) for cell in sheet.region.cells()),
            edge_nails=np.reshape([n.point for n in sheet.nails if n.side != "field"], (-1, 2)),
            field_nails=np.reshape([n.point for n in sheet.nails if n.side == "field"], (-1, 2)),
            is_nailed_round=all(_is_nailed(sheet.sheathing, *row) for row in self.rows),
            is_on_sill="sill" in behind,
            is_on_beam="top beam" in behind,
            has_stud=any(map(is_stud, uprights)),
            edge_distance=self.edge_distance(),
            clearance=self.clearance(shared),
        )


def _shared_members(nailings: Sequence[_Nailing]) -> set[Member]:
    """Those that have the edges of sheets on both sides, among the sheets of one face."""
    sides = defaultdict(set)
    for nailing in nailings:
        for side, nail in nailing.backing():
            sides[nail.member].add(side)
    return {member for member, own in sides.items() if len(own) > 1}


def _timber_distance(nail: Nail, is_shared: bool) -> float:
    """The model ends a sheet on a centre line. One that has a member to itself really covers it."""
    off_centre = nail.member.line.local(nail.point)[1] if is_shared else 0.0
    return nail.member.width / 2 - off_centre


def _sheet_size(sheets: Sequence[Sheet]) -> tuple[float, float]:
    boxes = [Box(*sheet.region.bounds) for sheet in sheets]
    size = sheets[0].sheathing.sheet or max(((b.width, b.height) for b in boxes), key=math.prod)
    return min(size), max(size)


def _facing(
    layout: WallLayout, laws: LawBook, nailings: Sequence[_Nailing], shared: set[Member]
) -> Facing:
    sheets = [nailing.sheet for nailing in nailings]
    sheathing = sheets[0].sheathing
    entry = catalogue.entry("sheets", sheathing.material) if sheathing.material else {}
    law = _fastener(laws, sheathing, sheets[0].key)
    overrides = [key for key in _OVERRIDES if isinstance(law, Fastener) and getattr(law, key)]
    nailed = {nail.member for sheet in sheets for nail in sheet.nails}
    depth = min((layout.members[member].table.section[1] for member in nailed), default=0.0)
    backing = [nail for nailing in nailings for _, nail in nailing.backing()]
    joints = {SheetJoint(n.member.name, n.member.width) for n in backing if n.member in shared}
    pitches = [_pitch(sheathing, side) for side in _SIDES]
    uprights = [member for member in layout.members if member.line.upright]
    return Facing(
        key=sheets[0].key,
        face=sheets[0].face,
        material={name: value for name, value in entry.items() if name != "source"},
        thickness=sheathing.thickness,
        shear_modulus=sheathing.shear_modulus(),
        sheet_size=_sheet_size(sheets),
        is_lying=sheathing.laid == "lying",
        fixing=None if overrides else _fixing(law, sheathing.thickness, depth),
        fixing_override=next(iter(overrides), None),
        fixing_extra=_extra(law),
        edge_spacing=max(pitches),
        field_spacing=_pitch(sheathing, "field"),
        closest_spacing=min(pitches),
        narrowest_member=min((member.width for member in nailed), default=0.0),
        joints=tuple(sorted(joints)),
        nails_left_out=next((key for key in ("missing", "omit") if getattr(sheathing, key)), None),
        boards=tuple(nailing.board(uprights, shared) for nailing in nailings),
    )


def facings_of(layout: WallLayout, laws: LawBook) -> tuple[Facing, ...]:
    """One for each sheathing table on each face, in the order of the tables."""
    nailings = [_Nailing(sheet) for sheet in layout.sheets]
    shared = {
        face: _shared_members([each for each in nailings if each.sheet.face == face])
        for face in ("front", "back")
    }
    groups = defaultdict(list)
    for nailing in nailings:
        groups[nailing.sheet.key, nailing.sheet.face].append(nailing)
    return tuple(_facing(layout, laws, own, shared[face]) for (_, face), own in groups.items())


def bays_of(layout: WallLayout) -> list[tuple[Member, Member]]:
    """Each two neighbouring uprights that have no opening between them."""
    uprights = sorted((m for m in layout.members if m.line.upright), key=lambda m: m.line.at)

    def is_open(left: float, right: float) -> bool:
        return any(box.left <= left + 1 and right - 1 <= box.right for box in layout.openings)

    return [(a, b) for a, b in pairwise(uprights) if not is_open(a.line.at, b.line.at)]
