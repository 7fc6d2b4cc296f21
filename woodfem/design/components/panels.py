"""The sheets and braces of a frame as springs, after HOWTEC (1999), chapter 3. In N, mm and rad."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from woodfem.codes.facings import Facing
from woodfem.design.components import timber
from woodfem.design.components.laws import in_shear, in_tension
from woodfem.design.components.spring import Spring, side_by_side
from woodfem.design.facings import facings_of
from woodfem.design.walls import nail_array
from woodfem.elements.braces import Strut
from woodfem.elements.catalogue import LawBook, NamedLaw
from woodfem.elements.joints import Contact
from woodfem.meshing.nailing import Point
from woodfem.meshing.region import Rectangle
from woodfem.parts.framing.keys import Brace, Frame
from woodfem.parts.layers.bracing import brace_tie
from woodfem.parts.layers.fastening import placed_fastener
from woodfem.parts.layers.sheathing import Sheathing
from woodfem.parts.layers.sheet_layout import Sheet
from woodfem.parts.walls.layout import WallLayout


def sheet_spring(fastener: NamedLaw, sheathing: Sheathing, nails: Sequence[Point]) -> Spring:
    """Moment against drift of one sheet, which yields with its corner nails. Only the part of the
    drift that is nail slip grows after that. Missing nails lower it in proportion."""
    nail = in_shear(fastener)
    if not nail or len(nails) < 3 or np.ptp(nails, axis=0).min() < 1:
        return Spring()
    nail = nail.times(1 - sheathing.missing)
    array = nail_array(nails, nail_stiffness=nail.stiffness, nail_yield=nail.strength)
    area = float(np.ptp(nails, axis=0).prod())
    slipping = array.yield_moment / array.rotational_stiffness
    shearing = array.yield_moment / (sheathing.shear_modulus() * sheathing.thickness * area)
    ultimate = slipping * nail.ultimate / nail.yields_at + shearing
    return Spring(array.yield_moment / (slipping + shearing), array.yield_moment, ultimate)


def brace_spring(tie: Spring, length: float, height: float) -> Spring:
    """Shear against drift of a bay with one brace, from the brace's force against its stretch."""
    lever = length * height / math.hypot(length, height)
    moment = Spring(tie.stiffness * lever**2, tie.strength * lever, tie.ultimate / lever)
    return moment.times(1 / height) if tie else Spring()


def _strut(frame: Frame, brace: Brace, height: float) -> Strut:
    length, modulus = math.hypot(brace.x[1] - brace.x[0], height), timber.modulus(frame, brace)
    seat = Contact(*brace.section, frame.sill.section[0], modulus)
    buckling = brace.buckling_length * length, brace.bending_strength
    return Strut(*brace.section, length, modulus, *buckling, seat)


def buckling_force(frame: Frame, brace: Brace, height: float) -> float:
    return _strut(frame, brace, height).buckling_force


def pulled_brace(laws: LawBook, frame: Frame, brace: Brace, key: str) -> Spring:
    """Its force against its stretch, in the timber that holds it."""
    named = brace_tie(laws, frame, brace, key)
    return in_tension(laws, named.law if named else None, f"{key}.pull_out")


def braces_spring(laws: LawBook, frame: Frame, brace: Brace, height: float) -> Spring:
    """The values in tension serve both ways, unless the brace buckles first. Crossed ones add."""
    tie = pulled_brace(laws, frame, brace, "brace")
    strength = min(tie.strength, buckling_force(frame, brace, height))
    ultimate = tie.ultimate
    if strength < tie.strength:  # It bows under that force until it breaks.
        breaks = _strut(frame, brace, height).behaviour().crushing_limit
        ultimate = max(min(ultimate, breaks), strength / tie.stiffness)
    one = brace_spring(Spring(tie.stiffness, strength, ultimate), brace.x[1] - brace.x[0], height)
    return one.times(2 if brace.direction == "crossed" else 1)


