"""Frames a wall that cannot be built just as its tables stand, as a carpenter would.

What the tables list stays where it is. What they only space may give way to a jamb.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from woodfem.elements.joints import Joint
from woodfem.meshing.region import TOLERANCE, Line, Rectangle
from woodfem.parts.framing.faults import Elevation
from woodfem.parts.framing.keys import Framed, Lintels, Uprights
from woodfem.parts.framing.members import Added, Origin, Piece, Skeleton, Stand, same
from woodfem.parts.framing.openings import Moved, is_inside, nearest_clash

# Assumed: a header is the first of these sizes of lumber that is a twelfth of its span deep.
_HEADER_DEPTHS = (89.0, 140.0, 184.0, 235.0, 286.0)
_SPAN_OVER_DEPTH = 12.0
# Assumed: the width of a stud in a frame that has only posts.
_STUD_WIDTH = 45.0
# A nail keeps at least this far from the side of a member that is added for it.
_SIDE_DISTANCE = 6.0


class Carpenter(Skeleton):
    """A frame that makes room for its jambs, and takes more members where sheets need them."""

    def __init__(self, wall: Framed, elevation: Elevation) -> None:
        super().__init__(wall, elevation)
        self.moved: list[Moved] = []
        self.left_out: list[Stand] = []
        """The spaced posts that gave way to jambs."""
        self._is_light = wall.frame.construction == "light-frame"

    def stand(self, kept: Sequence[float], narrowest: float) -> None:
        """Fits the openings to the frame, and places the uprights.

        Args:
            kept: The x of uprights that braces, mud or hardware rely on.
            narrowest: The width of the narrowest piece of sheet that can be nailed, in mm.
        """
        self._fit_levels(narrowest)
        kept = [0.0, self.wall.length, *kept]
        for storey in range(1, len(self.levels)):
            listed, spaced = self.planned(storey)
            firm = [each for each in spaced if any(same(each.x, x) for x in kept)]
            placed = self._with_jambs(storey, self.filled(storey, listed, firm), spaced, narrowest)
            posts = [each for each in spaced if each.kind == "post"]
            placed = self.filled(storey, placed, posts)
            for post in self.filled(storey, listed, posts):
                if post not in placed:
                    self.left_out.append(post)
            self.stands.append(self.filled(storey, placed, spaced))
        for number, opening in enumerate(self.openings, start=1):
            if same(opening.left, opening.right) or same(opening.bottom, opening.top):
                problem = "is no wider than the timber round it. Widen it, or remove it."
                given = self.elevation.openings[number - 1]
                self.elevation.fault(problem, f"openings[{number}]", given)

    def _move(self, index: int, side: str, built: float) -> None:
        given = getattr(self.openings[index], side)
        if not same(given, built):
            self.openings[index] = self.openings[index]._replace(**{side: built})
            self.moved.append(Moved(index + 1, side in ("left", "right"), given, built))

    def _fit_levels(self, narrowest: float) -> None:
        """A beam, or the lintel of an opening above or below, serves where it is in the way."""
        beams = [(each.line.at, each.origin.width) for each in self.beams()]
        for index, opening in enumerate(self.openings):
            width = super().lintel(opening, opening.bottom).width
            members = list(beams)
            for other in self.openings[:index]:
                if min(opening.right, other.right) - max(opening.left, other.left) > TOLERANCE:
                    members += [(other.bottom, width), (other.top, width)]
            for side in ("bottom", "top"):
                at = getattr(opening, side)
                self._move(index, side, nearest_clash(at, width, members, narrowest))

    def _with_jambs(
        self, storey: int, firm: list[Stand], spaced: list[Stand], narrowest: float
    ) -> list[Stand]:
        """An upright that must stay serves as the jamb where it is in the way of one."""
        placed = list(firm)
        edges = [
            (getattr(opening, side), index, side)
            for index, opening in enumerate(self.openings)
            if opening.overlaps(self.band(storey))
            for side in ("left", "right")
        ]
        for x, index, side in sorted(edges):
            jamb = self._jamb_among(x, spaced)
            members = [(each.x, each.origin.width) for each in placed]
            built = nearest_clash(x, jamb.origin.width, members, narrowest)
            self._move(index, side, built)
            if not any(same(built, each.x) for each in placed):
                placed.append(jamb)
        return [each if each in firm else self._cut_short(each, storey) for each in placed]

    def _jamb_among(self, x: float, spaced: list[Stand]) -> Stand:
        jamb = next((each for each in spaced if same(x, each.x)), self.jamb(x))
        if not self._is_light or jamb.kind == "post":
            return jamb
        # The two are nailed together, and act as one member of twice the width.
        width, thickness = jamb.origin.table.section
        table = jamb.origin.table.replace(section=(2 * width, thickness))
        added = Added("king and jack stud", "beside an opening")
        return replace(jamb, origin=Origin(table, jamb.origin.key, added))

    def _cut_short(self, jamb: Stand, storey: int) -> Stand:
        """The jamb of an opening over or under another cannot be a post."""
        if any(is_inside(jamb.x, opening) for opening in self.openings_in(storey)):
            return replace(jamb, kind="stud")
        return jamb

    def lintel(self, opening: Rectangle, y: float) -> Origin:
        origin = super().lintel(opening, y)
        if self.frame.lintels or not self._is_light or y != opening.top:
            return origin
        wanted = (opening.right - opening.left) / _SPAN_OVER_DEPTH
        depth = next((each for each in _HEADER_DEPTHS if each >= wanted), _HEADER_DEPTHS[-1])
        above = next(each for each in self.beams() if each.line.at > y)
        room = 2 * (above.line.at - y) - above.origin.width
        section = max(min(depth, room), origin.width), origin.table.section[1]
        return Origin(Lintels(section=section), origin.key, Added("header", "over an opening"))

    def lintels(self) -> list[Piece]:
        """One member serves all the openings that touch above and below it."""
        edges = [(y, each) for each in self.openings for y in (each.top, each.bottom)]
        pieces: list[Piece] = []
        for y, opening in sorted(edges, key=lambda edge: (round(edge[0]), edge[1].left)):
            if any(same(y, level) for level in self.levels):
                continue
            line = Line(False, y, opening.left, opening.right)
            origin = self.lintel(opening, y)
            if (
                pieces
                and same(pieces[-1].line.at, y)
                and line.start < pieces[-1].line.end - TOLERANCE
            ):
                last = pieces.pop()
                line = replace(last.line, end=max(line.end, last.line.end))
                origin = max(last.origin, origin, key=lambda each: each.width)
            pieces.append(Piece("lintel", line, origin))
        return pieces

    def backing(self, edge_distance: float, added: Added) -> Origin:
        """A stud or a piece of blocking that is wide enough for the nails of two sheets."""
        frame = self.frame
        first = next(self.origins("studs" if frame.studs else "posts"))
        width, thickness = first.table.section
        width = width if frame.studs else _STUD_WIDTH
        plies = math.ceil(2 * (edge_distance + _SIDE_DISTANCE) / (width + TOLERANCE))
        if frame.studs and edge_distance <= width / 2 + TOLERANCE:
            plies = 1
        section = plies * width, thickness
        if frame.studs and added.what == "stud":
            return Origin(first.table.replace(section=section), first.key, added)
        # The joints of a post-and-beam frame are those of its posts, whose plates it lacks.
        joints = frame.joints if self._is_light else Joint()
        joints = "pinned" if isinstance(frame.joints, str) else joints
        return Origin(Uprights(section=section, joints=joints, at=(0.0,)), "frame", added)

    def back_upright(self, edge: Line, nails: float, edge_distance: float) -> None:
        """Puts a stud behind an upright edge of a sheet, unless its nails at x meet one."""
        origin = self.backing(edge_distance, Added("stud", "behind the edge of a sheet"))
        for storey, stands in enumerate(self.stands, start=1):
            band = self.band(storey)
            if min(edge.end, band.top) - max(edge.start, band.bottom) <= TOLERANCE:
                continue
            members = [(each.x, each.origin.width) for each in stands]
            x = _place_for(edge.at, nails, origin.width, members)
            if x is not None and -TOLERANCE <= x <= self.wall.length + TOLERANCE:
                stands.append(Stand("stud", x, origin))

    def back_level(self, edge: Line, nails: float, edge_distance: float, why: str) -> None:
        """Puts blocking in each bay along a level line, unless the nails at y meet a member."""
        origin = self.backing(edge_distance, Added("blocking", why))
        uprights = self.uprights()
        level = [*self.beams(), *self.lintels(), *self.blocking(uprights)]
        xs = sorted({each.line.at for each in uprights if each.line.spans(nails)})
        for left, right in pairwise(xs):
            middle = (left + right) / 2
            is_open = any(each.grown(-TOLERANCE).contains(middle, nails) for each in self.openings)
            if is_open or min(right, edge.end) - max(left, edge.start) <= TOLERANCE:
                continue
            members = [(e.line.at, e.origin.width) for e in level if e.line.spans(middle)]
            y = _place_for(edge.at, nails, origin.width, members)
            if y is not None and 0 < y < self.wall.height:
                self.added_blocking.append(Piece("blocking", Line(False, y, left, right), origin))


def _place_for(
    edge: float, nails: float, width: float, members: Sequence[tuple[float, float]]
) -> float | None:
    """The centre line of a new member behind a row of nails, or None if it has one.

    That is on the edge of the sheet. If another member is in the way, it is right beside that.
    """
    if any(abs(nails - centre) <= its_width / 2 + TOLERANCE for centre, its_width in members):
        return None
    for centre, its_width in sorted(members, key=lambda member: abs(member[0] - nails)):
        apart = (width + its_width) / 2
        if abs(edge - centre) < apart - TOLERANCE:
            return centre + math.copysign(apart, nails - centre)
    return edge
