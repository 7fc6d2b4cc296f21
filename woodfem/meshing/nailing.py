"""Where a sheet's nails go, and which member each is driven into."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.meshing.framing import Member
from woodfem.meshing.region import TOLERANCE, Line, Rectangle, Region, without

Point = tuple[float, float]


@dataclass(frozen=True)
class Nail:
    point: Point
    member: Member
    side: str
    """left, right, top, bottom, field or listed."""


@dataclass(frozen=True)
class Pattern:
    spacing: Mapping[str, float | None]
    """By side, and for the field. None leaves it unnailed."""
    edge_distance: float
    omitted: Sequence[Rectangle]
    unblocked: bool
    """Whether a level edge may have nothing behind it, and so go unnailed."""

    def omits(self, point: Point) -> bool:
        return any(area.grown(TOLERANCE).contains(*point) for area in self.omitted)


def member_behind(point: Point, members: Sequence[Member], upright: bool | None) -> Member | None:
    """The nearest member behind a point, by preference one that runs the given way."""

    def preference(member: Member) -> tuple[bool, float, int]:
        if upright is None:
            return False, 0.0, member.rank
        return member.line.upright != upright, round(member.line.local(point)[1]), member.rank

    return min((member for member in members if member.covers(point)), key=preference, default=None)


def _points(line: Line, spacing: float) -> list[Point]:
    within_limit("nails", (line.end - line.start) / spacing, "Check the spacing and its unit.")
    return [line.point(float(along)) for along in line.spread(spacing)]


def _is_backed(line: Line, points: Sequence[Point], members: Sequence[Member]) -> bool:
    """Whether timber runs along the line. The studs that merely cross it do not count."""
    parallel = [member for member in members if member.line.upright == line.upright]
    behind = [member_behind(point, members, line.upright) for point in points]
    middle = line.point((line.start + line.end) / 2)
    return all(behind) and any(m.covers(point) for m in parallel for point in (middle, *points))


def _edge_nails(
    side: str, line: Line, members: Sequence[Member], pattern: Pattern
) -> Iterator[Nail]:
    spacing = pattern.spacing[side]
    if spacing is None:
        return
    points = [point for point in _points(line, spacing) if not pattern.omits(point)]
    may_be_free = pattern.unblocked and not line.upright
    if points and not may_be_free and not _is_backed(line, points, members):
        remedy = "Add a stud there" if line.upright else "Add blocking there, set unblocked = true"
        raise InputError(
            f"its {side} edge is nailed to no member: the nails at {line} miss the framing. "
            f'{remedy}, change the sheet size or edge_distance, or set spacing.{side} = "none".'
        )
    for point in points:
        member = member_behind(point, members, line.upright)
        if member and not (may_be_free and member.line.upright):
            yield Nail(point, member, side)


def _field_nails(inner: Region, members: Sequence[Member], pattern: Pattern) -> Iterator[Nail]:
    spacing = pattern.spacing["field"]
    if spacing is None:
        return
    edges = [edge for _, edge in inner.edges()]
    for member in members:
        behind_edges = [
            (edge.start, edge.end)
            for edge in edges
            if edge.upright == member.line.upright
            and abs(edge.at - member.line.at) <= member.width / 2 + TOLERANCE
        ]
        for stretch in inner.clip(member.line):
            for line in without(stretch, behind_edges):
                for point in _points(line, spacing):
                    if not pattern.omits(point):
                        yield Nail(point, member, "field")


def pattern_nails(sheet: Region, members: Sequence[Member], pattern: Pattern) -> list[Nail]:
    inner = sheet.inset(pattern.edge_distance)
    if not inner.filled.any():
        raise InputError(
            f"it is too narrow to nail {pattern.edge_distance:g} mm from its edges. Change the "
            "sheet size or edge_distance, or list the sheets one by one."
        )
    bounds = sheet.bounds
    members = [member for member in members if _reaches(member, bounds)]
    edges = list(inner.edges())
    along_edges = {edge: list(_edge_nails(side, edge, members, pattern)) for side, edge in edges}
    nails: dict[Point, Nail] = {}
    # Two edges share their corner nail, which goes into the member that runs through.
    for nail in sorted((n for row in along_edges.values() for n in row), key=_by_rank):
        nails.setdefault(nail.point, nail)

    def is_taken(field: Nail) -> bool:
        """A row of field nails leaves its ends to the edge rows and the members that it meets."""
        for edge, row in along_edges.items():
            along, distance = edge.local(field.point)
            nailed = [nail for nail in row if nail.member.covers(field.point)]
            if nailed and edge.spans(along) and distance <= field.member.width / 2 + TOLERANCE:
                return True
        return any(
            nail.member != field.member
            and math.dist(field.point, point) < max(field.member.width, nail.member.width) / 2
            for point, nail in nails.items()
        )

    for nail in sorted(_field_nails(inner, members, pattern), key=_by_rank):
        if not is_taken(nail):
            nails[nail.point] = nail
    return sorted(nails.values(), key=lambda nail: nail.point)


def _by_rank(nail: Nail) -> int:
    return nail.member.rank


def _reaches(member: Member, bounds: Rectangle) -> bool:
    beside = member.width / 2 + 2
    if member.line.upright and not bounds.left - beside < member.line.at < bounds.right + beside:
        return False  # Most studs of a long wall are ruled out here, quickly.
    (left, bottom), (right, top) = map(member.line.point, (member.line.start, member.line.end))
    # An upright that only touches the sheet with its end belongs to another storey.
    beyond = 0.0 if member.line.upright else beside
    return Rectangle(left - beside, right + beside, bottom - beyond, top + beyond).overlaps(bounds)