def opening_spring(
    panels: Sequence[tuple[Spring, float]], height: float, rigidity: float, capacity: float
) -> Spring:
    """Shear against drift of pinned posts that a hanging wall holds, and perhaps a spandrel wall.

    `panels` are the moment spring and the depth of each. `rigidity` and `capacity` are the EI and
    the moment capacity of the posts together. The point of no moment parts the clear height in the
    ratio of the depths. A post that breaks is brittle.
    """
    if not (acting := [(spring, depth) for spring, depth in panels if spring]):
        return Spring()
    sheathed = sum(depth for _, depth in acting)
    flexibility, limits = 0.0, []
    for spring, depth in acting:
        reach = height * depth / sheathed
        clear = reach - depth
        flexibility += reach**2 / spring.stiffness + clear**2 * reach / (3 * rigidity)
        plastic = (spring.ultimate - spring.yields_at) * reach / height
        limits += [(spring.strength / reach, plastic), (capacity / clear, 0.0)]
    (strength, plastic), stiffness = min(limits), height / flexibility
    return Spring(stiffness, strength, strength / stiffness + plastic)


def _area_within(sheet: Sheet, box: Rectangle) -> float:
    return sum(
        max(min(cell.right, box.right) - max(cell.left, box.left), 0.0)
        * max(min(cell.top, box.top) - max(cell.bottom, box.bottom), 0.0)
        for cell in sheet.region.cells()
    )


class LaidOut:
    """A panel's members, sheets and nails, where the finite-element model would put them."""

    def __init__(self, layout: WallLayout, laws: LawBook) -> None:
        self.layout = layout
        self.keys = layout.keys
        self.openings = layout.openings
        self.members = layout.members
        self.sheets = layout.sheets
        self.traditional = layout.traditional
        self._laws = laws
        self._springs: dict[str, Spring] = {}

    @cached_property
    def facings(self) -> tuple[Facing, ...]:
        """Its sheets as the codes see them."""
        return facings_of(self.layout, self._laws)

    def pulled(self, brace: Brace) -> Spring:
        """The force of one of its braces against its stretch."""
        return pulled_brace(self._laws, self.keys.frame, brace, "brace")

    def slack(self, brace: Brace) -> float:
        """How far one of its braces is pulled before its ends hold."""
        named = brace_tie(self._laws, self.keys.frame, brace, "brace")
        return named.in_tension().slack if named else 0.0

    def _whole(self, sheet: Sheet) -> Spring:
        """All its nails are taken to be in the thinnest member that any of them is in."""
        tables = (self.members[member].table for member in {nail.member for nail in sheet.nails})
        depth, name = min((t.section[1], t.timber or self.keys.frame.timber or "") for t in tables)
        fastener = placed_fastener(self._laws, sheet.sheathing, sheet.key, name or None, depth)
        return sheet_spring(fastener, sheet.sheathing, [nail.point for nail in sheet.nails])

    def per_area(self, sheet: Sheet) -> Spring:
        """Shear flow against drift, in N/mm."""
        if sheet.name not in self._springs:
            whole = self._whole(sheet) if sheet.nails else Spring()
            self._springs[sheet.name] = whole.times(1 / _area_within(sheet, sheet.region.bounds))
        return self._springs[sheet.name]

    def moment(self, box: Rectangle) -> Spring:
        """Moment against drift of the sheets in a rectangle. Each counts by its area there."""
        inside = (sheet for sheet in self.sheets if sheet.region.bounds.overlaps(box))
        return side_by_side(self.per_area(each).times(_area_within(each, box)) for each in inside)

    def shear_flow(self, box: Rectangle) -> float:
        """What the weakest sheet of each face allows, in N/mm. A face with a gap allows none."""
        flow, area = 0.0, (box.right - box.left) * (box.top - box.bottom)
        for face in ("front", "back"):
            own = [s for s in self.sheets if s.face == face and _area_within(s, box) > 1e-3 * area]
            if own and sum(_area_within(sheet, box) for sheet in own) > 0.95 * area:
                flow += min(self.per_area(sheet).strength for sheet in own)
        return flow
