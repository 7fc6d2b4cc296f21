"""Takes a wall from its own elevation to the plane in which it stands."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from woodfem.meshing.framing import Member
from woodfem.meshing.region import Line, Region
from woodfem.model.builder import Point
from woodfem.parts.layers.sheet_layout import Sheet

_OTHER_FACE = {"front": "back", "back": "front"}


@dataclass(frozen=True)
class Placement:
    """By default a wall stays where it is."""

    name: str = ""
    """The names of its parts begin with this."""
    start: float = 0.0
    sign: int = 1
    """It is -1 for a wall that runs against the plane's first axis."""
    foot: float = 0.0

    def named(self, part: str) -> str:
        return f"{self.name} {part}".strip()

    def x(self, x: float) -> float:
        return self.start + self.sign * x

    def point(self, point: Point) -> Point:
        return self.x(point[0]), self.foot + point[1]

    def line(self, line: Line) -> Line:
        if line.upright:
            return Line(True, self.x(line.at), self.foot + line.start, self.foot + line.end)
        return Line(False, self.foot + line.at, *sorted((self.x(line.start), self.x(line.end))))

    def sheet(self, sheet: Sheet, members: Mapping[Member, Member]) -> Sheet:
        """`members` gives each member of the wall in its place."""
        region = sheet.region
        xs = self.start + self.sign * region.xs
        nails = [
            replace(nail, point=self.point(nail.point), member=members[nail.member])
            for nail in sheet.nails
        ]
        return replace(
            sheet,
            name=self.named(sheet.name),
            face=sheet.face if self.sign > 0 else _OTHER_FACE[sheet.face],
            region=Region(xs[:: self.sign], self.foot + region.ys, region.filled[:: self.sign]),
            nails=tuple(nails),
        )
