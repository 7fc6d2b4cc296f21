"""Where a sheet's nails go, and which member each is driven into."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from woodfem.core.errors import InputError
from woodfem.core.limits import within_limit
from woodfem.meshing.framing import Member
from woodfem.meshing.region import TOLERANCE, Line, Rectangle, Region, without
from woodfem.meshing.skew import SkewLine, SkewRegion, clipped

Point = tuple[float, float]
# A skew cut can leave an edge of any length, so its nails are kept this far apart.
_CLOSEST = 20.0


@dataclass(frozen=True)
class Nail:
    point: Point
    member: Member
    side: str
    """left, right, top, bottom, edge (a skew one), field or listed."""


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


def member_behind(point: Point, members: Sequence[Member], row: Line | None) -> Member | None:
    """The nearest member behind a point, by preference one that runs along a row of nails."""

    def preference(member: Member) -> tuple[bool, float, int]:
        if row is None:
            return False, 0.0, member.rank
        runs_across = not member.line.is_parallel(row)
        return runs_across, round(member.line.local(point)[1]), member.rank

    return min((member for member in members if member.covers(point)), key=preference, default=None)


def _points(line: Line, spacing: float) -> list[Point]:
    within_limit("nails", (line.end - line.start) / spacing, "Check the spacing and its unit.")
    return [line.point(float(along)) for along in line.spread(spacing)]


def _is_backed(line: Line, points: Sequence[Point], members: Sequence[Member]) -> bool:
    """Whether timber runs along the line. The studs that merely cross it do not count."""
    parallel = [member for member in members if member.line.is_parallel(line)]
    behind = [member_behind(point, members, line) for point in points]
    middle = line.point((line.start + line.end) / 2)
    return all(behind) and any(m.covers(point) for m in parallel for point in (middle, *points))


def _edge_nails(
    side: str, line: Line, members: Sequence[Member], pattern: Pattern, is_offcut: bool
) -> Iterator[Nail]:
    spacing = pattern.spacing[side]
    if spacing is None:
        return
    points = [point for point in _points(line, spacing) if not pattern.omits(point)]
    may_be_free = pattern.unblocked and not line.upright
    # A skew cut can leave a stub of an edge anywhere.
    is_stub = is_offcut and line.end - line.start <= spacing
    if points and not (may_be_free or is_stub) and not _is_backed(line, points, members):
        remedy = "Add a stud there" if line.upright else "Add blocking there, set unblocked = true"
        raise InputError(
            f"its {side} edge is nailed to no member: the nails at {line} miss the framing. "
            f'{remedy}, change the sheet size or edge_distance, or set spacing.{side} = "none".'
        )
    for point in points:
        member = member_behind(point, members, line)
        if member and (member.line.is_parallel(line) or not may_be_free):
            yield Nail(point, member, side)


def _field_nails(
    inner: Region, members: Sequence[Member], pattern: Pattern, rows: Mapping[Line, Sequence[Nail]]
) -> Iterator[Nail]:
    """`rows` are the nails along each edge."""
    spacing = pattern.spacing["field"]
    if spacing is None:
        return
    for member in members:
        behind_edges = []
        for edge in filter(member.line.is_parallel, rows):
            # A joist hard by a floor's beam may take an edge's nails. The beam then needs its own.
            if (
                member.kind == "beam"
                and rows[edge]
                and member not in (n.member for n in rows[edge])
            ):
                continue
            first, distance = member.line.local(edge.point(edge.start))
            last, _ = member.line.local(edge.point(edge.end))
            if distance <= member.width / 2 + TOLERANCE:
                behind_edges.append((min(first, last), max(first, last)))
        for stretch in clipped(member.line, inner):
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
    is_offcut = isinstance(sheet, SkewRegion)
    along_edges = {
        edge: list(_edge_nails(side, edge, members, pattern, is_offcut)) for side, edge in edges
    }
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
            and not (
                field.member.kind == "beam" and nail.member.line.is_parallel(field.member.line)
            )
            and math.dist(field.point, point) < max(field.member.width, nail.member.width) / 2
            for point, nail in nails.items()
        )

    for nail in sorted(_field_nails(inner, members, pattern, along_edges), key=_by_rank):
        if not is_taken(nail):
            nails[nail.point] = nail
    found = list(nails.values())
    if is_offcut or any(isinstance(each.line, SkewLine) for each in members):
        found = _apart(found)
    return sorted(found, key=lambda nail: nail.point)


def _apart(nails: Sequence[Nail]) -> list[Nail]:
    """Without any that is too close to an earlier one."""
    kept: list[Nail] = []
    for nail in nails:
        if all(math.dist(nail.point, other.point) >= _CLOSEST for other in kept):
            kept.append(nail)
    return kept


def _by_rank(nail: Nail) -> int:
    return nail.member.rank


def _reaches(member: Member, bounds: Rectangle) -> bool:
    beside = member.width / 2 + 2
    if member.line.upright and not bounds.left - beside < member.line.at < bounds.right + beside:
        return False  # Most studs of a long wall are ruled out here, quickly.
    (left, bottom), (right, top) = map(member.line.point, (member.line.start, member.line.end))
    left, right = sorted((left, right))
    bottom, top = sorted((bottom, top))
    # An upright that only touches the sheet with its end belongs to another storey.
    beyond = 0.0 if member.line.upright else beside
    return Rectangle(left - beside, right + beside, bottom - beyond, top + beyond).overlaps(bounds)
