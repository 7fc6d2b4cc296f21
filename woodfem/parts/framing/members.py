"""Lays out the members of a frame as its tables give them, around its openings."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.elements.joints import Joint
from woodfem.meshing.framing import Member
from woodfem.meshing.region import TOLERANCE, Line, Rectangle, without
from woodfem.parts.framing.faults import Elevation
from woodfem.parts.framing.keys import Beam, Frame, Framed, Lintels
from woodfem.parts.framing.openings import is_inside, refuse_outside


@dataclass(frozen=True)
class Added:
    """Why there is a member that nobody asked for."""

    what: str
    """Such as "stud" or "header"."""
    why: str
    """Such as "beside an opening"."""


@dataclass(frozen=True)
class Origin:
    """The table that a member comes from, and its key in the file."""

    table: Beam
    key: str
    added: Added | None = None
    """For a member that the tables do not give."""

    @property
    def width(self) -> float:
        return self.table.section[0]


@dataclass(frozen=True)
class Stand:
    """A post or stud of one storey, before any opening has cut it."""

    kind: str
    x: float
    origin: Origin

    def overlaps(self, other: "Stand") -> bool:
        """Side by side, as doubled studs are, they do not."""
        return abs(self.x - other.x) < (self.origin.width + other.origin.width) / 2 - TOLERANCE


@dataclass(frozen=True)
class Piece:
    """A member that has no name yet."""

    kind: str
    line: Line
    origin: Origin


def joint_of(frame: Frame, origin: Origin, end: str) -> tuple[Joint | str, str]:
    """The joint at the "foot", "head", "left" or "right" of a member, and the key that gives it."""
    for key in (end, "joints"):
        if joint := getattr(origin.table, key, None):
            return joint, f"{origin.key}.{key}"
    return frame.joints, "frame.joints"


def same(first: float, second: float) -> bool:
    return abs(first - second) <= TOLERANCE


def levels(wall: Framed) -> list[float]:
    """The y of the sill, each floor beam and the top beam."""
    heights = [0.0, *sorted(y for table in wall.frame.floor_beams for y in table.at), wall.height]
    if np.diff(heights).min() < 100:
        raise InputError(
            "must lie between the sill and the top beam, well apart.", "frame.floor_beams.at"
        )
    return heights


class Skeleton:
    """The members of a frame, while they are being placed. Faults go to the `elevation`."""

    def __init__(self, wall: Framed, elevation: Elevation) -> None:
        self.wall = wall
        self.frame = wall.frame
        self.elevation = elevation
        self.openings = list(elevation.openings)
        self.levels = levels(wall)
        self.stands: list[list[Stand]] = []
        """Those of each storey."""
        self.added_blocking: list[Piece] = []

    def origins(self, name: str) -> Iterator[Origin]:
        """Those of the frame's tables of one name, such as "posts"."""
        tables = getattr(self.frame, name)
        for number, table in enumerate(tables, start=1):
            index = f"[{number}]" if len(tables) > 1 else ""
            yield Origin(table, f"frame.{name}{index}")

    def band(self, storey: int) -> Rectangle:
        """The part of the wall that a storey takes. Storeys count from 1."""
        return Rectangle(0.0, self.wall.length, self.levels[storey - 1], self.levels[storey])

    def openings_in(self, storey: int) -> list[Rectangle]:
        return [each for each in self.openings if each.overlaps(self.band(storey))]

    def doorways(self) -> list[Rectangle]:
        """The openings through which no sill runs: those at the foot of a light frame."""
        is_light = self.frame.construction == "light-frame"
        return [each for each in self.openings if is_light and same(each.bottom, 0.0)]

    def holes(self) -> list[Rectangle]:
        """The openings as sheets see them. No sheet laps down past a doorway."""
        doorways = self.doorways()
        below = -self.wall.height
        return [each._replace(bottom=below) if each in doorways else each for each in self.openings]

    def _fault_at(self, x: float, storey: int, problem: str, key: str) -> None:
        self.elevation.fault(problem, key, self.band(storey)._replace(left=x, right=x))

    def planned(self, storey: int) -> tuple[list[Stand], list[Stand]]:
        """The uprights that the tables list, and the places at which they space more."""
        length = self.wall.length
        listed: list[Stand] = []
        spaced: list[Stand] = []
        for kind, tables in (("post", self.frame.posts), ("stud", self.frame.studs)):
            for table, origin in zip(tables, self.origins(f"{kind}s"), strict=True):
                if max(table.storeys, default=1) >= len(self.levels):
                    problem = "there is no such storey. Add floor_beams."
                    self.elevation.fault(problem, f"{origin.key}.storeys")
                if table.storeys and storey not in table.storeys:
                    continue
                for x in table.at:
                    with self.elevation.noting(self.band(storey)._replace(left=x, right=x)):
                        listed.append(self._listed(Stand(kind, x, origin), listed))
                if table.spacing:
                    within_limit("members", length / table.spacing, "Check the unit.", origin.key)
                    places = [0.0, length, *np.arange(0, length, table.spacing).tolist()]
                    spaced += [Stand(kind, x, origin) for x in places]
        return listed, spaced

    def _listed(self, stand: Stand, earlier: list[Stand]) -> Stand:
        key = f"{stand.origin.key}.at"
        refuse_outside(stand.x, 0, self.wall.length, "the wall", key)
        if clash := next(filter(stand.overlaps, earlier), None):
            problem = f"there is a {clash.kind} at x = {clash.x:g} already."
            raise InputError(f"{problem} Move or remove one of the two.", key)
        return stand

    def jamb(self, x: float) -> Stand:
        """The upright that is added beside an opening where the tables have none."""
        is_post = self.frame.construction == "post-and-beam" and self.frame.posts
        kind = "post" if is_post or not self.frame.studs else "stud"
        first = next(self.origins(f"{kind}s"))
        return Stand(kind, x, replace(first, added=Added(kind, "beside an opening")))

    def filled(self, storey: int, placed: list[Stand], more: list[Stand]) -> list[Stand]:
        """With each of some spaced uprights whose place is free."""
        placed = list(placed)
        openings = self.openings_in(storey)
        for stand in more:
            is_in_opening = any(is_inside(stand.x, each) for each in openings)
            if not any(map(stand.overlaps, placed)) and (stand.kind == "stud" or not is_in_opening):
                placed.append(stand)
        return placed

    def stand_as_written(self) -> None:
        """Places the listed uprights, then spaced posts, then jambs, then spaced studs."""
        for storey in range(1, len(self.levels)):
            listed, spaced = self.planned(storey)
            placed = self.filled(storey, listed, [each for each in spaced if each.kind == "post"])
            for x in (x for opening in self.openings_in(storey) for x in opening[:2]):
                if any(same(x, other.x) for other in placed):
                    continue
                jamb = next((each for each in spaced if same(x, each.x)), self.jamb(x))
                if any(map(jamb.overlaps, placed)):
                    self._fault_at(x, storey, "a jamb has no room.", "openings")
                placed.append(jamb)
            studs = [each for each in spaced if each.kind == "stud"]
            self.stands.append(self.filled(storey, placed, studs))

    def uprights(self) -> list[Piece]:
        """The posts and studs, cut short at the openings."""
        pieces: list[Piece] = []
        for storey, stands in enumerate(self.stands, start=1):
            if len(stands) < 2:
                problem = f"storey {storey} needs two or more posts or studs."
                self.elevation.fault(problem, "frame.posts")
            band = self.band(storey)
            openings = self.openings_in(storey)
            for stand in sorted(stands, key=lambda each: each.x):
                gaps = [(each.bottom, each.top) for each in openings if is_inside(stand.x, each)]
                if gaps and stand.kind == "post":
                    problem = (
                        f"the post at x = {stand.x:g} stands inside an opening. Make it a stud, "
                        "which is cut short, or give two openings, one on each side of it."
                    )
                    self._fault_at(stand.x, storey, problem, stand.origin.key)
                    gaps = []
                whole = Line(True, stand.x, band.bottom, band.top)
                pieces += [Piece(stand.kind, line, stand.origin) for line in without(whole, gaps)]
        return pieces

    def beams(self) -> list[Piece]:
        """From the sill up."""
        frame = self.frame
        reach = (-frame.overhang, self.wall.length + frame.overhang)
        sill = Origin(frame.sill, "frame.sill")
        top = Origin(frame.top_beam, "frame.top_beam")
        pieces = [Piece("sill", Line(False, 0.0, *reach), sill)]
        for table, origin in zip(frame.floor_beams, self.origins("floor_beams"), strict=True):
            pieces += [Piece("floor beam", Line(False, y, *reach), origin) for y in table.at]
        pieces.append(Piece("top beam", Line(False, self.wall.height, *reach), top))
        return sorted(pieces, key=lambda piece: piece.line.at)

    def lintel(self, opening: Rectangle, y: float) -> Origin:
        """The member along the top or the bottom of an opening."""
        if self.frame.lintels:
            return Origin(self.frame.lintels, "frame.lintels")
        section = (self.frame.studs or self.frame.posts)[0].section
        added = Added("lintel", "along an opening")
        return Origin(Lintels(section=section), "frame.lintels", added)

    def lintels(self) -> list[Piece]:
        pieces: list[Piece] = []
        widest_first = sorted(self.openings, key=lambda each: each.left - each.right)
        for opening in widest_first:
            for y in (opening.top, opening.bottom):
                if any(same(y, level) for level in self.levels):
                    continue
                shared = [(e.line.start, e.line.end) for e in pieces if same(e.line.at, y)]
                for line in without(Line(False, y, opening.left, opening.right), shared):
                    pieces.append(Piece("lintel", line, self.lintel(opening, y)))
        return pieces

    def blocking(self, uprights: list[Piece]) -> list[Piece]:
        """The rows that the tables give, and then what was added."""
        pieces: list[Piece] = []
        taken = list(self.levels)
        for table, origin in zip(self.frame.blocking, self.origins("blocking"), strict=True):
            for y in table.at:
                key = f"{origin.key}.at"
                with self.elevation.noting(Rectangle(0.0, self.wall.length, y, y)):
                    refuse_outside(y, 0, self.wall.height, "the wall", key)
                    if any(same(y, other) for other in taken):
                        raise InputError(f"there is a member at y = {y:g} already.", key)
                    taken.append(y)
                    pieces += [Piece("blocking", line, origin) for line in self._row(y, uprights)]
        return pieces + self.added_blocking

    def _row(self, y: float, uprights: list[Piece]) -> Iterator[Line]:
        standing = [each for each in uprights if each.line.spans(y)]
        if not standing:
            return
        is_light = self.frame.construction == "light-frame"
        gaps = [(e.line.at, e.line.at) for e in standing if e.kind == "post" or is_light]
        for opening in self.openings:
            if opening.bottom - TOLERANCE <= y <= opening.top + TOLERANCE:
                gaps.append((opening.left, opening.right))
        yield from without(Line(False, y, standing[0].line.at, standing[-1].line.at), gaps)

    def members(self) -> dict[Member, Origin]:
        """All of them, named: "sill", "post 1", "post 2" and so on."""
        uprights = self.uprights()
        pieces = [*self.beams(), *uprights, *self.lintels(), *self.blocking(uprights)]
        within_limit("members", len(pieces), "Model a shorter wall.", "frame")
        counts = Counter[str]()
        members = {}
        for piece in pieces:
            kind = piece.kind
            counts[kind] += 1
            is_only_one = kind in ("sill", "top beam")
            name = kind if is_only_one else f"{kind} {counts[kind]}"
            group = kind if is_only_one or kind == "blocking" else f"{kind}s"
            members[Member(name, kind, piece.line, piece.origin.width, group)] = piece.origin
        return members
