"""Makes one wall of like walls that are written end to end."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product

from woodfem.meshing.plan import SNAP, Axis, Point
from woodfem.meshing.region import Rectangle, merge_close
from woodfem.parts.walls.types import WallType
from woodfem.structures.building.keys import Wall
from woodfem.structures.building.placed_walls import PlacedWall


def is_measured_from_its_start(kind: WallType) -> bool:
    """Whether a type says where things lie along a wall, so that a wall's start matters."""
    frame = kind._frame
    if any(table.at for table in (*frame.posts, *frame.studs)) or (kind.mud and kind.mud.x):
        return True
    for sheets in kind.sheathing:
        is_lopsided = sheets.spacing and sheets.spacing._along("left") != sheets.spacing._along(
            "right"
        )
        is_placed = sheets.area or sheets.sheets or sheets.omit or sheets.nails
        if is_lopsided or is_placed or sheets.start == "right":
            return True
    return False


def _are_alike(first: PlacedWall, second: PlacedWall) -> bool:
    """Whether the second runs on from the first, and is built in the same way."""
    touch = abs(second.stretch.low - first.stretch.high) <= SNAP
    return touch and first.keys.type == second.keys.type and first.slope() == second.slope()


def _is_idle(first: PlacedWall, second: PlacedWall) -> bool:
    """Whether nothing ends where two like walls meet. A wall that is one opening from end to end
    is how a pier's end is written, bay by bay."""
    return not first.is_one_opening and not second.is_one_opening


def _can_be_joined(first: PlacedWall, second: PlacedWall) -> bool:
    kind = first.type
    is_spaced = any(t.spacing for e in (first, second) for t in (*e.keys.posts, *e.keys.studs))
    if kind.law or is_spaced or first.keys.blocking != second.keys.blocking:
        return False
    if is_measured_from_its_start(kind):
        return False
    if kind.clt or kind._frame.construction == "light-frame":
        return True
    # Post and beam is written bay by bay, and its walls share their posts as they are.
    return _is_idle(first, second) and not first.keys.braces


def _keeps_seam(first: PlacedWall, second: PlacedWall, held: Sequence[Point]) -> bool:
    """Whether the joined wall has a post, or the edge of a panel, where the two meet."""
    if clt := first.type.clt:
        return bool(clt.panel_joints) and not clt.panel_width
    if not _is_idle(first, second):
        return True
    frame = first.type._frame
    if frame.construction == "post-and-beam" and not any(table.spacing for table in frame.posts):
        return True  # Such a type has its posts where walls end, and nowhere else.
    along = first.stretch.high
    seam = replace(first.stretch, low=along)
    for wall in (first, second):
        for table in wall.keys.hold_downs:
            feet = table._feet([(0.0, wall.length)], wall.piers())
            if any(seam.spans(wall.on_axis(foot.x)) for foot in feet):
                return True
    return any(seam.holds(point, 2 * SNAP) for point in held)


def _merged(openings: Iterable[Rectangle], bare: Sequence[float]) -> tuple[Rectangle, ...]:
    """An opening that was parted with its wall is one again. `bare` are the places at which written
    walls meet, and nothing else does."""
    merged = list(openings)
    for x in bare:
        for left, right in product(list(merged), repeat=2):
            touch = max(abs(left.right - x), abs(right.left - x)) <= SNAP
            if touch and left[2:] == right[2:]:
                merged[merged.index(left)] = left._replace(right=right.right)
                merged.remove(right)
    return tuple(merged)


def _as_one(
    parts: Sequence[PlacedWall], held: Sequence[Point], order: Sequence[PlacedWall]
) -> PlacedWall:
    """`parts` run along their axis. The whole runs the way that the longest of them does."""
    longest = max(parts, key=lambda each: each.length)
    written = sorted(parts, key=order.index)
    stretch = replace(longest.stretch, low=parts[0].stretch.low, high=parts[-1].stretch.high)
    start = parts[0].keys.start if parts[0].sign > 0 else parts[0].keys.end
    end = parts[-1].keys.end if parts[-1].sign > 0 else parts[-1].keys.start
    start, end = (start, end)[:: longest.sign]
    keys = Wall(start=start, end=end, type=longest.keys.type, braces=longest.keys.braces)
    whole = replace(written[0], keys=keys, stretch=stretch, written=tuple(written), idle_ends=[])
    met = merge_close(whole.x_of(part, x) for part in parts for x in part.junctions).tolist()
    seams = [whole.x_at(a.stretch.high) for a, b in pairwise(parts) if _keeps_seam(a, b, held)]
    own = [
        whole.x_of(part, x)
        for part in parts
        for table in (*part.keys.posts, *part.keys.studs)
        for x in table.at
    ]
    meetings = (whole.x_at(part.stretch.high) for part in parts[:-1])
    bare = [x for x in meetings if all(abs(x - at) > SNAP for at in (*met, *seams, *own))]
    openings = (whole.box_of(part, box) for part in written for box in part.openings)
    return replace(
        whole,
        openings=_merged(openings, bare),
        junctions=[x for x in met if SNAP < x < whole.length - SNAP],
        seams=tuple(seams),
    )


def _rows(walls: Sequence[PlacedWall]) -> Iterator[list[PlacedWall]]:
    by_axis: dict[Axis, list[PlacedWall]] = defaultdict(list)
    for wall in sorted(walls, key=lambda each: each.stretch.low):
        by_axis[wall.stretch.axis].append(wall)
    for in_line in by_axis.values():
        row = in_line[:1]
        for first, second in pairwise(in_line):
            are_alike = _are_alike(first, second)
            if are_alike and _is_idle(first, second):
                first.idle_ends.append(first.x_at(first.stretch.high))
                second.idle_ends.append(second.x_at(second.stretch.low))
            if not (are_alike and _can_be_joined(first, second)):
                yield row
                row = []
            row.append(second)
        yield row


def join_in_line(walls: Sequence[PlacedWall], held: Sequence[Point]) -> list[PlacedWall]:
    """The walls of a storey as they are built, in the order in which they were written.

    Args:
        walls: The written walls, with their junctions. This notes their idle ends.
        held: The points of the plan at which hold-downs need a post.
    """
    built = [_as_one(row, held, walls) for row in _rows(walls)]
    return sorted(built, key=lambda each: walls.index(each.written[0]))
